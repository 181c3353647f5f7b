/* When the Jacobian is evaluated and Sigma is factored, and what the callback is given.
 */

#include "matrices.h"

static Run* linear(ProblemForm form)
{
  Run* run = run_fixed(PROBLEM_BANK({2, 50, 0, 1, 0}), form, 2, 2, 0.25);
  run_attach(run, SOLVER_DENSE);
  return run;
}

/* Takes the steps, and checks the counts since the start. */
#define CHECK_WORK(run, steps, jacobians, setups)    \
  (CHECK_AT_MOST(run_steps(run, steps), 1e-13),      \
   CHECK_EQUAL(RUN_COUNT(run, JacEvals), jacobians), \
   CHECK_EQUAL(RUN_COUNT(run, LinSolvSetups), setups))

static void a_jacobian_serves_so_many_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = linear(form);
    CHECK_WORK(run, 51, 1, 1);
    CHECK_WORK(run, 1, 2, 2);
    CHECK_EQUAL(get_count(HBVMStepGetJacNumSteps, run->mem), 51);
    CHECK_EQUAL(RUN_REAL(run, JacTime), 51 * 0.25);
    run = linear(form);
    CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 10));
    CHECK_WORK(run, 100, 10, 10);
  }
}

static void a_set_up_serves_so_many_steps(void)
{
  Run* run = linear(FORM_GENERAL);
  CHECK_OK(HBVMStepSetLSetupFrequency(run->mem, 5));
  CHECK_WORK(run, 20, 1, 4);
  run = linear(FORM_GENERAL);
  CHECK_WORK(run, 3, 1, 1);
  CHECK_OK(HBVMStepSetLSetupFrequency(run->mem, -1));
  CHECK_WORK(run, 3, 1, 4);
}

static void a_large_change_of_step_calls_for_new_factors(void)
{
  Run* run = linear(FORM_GENERAL);
  CHECK_OK(HBVMStepSetLinear(run->mem, 0));
  CHECK_WORK(run, 2, 1, 1);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.26));
  CHECK_WORK(run, 2, 1, 1);
  CHECK_OK(HBVMStepSetDeltaGammaMax(run->mem, 0.01));
  CHECK_WORK(run, 2, 1, 2);
  CHECK_OK(HBVMStepSetDeltaGammaMax(run->mem, 0));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.5));
  CHECK_WORK(run, 2, 1, 3);
}

static void a_linear_problem_needs_one_jacobian(void)
{
  Run* run = linear(FORM_SEPARABLE);
  CHECK_OK(HBVMStepSetLinear(run->mem, 0));
  CHECK_WORK(run, 200, 1, 1);
  run_reset(run, 0, run->y);
  CHECK_WORK(run, 1, 2, 2);
  CHECK_OK(HBVMStepSetLinear(run->mem, 1));
  CHECK_WORK(run, 10, 12, 12);
  CHECK_OK(HBVMStepSetNonlinear(run->mem));
  CHECK_WORK(run, 60, 13, 13);
}

static void slow_convergence_calls_for_a_jacobian(void)
{
  Run* run = run_fixed(problem_paper(), FORM_SEPARABLE, 8, 2, 1e-2);
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1000000));
  CHECK_AT_MOST(run_steps(run, 500), 2e-8);
  CHECK(RUN_COUNT(run, JacEvals) > 1 + RUN_COUNT(run, NonlinSolvConvFails));
}

static void new_masses_call_for_new_factors(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (form != FORM_SEPARABLE || scheme->solver == SOLVER_NONE) { continue; }
    Run* run =
        run_use(run_fixed(PROBLEM_BANK({1e-4, 1, 0, 1, 0}), form, 2, 2, 0.25), scheme);
    Run* unit = run_use(run_fixed(problem_oscillator(), form, 2, 2, 0.25), scheme);
    run_steps(run, 2);
    run_reset(unit, run->t, run->y);
    CHECK_OK(HBVMStepSetMasses(run->mem, NULL));
    run_steps(run, 5);
    run_steps(unit, 5);
    CHECK_AT_MOST(vector_distance(run->y, unit->y), 1e-14);
    CHECK_EQUAL(RUN_COUNT(run, NonlinSolvConvFails), 0);
  }
}

static int inspecting_jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J,
                               void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Run* self = run;
  const sunindextype n = run_solver_size(self);
  CHECK_EQUAL(matrix_distance(n, J, dense_matrix(n)), 0);
  (self->form == FORM_PARTITIONED ? problem_rhs : run_callback)(t, x, tmp1, run);
  CHECK_EQUAL(vector_distance(fx, tmp1), 0);
  CHECK(tmp1 != tmp2 && tmp2 != tmp3 && tmp1 != tmp3);
  N_VConst(NAN, tmp1);
  N_VConst(NAN, tmp2);
  N_VConst(NAN, tmp3);
  return problem_jacobian_fn(self->form)(t, x, fx, J, run, tmp1, tmp2, tmp3);
}

static void the_callback_gets_zeros_the_value_of_f_and_scratch(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_fixed(problem_with_masses(problem_chain(4)), form, 4, 2, 0.2),
                       scheme);
    SUNMatrix J = run->A;
    CHECK_OK(HBVMStepGetJac(run->mem, &J));
    CHECK(J == NULL);
    if (run->A == NULL) { continue; }
    CHECK_OK(HBVMStepSetJacFn(run->mem, inspecting_jacobian));
    CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1));
    run_steps(run, 2);
    SUNMatrix want = jacobian_at(run, run->y, STORAGE_DENSE);
    CHECK_AT_MOST(run_steps(run, 1), 1e-14);
    CHECK_OK(HBVMStepGetJac(run->mem, &J));
    CHECK_EQUAL(matrix_distance(run_solver_size(run), J, want), 0);
  }
}

static int failing_jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J,
                            void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  return -1;
}

static void the_last_flag_tells_of_a_failed_jacobian(void)
{
  Run* run = linear(FORM_GENERAL);
  CHECK_OK(HBVMStepSetJacFn(run->mem, failing_jacobian));
  CHECK_ERROR(run_step(run), ARK_LSETUP_FAIL, "Jacobian");
  CHECK_EQUAL(get_count(HBVMStepGetLastLinFlag, run->mem), ARKLS_JACFUNC_UNRECVR);
  CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
  CHECK_OK(run_step(run));
  CHECK_EQUAL(get_count(HBVMStepGetLastLinFlag, run->mem), ARKLS_SUCCESS);
}

TEST_MAIN(TEST(a_jacobian_serves_so_many_steps), TEST(a_set_up_serves_so_many_steps),
          TEST(a_large_change_of_step_calls_for_new_factors),
          TEST(a_linear_problem_needs_one_jacobian),
          TEST(slow_convergence_calls_for_a_jacobian),
          TEST(new_masses_call_for_new_factors),
          TEST(the_callback_gets_zeros_the_value_of_f_and_scratch),
          TEST(the_last_flag_tells_of_a_failed_jacobian))
