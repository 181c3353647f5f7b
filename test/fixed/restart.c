/* Reset and ReInit: what each keeps and what it clears. */

#include "run.h"

static int reinit(Run* run, sunrealtype t0, N_Vector y0)
{
  return run->form == FORM_PARTITIONED
             ? HBVMStepReInitPartitioned(run->mem, run_callback, problem_drift, t0, y0)
             : HBVMStepReInit(run->mem, run_callback, t0, y0);
}

static void reinit_repeats_a_run_bit_for_bit(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int fixed = 0; fixed <= 1; fixed++)
    {
      const Problem chain = problem_with_masses(problem_chain(3));
      Run* run = run_use(run_fixed(chain, form, 5, 3, fixed * 0.2), scheme);
      N_Vector y0 = vector_copy(run->y);
      CHECK_OK(run_to(run, 5.1));
      N_Vector first = vector_copy(run->y);
      const long sweeps = RUN_COUNT(run, NonlinSolvIters);
      const long jacobians = RUN_COUNT(run, JacEvals);
      CHECK_OK(HBVMStepSetStopTime(run->mem, 50));
      CHECK_OK(reinit(run, 0, y0));
      CHECK_EQUAL(RUN_COUNT(run, Steps) + RUN_COUNT(run, RhsEvals), 0);
      CHECK_OK(run_to(run, 5.1));
      CHECK_EQUAL(vector_distance(run->y, first), 0);
      CHECK_EQUAL(RUN_COUNT(run, NonlinSolvIters), sweeps);
      CHECK_EQUAL(RUN_COUNT(run, JacEvals), jacobians);
    }
  }
}

static void reset_keeps_the_counters_and_forgets_the_past(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_kepler(0.6), form, 6, 3, 0.125);
    Run* fresh = run_fixed(problem_kepler(0.2), form, 6, 3, 0.125);
    CHECK_OK(run_to(run, 0.95));
    run_reset(run, 0, fresh->y);
    CHECK_EQUAL(RUN_REAL(run, CurrentTime), 0);
    CHECK_OK(run_to(run, 3));
    CHECK_OK(run_to(fresh, 3));
    CHECK_EQUAL(vector_distance(run->y, fresh->y), 0);
    CHECK_EQUAL(RUN_COUNT(run, Steps), 8 + 24);
  }
}

static void reset_keeps_the_adaptive_step(void)
{
  Run* run = run_adaptive(problem_oscillator(), FORM_SEPARABLE, 1e-8);
  run_steps(run, 10);
  const sunrealtype h = RUN_REAL(run, CurrentStep);
  run_reset(run, run->t, run->y);
  run_steps(run, 1);
  CHECK_EQUAL(RUN_REAL(run, LastStep), h);
}

static void both_clear_the_stop_time(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_GENERAL, 4, 2, 0.25);
  CHECK_OK(HBVMStepSetStopTime(run->mem, 1));
  CHECK_OK(HBVMStepReset(run->mem, 0, run->y));
  CHECK_OK(run_to(run, 2));
  CHECK_OK(HBVMStepSetStopTime(run->mem, 3));
  CHECK_OK(reinit(run, 2.5, run->y));
  CHECK_OK(run_to(run, 4));
  CHECK_EQUAL(RUN_COUNT(run, Steps), 6);
}

static void reinit_opens_the_direction(void)
{
  Run* run = run_adaptive(problem_oscillator(), FORM_GENERAL, 1e-10);
  CHECK_OK(run_to(run, 2));
  CHECK_OK(reinit(run, 2, run->y));
  CHECK_OK(run_to(run, -1));
  CHECK_AT_MOST(run_error(run), 1e-8);
}

static int grow(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  N_VScale(1, y, ydot);
  return 0;
}

static void reinit_may_change_the_equations(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_PARTITIONED, 8, 8, 0.25);
  CHECK_OK(run_to(run, 1));
  CHECK_OK(HBVMStepReInit(run->mem, grow, 0, VECTOR(1, 0)));
  CHECK_OK(run_to(run, 1));
  CHECK_NEAR(NV_Ith_S(run->y, 0), exp(1), 1e-14);

  run = run_fixed(problem_oscillator(), FORM_GENERAL, 8, 8, 0.25);
  CHECK_OK(run_to(run, 1));
  CHECK_OK(HBVMStepReInitPartitioned(run->mem, grow, grow, 0, VECTOR(1, 0)));
  CHECK_OK(run_to(run, 1));
  CHECK_NEAR(NV_Ith_S(run->y, 0), exp(2), 1e-14);
}

static void a_refused_restart_changes_nothing(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 8, 4, 0.25);
    CHECK_OK(run_to(run, 1));
    N_Vector bad[] = {NULL, VECTOR(1, 0, 0, 0), VECTOR(NAN, 0), VECTOR(0, INFINITY)};
    for (int i = 0; i < COUNT(bad); i++)
    {
      CHECK_REFUSED(HBVMStepReset(run->mem, 0, bad[i]), "");
      CHECK_REFUSED(HBVMStepReInit(run->mem, grow, 0, bad[i]), "");
      CHECK_REFUSED(HBVMStepReInitPartitioned(run->mem, grow, grow, 0, bad[i]), "");
    }
    CHECK_REFUSED(HBVMStepReset(run->mem, NAN, run->y), "");
    CHECK_REFUSED(HBVMStepReInit(run->mem, grow, INFINITY, run->y), "");
    CHECK_REFUSED(HBVMStepReInit(run->mem, NULL, 0, run->y), "");
    CHECK_REFUSED(HBVMStepReInitPartitioned(run->mem, NULL, grow, 0, run->y), "");
    CHECK_REFUSED(HBVMStepReInitPartitioned(run->mem, grow, NULL, 0, run->y), "");
    if (form == FORM_HAMILTONIAN || form == FORM_SEPARABLE)
    {
      CHECK_REFUSED(HBVMStepReInitPartitioned(run->mem, grow, grow, 0, run->y), "");
    }
    CHECK_OK(run_to(run, 2));
    CHECK_EQUAL(RUN_COUNT(run, Steps), 8);
    CHECK_AT_MOST(run_error(run), 1e-10);
  }
}

TEST_MAIN(TEST(reinit_repeats_a_run_bit_for_bit),
          TEST(reset_keeps_the_counters_and_forgets_the_past),
          TEST(reset_keeps_the_adaptive_step), TEST(both_clear_the_stop_time),
          TEST(reinit_opens_the_direction), TEST(reinit_may_change_the_equations),
          TEST(a_refused_restart_changes_nothing))
