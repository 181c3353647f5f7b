/* Evolve's two modes, its limits and its direction, as in ARKODE. */

#include "run.h"

static Run* oscillator(sunrealtype h)
{
  return run_fixed(problem_oscillator(), FORM_GENERAL, 8, 4, h);
}

static void check_at(const Run* run, sunrealtype t, long steps)
{
  CHECK_EQUAL(run->t, t);
  CHECK_EQUAL(RUN_COUNT(run, Steps), steps);
  CHECK_AT_MOST(run_error(run), 1e-10);
}

static void normal_mode_steps_past_tout(void)
{
  Run* run = oscillator(0.25);
  CHECK_OK(run_to(run, 0.6));
  check_at(run, 0.6, 3);
  CHECK_EQUAL(RUN_REAL(run, CurrentTime), 0.75);
  CHECK_OK(run_to(run, 0.6));
  check_at(run, 0.6, 3);
  CHECK_OK(run_to(run, 0.55));
  check_at(run, 0.55, 3);
  CHECK_REFUSED(run_to(run, 0.4), "0.4");
  CHECK_OK(run_to(run, 1));
  check_at(run, 1, 4);
}

static void outputs_on_the_grid_cost_no_extra_step(void)
{
  Run* run = oscillator(0.1);
  Run* steps = oscillator(0.1);
  for (int i = 1; i <= 300; i++) { CHECK_OK(run_to(run, i / 10.0)); }
  check_at(run, 30, 300);
  run_steps(steps, 300);
  CHECK_EQUAL(run->calls, steps->calls);
}

static void one_step_mode_first_hands_back_the_last_step(void)
{
  Run* run = oscillator(0.25);
  CHECK_OK(run_step(run));
  check_at(run, 0.25, 1);
  CHECK_OK(run_to(run, 0.6));
  CHECK_OK(run_step(run));
  check_at(run, 0.75, 3);
  CHECK_OK(run_step(run));
  check_at(run, 1, 4);
}

static void tout_may_equal_t0_only_at_a_fixed_step(void)
{
  Run* run = oscillator(0.25);
  N_VConst(7, run->y);
  CHECK_OK(run_to(run, 0));
  CHECK_EQUAL(run->t, 0);
  CHECK_EQUAL(vector_distance(run->y, VECTOR(1, 0)), 0);
  Run* adaptive = oscillator(0);
  CHECK_ERROR(run_to(adaptive, 0), ARK_TOO_CLOSE, "");
  CHECK_OK(run_to(adaptive, 1));
}

static void the_limit_on_steps_is_per_call(void)
{
  Run* run = oscillator(0.125);
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, 0));
  CHECK_ERROR(run_to(run, 100), ARK_TOO_MUCH_WORK, "HBVMStepSetMaxNumSteps");
  check_at(run, 62.5, 500);
  CHECK_OK(run_to(run, 100));
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, 8));
  CHECK_OK(run_to(run, 101));
  CHECK_ERROR(run_to(run, 103), ARK_TOO_MUCH_WORK, "");
  check_at(run, 102, 816);
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, -1));
  CHECK_OK(run_to(run, 200));
  check_at(run, 200, 1600);
}

static void time_may_run_backwards(void)
{
  Run* run = oscillator(-0.25);
  CHECK_EQUAL(RUN_REAL(run, StepDirection), -1);
  CHECK_REFUSED(run_to(run, 1), "");
  CHECK_OK(run_to(run, -0.6));
  check_at(run, -0.6, 3);
  CHECK_EQUAL(RUN_REAL(run, LastStep), -0.25);
  CHECK_REFUSED(run_to(oscillator(0.25), -1), "");
}

static void the_direction_can_be_turned(void)
{
  for (int fixed = 0; fixed <= 1; fixed++)
  {
    check_label(fixed ? "fixed" : "adaptive");
    Run* run = oscillator(fixed ? 0.25 : 0);
    CHECK_OK(HBVMStepSStolerances(run->mem, 1e-12, 1e-12));
    CHECK_EQUAL(RUN_REAL(run, StepDirection), fixed);
    CHECK_OK(run_to(run, 2.1));
    CHECK_OK(HBVMStepSetStepDirection(run->mem, 0));
    CHECK_REFUSED(HBVMStepSetStepDirection(run->mem, NAN), "");
    CHECK_EQUAL(RUN_REAL(run, StepDirection), 1);
    CHECK_OK(HBVMStepSetStepDirection(run->mem, -40));
    CHECK_EQUAL(RUN_REAL(run, StepDirection), -1);
    CHECK_OK(run_to(run, -1.1));
    CHECK(RUN_REAL(run, LastStep) < 0);
    CHECK_AT_MOST(run_error(run), 1e-10);
  }
}

static void fixed_and_adaptive_steps_may_alternate(void)
{
  Run* run = oscillator(0.125);
  CHECK_OK(HBVMStepSStolerances(run->mem, 1e-11, 1e-11));
  run_steps(run, 4);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0));
  run_steps_to(run, 10);
  CHECK_AT_MOST(RUN_COUNT(run, Steps), 60);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.01));
  CHECK_AT_MOST(run_steps(run, 3), 1e-14);
  CHECK_NEAR(run->t, 10.03, 1e-14);
  CHECK_AT_MOST(run_error(run), 1e-9);
}

static void bad_arguments_change_nothing(void)
{
  Run* run = oscillator(0.25);
  CHECK_REFUSED(HBVMStepSetFixedStep(run->mem, NAN), "");
  CHECK_REFUSED(HBVMStepSetFixedStep(run->mem, INFINITY), "");
  CHECK_REFUSED(run_to(run, NAN), "tout");
  CHECK_REFUSED(HBVMStepEvolve(run->mem, 1, NULL, &run->t, ARK_NORMAL), "yout");
  CHECK_REFUSED(HBVMStepEvolve(run->mem, 1, VECTOR(0), &run->t, ARK_NORMAL), "yout");
  CHECK_REFUSED(HBVMStepEvolve(run->mem, 1, run->y, NULL, ARK_NORMAL), "tret");
  CHECK_REFUSED(HBVMStepEvolve(run->mem, 1, run->y, &run->t, 3), "itask");
  CHECK_OK(run_to(run, 1));
  check_at(run, 1, 4);
}

static void the_callers_vectors_are_not_the_state(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 8, 4, 0.25);
    for (int i = 1; i <= 3; i++)
    {
      N_Vector state = NULL;
      CHECK_OK(HBVMStepGetCurrentState(run->mem, &state));
      CHECK_EQUAL(vector_distance(state, run->y), 0);
      N_VConst(NAN, state);
      N_VConst(NAN, run->y);
      CHECK_OK(run_to(run, i));
      check_at(run, i, 4L * i);
    }
  }
}

TEST_MAIN(TEST(normal_mode_steps_past_tout), TEST(outputs_on_the_grid_cost_no_extra_step),
          TEST(one_step_mode_first_hands_back_the_last_step),
          TEST(tout_may_equal_t0_only_at_a_fixed_step),
          TEST(the_limit_on_steps_is_per_call), TEST(time_may_run_backwards),
          TEST(the_direction_can_be_turned), TEST(fixed_and_adaptive_steps_may_alternate),
          TEST(bad_arguments_change_nothing), TEST(the_callers_vectors_are_not_the_state))
