/* HBVMStep as the fast integrator of ARKODE's MRIStep.
 *
 * A stiff spring with a weak, slow damping: q' = p, p' = -w^2 q - 2 c p. HBVM takes the
 * spring and loses none of its energy, so all that is lost is due to the damping, which
 * MRIStep evaluates far less often. The program fails if the energy strays from that of
 * the exact solution. */

#include <arkode/arkode_mristep.h>
#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>

/* SUNDIALS 6 has other names for these. */
#if !HBVM_SUNDIALS_AT_LEAST(7, 0)
#define SUN_COMM_NULL NULL
#endif
#if !HBVM_SUNDIALS_AT_LEAST(7, 1)
#define ARKodeSetFixedStep MRIStepSetFixedStep
#define ARKodeSetStopTime  MRIStepSetStopTime
#define ARKodeEvolve       MRIStepEvolve
#define ARKodeGetNumSteps  MRIStepGetNumSteps
#define ARKodeFree         MRIStepFree
#endif

static const sunrealtype w = 20;
static const sunrealtype c = 0.05;

/* The fast part, in separable form: it sees q alone. */
static int spring(sunrealtype t, N_Vector q, N_Vector force, void* user_data)
{
  N_VScale(-w * w, q, force);
  return 0;
}

/* The slow part sees y = (q,p). */
static int damping(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  NV_Ith_S(ydot, 0) = 0;
  NV_Ith_S(ydot, 1) = -2 * c * NV_Ith_S(y, 1);
  return 0;
}

static sunrealtype energy(sunrealtype q, sunrealtype p)
{
  return (p * p + w * w * q * q) / 2;
}

static sunrealtype exact_energy(sunrealtype t)
{
  const sunrealtype v = sqrt(w * w - c * c);
  return exp(-2 * c * t) *
         energy(cos(v * t) + c / v * sin(v * t), -w * w / v * sin(v * t));
}

static void check(int flag)
{
  if (flag < 0) { exit(EXIT_FAILURE); } /* the integrator has said why */
}

int main(void)
{
  SUNContext sunctx = NULL;
  check(SUNContext_Create(SUN_COMM_NULL, &sunctx));
  N_Vector y = N_VNew_Serial(2, sunctx);
  NV_Ith_S(y, 0) = 1;
  NV_Ith_S(y, 1) = 0;

  void* fast = HBVMStepCreateSeparable(spring, 0, y, sunctx);
  check(HBVMStepSetMethod(fast, 4, 2));
  check(HBVMStepSetFixedStep(fast, 1.0 / 1200));
  MRIStepInnerStepper inner = NULL;
  check(HBVMStepCreateMRIStepInnerStepper(fast, &inner));

  void* slow = MRIStepCreate(damping, NULL, 0, y, inner, sunctx);
  check(ARKodeSetFixedStep(slow, 0.01));

  sunrealtype worst = 0;
  printf("%4s %12s %12s\n", "t", "energy", "exact");
  for (int i = 1; i <= 10; i++)
  {
    sunrealtype t = 0;
    check(ARKodeSetStopTime(slow, i));
    check(ARKodeEvolve(slow, i, y, &t, ARK_NORMAL));
    const sunrealtype H = energy(NV_Ith_S(y, 0), NV_Ith_S(y, 1));
    printf("%4.0f %12.6f %12.6f\n", t, H, exact_energy(t));
    worst = fmax(worst, fabs(H / exact_energy(t) - 1));
  }

  long int slow_steps = 0;
  long int fast_steps = 0;
  check(ARKodeGetNumSteps(slow, &slow_steps));
  check(HBVMStepGetNumSteps(fast, &fast_steps));
  printf("%ld slow and %ld fast steps; largest relative error in the energy %.1e\n",
         slow_steps, fast_steps, worst);

  ARKodeFree(&slow);
  MRIStepInnerStepper_Free(&inner);
  HBVMStepFree(&fast);
  N_VDestroy(y);
  SUNContext_Free(&sunctx);
  return worst < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
