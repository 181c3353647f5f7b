#include "drift_run.h"
#include "bench.h"
#include <math.h>

static void configure(void* mem, const Setup* setup)
{
  const double tolerance = setup->tolerance;
  REQUIRE(setup->s == 0 || HBVMStepSetMethod(mem, setup->k, setup->s) == 0);
  REQUIRE(setup->h == 0 || HBVMStepSetFixedStep(mem, setup->h) == 0);
  REQUIRE(tolerance == 0 || HBVMStepSStolerances(mem, tolerance, tolerance) == 0);
  REQUIRE(setup->coefficient == 0 ||
          HBVMStepSetNonlinConvCoef(mem, setup->coefficient) == 0);
  REQUIRE(setup->iteration == 0 || HBVMStepSetIteration(mem, setup->iteration) == 0);
}

static void run_start(const Setup* setup, int start, Sample samples[SAMPLES])
{
  SUNContext ctx = bench_context();
  Problem kepler = problem_kepler(0.6 + 1e-6 * (setup->first + start));
  N_Vector y = problem_initial_state(&kepler, ctx);
  SUNMatrix A = problem_create_matrix(&kepler, setup->form, STORAGE_DENSE, ctx);
  REQUIRE(y && A);
  SUNLinearSolver LS = problem_create_solver(A, ctx);
  void* mem = problem_create_stepper(&kepler, setup->form, y, ctx);
  REQUIRE(LS && mem);
  if (setup->iteration == HBVM_ITER_BLENDED || setup->iteration == HBVM_ITER_NEWTON)
  {
    REQUIRE(problem_attach_solver(mem, setup->form, LS, A) == 0);
  }
  configure(mem, setup);

  const long double H0 = problem_energy(&kepler, y);
  const double period = 2 * PROBLEM_PI;
  const double beyond_end = period * (setup->steps + setup->periods + 1);
  long int steps = 0;
  sunrealtype t = 0;
  for (int i = 0; i < SAMPLES; i++)
  {
    for (; (setup->periods > 0 ? t / period : (double)steps) < samples[i].at; steps++)
    {
      REQUIRE(HBVMStepEvolve(mem, beyond_end, y, &t, ARK_ONE_STEP) == ARK_SUCCESS);
    }
    samples[i].error[start] = (double)(problem_energy(&kepler, y) / H0 - 1);
  }
  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
}

static void summarize(Sample* sample, int starts)
{
  for (int j = 0; j < starts; j++) { sample->mean += sample->error[j] / starts; }
  double squares = 0;
  double variance = 0;
  for (int j = 0; j < starts; j++)
  {
    const double deviation = sample->error[j] - sample->mean;
    squares += sample->error[j] * sample->error[j];
    variance += deviation * deviation / (starts - 1);
    sample->negative += sample->error[j] < 0;
  }
  sample->rms = sqrt(squares / starts);
  sample->bias = sample->mean == 0 ? 0 : sample->mean / sqrt(variance / starts);
}

void drift_run(const Setup* setup, Sample samples[SAMPLES])
{
  for (int i = 0; i < SAMPLES; i++)
  {
    const double part = pow(10, (i + 1 - SAMPLES) / 10.0);
    samples[i] = (Sample){.at = ceil(setup->steps * part) + setup->periods * part};
  }
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic)
#endif
  for (int start = 0; start < setup->starts; start++)
  {
    fprintf(stderr, "\rstart %d of %d ", start + 1, setup->starts);
    run_start(setup, start, samples);
  }
  fputc('\n', stderr);
  for (int i = 0; i < SAMPLES; i++) { summarize(&samples[i], setup->starts); }
}
