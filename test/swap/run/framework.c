#include "framework.h"

#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_bandpre.h>
#include <arkode/arkode_erkstep.h>
#include <arkode/arkode_mristep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

#define T_END 16.0

static int pendulum(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = NV_Ith_S(y, 1);
  NV_Ith_S(ydot, 1) = -sin(NV_Ith_S(y, 0));
  return 0;
}

static int nothing(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VConst(0, ydot);
  return 0;
}

static sunrealtype energy(N_Vector y)
{
  return NV_Ith_S(y, 1) * NV_Ith_S(y, 1) / 2 - cos(NV_Ith_S(y, 0));
}

static int run_explicit(const char* task, N_Vector y, SUNContext sunctx)
{
  sunrealtype t = 0;
  void* mem = ERKStepCreate(pendulum, t, y, sunctx);
  if (mem == NULL) { return 1; }
  if (strcmp(task, "refused") == 0)
  {
    printf("flag %d\n", ARKBandPrecInit(mem, 2, 1, 1));
  }
  const int failed = ERKStepSStolerances(mem, 1e-5, 1e-5) ||
                     ERKStepEvolve(mem, T_END, y, &t, ARK_NORMAL);
  if (strcmp(task, "unfreed") != 0) { ERKStepFree(&mem); }
  return failed;
}

static int run_newton(N_Vector y, SUNContext sunctx)
{
  sunrealtype t = 0;
  void* mem = ARKStepCreate(NULL, pendulum, t, y, sunctx);
  SUNMatrix A = SUNDenseMatrix(2, 2, sunctx);
  SUNLinearSolver LS = SUNLinSol_Dense(y, A, sunctx);
  const int failed =
      ARKStepSetLinearSolver(mem, LS, A) || ARKStepSetFixedStep(mem, 0.0625) ||
      ARKStepSetMaxNonlinIters(mem, 4) || ARKStepSetNonlinConvCoef(mem, 1) ||
      ARKStepSStolerances(mem, 1e-3, 1e-3) ||
      ARKStepEvolve(mem, T_END, y, &t, ARK_NORMAL);
  ARKStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  return failed;
}

/* The band preconditioner is refused for HBVM's memory, and must reach MRIStep's. */
static int run_multirate(N_Vector y, SUNContext sunctx)
{
  sunrealtype t = 0;
  long steps = 0;
  MRIStepInnerStepper inner = NULL;
  void* fast = ARKStepCreate(pendulum, NULL, t, y, sunctx);
  if (ARKStepCreateMRIStepInnerStepper(fast, &inner) != 0) { return 1; }
  void* slow = MRIStepCreate(NULL, nothing, t, y, inner, sunctx);
  SUNLinearSolver LS = SUNLinSol_SPGMR(y, SUN_PREC_LEFT, 0, sunctx);
  const int failed = MRIStepSetLinearSolver(slow, LS, NULL) ||
                     ARKBandPrecInit(slow, 2, 1, 1) || MRIStepSetFixedStep(slow, 0.5) ||
                     MRIStepEvolve(slow, T_END, y, &t, ARK_NORMAL) ||
                     MRIStepGetNumSteps(slow, &steps);
  printf("%ld slow steps\n", steps);
  MRIStepFree(&slow);
  MRIStepInnerStepper_Free(&inner);
  ARKStepFree(&fast);
  SUNLinSolFree(LS);
  return failed;
}

int framework_run(const char* task)
{
  SUNContext sunctx = NULL;
  SUNContext_Create(SUN_COMM_NULL, &sunctx);
  sunrealtype u[] = {2, 0};
  N_Vector y = N_VMake_Serial(2, u, sunctx);
  const sunrealtype H0 = energy(y);
  const int failed = strcmp(task, "newton") == 0      ? run_newton(y, sunctx)
                     : strcmp(task, "multirate") == 0 ? run_multirate(y, sunctx)
                                                      : run_explicit(task, y, sunctx);
  if (!failed) { puts(fabs(energy(y) - H0) < 1e-13 ? "kept" : "lost"); }
  N_VDestroy(y);
  SUNContext_Free(&sunctx);
  return failed;
}
