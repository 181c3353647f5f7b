/* What Reset, ReInit and SetDefaults keep. */

#include "program.h"

static int height(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  g[0] = NV_Ith_S(y, 0);
  return 0;
}

static int count_steps(sunrealtype t, N_Vector y, void* data)
{
  ((Program*)data)->calls++;
  return 0;
}

static Program* under_way(Shape shape)
{
  Program* p = program(shape);
  CHECK_OK(ARKStepSetInitStep(p->mem, 1e-3));
  CHECK_OK(ARKStepSetMaxStep(p->mem, 0.02));
  CHECK_OK(ARKStepSetStopTime(p->mem, 1.2));
  CHECK_OK(ARKStepRootInit(p->mem, 1, height));
  CHECK_OK(ARKStepSetRootDirection(p->mem, (int[]){1}));
  CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, count_steps));
  CHECK_OK(evolve(p, 1));
  return p;
}

/* The stop time is gone. The bound, the hook, the root function and its direction stay.
 */
static void check_options_are_kept(Program* p, long steps_before)
{
  CHECK_FLAG(evolve(p, 6), ARK_ROOT_RETURN);
  CHECK_NEAR(p->t, 3 * acos(0), 1e-6);
  CHECK_AT_MOST(REAL(p, LastStep), 0.02 + 1e-16);
  CHECK_EQUAL(p->calls, steps_before + COUNTER(p, Steps));
}

static void reset_keeps_the_counters_and_the_step(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = under_way(shape);
    const long steps = COUNTER(p, Steps);
    const long root_calls = COUNTER(p, GEvals);
    const sunrealtype last = REAL(p, LastStep);
    const sunrealtype next = REAL(p, CurrentStep);
    CHECK_OK(ARKStepReset(p->mem, 1, p->y));
    CHECK_EQUAL(COUNTER(p, Steps), steps);
    CHECK_EQUAL(REAL(p, CurrentTime), 1);
    CHECK_EQUAL(REAL(p, LastStep), last);
    CHECK_EQUAL(REAL(p, ActualInitStep), 1e-3);
    CHECK_OK(step(p));
    CHECK_NEAR(p->t, 1 + next, 1e-15);
    CHECK_EQUAL(COUNTER(p, GEvals) > root_calls, EITHER(false, true));
    check_options_are_kept(p, 0);
    CHECK_OK(ARKStepSetInitStep(p->mem, 1e-4));
    CHECK_OK(ARKStepReset(p->mem, 0, p->y));
    CHECK_OK(step(p));
    CHECK_EQUAL(p->t, 1e-4);
  }
}

static void reinit_clears_them(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = under_way(shape);
    const long steps = COUNTER(p, Steps);
    CHECK_OK(program_reinit(p, 1));
    CHECK_EQUAL(COUNTER(p, Steps) + COUNTER(p, StepAttempts) + COUNTER(p, AccSteps), 0);
    CHECK_EQUAL(REAL(p, LastStep), 0);
    CHECK_EQUAL(REAL(p, ActualInitStep), 0);
    CHECK_OK(step(p));
    CHECK_EQUAL(p->t, 1.001);
    check_options_are_kept(p, steps);
  }
}

static void turning_round(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(evolve(p, 2));
    CHECK_OK(program_reinit(p, 2));
    CHECK_OK(evolve(p, 1));
    CHECK_AT_MOST(program_error(p), 1e-6);
    CHECK_OK(ARKStepReset(p->mem, 1, p->y));
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
    CHECK_EQUAL(get_real(ARKodeGetStepDirection, p->mem) < 0, EITHER(true, false));
    CHECK_OK(ARKodeSetStepDirection(p->mem, 5));
    CHECK(get_real(ARKodeGetStepDirection, p->mem) >= 0);
#else
    CHECK_OK(ARKStepSetInitStep(p->mem, 1e-3));
#endif
    CHECK_OK(evolve(p, 3));
    CHECK_AT_MOST(program_error(p), 1e-6);
  }
}

static int short_step(N_Vector y, sunrealtype t, sunrealtype* h, void* data)
{
  *h = 0.01;
  return 0;
}

static void set_defaults_keeps_the_callbacks(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetFixedStep(p->mem, 1e-6));
  CHECK_OK(ARKStepRootInit(p->mem, 1, height));
  CHECK_OK(ARKStepSetPostprocessStepFn(p->mem, count_steps));
  CHECK_OK(ARKStepSetStabilityFn(p->mem, short_step, NULL));
  CHECK_OK(ARKStepSetDefaults(p->mem));
  /* ARKStep now takes itself to have two terms, until it is told again. */
  CHECK_OK(program_reinit(p, 0));
  CHECK_FLAG(evolve(p, 2), ARK_ROOT_RETURN);
  CHECK_EQUAL(p->calls, COUNTER(p, Steps));
  CHECK_EQUAL(COUNTER(p, ExpSteps) > 0, EITHER(false, true));
}

static void free_clears_the_pointer(void)
{
  Program* p = program(GENERAL);
  ARKStepFree(&p->mem);
  CHECK(p->mem == NULL);
  CHECK_FLAG(ARKStepReset(p->mem, 0, p->y), ARK_MEM_NULL);
  CHECK_FLAG(ARKStepSetOptimalParams(p->mem), ARK_MEM_NULL);
}

TEST_MAIN(TEST(reset_keeps_the_counters_and_the_step), TEST(reinit_clears_them),
          TEST(turning_round), TEST(set_defaults_keeps_the_callbacks),
          TEST(free_clears_the_pointer))
