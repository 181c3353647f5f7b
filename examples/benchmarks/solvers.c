/* The time that three ways of solving a step take to bring the sine-Gordon breather to
 * t = 10 with an error of 1e-8 in q, against the converged solution of the same lattice.
 * All use KLU and iterate to round-off, and each gets the (k,s) and the step that suit it
 * best. The baseline is blending with one solve for each right-hand side.
 *
 * Usage: example_solvers [m = 16384] [full | quick] */

#include "bench.h"
#include "opaque_solver.h"
#include "problems.h"
#include <math.h>
#include <stdlib.h>

typedef enum
{
  ONE_AT_A_TIME,
  BLENDED,
  NEWTON,
  VARIANTS
} Variant;
enum
{
  REPEATS = 5,
  COARSE_M = 512,
  MOST_STEPS = 1000
};

static const char* const variant_names[VARIANTS] = {"blended, one at a time",
                                                    "blended, all at once", "Newton"};
static const double target = 1e-8;

typedef struct
{
  Problem problem;
  SUNContext ctx;
  N_Vector y, converged;
} Lattice;

typedef struct
{
  Variant variant;
  int k, s, steps;
  double seconds, error, dH; /* the error is infinite when the run did not end */
  long int sweeps;
} Run;

/* Leaves the result in lattice->y. Gives up when it has taken longer than the limit. */
static Run measure(Lattice* lattice, Run run, double limit)
{
  Problem* problem = &lattice->problem;
  sunrealtype* y = N_VGetArrayPointer(lattice->y);
  problem->initial(problem, y);
  const long double H0 = problem->energy(problem, y);
  SUNMatrix A = problem_create_matrix(problem, FORM_SEPARABLE, STORAGE_CSC, lattice->ctx);
  REQUIRE(A);

  const double begun = bench_seconds();
  SUNLinearSolver LS = problem_create_solver(A, lattice->ctx);
  void* mem = problem_create_stepper(problem, FORM_SEPARABLE, lattice->y, lattice->ctx);
  REQUIRE(LS && mem);
  if (run.variant == ONE_AT_A_TIME) { LS = opaque_solver(LS); }
  REQUIRE(problem_attach_solver(mem, FORM_SEPARABLE, LS, A) == 0);
  REQUIRE(HBVMStepSetMethod(mem, run.k, run.s) == 0);
  REQUIRE(HBVMStepSetFixedStep(mem, 10.0 / run.steps) == 0);
  REQUIRE(run.variant != NEWTON || HBVMStepSetIteration(mem, HBVM_ITER_NEWTON) == 0);
  REQUIRE(HBVMStepSetErrFile(mem, NULL) == 0); /* the search tries steps that fail */
  int done = 0;
  for (sunrealtype t = 0; done < run.steps && bench_seconds() - begun < limit; done++)
  {
    const int flag = HBVMStepEvolve(mem, 10, lattice->y, &t, ARK_ONE_STEP);
    if (flag == ARK_CONV_FAILURE) { break; }
    REQUIRE(flag == ARK_SUCCESS);
  }
  run.seconds = bench_seconds() - begun;

  const sunrealtype* converged = N_VGetArrayPointer(lattice->converged);
  run.error = done < run.steps ? INFINITY : bench_distance(y, converged, problem->m);
  run.dH = (double)fabsl(problem->energy(problem, y) / H0 - 1);
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &run.sweeps) == 0);
  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  return run;
}

/* Two runs of high order, by different iterations, must agree on the solution. */
static Lattice lattice_create(sunindextype m, SUNContext ctx)
{
  Lattice lattice = {.problem = problem_breather(m), .ctx = ctx};
  lattice.y = problem_initial_state(&lattice.problem, ctx);
  lattice.converged = problem_initial_state(&lattice.problem, ctx);
  REQUIRE(lattice.y && lattice.converged);
  measure(&lattice, (Run){.variant = NEWTON, .k = 12, .s = 8, .steps = 50}, INFINITY);
  N_VScale(1, lattice.y, lattice.converged);
  const Run second = {.variant = BLENDED, .k = 10, .s = 6, .steps = 80};
  REQUIRE(measure(&lattice, second, INFINITY).error < target / 100);
  return lattice;
}

static void lattice_free(Lattice* lattice)
{
  N_VDestroy(lattice->y);
  N_VDestroy(lattice->converged);
}

/* Adds steps, about 3% at a time, until the run meets the target or passes the limit. */
static Run refine(Lattice* lattice, Run run, double limit)
{
  run = measure(lattice, run, limit);
  while (!(run.error <= target) && run.seconds < limit && run.steps < MOST_STEPS)
  {
    run.steps += 1 + run.steps / 32;
    run = measure(lattice, run, limit);
  }
  return run;
}

/* The error in time hardly depends on m, so a coarse lattice finds the least number of
 * steps cheaply. The full one has the last word. */
static void try_method(Lattice* coarse, Lattice* full, int k, int s, Run best[VARIANTS])
{
  fprintf(stderr, "\rtrying HBVM(%d,%d)  ", k, s);
  Run run =
      refine(coarse, (Run){.variant = NEWTON, .k = k, .s = s, .steps = 4}, INFINITY);
  for (run.variant = 0; run.variant < VARIANTS; run.variant++)
  {
    Run* record = &best[run.variant];
    Run tried = refine(full, run, 1.2 * record->seconds);
    if (!(tried.error <= target)) { continue; }
    tried.seconds = fmin(tried.seconds, measure(full, tried, INFINITY).seconds);
    if (tried.seconds < record->seconds) { *record = tried; }
  }
}

/* Takes the runs in turn, so that a slow spell of the machine hits them all. */
static void time_and_print(Lattice* lattice, Run runs[VARIANTS + 1])
{
  double times[VARIANTS + 1][REPEATS];
  for (int repeat = 0; repeat < REPEATS; repeat++)
  {
    for (int i = 0; i <= VARIANTS; i++)
    {
      runs[i] = measure(lattice, runs[i], INFINITY);
      REQUIRE(runs[i].error <= target);
      times[i][repeat] = runs[i].seconds;
    }
  }
  printf("%-22s %3s %3s %6s %7s %8s %8s %8s %9s\n", "", "k", "s", "steps", "sweeps",
         "error", "dH", "seconds", "speed-up");
  for (int i = 0; i <= VARIANTS; i++)
  {
    Run* run = &runs[i];
    run->seconds = bench_median(times[i], REPEATS);
    if (i == VARIANTS) { puts("At the baseline's settings:"); }
    printf("%-22s %3d %3d %6d %7ld %8.1e %8.1e %8.3f %8.2fx\n",
           variant_names[run->variant], run->k, run->s, run->steps, run->sweeps,
           run->error, run->dH, run->seconds, runs[ONE_AT_A_TIME].seconds / run->seconds);
  }
}

int main(int argc, char* argv[])
{
  static const char* const modes[] = {"full", "quick", NULL};
  static const int degrees[] = {5, 6, 4, 7, 8, 3, 10, 12}; /* the likely winners first */
  const long int m = bench_number(argc, argv, 1, 256, 16384);
  const bool quick = bench_choice(argc, argv, 2, modes) == 1;
  const size_t count = quick ? 1 : sizeof degrees / sizeof degrees[0];

  SUNContext ctx = bench_context();
  Lattice coarse = lattice_create(COARSE_M, ctx);
  Lattice full = lattice_create((sunindextype)m, ctx);
  Run best[VARIANTS + 1];
  for (int i = 0; i < VARIANTS; i++) { best[i] = (Run){.seconds = INFINITY}; }
  for (size_t i = 0; i < count; i++)
  {
    const int s = degrees[i];
    for (int k = s; k <= s + 2; k++) { try_method(&coarse, &full, k, s, best); }
  }
  fputc('\n', stderr);
  for (int i = 0; i < VARIANTS; i++) { REQUIRE(isfinite(best[i].seconds)); }
  best[VARIANTS] = best[ONE_AT_A_TIME];
  best[VARIANTS].variant = BLENDED;

  printf("The breather on %ld points to an error of %g, medians of %d runs\n", m, target,
         REPEATS);
  time_and_print(&full, best);
  lattice_free(&coarse);
  lattice_free(&full);
  SUNContext_Free(&ctx);
  return EXIT_SUCCESS;
}
