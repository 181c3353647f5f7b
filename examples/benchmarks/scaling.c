/* Time and memory for a problem and for one of ten times the size, through KLU, with a
 * new Jacobian and new factors at each step. For a chain of m masses neither should grow
 * more than 13-fold; in the general form its Jacobian has no diagonal. For a membrane
 * with a mass matrix neither should grow faster than KLU's own.
 *
 * Usage: example_scaling [m = 1e5] [nodes of the membrane = 1e4] */

#include "bench.h"
#include "cost.h"
#include "problems.h"
#include "scaling_mesh.h"
#include <math.h>
#include <stdlib.h>

enum
{
  STEPS = 10
};

typedef struct
{
  sunindextype m;
  ProblemForm form;
} Job;

/* The time includes the set-up of the stepper and KLU's analysis. */
static Cost run(const void* data)
{
  const Job* job = data;
  const ProblemForm form = job->form;
  const double idle = cost_peak_mebibytes();
  SUNContext ctx = bench_context();
  Problem chain = problem_chain(job->m);
  SUNMatrix A = problem_create_matrix(&chain, form, STORAGE_CSC, ctx);
  N_Vector y = problem_initial_state(&chain, ctx);
  REQUIRE(A && y);
  const long double H0 = problem_energy(&chain, y);

  const double begun = bench_seconds();
  void* mem = problem_create_stepper(&chain, form, y, ctx);
  SUNLinearSolver LS = problem_create_solver(A, ctx);
  REQUIRE(mem && LS && problem_attach_solver(mem, form, LS, A) == 0);
  REQUIRE(HBVMStepSetMethod(mem, 4, 2) == 0 && HBVMStepSetFixedStep(mem, 0.1) == 0);
  REQUIRE(HBVMStepSetJacEvalFrequency(mem, 1) == 0);
  REQUIRE(HBVMStepSetLSetupFrequency(mem, 1) == 0);
  REQUIRE(HBVMStepSetStopTime(mem, 0.1 * STEPS) == 0);
  sunrealtype t = 0;
  REQUIRE(HBVMStepEvolve(mem, 0.1 * STEPS, y, &t, ARK_NORMAL) >= 0);
  Cost cost = {bench_seconds() - begun, cost_peak_mebibytes() - idle, 0, 0};

  long int jacobians = 0;
  REQUIRE(HBVMStepGetNumJacEvals(mem, &jacobians) == 0 && jacobians >= STEPS);
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &cost.sweeps) == 0);
  REQUIRE(fabsl(problem_energy(&chain, y) / H0 - 1) < 1e-11);
  HBVMStepFree(&mem);
  N_VDestroy(y);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  SUNContext_Free(&ctx);
  return cost;
}

static void compare(long int m, ProblemForm form, const char* name)
{
  const Cost small = cost_measure(run, &(Job){(sunindextype)m, form}, name, m);
  const Cost large =
      cost_measure(run, &(Job){(sunindextype)(10 * m), form}, name, 10 * m);
  cost_print_growth("growth", small, large);
}

int main(int argc, char* argv[])
{
  const long int m = bench_number(argc, argv, 1, 10, 100000);
  const long int nodes = bench_number(argc, argv, 2, 10, 10000);
  REQUIRE(m <= 10000000 && nodes <= 200000);
  printf("A chain through KLU: HBVM(4,2), %d steps of 0.1, medians of %d runs\n", STEPS,
         COST_REPEATS);
  cost_print_header("form");
  compare(m, FORM_SEPARABLE, "separable");
  compare(m, FORM_GENERAL, "general");
  scale_membrane(nodes);
  return EXIT_SUCCESS;
}
