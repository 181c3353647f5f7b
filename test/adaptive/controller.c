/* Each of ARKODE's step-size options has its effect. */

#include "run.h"
#if HBVM_SUNDIALS_AT_LEAST(6, 7)
#include <sunadaptcontroller/sunadaptcontroller_soderlind.h>
#endif

static Run* oscillator(sunrealtype first_step)
{
  Run* run = run_of_order_8(problem_oscillator(), FORM_SEPARABLE, 1e-10);
  CHECK_OK(HBVMStepSetInitStep(run->mem, first_step));
  return run;
}

static sunrealtype next_step(Run* run)
{
  CHECK_OK(run_step(run));
  return RUN_REAL(run, LastStep);
}

static double steps_taken(Run* run)
{
  CHECK_OK(run_to(run, 100));
  return (double)RUN_COUNT(run, Steps);
}

static void the_first_step_is_given_or_estimated(void)
{
  Run* run = oscillator(0.01);
  run_steps(run, 5);
  CHECK_EQUAL(RUN_REAL(run, ActualInitStep), 0.01);
  CHECK_OK(HBVMStepSetInitStep(run->mem, 0.02));
  CHECK_EQUAL(next_step(run), 0.02);
  CHECK_REFUSED(run_to(oscillator(-0.01), 1), "");

  run = oscillator(0);
  CHECK_AT_MOST(steps_taken(run), steps_taken(oscillator(0.2)) + 5);
  CHECK_AT_MOST(RUN_COUNT(run, ErrTestFails), 10);
}

static void steps_keep_within_their_bounds(void)
{
  Run* run = oscillator(1);
  CHECK_OK(HBVMStepSetMaxStep(run->mem, 0.05));
  for (int i = 0; i < 5; i++) { CHECK_EQUAL(next_step(run), 0.05); }
  CHECK_OK(HBVMStepSetMaxStep(run->mem, 0));
  run_steps(run, 3);
  CHECK_AT_LEAST(next_step(run), 0.1);

  run = oscillator(1e-6);
  CHECK_OK(HBVMStepSetMinStep(run->mem, 0.05));
  CHECK_EQUAL(next_step(run), 0.05);
  run_steps_to(run, 0.051);
  CHECK_REFUSED(HBVMStepSetMaxStep(run->mem, 0.01), "");
  CHECK_OK(HBVMStepSetMaxStep(run->mem, 1));
  CHECK_REFUSED(HBVMStepSetMinStep(run->mem, 2), "");
}

static void growth_is_bounded(void)
{
  Run* run = oscillator(1e-12);
  run_steps(run, 1);
  CHECK_BETWEEN(next_step(run), 2e-12, 1.000001e-8);
  const sunrealtype second = RUN_REAL(run, LastStep);
  CHECK_BETWEEN(next_step(run) / second, 2, 20.000001);

  run = oscillator(1e-6);
  CHECK_OK(HBVMStepSetMaxFirstGrowth(run->mem, 3));
  CHECK_OK(HBVMStepSetMaxGrowth(run->mem, 2));
  run_steps(run, 1);
  CHECK_NEAR(next_step(run), 3e-6, 1e-20);
  CHECK_NEAR(next_step(run), 6e-6, 1e-20);
}

/* The step that follows a first try of 2, which is several times too long. */
static void reduction_is_bounded(void)
{
  Run* run = oscillator(2);
  CHECK_OK(HBVMStepSetMinReduction(run->mem, 0.9));
  CHECK_OK(HBVMStepSetSmallNumEFails(run->mem, 100));
  CHECK_OK(HBVMStepSetMaxErrTestFails(run->mem, 100));
  const sunrealtype gentle = next_step(run);
  CHECK_NEAR(gentle, 2 * pow(0.9, (double)RUN_COUNT(run, ErrTestFails)), 0.1 * gentle);
  CHECK_AT_LEAST(RUN_COUNT(run, ErrTestFails), 8);

  run = oscillator(2);
  CHECK_OK(HBVMStepSetMinReduction(run->mem, 0.001));
  CHECK_OK(HBVMStepSetSmallNumEFails(run->mem, 1));
  CHECK_OK(HBVMStepSetMaxEFailGrowth(run->mem, 0.01));
  CHECK_NEAR(next_step(run), 0.02, 1e-15);
}

static void caution_shortens_the_steps(void)
{
  const double usual = steps_taken(oscillator(0.1));
  Run* run = oscillator(0.1);
  CHECK_OK(HBVMStepSetSafetyFactor(run->mem, 0.5));
  CHECK_AT_LEAST(steps_taken(run), 1.5 * usual);
  CHECK_REFUSED(HBVMStepSetSafetyFactor(run->mem, 1.01), "");
  run = oscillator(0.1);
  CHECK_OK(HBVMStepSetErrorBias(run->mem, 1.5 * 512));
  CHECK_NEAR(steps_taken(run) / usual, 2, 0.3);
}

static void a_higher_assumed_order_makes_smaller_changes(void)
{
  Run* usual = oscillator(0.1);
  Run* run = oscillator(0.1);
  CHECK_OK(HBVMStepSetAdaptivityAdjustment(run->mem, 20));
  run_steps(usual, 1);
  run_steps(run, 1);
  CHECK_BETWEEN(next_step(run), 0.1, 0.8 * next_step(usual));
}

static void the_step_stays_inside_the_dead_band(void)
{
  Run* run = oscillator(0.1);
  CHECK_OK(HBVMStepSetFixedStepBounds(run->mem, 0.5, 100));
  for (int i = 0; i < 10; i++) { CHECK_EQUAL(next_step(run), 0.1); }
  CHECK_OK(HBVMStepSetFixedStepBounds(run->mem, 2, 3));
  run_steps(run, 2);
  CHECK_AT_LEAST(next_step(run), 0.15);
}

static int stable_step(N_Vector y, sunrealtype t, sunrealtype* hstab, void* limit)
{
  *hstab = *(const sunrealtype*)limit;
  return *hstab < 0 ? -1 : 0;
}

static void a_stability_function_bounds_the_step(void)
{
  sunrealtype limit = 0.08;
  Run* run = oscillator(0.01);
  CHECK_OK(HBVMStepSetStabilityFn(run->mem, stable_step, &limit));
  run_steps(run, 3);
  CHECK_NEAR(next_step(run), 0.04, 1e-15);
  CHECK_OK(HBVMStepSetCFLFraction(run->mem, 0.25));
  run_steps(run, 1);
  CHECK_NEAR(next_step(run), 0.02, 1e-15);
  CHECK_AT_LEAST(RUN_COUNT(run, ExpSteps), 5);
  CHECK_AT_MOST(RUN_COUNT(run, AccSteps), 1);
  limit = -1;
  CHECK(run_to(run, 1) < 0);
  CHECK_OK(HBVMStepSetStabilityFn(run->mem, NULL, NULL));
  run_steps(run, 6);
  CHECK_AT_LEAST(next_step(run), 0.1);
  CHECK_AT_LEAST(RUN_COUNT(run, AccSteps), 5);
}

static int limit_the_step(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  return t > 1 ? HBVMStepSetMaxStep(run->mem, 0.01) : 0;
}

static void a_callback_may_change_an_option(void)
{
  Run* run = oscillator(0.1);
  run->hook = limit_the_step;
  CHECK_OK(run_to(run, 3));
  CHECK_EQUAL(RUN_REAL(run, LastStep), 0.01);
  CHECK_AT_MOST(run_error(run), 1e-8);
}

#if HBVM_SUNDIALS_AT_LEAST(6, 7)
static int propose_a_sixteenth(SUNAdaptController C, sunrealtype h, int p,
                               sunrealtype dsm, sunrealtype* hnew)
{
  *hnew = 0.0625;
  return 0;
}

static void free_controller(void* C) { SUNAdaptController_Destroy(C); }
#endif

static void a_sundials_controller_proposes_the_steps(void)
{
#if HBVM_SUNDIALS_AT_LEAST(6, 7)
  Run* run = oscillator(0.1);
  SUNAdaptController C =
      check_defer(free_controller, SUNAdaptController_PID(test_context()));
  CHECK_OK(HBVMStepSetAdaptController(run->mem, C));
  CHECK_AT_MOST(steps_taken(run), 1.5 * steps_taken(oscillator(0.1)));
  CHECK_AT_MOST(run_error(run), 1e-7);
  C->ops->estimatestep = propose_a_sixteenth;
  run_steps(run, 3);
  CHECK_BETWEEN(next_step(run), 0.05, 0.0625);
  CHECK_OK(HBVMStepSetAdaptController(run->mem, NULL));
  run_steps(run, 3);
  CHECK_AT_LEAST(next_step(run), 0.1);
  C->ops->gettype = NULL;
  CHECK_REFUSED(HBVMStepSetAdaptController(run->mem, C), "");
#endif
}

TEST_MAIN(TEST(the_first_step_is_given_or_estimated),
          TEST(steps_keep_within_their_bounds), TEST(growth_is_bounded),
          TEST(reduction_is_bounded), TEST(caution_shortens_the_steps),
          TEST(a_higher_assumed_order_makes_smaller_changes),
          TEST(the_step_stays_inside_the_dead_band),
          TEST(a_stability_function_bounds_the_step),
          TEST(a_callback_may_change_an_option),
          TEST(a_sundials_controller_proposes_the_steps))
