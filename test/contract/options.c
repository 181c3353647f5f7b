/* The values that the options accept, their defaults and their effects. */

#include "program.h"

static void out_of_range_values_restore_the_default(void)
{
  int (*const reals[])(void*, sunrealtype) = {
      ARKStepSetCFLFraction,    ARKStepSetErrorBias,      ARKStepSetMaxCFailGrowth,
      ARKStepSetMaxEFailGrowth, ARKStepSetMaxFirstGrowth, ARKStepSetMaxGrowth,
      ARKStepSetMaxStep,        ARKStepSetMinReduction,   ARKStepSetMinStep,
      ARKStepSetSafetyFactor};
  int (*const integers[])(void*, int) = {
      ARKStepSetMaxConvFails,      ARKStepSetMaxErrTestFails, ARKStepSetMaxNonlinIters,
      ARKStepSetMaxNumConstrFails, ARKStepSetOrder,           ARKStepSetSmallNumEFails};
  Program* plain = program(PARTITIONED);
  CHECK_OK(evolve(plain, 3));
  for (int value = -1; value <= 0; value++)
  {
    Program* p = program(PARTITIONED);
    for (int i = 0; i < COUNT(reals); i++)
    {
      CHECK_OK(reals[i](p->mem, 0.5));
      CHECK_OK(reals[i](p->mem, value));
    }
    for (int i = 0; i < COUNT(integers); i++)
    {
      CHECK_OK(integers[i](p->mem, 2));
      CHECK_OK(integers[i](p->mem, value));
    }
    CHECK_OK(ARKStepSetFixedStepBounds(p->mem, 0.5, 9));
    CHECK_OK(ARKStepSetFixedStepBounds(p->mem, SUN_BIG_REAL, SUN_BIG_REAL));
    CHECK_OK(evolve(p, 3));
    CHECK_EQUAL(vector_distance(p->y, plain->y), 0);
  }
}

static void the_ends_of_the_ranges(void)
{
  Program* p = program(GENERAL);
  CHECK_FLAG(ARKStepSetSafetyFactor(p->mem, 1.01), ARK_ILL_INPUT);
  if (ON_HBVM || HBVM_SUNDIALS_AT_LEAST(7, 5))
  {
    CHECK_OK(ARKStepSetSafetyFactor(p->mem, 1));
    CHECK_OK(ARKStepSetCFLFraction(p->mem, 40));
  }
  CHECK_OK(ARKStepSetMaxStep(p->mem, INFINITY));
  CHECK_OK(ARKStepSetMaxStep(p->mem, SUN_BIG_REAL));
  CHECK_OK(ARKStepSetMaxGrowth(p->mem, SUN_BIG_REAL));
  CHECK_OK(ARKStepSetMaxFirstGrowth(p->mem, SUN_BIG_REAL));
  CHECK_OK(ARKStepSetMaxEFailGrowth(p->mem, 2));
  CHECK_OK(ARKStepSetMaxCFailGrowth(p->mem, 2));
  CHECK_OK(evolve(p, 3));
  CHECK_AT_MOST(program_error(p), 1e-6);
  CHECK_OK(ARKStepSetMaxStep(p->mem, 1));
  CHECK_FLAG(ARKStepSetMinStep(p->mem, 2), ARK_ILL_INPUT);
  CHECK_OK(ARKStepSetMinStep(p->mem, 1));
  CHECK_FLAG(ARKStepSetMaxStep(p->mem, 0.5), ARK_ILL_INPUT);
  CHECK_FLAG(ARKStepSetMaxGrowth(p->mem, INFINITY), EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
  CHECK_OK(ARKStepSetPredictorMethod(program(PARTITIONED)->mem, 9));
}

static void huge_tolerances_leave_components_untested(void)
{
  const sunrealtype big = SUN_BIG_REAL;
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program_on(shape, VECTOR(1, 1, 1, 0, 0, 0));
    CHECK_OK(ARKStepSVtolerances(p->mem, 1e-8, VECTOR(1e-8, big, big, 1e-8, big, big)));
    CHECK_OK(evolve(p, 3));
    CHECK_AT_MOST(program_error(p), 1e-5);
    CHECK_OK(ARKStepSStolerances(p->mem, big, big));
    CHECK_FLAG(ARKStepSVtolerances(p->mem, 0, VECTOR(1, 1, 1, 1, -1, 1)), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepSVtolerances(p->mem, 0, vector_filled(6, INFINITY)),
               EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
    CHECK_FLAG(ARKStepSStolerances(p->mem, 1, -1), ARK_ILL_INPUT);
  }
}

static void tolerances_of_zero_fail_only_where_they_are_used(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSStolerances(p->mem, 0, 0));
  CHECK_FLAG(evolve(p, 1), ARK_ILL_INPUT);
  p = program(GENERAL);
  CHECK_OK(ARKStepSVtolerances(p->mem, 0, VECTOR(1e-3, 0)));
  CHECK_FLAG(evolve(p, 1), ARK_ILL_INPUT);
}

static int second_untested(N_Vector y, N_Vector weights, void* data)
{
  NV_Ith_S(weights, 0) = 1e8;
  NV_Ith_S(weights, 1) = ((Program*)data)->value;
  return 0;
}

static void a_weight_may_be_tiny_but_not_zero(void)
{
  Program* p = program(GENERAL);
  p->value = 1e-100;
  CHECK_OK(ARKStepWFtolerances(p->mem, second_untested));
  CHECK_OK(evolve(p, 1));
  p->value = 0;
  CHECK_FLAG(evolve(p, 5), EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
}

static void the_step_grows_as_far_as_the_user_allows(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program_on(shape, VECTOR(0, 0));
    const sunrealtype growth = 7;
    CHECK_OK(ARKStepSetInitStep(p->mem, 1e-6));
    CHECK_OK(ARKStepSetMaxFirstGrowth(p->mem, 9));
    CHECK_OK(ARKStepSetMaxGrowth(p->mem, growth));
    /* Before 7.3 ARKODE's controller puts a floor under the error. */
    for (int i = 0; i < (ON_HBVM || HBVM_SUNDIALS_AT_LEAST(7, 3) ? 5 : 1); i++)
    {
      CHECK_OK(step(p));
      CHECK_NEAR(REAL(p, CurrentStep) / REAL(p, LastStep), i == 0 ? 9 : growth, 1e-14);
    }
  }
}

static void bounds_hold_the_step(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetInitStep(p->mem, 1));
    CHECK_OK(ARKStepSetMaxStep(p->mem, 0.01));
    CHECK_OK(step(p));
    CHECK_NEAR(p->t, 0.01, 1e-17);

    p = program(shape);
    CHECK_OK(ARKStepSetInitStep(p->mem, 1e-3));
    CHECK_OK(ARKStepSetFixedStepBounds(p->mem, 0.5, 1e9));
    CHECK_OK(evolve(p, 0.0095));
    CHECK_EQUAL(COUNTER(p, Steps), 10);

    p = program(shape);
    CHECK_OK(ARKStepSStolerances(p->mem, 1e-14, 1e-14));
    CHECK_OK(ARKStepSetMinStep(p->mem, 0.75));
    CHECK_FLAG(evolve(p, 5), ARK_ERR_FAILURE);
    /* ARKODE leaves the rejected step in y. */
    CHECK_EQUAL(NV_Ith_S(p->y, 0) == 1, EITHER(false, true));

    p = program(shape);
    CHECK_OK(ARKStepSStolerances(p->mem, 1e-14, 1e-14));
    CHECK_OK(ARKStepSetInitStep(p->mem, 1));
    CHECK_OK(fix_order(p, 4));
    CHECK_OK(ARKStepSetMinReduction(p->mem, 0.9));
    CHECK_OK(ARKStepSetMaxErrTestFails(p->mem, 2));
    CHECK_FLAG(evolve(p, 5), ARK_ERR_FAILURE);
    CHECK_EQUAL(COUNTER(p, ErrTestFails), 2);
  }
}

static void a_fixed_step_ignores_the_bounds(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.25));
  CHECK_OK(ARKStepSetMaxStep(p->mem, 0.1));
  CHECK_OK(step(p));
  CHECK_EQUAL(p->t, 0.25);
  CHECK_OK(ARKStepSetInitStep(p->mem, 0.5));
  CHECK_OK(step(p));
  CHECK_EQUAL(REAL(p, LastStep), EITHER(0.5, 0.25));
}

static void an_initial_step_in_mid_run(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(evolve(p, 1));
  CHECK_OK(step(p));
  CHECK_OK(ARKStepSetInitStep(p->mem, 1e-5));
  CHECK_OK(step(p));
  CHECK_EQUAL(REAL(p, LastStep) == 1e-5, EITHER(false, true));
}

static void constraints(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_FLAG(ARKStepSetConstraints(p->mem, VECTOR(3, 0)), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepSetConstraints(p->mem, VECTOR(0, 0)),
               EITHER(ARK_ILL_INPUT, ARK_SUCCESS));
    CHECK_FLAG(ARKStepSetConstraints(p->mem, VECTOR(1.2, 0)),
               EITHER(ARK_SUCCESS, ARK_ILL_INPUT));
    CHECK_OK(ARKStepSetConstraints(p->mem, VECTOR(1, 0)));
    CHECK_OK(ARKStepSetMaxNumConstrFails(p->mem, 1));
    CHECK_FLAG(evolve(p, 3), ARK_CONSTR_FAIL);
    CHECK_EQUAL(COUNTER(p, ConstrFails), 1);
    CHECK_AT_LEAST(NV_Ith_S(p->y, 0), 0);

    p = program(shape);
    CHECK_OK(ARKStepSetConstraints(p->mem, VECTOR(-1, 0)));
    CHECK_FLAG(evolve(p, 3), EITHER(ARK_ILL_INPUT, ARK_CONSTR_FAIL));
  }
}

static void a_table_selects_its_order(void)
{
  for (int way = 0; way < 3; way++)
  {
    sunrealtype errors[2];
    for (int i = 0; i < 2; i++)
    {
      Program* p = program(GENERAL);
      CHECK_OK(way == 0 ? ARKStepSetOrder(p->mem, 2)
               : way == 1
                   ? ARKStepSetTableNum(p->mem, ARKODE_DIRK_NONE, ARKODE_HEUN_EULER_2_1_2)
                   : ARKStepSetTableName(p->mem, "ARKODE_DIRK_NONE",
                                         "ARKODE_HEUN_EULER_2_1_2"));
      CHECK_OK(ARKStepSetFixedStep(p->mem, i == 0 ? 0.0625 : 0.03125));
      CHECK_OK(evolve(p, 1));
      errors[i] = program_error(p);
    }
    CHECK_NEAR(errors[0] / errors[1], 4, 0.1);
  }
}

TEST_MAIN(TEST(out_of_range_values_restore_the_default), TEST(the_ends_of_the_ranges),
          TEST(huge_tolerances_leave_components_untested),
          TEST(tolerances_of_zero_fail_only_where_they_are_used),
          TEST(a_weight_may_be_tiny_but_not_zero),
          TEST(the_step_grows_as_far_as_the_user_allows), TEST(bounds_hold_the_step),
          TEST(a_fixed_step_ignores_the_bounds), TEST(an_initial_step_in_mid_run),
          TEST(constraints), TEST(a_table_selects_its_order))
