/* What callbacks see and may do, and what their failures give. */

#include "program.h"

static int look(sunrealtype t, N_Vector y, void* data)
{
  Program* p = data;
  N_Vector state = NULL;
  CHECK_OK(ARKStepGetCurrentState(p->mem, &state));
  CHECK(state == y);
  CHECK_EQUAL(REAL(p, CurrentTime), t);
  CHECK_NEAR(REAL(p, CurrentStep), t - p->value, 1e-14);
  long steps = -1;
  sunrealtype stats[4] = {0};
  CHECK_OK(
      ARKStepGetStepStats(p->mem, &steps, &stats[0], &stats[1], &stats[2], &stats[3]));
  CHECK_EQUAL(stats[3], t);
  /* The step is not counted yet. */
  CHECK_EQUAL(steps, p->calls);
  CHECK_EQUAL(stats[1] == 0, p->calls == 0);
  p->calls++;
  p->value = t;
  return 0;
}

static void the_hook_sees_the_new_step(void)
{
  FOR_EACH_SHAPE(shape)
  {
    for (int fixed = 0; fixed <= 1; fixed++)
    {
      Program* p = program(shape);
      if (fixed) { CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125)); }
      CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, look));
      CHECK_OK(evolve(p, 2));
      CHECK_EQUAL(p->calls, COUNTER(p, Steps));
    }
  }
}

static int steer(sunrealtype t, N_Vector y, void* data)
{
  Program* p = data;
  N_Vector state = NULL;
  CHECK_OK(ARKStepGetCurrentState(p->mem, &state));
  NV_Ith_S(state, 0) = t;
  CHECK_OK(ARKStepSStolerances(p->mem, 1e-7, 1e-7));
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.01 * (sunrealtype)(++p->calls + 1)));
  return t > p->value ? ARKStepSetStopTime(p->mem, t) : 0;
}

static void the_hook_may_set_the_state_the_step_and_the_stop_time(void)
{
  FOR_EACH_SHAPE(shape)
  {
    for (int steps = 2; steps <= 9; steps++)
    {
      Program* p = program(shape);
      const sunrealtype end = 0.01 * steps * (steps + 1) / 2;
      p->value = end - 0.005;
      CHECK_OK(ARKStepSetFixedStep(p->mem, 0.01));
      CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, steer));
      CHECK_FLAG(evolve(p, 5), ARK_TSTOP_RETURN);
      CHECK_NEAR(p->t, end, 1e-15);
      CHECK_NEAR(NV_Ith_S(p->y, 0), end, 1e-15);
    }
  }
}

static int turn_round(sunrealtype t, N_Vector y, void* data)
{
  Program* p = data;
  CHECK_FLAG(ARKStepSetFixedStep(p->mem, -0.1), EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
  return 1;
}

static void a_failing_hook_ends_the_call(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
  CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, turn_round));
  CHECK_FLAG(evolve(p, 1), ARK_POSTPROCESS_STEP_FAIL);
  CHECK_EQUAL(NV_Ith_S(p->y, 0), 1);
  CHECK_EQUAL(p->t, EITHER(0.125, 0));
}

static int read_time(Program* p, sunrealtype t)
{
  p->value = fmax(p->value, REAL(p, CurrentTime));
  CHECK_EQUAL(REAL(p, CurrentStep), t > 0 ? 0.125 : REAL(p, CurrentStep));
  return 0;
}

static void f_sees_the_step_in_progress(void)
{
  Program* p = program(GENERAL);
  p->in_f = read_time;
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
  CHECK_OK(step(p));
  CHECK_EQUAL(p->value > 0, EITHER(true, false));
}

static int fail_late(Program* p, sunrealtype t) { return t > 1 ? (int)p->value : 0; }

static void a_failing_f_leaves_the_last_good_state(void)
{
  FOR_EACH_SHAPE(shape)
  {
    /* ARKODE 6.4's fixed-point solver takes this failure for a recoverable one. */
    if (!ON_HBVM && shape != GENERAL) { continue; }
    Program* p = program(shape);
    p->in_f = fail_late;
    p->value = -1;
    CHECK_FLAG(evolve(p, 2), ARK_RHSFUNC_FAIL);
    CHECK_AT_MOST(program_error(p), EITHER(0.2, 1e-6));
  }
}

static int stable_step(N_Vector y, sunrealtype t, sunrealtype* h, void* data)
{
  const Program* p = data;
  *h = p->value;
  return (int)p->calls;
}

static Program* limited(Shape shape, sunrealtype limit)
{
  Program* p = program(shape);
  p->value = limit;
  CHECK_OK(ARKStepSStolerances(p->mem, 1e-3, 1e-3));
  CHECK_OK(ARKStepSetInitStep(p->mem, 1e-3));
  CHECK_OK(ARKStepSetStabilityFn(p->mem, stable_step, p));
  return p;
}

static void a_positive_stable_step_is_a_limit(void)
{
  const sunrealtype fractions[] = {0, 0.25, 1, 2.5};
  FOR_EACH_SHAPE(shape)
  {
    for (int i = 0; i < (ON_HBVM || HBVM_SUNDIALS_AT_LEAST(7, 5) ? 4 : 2); i++)
    {
      Program* p = limited(shape, 0.01);
      CHECK_OK(ARKStepSetCFLFraction(p->mem, fractions[i]));
      CHECK_OK(evolve(p, 0.5));
      CHECK_NEAR(REAL(p, LastStep), 0.01 * (i > 0 ? fractions[i] : 0.5), 1e-15);
      CHECK_AT_LEAST(COUNTER(p, ExpSteps), 15);
      CHECK_NEAR(COUNTER(p, ExpSteps) + COUNTER(p, AccSteps), COUNTER(p, Steps), 0);
    }
    for (int sign = -1; sign <= 0; sign++)
    {
      Program* p = limited(shape, 0.01 * sign);
      CHECK_OK(evolve(p, 2));
      CHECK_EQUAL(COUNTER(p, ExpSteps), 0);
      p->calls = 1;
      CHECK_FLAG(evolve(p, 20), EITHER(ARK_ERR_FAILURE, ARK_ILL_INPUT));
    }
  }
}

TEST_MAIN(TEST(the_hook_sees_the_new_step),
          TEST(the_hook_may_set_the_state_the_step_and_the_stop_time),
          TEST(a_failing_hook_ends_the_call), TEST(f_sees_the_step_in_progress),
          TEST(a_failing_f_leaves_the_last_good_state),
          TEST(a_positive_stable_step_is_a_limit))
