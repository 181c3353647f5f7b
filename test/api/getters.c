/* Counters and the state of the run. */

#include "run.h"

static int (*const counters[])(void* mem, long* count) = {
    HBVMStepGetNumSteps,           HBVMStepGetNumStepAttempts,
    HBVMStepGetNumAccSteps,        HBVMStepGetNumExpSteps,
    HBVMStepGetNumErrTestFails,    HBVMStepGetNumConstrFails,
    HBVMStepGetNumStepSolveFails,  HBVMStepGetNumEnergyRedos,
    HBVMStepGetNumRhsEvals,        HBVMStepGetNumGEvals,
    HBVMStepGetNumNonlinSolvIters, HBVMStepGetNumNonlinSolvConvFails,
    HBVMStepGetNumLinSolvSetups,   HBVMStepGetNumJacEvals,
    HBVMStepGetNumLinRhsEvals,     HBVMStepGetNumLinIters,
    HBVMStepGetNumLinConvFails,    HBVMStepGetNumPrecEvals,
    HBVMStepGetNumPrecSolves,      HBVMStepGetNumJTSetupEvals,
    HBVMStepGetNumJtimesEvals};

static int (*const reals[])(void* mem, sunrealtype* value) = {
    HBVMStepGetCurrentTime,  HBVMStepGetActualInitStep, HBVMStepGetLastStep,
    HBVMStepGetCurrentStep,  HBVMStepGetStepDirection,  HBVMStepGetTolScaleFactor,
    HBVMStepGetCurrentGamma, HBVMStepGetJacTime,        HBVMStepGetAccumulatedError};

static void check_all_zero(const Run* run)
{
  for (int i = 0; i < COUNT(counters); i++)
  {
    CHECK_EQUAL(get_count(counters[i], run->mem), 0);
  }
  CHECK_EQUAL(RUN_REAL(run, LastStep), 0);
  CHECK_EQUAL(RUN_REAL(run, ActualInitStep), 0);
}

static int height(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = NV_Ith_S(y, 0) + 10;
  ++*(long*)((Run*)run)->data;
  return 0;
}

static void counters_match_the_calls_and_reinit_clears_them(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    long g_calls = 0;
    Run* run = run_use(run_adaptive(problem_kepler(0.9), form, 1e-4), scheme);
    run->data = &g_calls;
    check_all_zero(run);
    CHECK_OK(HBVMStepSetEnergyFn(run->mem, problem_energy_fn));
    CHECK_OK(HBVMStepRootInit(run->mem, 1, height));
    CHECK_OK(run_to(run, 7));
    CHECK_EQUAL(RUN_COUNT(run, RhsEvals) + RUN_COUNT(run, LinRhsEvals), run->calls);
    CHECK_EQUAL(RUN_COUNT(run, GEvals), g_calls);
    long sweeps = -1;
    long failures = -1;
    CHECK_OK(HBVMStepGetNonlinSolvStats(run->mem, &sweeps, &failures));
    CHECK_EQUAL(sweeps, RUN_COUNT(run, NonlinSolvIters));
    CHECK_EQUAL(failures, RUN_COUNT(run, NonlinSolvConvFails));
    if (form == FORM_PARTITIONED) { continue; }
    CHECK_OK(HBVMStepReInit(run->mem, run_callback, 0, run->y));
    check_all_zero(run);
  }
}

static void step_statistics_agree(void)
{
  Run* run = run_adaptive(problem_kepler(0.6), FORM_SEPARABLE, 1e-8);
  run_steps(run, 1);
  const sunrealtype first = run->t;
  run_steps(run, 5);
  const sunrealtype before = run->t;
  run_steps(run, 1);
  long steps = 0;
  sunrealtype values[4] = {0};
  CHECK_OK(HBVMStepGetStepStats(run->mem, &steps, &values[0], &values[1], &values[2],
                                &values[3]));
  CHECK_EQUAL(steps, 7);
  CHECK_EQUAL(values[0], first);
  CHECK_NEAR(values[1], run->t - before, 1e-15);
  CHECK_EQUAL(values[2], RUN_REAL(run, CurrentStep));
  CHECK_EQUAL(values[3], run->t);
  CHECK_EQUAL(
      RUN_REAL(run_fixed(problem_oscillator(), FORM_GENERAL, 1, 1, -0.3), CurrentStep),
      -0.3);
}

static void errors_accumulate_at_a_fixed_step_when_asked_to(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_GENERAL, 4, 2, 0.25);
  sunrealtype error = 1;
  CHECK_FLAG(HBVMStepGetAccumulatedError(run->mem, &error), ARK_WARNING);
  CHECK_EQUAL(error, 0);
  CHECK_OK(HBVMStepSStolerances(run->mem, 1e-3, 1e-3));
  CHECK_OK(HBVMStepSetAccumulatedErrorType(run->mem, HBVM_ACCUMERROR_SUM));
  run_steps(run, 20);
  CHECK_EQUAL(run->t, 5);
  CHECK_BETWEEN(RUN_REAL(run, AccumulatedError) / run_error(run), 0.1, 10);
}

static int read_numbers(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  for (int i = 0; i < COUNT(counters); i++) { get_count(counters[i], run->mem); }
  for (int i = 0; i < COUNT(reals) - 1; i++) { get_real(reals[i], run->mem); }
  return 0;
}

static void a_callback_may_read_every_number(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* plain = run_use(run_create(problem_kepler(0.6), form), scheme);
    Run* run = run_use(run_create(problem_kepler(0.6), form), scheme);
    run->hook = read_numbers;
    CHECK_OK(run_to(plain, 0.3));
    CHECK_OK(run_to(run, 0.3));
    CHECK_EQUAL(vector_distance(run->y, plain->y), 0);
  }
}

static void a_missing_output_is_refused(void)
{
  void* mem = run_create(problem_oscillator(), FORM_SEPARABLE)->mem;
  long n = 0;
  sunrealtype x = 0;
  for (int i = 0; i < COUNT(counters); i++)
  {
    CHECK_REFUSED(counters[i](mem, NULL), "NULL");
  }
  for (int i = 0; i < COUNT(reals); i++) { CHECK_REFUSED(reals[i](mem, NULL), "NULL"); }
  CHECK_REFUSED(HBVMStepGetMethod(mem, NULL, &(int){0}), "NULL");
  CHECK_REFUSED(HBVMStepGetMethod(mem, &(int){0}, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetCurrentButcherTable(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetKernelName(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetCurrentState(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetUserData(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetJac(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetJacNumSteps(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetLastLinFlag(mem, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetStepStats(mem, &n, &x, &x, NULL, &x), "NULL");
  CHECK_REFUSED(HBVMStepGetNonlinSolvStats(mem, &n, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetWorkSpace(mem, NULL, &n), "NULL");
  CHECK_REFUSED(HBVMStepGetLinWorkSpace(mem, &n, NULL), "NULL");
  CHECK_REFUSED(HBVMStepGetErrWeights(mem, NULL), "");
  CHECK_REFUSED(HBVMStepGetErrWeights(mem, VECTOR(0)), "");
  CHECK_REFUSED(HBVMStepGetEstLocalErrors(mem, NULL), "");
  CHECK_REFUSED(HBVMStepGetEstLocalErrors(mem, VECTOR(0)), "");
}

TEST_MAIN(TEST(counters_match_the_calls_and_reinit_clears_them),
          TEST(step_statistics_agree),
          TEST(errors_accumulate_at_a_fixed_step_when_asked_to),
          TEST(a_callback_may_read_every_number), TEST(a_missing_output_is_refused))
