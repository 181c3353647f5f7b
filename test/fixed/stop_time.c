/* The stop time: steps end on it, nothing passes it, and it is then cleared. */

#include "run.h"

static Run* oscillator(ProblemForm form, sunrealtype h, sunrealtype tstop)
{
  Run* run = run_fixed(problem_oscillator(), form, 8, 4, h);
  CHECK_OK(HBVMStepSetStopTime(run->mem, tstop));
  return run;
}

static void check_return(Run* run, sunrealtype tout, int flag, sunrealtype t)
{
  CHECK_FLAG(run_to(run, tout), flag);
  CHECK_EQUAL(run->t, t);
  CHECK_AT_MOST(run_error(run), 1e-6);
}

static void it_falls_inside_the_first_step(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int sign = -1; sign <= 1; sign += 2)
    {
      Run* run = run_use(oscillator(form, sign, sign * 0.9), scheme);
      check_return(run, sign * 0.8, ARK_SUCCESS, sign * 0.8);
      check_return(run, sign * 2, ARK_TSTOP_RETURN, sign * 0.9);
      CHECK_AT_MOST(larger(run->latest, -run->earliest), 0.9);
      check_return(run, sign * 2, ARK_SUCCESS, sign * 2);
    }
  }
}

static void no_sliver_of_a_step_is_left(void)
{
  FOR_EACH_FORM(form)
  {
    const int counts[] = {500, 3, 7, 49, 1000};
    for (int i = 0; i < COUNT(counts); i++)
    {
      Run* run = oscillator(form, 5.0 / counts[i], 5);
      CHECK_FLAG(run_to(run, 6), ARK_TSTOP_RETURN);
      CHECK_EQUAL(run->t, 5);
      CHECK_EQUAL(RUN_COUNT(run, Steps), counts[i]);
      CHECK_NEAR(RUN_REAL(run, LastStep), 5.0 / counts[i], 1e-13);
    }
  }
}

static void the_step_returns_to_its_size(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = oscillator(form, 0.3, 1);
    check_return(run, 2, ARK_TSTOP_RETURN, 1);
    CHECK_EQUAL(RUN_COUNT(run, Steps), 4);
    CHECK_NEAR(RUN_REAL(run, LastStep), 0.1, 1e-15);
    CHECK_OK(run_step(run));
    CHECK_EQUAL(RUN_REAL(run, LastStep), 0.3);
    CHECK_NEAR(run->t, 1.3, 1e-15);
  }
}

static void it_wins_a_tie_with_tout(void)
{
  Run* run = oscillator(FORM_GENERAL, 0.3, 1);
  check_return(run, 1, ARK_TSTOP_RETURN, 1);
  check_return(run, 2, ARK_SUCCESS, 2);
}

static void it_can_be_moved_and_removed(void)
{
  Run* run = oscillator(FORM_GENERAL, 0.3, 1);
  CHECK_OK(HBVMStepSetStopTime(run->mem, 2));
  check_return(run, 3, ARK_TSTOP_RETURN, 2);
  CHECK_OK(HBVMStepSetStopTime(run->mem, 4));
  CHECK_OK(HBVMStepClearStopTime(run->mem));
  check_return(run, 5, ARK_SUCCESS, 5);
}

static void one_behind_the_run_is_refused(void)
{
  Run* run = oscillator(FORM_GENERAL, 0.25, -1);
  CHECK_REFUSED(run_to(run, 1), "stop time");
  CHECK_OK(HBVMStepClearStopTime(run->mem));
  check_return(run, 1, ARK_SUCCESS, 1);
  CHECK_REFUSED(HBVMStepSetStopTime(run->mem, NAN), "");
  /* Either call may be the one that refuses. */
  messages_clear();
  const int flag = HBVMStepSetStopTime(run->mem, 0.5);
  CHECK_FLAG(flag != 0 ? flag : run_to(run, 2), ARK_ILL_INPUT);
  CHECK_EQUAL(messages.errors, 1);
  CHECK_EQUAL(RUN_REAL(run, CurrentTime), 1);
}

static void adaptive_steps_and_their_first_estimate_respect_it(void)
{
  FOR_EACH_FORM(form)
  {
    const sunrealtype stops[] = {1e-9, -1e-9, 0.9, -7};
    for (int i = 0; i < COUNT(stops); i++)
    {
      Run* run = run_adaptive(problem_oscillator(), form, 1e-9);
      CHECK_OK(HBVMStepSetStopTime(run->mem, stops[i]));
      check_return(run, copysign(100, stops[i]), ARK_TSTOP_RETURN, stops[i]);
      CHECK_AT_MOST(larger(run->latest, -run->earliest), fabs(stops[i]));
    }
  }
}

static void a_tiny_step_to_it_does_not_slow_an_adaptive_run(void)
{
  Run* run = run_adaptive(problem_oscillator(), FORM_SEPARABLE, 1e-9);
  run_steps(run, 10);
  const sunrealtype usual = RUN_REAL(run, LastStep);
  run_steps_to(run, run->t + 1e-9);
  CHECK_AT_MOST(run_steps(run, 1), 1e-14);
  CHECK_BETWEEN(RUN_REAL(run, LastStep) / usual, 0.5, 2);
}

static int stop_at_two(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  return t > 1 && t < 1.3 ? HBVMStepSetStopTime(run->mem, 2) : 0;
}

static void a_callback_may_set_it(void)
{
  Run* run = oscillator(FORM_GENERAL, 0.3, 9);
  run->hook = stop_at_two;
  check_return(run, 5, ARK_TSTOP_RETURN, 2);
}

TEST_MAIN(TEST(it_falls_inside_the_first_step), TEST(no_sliver_of_a_step_is_left),
          TEST(the_step_returns_to_its_size), TEST(it_wins_a_tie_with_tout),
          TEST(it_can_be_moved_and_removed), TEST(one_behind_the_run_is_refused),
          TEST(adaptive_steps_and_their_first_estimate_respect_it),
          TEST(a_tiny_step_to_it_does_not_slow_an_adaptive_run),
          TEST(a_callback_may_set_it))
