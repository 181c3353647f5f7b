/* A breather of the sine-Gordon equation u_tt = u_xx - sin u on m points of the periodic
 * interval [-40,40), through the sparse solver KLU. The steps are some 20 times longer
 * than the stability of the leapfrog method would allow.
 *
 * Usage: example_breather [m = 16384] */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif
#ifndef PLOT_SCRIPT
#define PLOT_SCRIPT "breather.gp"
#endif
#define REQUIRE(claim) ((claim) ? (void)0 : (fputs(#claim " failed\n", stderr), exit(1)))

enum
{
  STEPS = 100
};
static const sunrealtype t_end = 10;
static const sunrealtype width = 1.5;

typedef struct
{
  sunindextype m;
  sunrealtype dx;
} Grid;

static sunindextype left(const Grid* grid, sunindextype i)
{
  return i > 0 ? i - 1 : grid->m - 1;
}

static sunindextype right(const Grid* grid, sunindextype i)
{
  return i + 1 < grid->m ? i + 1 : 0;
}

static sunrealtype position(const Grid* grid, sunindextype i)
{
  return -40 + (sunrealtype)i * grid->dx;
}

static sunrealtype exact(sunrealtype x, sunrealtype t)
{
  const sunrealtype omega = sqrt(1 - 1 / (width * width));
  return 4 * atan(sin(omega * t) / (width * omega * cosh(x / width)));
}

static int force(sunrealtype t, N_Vector q, N_Vector out, void* user_data)
{
  const Grid* grid = user_data;
  const sunrealtype coupling = 1 / (grid->dx * grid->dx);
  const sunrealtype* u = N_VGetArrayPointer(q);
  sunrealtype* f = N_VGetArrayPointer(out);
  for (sunindextype i = 0; i < grid->m; i++)
  {
    /* Differences of neighbours are exact, or nearly; u[i-1] - 2 u[i] + u[i+1] is not. */
    const sunrealtype bend = (u[right(grid, i)] - u[i]) - (u[i] - u[left(grid, i)]);
    f[i] = coupling * bend - sin(u[i]);
  }
  return 0;
}

/* dforce/dq by columns. The rows of a column may come in any order. */
static int jacobian(sunrealtype t, N_Vector q, N_Vector fq, SUNMatrix J, void* user_data,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Grid* grid = user_data;
  const sunrealtype coupling = 1 / (grid->dx * grid->dx);
  const sunrealtype* u = N_VGetArrayPointer(q);
  sunindextype* starts = SUNSparseMatrix_IndexPointers(J);
  sunindextype* rows = SUNSparseMatrix_IndexValues(J);
  sunrealtype* values = SUNSparseMatrix_Data(J);
  for (sunindextype i = 0; i < grid->m; i++)
  {
    starts[i + 1] = 3 * (i + 1);
    rows[3 * i] = left(grid, i);
    rows[3 * i + 1] = right(grid, i);
    rows[3 * i + 2] = i;
    values[3 * i] = values[3 * i + 1] = coupling;
    values[3 * i + 2] = -2 * coupling - cos(u[i]);
  }
  return 0;
}

/* To see an error of 1e-16 in H, sum in long double and write 1 - cos u, which cancels,
 * as 2 sin^2(u/2). */
static long double energy(const Grid* grid, const sunrealtype* u)
{
  const sunrealtype* p = u + grid->m;
  long double sum = 0;
  for (sunindextype i = 0; i < grid->m; i++)
  {
    const long double slope = (u[right(grid, i)] - u[i]) / grid->dx;
    const long double sine = sin(u[i] / 2);
    sum += (long double)p[i] * p[i] / 2 + slope * slope / 2 + 2 * sine * sine;
  }
  return sum * grid->dx;
}

/* The middle quarter of the interval, on about 256 points. */
static void write_frame(FILE* data, const Grid* grid, const sunrealtype* u, sunrealtype t,
                        double dH)
{
  for (sunindextype i = 3 * grid->m / 8; i <= 5 * grid->m / 8; i += 1 + grid->m / 1024)
  {
    fprintf(data, "%g %g %g %g\n", t, position(grid, i), u[i], dH);
  }
  fputc('\n', data);
}

/* Steps to t_end and returns the largest |H/H0 - 1|. */
static double integrate(void* mem, const Grid* grid, N_Vector y)
{
  FILE* data = fopen("breather.dat", "w");
  REQUIRE(data);
  const sunrealtype* u = N_VGetArrayPointer(y);
  const long double H0 = energy(grid, u);
  double largest = 0;
  write_frame(data, grid, u, 0, 0);
  for (int n = 1; n <= STEPS; n++)
  {
    sunrealtype t = 0;
    REQUIRE(HBVMStepEvolve(mem, t_end, y, &t, ARK_ONE_STEP) == ARK_SUCCESS);
    const double dH = (double)((energy(grid, u) - H0) / H0);
    largest = fmax(largest, fabs(dH));
    write_frame(data, grid, u, t, dH);
    if (n % 5 == 0)
    {
      fprintf(stderr, "\rt = %4.1f of %g, dH = %.1e", t, t_end, largest);
    }
  }
  fputc('\n', stderr);
  REQUIRE(fclose(data) == 0);
  return largest;
}

/* Prints the outcome and says whether it is as accurate as it should be. */
static sunbooleantype report(void* mem, const Grid* grid, const sunrealtype* u, double dH)
{
  sunrealtype error = 0;
  for (sunindextype i = 0; i < grid->m; i++)
  {
    error = fmax(error, fabs(u[i] - exact(position(grid, i), t_end)));
  }
  long int sweeps = 0;
  long int setups = 0;
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &sweeps) == 0);
  REQUIRE(HBVMStepGetNumLinSolvSetups(mem, &setups) == 0);
  printf("steps, sweeps, factorizations     %d, %ld, %ld\n", STEPS, sweeps, setups);
  printf("error against the exact solution  %.1e\n", error);
  printf("dH, the largest |H/H0 - 1|        %.1e\n", dH);
  /* The error is that of the second differences, about dx^2/6. */
  return error < 0.2 * grid->dx * grid->dx && dH < 1e-13;
}

int main(int argc, char* argv[])
{
  const long int m = argc > 1 ? strtol(argv[1], NULL, 10) : 16384;
  REQUIRE(m >= 256 && m <= 1 << 20);
  Grid grid = {(sunindextype)m, 80 / (sunrealtype)m};
  printf("Sine-Gordon breather on %ld points: HBVM(8,4), blended, KLU\n", m);
  REQUIRE(fflush(stdout) == 0);

  /* y = (u, u_t). The matrix and the solver have the size of u alone. */
  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  N_Vector y = N_VNew_Serial(2 * grid.m, ctx);
  N_Vector like_u = N_VNew_Serial(grid.m, ctx);
  SUNMatrix A = SUNSparseMatrix(grid.m, grid.m, 3 * grid.m, CSC_MAT, ctx);
  REQUIRE(y && like_u && A);
  sunrealtype* u = N_VGetArrayPointer(y);
  for (sunindextype i = 0; i < grid.m; i++)
  {
    u[i] = 0;
    u[grid.m + i] = 4 / (width * cosh(position(&grid, i) / width));
  }

  SUNLinearSolver LS = SUNLinSol_KLU(like_u, A, ctx);
  void* mem = HBVMStepCreateSeparable(force, 0, y, ctx);
  REQUIRE(LS && mem);
  REQUIRE(HBVMStepSetUserData(mem, &grid) == 0);
  REQUIRE(HBVMStepSetMethod(mem, 8, 4) == 0);
  REQUIRE(HBVMStepSetFixedStep(mem, t_end / STEPS) == 0);
  REQUIRE(HBVMStepSetLinearSolver(mem, LS, A) == 0);
  REQUIRE(HBVMStepSetJacFn(mem, jacobian) == 0);

  const double dH = integrate(mem, &grid, y);
  const sunbooleantype accurate = report(mem, &grid, u, dH);
  puts(system("gnuplot '" PLOT_SCRIPT "'") == 0
           ? "Drew breather.png."
           : "No picture: gnuplot is absent or failed. The data are in breather.dat.");

  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  N_VDestroy(like_u);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
  REQUIRE(accurate);
  return EXIT_SUCCESS;
}
