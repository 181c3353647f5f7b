/* The hook, linear solvers, masses and checkpoints with a vector that lacks operations.
 */

#include "program.h"
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>

static int halve(sunrealtype t, N_Vector y, void* data)
{
  N_VScale(0.5, y, y);
  return 0;
}

static void the_hook(void)
{
  N_Vector y = VECTOR(1, 0);
  strip_operations(y, false, false);
  Program* p = program_on(GENERAL, y);
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
  CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, halve));
  for (int i = 0; i < 2; i++) { CHECK_OK(step(p)); }
  CHECK_NEAR(NV_Ith_S(y, 0), cos(0.25) / 4, EITHER(5e-3, 1e-12));
}

static int spring(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = NV_Ith_S(y, 1);
  NV_Ith_S(ydot, 1) = -NV_Ith_S(y, 0);
  return 0;
}

static void linear_solvers(void)
{
  for (int dense = 0; dense <= 1; dense++)
  {
    N_Vector y = VECTOR(1, 0);
    y->ops->nvl1norm = NULL;
    y->ops->nvmin = NULL;
    SUNMatrix A = dense ? keep_matrix(SUNDenseMatrix(2, 2, test_context())) : NULL;
    SUNLinearSolver LS =
        keep_solver(dense ? SUNLinSol_Dense(y, A, test_context())
                          : SUNLinSol_SPGMR(y, SUN_PREC_NONE, 0, test_context()));
    void* mem = ARKStepCreate(NULL, spring, 0, y, test_context());
    sunrealtype t = 0;
    CHECK_OK(ARKStepSetLinearSolver(mem, LS, A));
    CHECK_OK(ARKStepEvolve(mem, 3, y, &t, ARK_NORMAL));
    CHECK_NEAR(NV_Ith_S(y, 0), cos(3), 1e-3);
    ARKStepFree(&mem);
  }
}

static void masses_and_checkpoints(void)
{
  if (!ON_HBVM) { return; }
  N_Vector y = VECTOR(1, 0);
  y->ops->nvl1norm = NULL;
  Program* p = program_on(SEPARABLE, y);
  N_Vector masses = VECTOR(4);
  masses->ops->nvl1norm = NULL;
  CHECK_OK(HBVMStepSetMasses(p->mem, masses));
  CHECK_OK(evolve(p, 1));
  int counts[2] = {0};
  CHECK_OK(HBVMStepGetCheckpointSize(p->mem, &counts[0], &counts[1]));
  N_Vector* vectors =
      (N_Vector*)check_defer(free, calloc((size_t)counts[0], sizeof(N_Vector)));
  sunrealtype* numbers = check_defer(free, calloc((size_t)counts[1], sizeof *numbers));
  for (int i = 0; i < counts[0]; i++) { vectors[i] = vector_copy(y); }
  CHECK_OK(HBVMStepGetCheckpoint(p->mem, counts[0], vectors, counts[1], numbers));
  CHECK_OK(HBVMStepSetCheckpoint(p->mem, counts[0], vectors, counts[1], numbers));
  CHECK_OK(evolve(p, 2));
  CHECK_NEAR(NV_Ith_S(y, 0), cos(1), 1e-4);
  y->ops->nvprod = NULL;
  CHECK_FLAG(HBVMStepSetMasses(program_on(SEPARABLE, y)->mem, masses), ARK_ILL_INPUT);
}

TEST_MAIN(TEST(the_hook), TEST(linear_solvers), TEST(masses_and_checkpoints))
