/* Kepler's problem with nothing to tune: give f, the tolerances and the energy, and
 * HBVMStep picks the steps and the k that keep the energy at round-off. */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif
#define REQUIRE(claim) ((claim) ? (void)0 : (fputs(#claim " failed\n", stderr), exit(1)))

/* y = (q1, q2, p1, p2) */
static int f(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  const sunrealtype* u = N_VGetArrayPointer(y);
  sunrealtype* du = N_VGetArrayPointer(ydot);
  const sunrealtype r = hypot(u[0], u[1]);
  du[0] = u[2];
  du[1] = u[3];
  du[2] = -u[0] / (r * r * r);
  du[3] = -u[1] / (r * r * r);
  return 0;
}

static int energy(N_Vector y, sunrealtype* H, void* user_data)
{
  const sunrealtype* u = N_VGetArrayPointer(y);
  *H = (u[2] * u[2] + u[3] * u[3]) / 2 - 1 / hypot(u[0], u[1]);
  return 0;
}

int main(void)
{
  sunrealtype u[4] = {0.4, 0, 0, 2}; /* eccentricity 0.6, period 2 pi, H = -1/2 */
  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  N_Vector y = N_VMake_Serial(4, u, ctx);
  void* mem = HBVMStepCreate(f, 0, y, ctx);
  REQUIRE(y && mem);
  REQUIRE(HBVMStepSStolerances(mem, 1e-10, 1e-10) == 0);
  REQUIRE(HBVMStepSetEnergyFn(mem, energy) == 0);

  sunrealtype t = 0;
  for (int period = 1; period <= 100; period++)
  {
    REQUIRE(HBVMStepEvolve(mem, 2 * acos(-1) * period, y, &t, ARK_NORMAL) == 0);
  }

  sunrealtype now = 0;
  sunrealtype largest = 0;
  REQUIRE(HBVMStepGetEnergyError(mem, &now, &largest) == 0);
  const sunrealtype error = hypot(u[0] - 0.4, u[1]);
  printf("After 100 periods: error in q %.1e, largest |H - H0| %.1e\n", error, largest);

  HBVMStepFree(&mem);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
  return error < 1e-6 && largest < 1e-13 ? EXIT_SUCCESS : EXIT_FAILURE;
}
