/* The Poincare section q1 = 0, p1 > 0 of the Henon-Heiles system
 *
 *   H = (p1^2 + p2^2 + q1^2 + q2^2)/2 + q1^2 q2 - q2^3/3 = 1/8,
 *
 * by root finding. Each crossing lies on the energy surface to round-off.
 *
 * Usage: example_poincare [crossings of each orbit = 1500] */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif
#ifndef PLOT_SCRIPT
#define PLOT_SCRIPT "poincare.gp"
#endif
#define REQUIRE(claim) ((claim) ? (void)0 : (fputs(#claim " failed\n", stderr), exit(1)))

enum
{
  Q1,
  Q2,
  P1,
  P2
};

/* (q2, p2) at the start of each orbit. The first three are chaotic. */
static const sunrealtype starts[][2] = {
    {-0.05, 0}, {-0.25, 0.2}, {-0.17, 0}, {0.01, 0},  {0.10, 0},  {0.15, 0},
    {0.20, 0},  {0.25, 0},    {0.07, 0},  {-0.30, 0}, {-0.33, 0}, {-0.36, 0},
    {0, 0.2},   {0, -0.2},    {0, 0.22},  {0, -0.22},
};

static int force(sunrealtype t, N_Vector position, N_Vector out, void* user_data)
{
  const sunrealtype* q = N_VGetArrayPointer(position);
  NV_Ith_S(out, Q1) = -q[Q1] - 2 * q[Q1] * q[Q2];
  NV_Ith_S(out, Q2) = -q[Q2] - q[Q1] * q[Q1] + q[Q2] * q[Q2];
  return 0;
}

static int section(sunrealtype t, N_Vector y, sunrealtype* g, void* user_data)
{
  g[0] = NV_Ith_S(y, Q1);
  return 0;
}

static sunrealtype energy(const sunrealtype u[4])
{
  return (u[P1] * u[P1] + u[P2] * u[P2] + u[Q1] * u[Q1] + u[Q2] * u[Q2]) / 2 +
         u[Q1] * u[Q1] * u[Q2] - u[Q2] * u[Q2] * u[Q2] / 3;
}

/* Puts u on the section at (q2, p2), with the p1 that makes H = 1/8. */
static void place(sunrealtype u[4], const sunrealtype start[2])
{
  u[Q1] = u[P1] = 0;
  u[Q2] = start[0];
  u[P2] = start[1];
  u[P1] = sqrt(2 * (0.125 - energy(u)));
}

/* Writes the crossings of the orbit through y and returns their largest |H/H0 - 1|. */
static sunrealtype follow(void* mem, N_Vector y, long int crossings, FILE* data)
{
  const sunrealtype* u = N_VGetArrayPointer(y);
  const sunrealtype H0 = energy(u);
  sunrealtype t = 0;
  sunrealtype dH = 0;
  REQUIRE(HBVMStepReset(mem, t, y) == 0); /* the zero of g here is not reported */
  for (long int n = 0; n < crossings; n++)
  {
    REQUIRE(HBVMStepEvolve(mem, t + 100, y, &t, ARK_NORMAL) == ARK_ROOT_RETURN);
    REQUIRE(fabs(u[Q1]) < 1e-9 && u[P1] > 0);
    dH = fmax(dH, fabs(energy(u) / H0 - 1));
    fprintf(data, "%g %g\n", u[Q2], u[P2]);
  }
  fputs("\n\n", data);
  return dH;
}

int main(int argc, char* argv[])
{
  const long int crossings = argc > 1 ? strtol(argv[1], NULL, 10) : 1500;
  REQUIRE(crossings > 0);

  sunrealtype u[4];
  place(u, starts[0]);
  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  N_Vector y = N_VMake_Serial(4, u, ctx);
  void* mem = HBVMStepCreateSeparable(force, 0, y, ctx);
  FILE* data = fopen("poincare.dat", "w");
  REQUIRE(y && mem && data);

  const int rising = 1;
  REQUIRE(HBVMStepSStolerances(mem, 1e-10, 1e-10) == 0);
  REQUIRE(HBVMStepSetPolynomialDegree(mem, 3) == 0); /* H is cubic */
  REQUIRE(HBVMStepRootInit(mem, 1, section) == 0);
  REQUIRE(HBVMStepSetRootDirection(mem, &rising) == 0);

  const size_t orbits = sizeof starts / sizeof starts[0];
  sunrealtype dH = 0;
  for (size_t i = 0; i < orbits; i++)
  {
    place(u, starts[i]);
    dH = fmax(dH, follow(mem, y, crossings, data));
  }
  REQUIRE(fclose(data) == 0);
  printf("%zu orbits, %ld crossings each\n", orbits, crossings);
  printf("dH, the largest |H/H0 - 1| at a crossing: %.1e\n", dH);
  puts(system("gnuplot '" PLOT_SCRIPT "'") == 0
           ? "Drew poincare.png."
           : "No picture: gnuplot is absent or failed. The data are in poincare.dat.");

  HBVMStepFree(&mem);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
  return dH < 1e-13 ? EXIT_SUCCESS : EXIT_FAILURE;
}
