/* Where Evolve returns, and with which flag. */

#include "program.h"

static void the_limit_is_500_steps_a_call(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetFixedStep(p->mem, 1.0 / 1024));
    CHECK_FLAG(evolve(p, 9), ARK_TOO_MUCH_WORK);
    CHECK_EQUAL(p->t, 500.0 / 1024);
    CHECK_OK(ARKStepSetMaxNumSteps(p->mem, 12));
    CHECK_OK(evolve(p, 0.5));
    CHECK_OK(ARKStepSetMaxNumSteps(p->mem, -1));
    CHECK_OK(evolve(p, 2));
    CHECK_AT_MOST(program_error(p), 1e-8);
  }
}

static void times_that_cannot_be_reached(void)
{
  FOR_EACH_SHAPE(shape)
  {
    CHECK_FLAG(evolve(program(shape), 0), ARK_TOO_CLOSE);
    Program* p = program(shape);
    CHECK_OK(ARKStepSetInitStep(p->mem, -0.1));
    CHECK_FLAG(evolve(p, 1), ARK_ILL_INPUT);

    p = program(shape);
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
    CHECK_OK(evolve(p, 0));
    CHECK_EQUAL(COUNTER(p, Steps), EITHER(1, 0));
    CHECK_OK(evolve(p, 0.99));
    CHECK_OK(evolve(p, 0.9));
    CHECK_AT_MOST(program_error(p), 1e-4);
    CHECK_FLAG(evolve(p, 0.5), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepSetStopTime(p->mem, 0.95), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepEvolve(p->mem, 2, NULL, &p->t, ARK_NORMAL), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepEvolve(p->mem, 2, p->y, NULL, ARK_NORMAL), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepEvolve(p->mem, 2, p->y, &p->t, 7), ARK_ILL_INPUT);
  }
}

static void one_step_first_returns_the_end_of_the_last(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
    CHECK_OK(evolve(p, 0.2));
    CHECK_OK(step(p));
    CHECK_EQUAL(p->t, 0.25);
    CHECK_OK(ARKStepEvolve(p->mem, 0.3, p->y, &p->t, ARK_ONE_STEP));
    CHECK_EQUAL(p->t, 0.375);
  }
}

static void the_stop_time(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetStopTime(p->mem, 0.9));
    CHECK_OK(evolve(p, 0.8));
    CHECK_FLAG(evolve(p, 2), ARK_TSTOP_RETURN);
    CHECK_EQUAL(p->t, 0.9);
    CHECK_OK(evolve(p, 2));
#if HBVM_SUNDIALS_AT_LEAST(6, 6)
    CHECK_OK(ARKStepSetStopTime(p->mem, 4));
    CHECK_OK(ARKStepClearStopTime(p->mem));
    CHECK_OK(evolve(p, 5));
#endif
    p = program(shape);
    CHECK_OK(ARKStepSetStopTime(p->mem, -1));
    CHECK_FLAG(evolve(p, 1), ARK_ILL_INPUT);
    CHECK_OK(ARKStepSetStopTime(p->mem, 0));
    CHECK_FLAG(evolve(p, 1), EITHER(ARK_ILL_INPUT, ARK_TSTOP_RETURN));
  }
}

static void too_much_accuracy(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSStolerances(p->mem, 0, 1e-20));
    CHECK_FLAG(evolve(p, 1), ARK_TOO_MUCH_ACC);
    CHECK_NEAR(REAL(p, TolScaleFactor), 2e20 * SUN_UNIT_ROUNDOFF * sqrt(0.5), 1e-6);
  }
}

static int both_halves(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  g[0] = NV_Ith_S(y, 0);
  g[1] = NV_Ith_S(y, 1);
  return t > 7 ? 1 : 0;
}

static void roots(void)
{
  const int expected[][2] = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}};
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    int found[2] = {9, 9};
    CHECK_FLAG(ARKStepGetRootInfo(p->mem, found), EITHER(ARK_MEM_NULL, ARK_ILL_INPUT));
    CHECK_FLAG(ARKStepSetRootDirection(p->mem, found),
               EITHER(ARK_MEM_NULL, ARK_ILL_INPUT));
    CHECK_FLAG(ARKStepSetNoInactiveRootWarn(p->mem), EITHER(ARK_MEM_NULL, ARK_SUCCESS));
    CHECK_OK(ARKStepRootInit(p->mem, -1, NULL));
    CHECK_OK(ARKStepGetRootInfo(p->mem, found));
    CHECK_EQUAL(found[0], 9);
    CHECK_OK(ARKStepRootInit(p->mem, 2, both_halves));
    for (int i = 0; i < COUNT(expected); i++)
    {
      CHECK_FLAG(evolve(p, 9), ARK_ROOT_RETURN);
      CHECK_NEAR(p->t, (i + 1) * acos(0), 1e-6);
      CHECK_OK(ARKStepGetRootInfo(p->mem, found));
      CHECK(found[0] == expected[i][0] && found[1] == expected[i][1]);
    }
    CHECK_FLAG(ARKStepSetRootDirection(p->mem, (int[]){2, 0}),
               EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
    CHECK_FLAG(evolve(p, 9), ARK_RTFUNC_FAIL);
    CHECK_OK(ARKStepRootInit(p->mem, 0, NULL));
    CHECK_OK(evolve(p, 12));
  }
}

TEST_MAIN(TEST(the_limit_is_500_steps_a_call), TEST(times_that_cannot_be_reached),
          TEST(one_step_first_returns_the_end_of_the_last), TEST(the_stop_time),
          TEST(too_much_accuracy), TEST(roots))
