/* The three ways to give tolerances, and the error estimate that they weigh. */

#include "run.h"

static Run* kepler(ProblemForm form) { return run_create(problem_kepler(0.6), form); }

static void check_weights(Run* run, sunrealtype rtol, N_Vector atol)
{
  N_Vector weights = vector_copy(run->y);
  run_steps(run, 2);
  CHECK_OK(HBVMStepGetErrWeights(run->mem, weights));
  for (int i = 0; i < 4; i++)
  {
    const sunrealtype scale = rtol * fabs(NV_Ith_S(run->y, i)) + NV_Ith_S(atol, i);
    CHECK_NEAR(NV_Ith_S(weights, i) * scale, 1, 1e-15);
  }
}

static int constant_weights(N_Vector y, N_Vector weights, void* run)
{
  N_VConst(*(const sunrealtype*)((Run*)run)->data, weights);
  return 0;
}

static void the_last_choice_sets_the_weights(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = kepler(form);
    check_weights(run, 1e-4, vector_filled(4, 1e-9));
    N_Vector atol = VECTOR(1e-5, 1e-6, 1e-7, 1e-8);
    N_Vector given = vector_copy(atol);
    CHECK_OK(HBVMStepSVtolerances(run->mem, 1e-6, given));
    N_VConst(1, given);
    check_weights(run, 1e-6, atol);
    run->data = &(sunrealtype){1e7};
    CHECK_OK(HBVMStepWFtolerances(run->mem, constant_weights));
    check_weights(run, 0, vector_filled(4, 1e-7));
    CHECK_OK(HBVMStepSStolerances(run->mem, 1e-3, 1e-8));
    check_weights(run, 1e-3, vector_filled(4, 1e-8));
  }
}

static void equal_weights_give_equal_runs(void)
{
  FOR_EACH_FORM(form)
  {
    const sunrealtype tol = ldexp(1, -30);
    Run* runs[] = {kepler(form), kepler(form), kepler(form)};
    runs[2]->data = &(sunrealtype){1 / tol};
    CHECK_OK(HBVMStepSStolerances(runs[0]->mem, 0, tol));
    CHECK_OK(HBVMStepSVtolerances(runs[1]->mem, 0, vector_filled(4, tol)));
    CHECK_OK(HBVMStepWFtolerances(runs[2]->mem, constant_weights));
    for (int i = 0; i < 3; i++)
    {
      CHECK_OK(run_to(runs[i], 7));
      CHECK_EQUAL(vector_distance(runs[i]->y, runs[0]->y), 0);
    }
  }
}

static void a_loose_component_does_not_set_the_step(void)
{
  FOR_EACH_FORM(form)
  {
    const Problem pair = PROBLEM_BANK({1, 1, 0, 1, 0}, {1, 16, 0, 1, 0});
    Run* tight = run_of_order_8(pair, form, 1e-11);
    Run* loose = run_of_order_8(pair, form, 1);
    CHECK_OK(HBVMStepSVtolerances(loose->mem, 1e-11, VECTOR(1e-11, 1, 1e-11, 1)));
    CHECK_OK(run_to(tight, 20));
    CHECK_OK(run_to(loose, 20));
    CHECK_AT_MOST(RUN_COUNT(loose, Steps), 0.4 * RUN_COUNT(tight, Steps));
    CHECK_NEAR(NV_Ith_S(loose->y, 0), cos(20), 1e-8);
  }
}

static int failing_weights(N_Vector y, N_Vector weights, void* run)
{
  N_VConst(1, weights);
  return -1;
}

static void bad_tolerances_are_refused(void)
{
  Run* run = kepler(FORM_SEPARABLE);
  const sunrealtype bad[] = {-1e-6, NAN, INFINITY};
  for (int i = 0; i < COUNT(bad); i++)
  {
    check_label("%g", bad[i]);
    CHECK_REFUSED(HBVMStepSStolerances(run->mem, bad[i], 1e-6), "");
    CHECK_REFUSED(HBVMStepSStolerances(run->mem, 1e-6, bad[i]), "");
    CHECK_REFUSED(HBVMStepSVtolerances(run->mem, bad[i], VECTOR(1, 1, 1, 1)), "");
    CHECK_REFUSED(HBVMStepSVtolerances(run->mem, 1e-6, VECTOR(1, 1, bad[i], 1)), "");
  }
  CHECK_REFUSED(HBVMStepSVtolerances(run->mem, 1e-6, NULL), "");
  CHECK_REFUSED(HBVMStepSVtolerances(run->mem, 1e-6, VECTOR(1, 1)), "");
  CHECK_REFUSED(HBVMStepWFtolerances(run->mem, NULL), "");
  check_weights(run, 1e-4, vector_filled(4, 1e-9));
}

static void bad_weights_stop_the_run(void)
{
  Run* run = kepler(FORM_GENERAL);
  CHECK_OK(HBVMStepSStolerances(run->mem, 1e-6, 0)); /* and y0 has zeros */
  CHECK_REFUSED(run_to(run, 1), "abstol");
  CHECK_OK(HBVMStepWFtolerances(run->mem, failing_weights));
  CHECK_REFUSED(run_to(run, 1), "weight");
  CHECK_OK(HBVMStepWFtolerances(run->mem, constant_weights));
  sunrealtype bad[] = {0, -1, NAN, INFINITY};
  for (int i = 0; i < COUNT(bad); i++)
  {
    run->data = &bad[i];
    CHECK_REFUSED(run_to(run, 1), "weight");
  }
  run->data = &(sunrealtype){1e9};
  CHECK_OK(run_to(run, 1));
  CHECK_AT_MOST(run_error(run), 1e-7);
}

static void too_much_accuracy_comes_with_its_cure(void)
{
  Run* run = run_adaptive(problem_kepler(0.6), FORM_SEPARABLE, 1e-20);
  CHECK_EQUAL(RUN_REAL(run, TolScaleFactor), 1);
  CHECK_ERROR(run_to(run, 0.01), ARK_TOO_MUCH_ACC, "toleran");
  const sunrealtype factor = RUN_REAL(run, TolScaleFactor);
  CHECK_BETWEEN(factor, 1e3, 1e6);
  CHECK_OK(HBVMStepSStolerances(run->mem, factor * 1e-20, factor * 1e-20));
  CHECK_OK(run_to(run, 0.01));
  CHECK_EQUAL(RUN_REAL(run, TolScaleFactor), 1);
}

static void the_estimate_passes_the_error_test(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_of_order_8(problem_oscillator(), form, 1e-8);
    N_Vector weights = VECTOR(1, 1);
    N_Vector estimate = VECTOR(1, 1);
    CHECK_OK(HBVMStepGetEstLocalErrors(run->mem, estimate));
    CHECK_EQUAL(N_VMaxNorm(estimate), 0);
    run_steps(run, 10);
    CHECK_OK(HBVMStepGetErrWeights(run->mem, weights));
    run_steps(run, 1);
    CHECK_OK(HBVMStepGetEstLocalErrors(run->mem, estimate));
    CHECK_BETWEEN(N_VWrmsNorm(estimate, weights), 0.01, 1);
  }
}

/* The same run, with the accumulated error of each type. */
static sunrealtype accumulated(int type, sunrealtype* steps)
{
  Run* run = run_of_order_8(problem_kepler(0.6), FORM_SEPARABLE, 1e-8);
  CHECK_OK(HBVMStepSetAccumulatedErrorType(run->mem, type));
  CHECK_OK(run_to(run, 10));
  *steps = (sunrealtype)RUN_COUNT(run, Steps);
  const sunrealtype error = RUN_REAL(run, AccumulatedError);
  CHECK_OK(HBVMStepResetAccumulatedError(run->mem));
  run_steps(run, 2);
  CHECK_BETWEEN(RUN_REAL(run, AccumulatedError), 1e-13, 2e-8);
  CHECK_REFUSED(HBVMStepSetAccumulatedErrorType(run->mem, 4), "");
  return error;
}

static void errors_accumulate_in_three_ways(void)
{
  sunrealtype steps = 0;
  const sunrealtype largest = accumulated(HBVM_ACCUMERROR_MAX, &steps);
  CHECK_BETWEEN(largest, 1e-9, 1e-8);
  CHECK_BETWEEN(accumulated(HBVM_ACCUMERROR_SUM, &steps), 2 * largest, steps * largest);
  CHECK_BETWEEN(accumulated(HBVM_ACCUMERROR_AVG, &steps), largest / 100, largest);
}

TEST_MAIN(TEST(the_last_choice_sets_the_weights), TEST(equal_weights_give_equal_runs),
          TEST(a_loose_component_does_not_set_the_step), TEST(bad_tolerances_are_refused),
          TEST(bad_weights_stop_the_run), TEST(too_much_accuracy_comes_with_its_cure),
          TEST(the_estimate_passes_the_error_test), TEST(errors_accumulate_in_three_ways))
