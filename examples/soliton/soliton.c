/* A soliton of the nonlinear Schroedinger equation i psi_t + psi_xx + 2 |psi|^2 psi = 0
 * on m points of the periodic interval [-40,40). With psi = q + i p its Hamiltonian
 *
 *   H = sum (|psi_(j+1) - psi_j|^2 / dx^2 - |psi_j|^4) / 2
 *
 * is not separable, so we give its gradient and its Hessian. Both iterations use KLU.
 *
 * Usage: example_soliton [m = 10000] [blended | newton] */

#include <complex.h>
#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <sys/resource.h>
#include <time.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif
#ifndef PLOT_SCRIPT
#define PLOT_SCRIPT "soliton.gp"
#endif
#define REQUIRE(claim) ((claim) ? (void)0 : (fputs(#claim " failed\n", stderr), exit(1)))

static const int steps = 100;
static const sunrealtype t_end = 5;

/* y holds q_j at j and p_j at m + j. */
typedef struct
{
  sunindextype m;
  sunrealtype dx;
} Ring;

/* The index in y of the same part of psi, offset points further on. */
static sunindextype neighbour(sunindextype m, sunindextype i, int offset)
{
  const sunindextype first = i < m ? 0 : m;
  if (i + offset < first) { return i + offset + m; }
  return i + offset < first + m ? i + offset : i + offset - m;
}

/* The index of the other part of psi at the same point. */
static sunindextype partner(sunindextype m, sunindextype i)
{
  return i < m ? i + m : i - m;
}

/* The soliton of the PDE with speed 3, at point j. */
static double complex soliton(const Ring* ring, sunindextype j, sunrealtype t)
{
  const sunrealtype x = (sunrealtype)j * ring->dx - 40;
  return cexp(I * (1.5 * x - 1.25 * t)) / cosh(x + 7.5 - 3 * t);
}

static int gradient(sunrealtype t, N_Vector state, N_Vector out, void* user_data)
{
  const Ring* ring = user_data;
  const sunindextype m = ring->m;
  const sunrealtype c = 1 / (ring->dx * ring->dx);
  const sunrealtype* y = N_VGetArrayPointer(state);
  sunrealtype* dH = N_VGetArrayPointer(out);
  for (sunindextype i = 0; i < 2 * m; i++)
  {
    const sunrealtype other = y[partner(m, i)];
    dH[i] = c * ((y[i] - y[neighbour(m, i, -1)]) + (y[i] - y[neighbour(m, i, 1)])) -
            2 * (y[i] * y[i] + other * other) * y[i];
  }
  return 0;
}

static int hessian(sunrealtype t, N_Vector state, N_Vector grad, SUNMatrix H,
                   void* user_data, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Ring* ring = user_data;
  const sunindextype m = ring->m;
  const sunrealtype c = 1 / (ring->dx * ring->dx);
  const sunrealtype* y = N_VGetArrayPointer(state);
  for (sunindextype i = 0; i < 2 * m; i++)
  {
    const sunrealtype other = y[partner(m, i)];
    const sunindextype rows[4] = {neighbour(m, i, -1), neighbour(m, i, 1), i,
                                  partner(m, i)};
    const sunrealtype values[4] = {-c, -c, 2 * c - 6 * y[i] * y[i] - 2 * other * other,
                                   -4 * y[i] * other};
    memcpy(SM_INDEXVALS_S(H) + 4 * i, rows, sizeof rows);
    memcpy(SM_DATA_S(H) + 4 * i, values, sizeof values);
    SM_INDEXPTRS_S(H)[i + 1] = 4 * (i + 1);
  }
  return 0;
}

static long double energy(const Ring* ring, const sunrealtype* y)
{
  long double sum = 0;
  for (sunindextype i = 0; i < 2 * ring->m; i++)
  {
    const long double slope = (y[neighbour(ring->m, i, 1)] - y[i]) / ring->dx;
    const long double other = y[partner(ring->m, i)];
    const long double square = (long double)y[i] * y[i];
    sum += slope * slope - square * (square + other * other);
  }
  return sum / 2;
}

/* Steps to t_end, and writes psi at the start, half way and at the end. Returns the
 * largest |H/H0 - 1|. */
static double integrate(void* mem, const Ring* ring, N_Vector state)
{
  const sunrealtype* y = N_VGetArrayPointer(state);
  FILE* data = fopen("soliton.dat", "w");
  REQUIRE(data);
  const long double H0 = energy(ring, y);
  double dH = 0;
  sunrealtype t = 0;
  for (int n = 0; n <= steps; n++)
  {
    if (n > 0) { REQUIRE(HBVMStepEvolve(mem, t_end, state, &t, ARK_ONE_STEP) == 0); }
    dH = fmax(dH, (double)fabsl(energy(ring, y) / H0 - 1));
    if (n % 5 == 0) { fprintf(stderr, "\rt = %4.2f of %g", t, t_end); }
    if (n % (steps / 2) != 0) { continue; }
    for (sunindextype j = 0; j < ring->m; j += 1 + ring->m / 2000)
    {
      fprintf(data, "%g %g %g\n", (sunrealtype)j * ring->dx - 40, y[j], y[ring->m + j]);
    }
    fputs("\n\n", data);
  }
  fputc('\n', stderr);
  REQUIRE(fclose(data) == 0);
  return dH;
}

/* Prints the errors, and says whether they are as small as they should be. */
static sunbooleantype report_errors(const Ring* ring, const sunrealtype* y, double dH)
{
  sunrealtype error = 0;
  for (sunindextype j = 0; j < ring->m; j++)
  {
    error = fmax(error, cabs(y[j] + I * y[ring->m + j] - soliton(ring, j, t_end)));
  }
  printf("error against the PDE       %.1e\n", error);
  printf("dH, the largest |H/H0 - 1|  %.1e\n", dH);
  /* The error is that of the second differences. */
  return error < 10 * ring->dx * ring->dx && dH < 1e-12;
}

static void report_cost(void* mem, clock_t begun)
{
  struct rusage usage;
  REQUIRE(getrusage(RUSAGE_SELF, &usage) == 0);
  printf("processor time              %.1f s\n",
         (double)(clock() - begun) / CLOCKS_PER_SEC);
  printf("peak memory                 %ld MiB\n", usage.ru_maxrss / 1024);
  long int reals = 0;
  long int count = 0;
  REQUIRE(HBVMStepGetWorkSpace(mem, &reals, &count) == 0);
  printf("vectors held                %ld\n", count);
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &count) == 0);
  printf("steps, sweeps               %d, %ld\n", steps, count);
}

int main(int argc, char* argv[])
{
  const long int m = argc > 1 ? strtol(argv[1], NULL, 10) : 10000;
  const char* iteration = argc > 2 ? argv[2] : "blended";
  const sunbooleantype newton = strcmp(iteration, "newton") == 0;
  REQUIRE(m >= 500 && m <= 1000000 && (newton || strcmp(iteration, "blended") == 0));
  Ring ring = {(sunindextype)m, 80 / (sunrealtype)m};
  const sunindextype n = 2 * ring.m;
  printf("Schroedinger soliton on %ld points: HBVM(6,3), %s, KLU\n", m, iteration);
  REQUIRE(fflush(stdout) == 0);

  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  N_Vector state = N_VNew_Serial(n, ctx);
  SUNMatrix A = SUNSparseMatrix(n, n, 4 * n, CSC_MAT, ctx);
  REQUIRE(state && A);
  sunrealtype* y = N_VGetArrayPointer(state);
  for (sunindextype j = 0; j < ring.m; j++)
  {
    y[j] = creal(soliton(&ring, j, 0));
    y[ring.m + j] = cimag(soliton(&ring, j, 0));
  }

  const clock_t begun = clock();
  void* mem = HBVMStepCreateHamiltonian(gradient, 0, state, ctx);
  SUNLinearSolver LS = SUNLinSol_KLU(state, A, ctx);
  REQUIRE(mem && LS);
  REQUIRE(HBVMStepSetUserData(mem, &ring) == 0);
  REQUIRE(HBVMStepSetMethod(mem, 6, 3) == 0); /* k = 2s conserves an H of degree 4 */
  REQUIRE(HBVMStepSetFixedStep(mem, t_end / steps) == 0);
  REQUIRE(HBVMStepSetLinearSolver(mem, LS, A) == 0);
  REQUIRE(HBVMStepSetJacFn(mem, hessian) == 0);
  if (newton) { REQUIRE(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON) == 0); }

  const double dH = integrate(mem, &ring, state);
  const sunbooleantype accurate = report_errors(&ring, y, dH);
  report_cost(mem, begun);
  puts(system("gnuplot '" PLOT_SCRIPT "'") == 0
           ? "Drew soliton.png."
           : "No picture: gnuplot is absent or failed. The data are in soliton.dat.");

  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  N_VDestroy(state);
  SUNContext_Free(&ctx);
  REQUIRE(accurate);
  return EXIT_SUCCESS;
}
