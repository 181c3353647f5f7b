/* The factors of a 2-D mesh grow faster than its nodes. So HBVMStep's growth is set
 * beside that of KLU alone, with as many factorizations and solves of the same matrix. */

#include "scaling_mesh.h"
#include "bench.h"
#include "cost.h"
#include "problems.h"
#include <math.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <time.h>

#ifdef SUNDIALS_INT64_T
#define KLU_REAL(name)    klu_l_##name
#define KLU_COMPLEX(name) klu_zl_##name
#else
#define KLU_REAL(name)    klu_##name
#define KLU_COMPLEX(name) klu_z_##name
#endif

enum
{
  S = 2,
  STEPS = 2,
  AMD = 0
};
static const sunrealtype h = 0.02;

typedef struct
{
  sunindextype n;
  bool newton;
  Cost ours; /* the work that KLU alone repeats */
} Job;

static double cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

/* The problem's own start takes a factorization, which would hide our peak of memory. */
static void strike(const Problem* problem, sunrealtype* y)
{
  for (sunindextype i = 0; i < problem->m; i++) { y[problem->m + i] = 1; }
}

static Problem struck_membrane(sunindextype n)
{
  Problem membrane = problem_membrane(n);
  membrane.initial = strike;
  return membrane;
}

static Cost run_ours(const void* data)
{
  const Job* job = data;
  SUNContext ctx = bench_context();
  Problem membrane = struck_membrane(job->n);
  N_Vector y = problem_initial_state(&membrane, ctx);
  REQUIRE(y);
  const long double H0 = problem_energy(&membrane, y);

  const double idle = cost_peak_mebibytes();
  const double begun = cpu_seconds();
  SUNMatrix A = problem_create_matrix(&membrane, FORM_SEPARABLE, STORAGE_CSC, ctx);
  SUNLinearSolver LS = A ? problem_create_solver(A, ctx) : NULL;
  void* mem = problem_create_stepper(&membrane, FORM_SEPARABLE, y, ctx);
  REQUIRE(mem && LS && SUNLinSol_KLUSetOrdering(LS, AMD) == 0);
  REQUIRE(problem_attach_solver(mem, FORM_SEPARABLE, LS, A) == 0);
  REQUIRE(HBVMStepSetIteration(mem, job->newton ? HBVM_ITER_NEWTON : HBVM_ITER_BLENDED) ==
          0);
  REQUIRE(HBVMStepSetMethod(mem, 2 * S, S) == 0 && HBVMStepSetFixedStep(mem, h) == 0);
  REQUIRE(HBVMStepSetJacEvalFrequency(mem, 1) == 0);
  REQUIRE(HBVMStepSetStopTime(mem, h * STEPS) == 0);
  sunrealtype t = 0;
  REQUIRE(HBVMStepEvolve(mem, h * STEPS, y, &t, ARK_NORMAL) >= 0);
  Cost cost = {cpu_seconds() - begun, cost_peak_mebibytes() - idle, 0, 0};

  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &cost.sweeps) == 0);
  REQUIRE(HBVMStepGetNumLinSolvSetups(mem, &cost.setups) == 0 && cost.setups >= STEPS);
  REQUIRE(fabsl(problem_energy(&membrane, y) / H0 - 1) < 1e-12);
  HBVMStepFree(&mem);
  N_VDestroy(y);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  SUNContext_Free(&ctx);
  return cost;
}

/* The entries of M - h^2 c J. For s = 2, blending has c = 1/12, and Newton has one
 * complex matrix, with c = exp(i pi / 3) / 12. */
static double* create_entries(SUNMatrix M, SUNMatrix J, bool newton)
{
  const size_t count = (size_t)SM_NNZ_S(M);
  const size_t width = newton ? 2 : 1;
  double* entries = calloc(count, width * sizeof *entries);
  REQUIRE(entries);
  for (size_t k = 0; k < count; k++)
  {
    const double stiff = -h * h / 12 * SM_DATA_S(J)[k];
    entries[width * k] = SM_DATA_S(M)[k] + (newton ? stiff / 2 : stiff);
    if (newton) { entries[2 * k + 1] = stiff * sqrt(3) / 2; }
  }
  return entries;
}

/* A Newton sweep makes one complex solve, and a blended sweep two of s vectors each. */
static void factor_and_solve(const Job* job, SUNMatrix pattern, double* entries)
{
  const sunindextype m = SM_COLUMNS_S(pattern);
  sunindextype* starts = SM_INDEXPTRS_S(pattern);
  sunindextype* rows = SM_INDEXVALS_S(pattern);
  double* sides = calloc((size_t)m, S * sizeof *sides);
  sun_klu_common common;
  REQUIRE(sides && sun_klu_defaults(&common));
  common.ordering = AMD;
  sun_klu_symbolic* symbolic = KLU_REAL(analyze)(m, starts, rows, &common);
  sun_klu_numeric* numeric = (job->newton ? KLU_COMPLEX(factor) : KLU_REAL(factor))(
      starts, rows, entries, symbolic, &common);
  REQUIRE(numeric);
  for (long int i = 1; i < job->ours.setups; i++)
  {
    REQUIRE((job->newton ? KLU_COMPLEX(refactor) : KLU_REAL(refactor))(
        starts, rows, entries, symbolic, numeric, &common));
  }
  for (long int i = 0; i < job->ours.sweeps * (job->newton ? 1 : 2); i++)
  {
    for (sunindextype j = 0; j < S * m; j++) { sides[j] = 1; }
    REQUIRE(job->newton ? KLU_COMPLEX(solve)(symbolic, numeric, m, 1, sides, &common)
                        : KLU_REAL(solve)(symbolic, numeric, m, S, sides, &common));
  }
  (job->newton ? KLU_COMPLEX(free_numeric) : KLU_REAL(free_numeric))(&numeric, &common);
  KLU_REAL(free_symbolic)(&symbolic, &common);
  free(sides);
}

/* Neither the time nor the memory of the assembly counts. */
static Cost run_klu(const void* data)
{
  const Job* job = data;
  SUNContext ctx = bench_context();
  Problem membrane = struck_membrane(job->n);
  N_Vector y = problem_initial_state(&membrane, ctx);
  SUNMatrix M = problem_create_mass_matrix(&membrane, ctx);
  SUNMatrix J = M ? SUNMatClone(M) : NULL;
  REQUIRE(y && J);
  REQUIRE(problem_jacobian_fn(FORM_SEPARABLE)(0, y, NULL, J, &membrane, NULL, NULL,
                                              NULL) == 0);
  double* entries = create_entries(M, J, job->newton);

  const double idle = cost_peak_mebibytes();
  const double begun = cpu_seconds();
  factor_and_solve(job, M, entries);
  const Cost cost = {cpu_seconds() - begun, cost_peak_mebibytes() - idle,
                     job->ours.sweeps, job->ours.setups};
  free(entries);
  SUNMatDestroy(J);
  SUNMatDestroy(M);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
  return cost;
}

static void compare(long int nodes, bool newton)
{
  Cost ours[2];
  Cost klu[2];
  for (int i = 0; i < 2; i++, nodes *= 10)
  {
    Job job = {.n = (sunindextype)lround(sqrt((double)nodes / 3) + 2.0 / 3),
               .newton = newton};
    const long int m = (long int)problem_membrane(job.n).m;
    ours[i] = job.ours = cost_measure(run_ours, &job, newton ? "Newton" : "blended", m);
    klu[i] = cost_measure(run_klu, &job, "KLU alone", m);
  }
  cost_print_growth("growth", ours[0], ours[1]);
  cost_print_growth("growth of KLU alone", klu[0], klu[1]);
}

void scale_membrane(long int nodes)
{
  printf("\nA membrane with a mass matrix: HBVM(%d,%d), %d steps of %g\n", 2 * S, S,
         STEPS, h);
  cost_print_header("iteration");
  compare(nodes, false);
  compare(nodes, true);
}
