/* An adaptive step that fails is tried again, shorter, up to the limits. */

#include "run.h"

static Run* oscillator(ProblemForm form, sunrealtype first_step)
{
  Run* run = run_of_order_8(problem_oscillator(), form, 1e-10);
  CHECK_OK(HBVMStepSetInitStep(run->mem, first_step));
  return run;
}

static int refuse_long_steps(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  return t - RUN_REAL(run, CurrentTime) > 0.05;
}

static int spoil_long_steps(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  if (refuse_long_steps(run, t, x, out)) { N_VConst(NAN, out); }
  return 0;
}

static void a_recoverable_failure_or_a_nan_shortens_the_step(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int nan = 0; nan <= 1; nan++)
    {
      Run* run = run_use(oscillator(form, 0), scheme);
      run->hook = nan ? spoil_long_steps : refuse_long_steps;
      CHECK_AT_MOST(run_steps_to(run, 1), 1e-14);
      CHECK_AT_MOST(run_error(run), 1e-10);
      CHECK_AT_LEAST(RUN_COUNT(run, Steps), 19);
      CHECK_AT_LEAST(RUN_COUNT(run, StepSolveFails), 1);
      CHECK_EQUAL(RUN_COUNT(run, StepAttempts), RUN_COUNT(run, Steps) +
                                                    RUN_COUNT(run, StepSolveFails) +
                                                    RUN_COUNT(run, ErrTestFails));
      CHECK_EQUAL(messages.errors, 0);
    }
  }
}

static void the_factor_after_a_failed_solve_can_be_set(void)
{
  Run* usual = oscillator(FORM_GENERAL, 0.16);
  Run* run = oscillator(FORM_GENERAL, 0.16);
  usual->hook = run->hook = refuse_long_steps;
  CHECK_OK(HBVMStepSetMaxCFailGrowth(run->mem, 0.125));
  CHECK_OK(run_step(usual));
  CHECK_OK(run_step(run));
  CHECK_EQUAL(usual->t, 0.04);
  CHECK_EQUAL(run->t, 0.02);
}

static int return_after_start(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  return t > 0 ? *(const int*)run->data : 0;
}

static void failed_solves_have_a_limit(void)
{
  for (int limit = 0; limit <= 3; limit += 3)
  {
    Run* run = oscillator(FORM_SEPARABLE, 0.1);
    run->hook = return_after_start;
    run->data = &(int){1};
    CHECK_OK(HBVMStepSetMaxConvFails(run->mem, limit));
    CHECK_ERROR(run_to(run, 1), ARK_REPTD_RHSFUNC_ERR, "");
    CHECK_EQUAL(RUN_COUNT(run, StepSolveFails), limit > 0 ? limit : 10);
    CHECK_EQUAL(run->t, 0);
    run->hook = NULL;
    CHECK_OK(run_to(run, 1));
    CHECK_AT_MOST(run_error(run), 1e-9);
  }
}

static void a_fatal_failure_is_not_tried_again(void)
{
  Run* run = oscillator(FORM_GENERAL, 0.1);
  run->hook = return_after_start;
  run->data = &(int){-1};
  CHECK_ERROR(run_to(run, 1), ARK_RHSFUNC_FAIL, "");
  CHECK_EQUAL(RUN_COUNT(run, StepAttempts), 1);
}

static void failed_error_tests_have_a_limit(void)
{
  Run* run = oscillator(FORM_GENERAL, 2);
  CHECK_OK(HBVMStepSetMaxErrTestFails(run->mem, 1));
  CHECK_ERROR(run_to(run, 5), ARK_ERR_FAILURE, "error test");
  CHECK_EQUAL(RUN_COUNT(run, ErrTestFails), 1);
  CHECK_EQUAL(vector_distance(run->y, VECTOR(1, 0)), 0);
  CHECK_OK(HBVMStepSetMaxErrTestFails(run->mem, 0));
  CHECK_OK(run_to(run, 5));
  CHECK_AT_MOST(run_error(run), 1e-8);
}

static void the_least_step_ends_the_tries(void)
{
  Run* run = oscillator(FORM_GENERAL, 2);
  CHECK_OK(HBVMStepSetMinStep(run->mem, 1.5));
  CHECK_ERROR(run_to(run, 5), ARK_ERR_FAILURE, "");
  run = run_adaptive(PROBLEM_BANK({1, 1e6, 0, 1, 0}), FORM_GENERAL, 1e-3);
  CHECK_OK(HBVMStepSetMinStep(run->mem, 0.1));
  CHECK_ERROR(run_to(run, 5), ARK_CONV_FAILURE, "");
}

static void fixed_point_finds_steps_that_it_can_solve(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run =
        run_adaptive(PROBLEM_BANK({1, 1, 0, 1, 0}, {1, 1e4, 0, 1e-12, 0}), form, 1e-6);
    CHECK_AT_MOST(run_steps_to(run, 10), 1e-13);
    CHECK_AT_MOST(run_error(run), 1e-6);
    CHECK_AT_MOST(RUN_COUNT(run, StepSolveFails), 0.5 * RUN_COUNT(run, Steps));
  }
}

/* q'' = 2 q^3 has the solution 1/(1 - t). */
static void a_blow_up_ends_in_an_error(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(PROBLEM_BANK({1, 0, -2, 1, 1}), form, 1e-8);
    CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, 100000));
    const int flag = run_to(run, 2);
    CHECK(flag < 0 && flag != ARK_TOO_MUCH_WORK);
    CHECK_NEAR(run->t, 1, 1e-6);
    CHECK(isfinite(N_VL1Norm(run->y)));
  }
}

static int decay(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  N_VScale(-1, y, ydot);
  return 0;
}

/* The midpoint rule changes the sign of a decaying y when h > 2. */
static void constraints_shorten_the_step(void)
{
  const sunrealtype kinds[] = {1, -1, 2, -2};
  for (int i = 0; i < COUNT(kinds); i++)
  {
    check_label("constraint %g", kinds[i]);
    N_Vector y = VECTOR(kinds[i], 1);
    void* mem = keep_stepper(HBVMStepCreate(decay, 0, y, test_context()));
    CHECK_OK(HBVMStepSetMethod(mem, 1, 1));
    CHECK_OK(HBVMStepSetLinearSolver(mem, solver_krylov(SOLVER_SPGMR, y, SUN_PREC_NONE),
                                     NULL));
    CHECK_OK(HBVMStepSetConstraints(mem, VECTOR(kinds[i], 0)));
    CHECK_OK(HBVMStepSStolerances(mem, 1e-2, 1e-2));
    sunrealtype t = 0;
    while (t < 30 && CHECK_OK(HBVMStepEvolve(mem, 30, y, &t, ARK_ONE_STEP)))
    {
      CHECK(NV_Ith_S(y, 0) * kinds[i] >= 0);
    }
    CHECK_AT_LEAST(get_count(HBVMStepGetNumConstrFails, mem), 1);
  }
}

static void a_constraint_that_cannot_hold_ends_the_run(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 8, 4, 0.25);
    CHECK_OK(HBVMStepSetConstraints(run->mem, VECTOR(2, 0)));
    CHECK_ERROR(run_to(run, 3), ARK_CONSTR_FAIL, "constraint");
    CHECK_EQUAL(run->t, 1.5);
    CHECK_OK(HBVMStepSetFixedStep(run->mem, 0));
    CHECK_OK(HBVMStepSetMaxNumConstrFails(run->mem, 1));
    CHECK_ERROR(run_to(run, 3), ARK_CONSTR_FAIL, "constraint");
    CHECK_EQUAL(RUN_COUNT(run, ConstrFails), 2);
    CHECK(NV_Ith_S(run->y, 0) > 0);
    CHECK_OK(HBVMStepSetConstraints(run->mem, NULL));
    CHECK_OK(run_to(run, 3));
  }
}

static void bad_constraints_are_refused(void)
{
  Run* run = oscillator(FORM_GENERAL, 0);
  N_Vector bad[] = {VECTOR(3, 0), VECTOR(NAN, 0), VECTOR(1, 1, 1)};
  for (int i = 0; i < COUNT(bad); i++)
  {
    CHECK_REFUSED(HBVMStepSetConstraints(run->mem, bad[i]), "");
  }
  CHECK_OK(HBVMStepSetConstraints(run->mem, VECTOR(-1, 0)));
  CHECK(run_to(run, 1) < 0);
  CHECK(text_holds(messages.text, "constraint"));
}

TEST_MAIN(TEST(a_recoverable_failure_or_a_nan_shortens_the_step),
          TEST(the_factor_after_a_failed_solve_can_be_set),
          TEST(failed_solves_have_a_limit), TEST(a_fatal_failure_is_not_tried_again),
          TEST(failed_error_tests_have_a_limit), TEST(the_least_step_ends_the_tries),
          TEST(fixed_point_finds_steps_that_it_can_solve),
          TEST(a_blow_up_ends_in_an_error), TEST(constraints_shorten_the_step),
          TEST(a_constraint_that_cannot_hold_ends_the_run),
          TEST(bad_constraints_are_refused))
