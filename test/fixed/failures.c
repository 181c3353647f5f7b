/* A fixed step that fails says why, keeps the last good state, and can be mended. */

#include "run.h"
#include <sunmatrix/sunmatrix_dense.h>

static void a_solver_mends_a_diverging_fixed_point(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(PROBLEM_BANK({1, 1e6, 0, 1, 0}), form, 2, 2, 0.1);
    N_VConst(7, run->y);
    CHECK_ERROR(run_to(run, 1), ARK_CONV_FAILURE, "HBVMStepSetLinearSolver");
    CHECK_EQUAL(run->t, 0);
    CHECK_EQUAL(vector_distance(run->y, VECTOR(1, 0)), 0);
    CHECK_AT_MOST(run->calls, 200);
    CHECK_EQUAL(RUN_COUNT(run, StepSolveFails), 1);
    CHECK_AT_LEAST(RUN_COUNT(run, NonlinSolvConvFails), 1);
    run_attach(run, SOLVER_DENSE);
    CHECK_AT_MOST(run_steps(run, 10000), 1e-11);
  }
}

typedef struct
{
  sunrealtype value; /* added to one force */
  int returned;
} Fault;

static int fail_after_one(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  const Fault* fault = run->data;
  if (t <= 1) { return 0; }
  run_add_force(run, out, 1, fault->value);
  return fault->returned;
}

/* Returns the flag of the failed run. */
static int check_fault(const Scheme* scheme, ProblemForm form, Fault fault)
{
  Run* run = run_use(run_fixed(problem_kepler(0.6), form, 6, 3, 0.125), scheme);
  Run* sound = run_use(run_fixed(problem_kepler(0.6), form, 6, 3, 0.125), scheme);
  run->hook = fail_after_one;
  run->data = &fault;
  messages_clear();
  const int flag = run_to(run, 2);
  CHECK(flag < 0);
  CHECK_EQUAL(messages.errors, 1);
  CHECK(text_holds(messages.text, "t = 1"));
  CHECK_OK(run_to(sound, 1));
  CHECK_EQUAL(run->t, 1);
  CHECK_EQUAL(vector_distance(run->y, sound->y), 0);
  CHECK_AT_MOST(run->calls - sound->calls, 100);
  run->hook = NULL;
  CHECK_OK(run_to(run, 2));
  CHECK_OK(run_to(sound, 2));
  CHECK_AT_MOST(vector_distance(run->y, sound->y), 1e-14);
  return flag;
}

static void a_value_that_is_not_finite_ends_the_run(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    check_fault(scheme, form, (Fault){INFINITY, 0});
    check_fault(scheme, form, (Fault){NAN, 0});
    CHECK(text_holds(messages.text, "NaN") || text_holds(messages.text, "finite"));
  }
}

static void a_callback_that_fails_ends_the_run(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    CHECK_EQUAL(check_fault(scheme, form, (Fault){0, -1}), ARK_RHSFUNC_FAIL);
    check_fault(scheme, form, (Fault){0, 1});
  }
}

/* With s = 1 and h = 2, rho h = 1, and q'' = q makes Sigma singular in every form. */
static void a_singular_matrix_is_named(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver >= SOLVER_SPGMR) { continue; }
    Run* run = run_use(run_fixed(PROBLEM_BANK({1, -1, 0, 1, 0}), form, 1, 1, 2), scheme);
    messages_clear();
    const int flag = run_to(run, 2);
    CHECK(flag == ARK_LSETUP_FAIL || flag == ARK_CONV_FAILURE);
    CHECK(text_holds(messages.text, "singular"));
    CHECK_EQUAL(vector_distance(run->y, VECTOR(1, 0)), 0);
    CHECK_OK(HBVMStepSetFixedStep(run->mem, 1));
    CHECK_OK(run_to(run, 1));
    CHECK_AT_MOST(vector_distance(run->y, VECTOR(5.0 / 3, 4.0 / 3)), 1e-15);
  }
}

static void the_limit_on_sweeps_holds(void)
{
  Run* run = run_fixed(problem_kepler(0.6), FORM_GENERAL, 4, 2, 0.1);
  CHECK_OK(HBVMStepSetMaxNonlinIters(run->mem, 3));
  CHECK_ERROR(run_to(run, 1), ARK_CONV_FAILURE, "");
  CHECK_BETWEEN(RUN_COUNT(run, NonlinSolvIters), 1, 6);
  CHECK_OK(HBVMStepSetMaxNonlinIters(run->mem, 0));
  CHECK_OK(run_to(run, 1));
}

static sunrealtype jumping_stiffness(sunrealtype t) { return t < 1 ? 1 : 1e6; }

static int stiffen(Run* run, sunrealtype t, N_Vector q, N_Vector force)
{
  N_VScale(jumping_stiffness(t), force, force);
  return 0;
}

static int stiffened_jacobian(sunrealtype t, N_Vector q, N_Vector force, SUNMatrix J,
                              void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  SM_ELEMENT_D(J, 0, 0) = -jumping_stiffness(t);
  return 0;
}

static void a_second_try_has_a_fresh_jacobian(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_SEPARABLE, 2, 2, 0.125);
  run_attach(run, SOLVER_DENSE);
  run->hook = stiffen;
  CHECK_OK(HBVMStepSetJacFn(run->mem, stiffened_jacobian));
  CHECK_OK(run_to(run, 2));
  CHECK_EQUAL(RUN_COUNT(run, NonlinSolvConvFails), 1);
  CHECK_EQUAL(RUN_COUNT(run, StepSolveFails), 0);
  CHECK_EQUAL(messages.errors, 0);
}

static void a_step_too_small_to_move_t_is_an_error(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_GENERAL, 4, 2, 1e-10);
  run_reset(run, 1e10, run->y);
  CHECK(run_to(run, 1e10 + 1) < 0);
  CHECK(text_holds(messages.text, "too small"));
  CHECK_EQUAL(run->t, 1e10);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.125));
  CHECK_OK(run_to(run, 1e10 + 1));
  CHECK_NEAR(NV_Ith_S(run->y, 0), cos(1), 1e-6);
}

static void a_state_that_overflows_is_not_accepted(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(PROBLEM_BANK({1, 0, 0, 0, 1e307}), form, 1, 1, 1);
    CHECK(run_to(run, 30) < 0);
    CHECK_BETWEEN(run->t, 1, 17);
    CHECK_NEAR(NV_Ith_S(run->y, 0) / 1e307, run->t, 1e-14);
  }
}

TEST_MAIN(TEST(a_solver_mends_a_diverging_fixed_point),
          TEST(a_value_that_is_not_finite_ends_the_run),
          TEST(a_callback_that_fails_ends_the_run), TEST(a_singular_matrix_is_named),
          TEST(the_limit_on_sweeps_holds), TEST(a_second_try_has_a_fresh_jacobian),
          TEST(a_step_too_small_to_move_t_is_an_error),
          TEST(a_state_that_overflows_is_not_accepted))
