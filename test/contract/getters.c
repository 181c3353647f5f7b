/* What the getters give before the first step and after it. */

#include "program.h"
#include <stdlib.h>
#include <string.h>

static void before_the_first_step(void)
{
  int (*const counters[])(void*, long*) = {ARKStepGetNumAccSteps,
                                           ARKStepGetNumConstrFails,
                                           ARKStepGetNumErrTestFails,
                                           ARKStepGetNumExpSteps,
                                           ARKStepGetNumNonlinSolvIters,
                                           ARKStepGetNumNonlinSolvConvFails,
                                           ARKStepGetNumStepAttempts,
                                           ARKStepGetNumStepSolveFails,
                                           ARKStepGetNumSteps};
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    for (int i = 0; i < COUNT(counters); i++)
    {
      CHECK_EQUAL(get_count(counters[i], p->mem), 0);
    }
    CHECK_EQUAL(REAL(p, CurrentTime), 0);
    CHECK_EQUAL(REAL(p, ActualInitStep), 0);
    CHECK_EQUAL(REAL(p, LastStep), 0);
    CHECK_EQUAL(REAL(p, CurrentStep), 0);
    CHECK_EQUAL(REAL(p, TolScaleFactor), 1);
    void* data = NULL;
    CHECK_OK(ARKStepGetUserData(p->mem, &data));
    CHECK(data == p);
    N_Vector state = NULL;
    CHECK_OK(ARKStepGetCurrentState(p->mem, &state));
    CHECK_EQUAL(state != NULL, EITHER(false, true));
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.5));
    CHECK_EQUAL(REAL(p, CurrentStep), EITHER(0, 0.5));
    CHECK_FLAG(ARKStepGetNumGEvals(p->mem, &(long){0}),
               EITHER(ARK_MEM_NULL, ARK_SUCCESS));
  }
}

static void after_an_output_inside_a_step(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
    CHECK_OK(evolve(p, 0.3));
    CHECK_EQUAL(REAL(p, CurrentTime), 0.375);
    CHECK_EQUAL(REAL(p, ActualInitStep), 0.125);
    CHECK_EQUAL(REAL(p, LastStep), 0.125);
    CHECK_EQUAL(REAL(p, CurrentStep), 0.125);
    CHECK_EQUAL(COUNTER(p, StepAttempts), 3);
    N_Vector state = NULL;
    CHECK_OK(ARKStepGetCurrentState(p->mem, &state));
    CHECK_NEAR(NV_Ith_S(state, 0), cos(EITHER(0.3, 0.375)), 1e-5);
  }
}

static void the_weights_and_the_local_errors(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program_on(shape, VECTOR(1, 1));
    N_Vector weights = VECTOR(0, 0);
    N_Vector errors = VECTOR(0, 0);
    CHECK_OK(ARKStepSetInitStep(p->mem, 0.125));
    CHECK_OK(step(p));
    CHECK_OK(ARKStepGetErrWeights(p->mem, weights));
    CHECK_NEAR(1 / NV_Ith_S(weights, 0), 1e-4 * EITHER(1, NV_Ith_S(p->y, 0)) + 1e-9,
               1e-18);
    CHECK_OK(ARKStepGetEstLocalErrors(p->mem, errors));
    CHECK_BETWEEN(N_VWrmsNorm(errors, weights), 1e-30, 1);
  }
}

static void a_first_step_that_is_rejected(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetInitStep(p->mem, 2));
  CHECK_OK(step(p));
  CHECK_AT_LEAST(COUNTER(p, ErrTestFails), 1);
  CHECK_EQUAL(COUNTER(p, StepAttempts), 1 + COUNTER(p, ErrTestFails));
  CHECK_EQUAL(REAL(p, ActualInitStep), EITHER(2, p->t));
  CHECK_EQUAL(COUNTER(p, AccSteps), EITHER(COUNTER(p, StepAttempts), 1));
}

static void the_next_step_ends_on_the_stop_time(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
    CHECK_OK(ARKStepSetStopTime(p->mem, 0.2));
    CHECK_OK(step(p));
    CHECK_NEAR(REAL(p, CurrentStep), 0.075, 1e-15);
  }
}

static void derivatives(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    N_Vector dky = VECTOR(0, 0);
    CHECK_OK(ARKStepSetOrder(p->mem, 4));
    CHECK_OK(ARKStepSetFixedStep(p->mem, 0.0625));
    CHECK_OK(evolve(p, 1));
    for (int k = 0; k <= 2; k++)
    {
      CHECK_OK(ARKStepGetDky(p->mem, 0.97, k, dky));
      CHECK_NEAR(NV_Ith_S(dky, 0), cos(0.97 + k * acos(0)), 2e-3);
    }
    for (int k = 3; k <= 40; k++)
    {
      N_VConst(1, dky);
      CHECK_OK(ARKStepGetDky(p->mem, 0.97, k, dky));
      CHECK_EQUAL(N_VMaxNorm(dky) == 0, k > EITHER(3, 2));
    }
    CHECK_FLAG(ARKStepGetDky(p->mem, 0.9, 9, dky), ARK_BAD_T);
    CHECK_FLAG(ARKStepGetDky(p->mem, 1.1, 0, dky), ARK_BAD_T);
    CHECK_FLAG(ARKStepGetDky(p->mem, 1, 0, NULL), ARK_BAD_DKY);
    CHECK_FLAG(ARKStepGetDky(p->mem, 1, -1, dky), EITHER(ARK_ILL_INPUT, ARK_BAD_K));
  }
}

static void flags_have_their_names(void)
{
  const int flags[] = {ARK_SUCCESS, ARK_ROOT_RETURN, ARK_TOO_CLOSE, ARK_MASSSOLVE_FAIL,
                       12345};
  const char* names[] = {"ARK_SUCCESS", "ARK_ROOT_RETURN", "ARK_TOO_CLOSE",
                         "ARK_MASSSOLVE_FAIL", "NONE"};
  for (int i = 0; i < COUNT(flags); i++)
  {
    CHECK(strcmp(check_defer(free, ARKStepGetReturnFlagName(flags[i])), names[i]) == 0);
  }
}

static void reports(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
  CHECK_OK(evolve(p, 1));
  FILE* file = scratch_file();
  CHECK_OK(ARKStepPrintAllStats(p->mem, file, SUN_OUTPUTFORMAT_CSV));
  CHECK(text_holds(file_text(file), "time,"));
  CHECK(
      text_holds(file_text(file), ",Steps,8,Step attempts,8,Stability limited steps,0,"));
  CHECK_FLAG(ARKStepPrintAllStats(p->mem, file, (SUNOutputFormat)7), ARK_ILL_INPUT);
  CHECK_OK(ARKStepWriteParameters(p->mem, file));
  long reals = 0;
  long integers = 0;
  CHECK_OK(ARKStepGetWorkSpace(p->mem, &reals, &integers));
  CHECK(reals > 0 && integers > 0);
}

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
static void accumulated_errors(void)
{
  FOR_EACH_SHAPE(shape)
  {
    sunrealtype errors[4] = {0};
    for (ARKAccumError type = ARK_ACCUMERROR_NONE; type <= ARK_ACCUMERROR_AVG; type++)
    {
      Program* p = program(shape);
      CHECK_OK(fix_order(p, EITHER(4, 8)));
      CHECK_OK(ARKodeSetAccumulatedErrorType(p->mem, type));
      CHECK_OK(evolve(p, -5));
      CHECK_FLAG(ARKodeGetAccumulatedError(p->mem, &errors[type]),
                 type == ARK_ACCUMERROR_NONE ? ARK_WARNING : ARK_SUCCESS);
      if (type != ARK_ACCUMERROR_SUM) { continue; }
      CHECK_OK(ARKodeResetAccumulatedError(p->mem));
      CHECK_EQUAL(get_real(ARKodeGetAccumulatedError, p->mem), 0);
    }
    CHECK_BETWEEN(errors[ARK_ACCUMERROR_MAX], errors[ARK_ACCUMERROR_AVG], 1e-8);
    CHECK_BETWEEN(errors[ARK_ACCUMERROR_AVG], 1e-11, errors[ARK_ACCUMERROR_SUM] / 3);
  }
}
#define SINCE_7_2 , TEST(accumulated_errors)
#else
#define SINCE_7_2
#endif

TEST_MAIN(TEST(before_the_first_step), TEST(after_an_output_inside_a_step),
          TEST(the_weights_and_the_local_errors), TEST(a_first_step_that_is_rejected),
          TEST(the_next_step_ends_on_the_stop_time), TEST(derivatives),
          TEST(flags_have_their_names), TEST(reports) SINCE_7_2)
