/* Jacobians by difference quotients: dense, band, and coloured from a pattern. */

#include "lu_solver.h"

static bool is_sparse(const Scheme* scheme)
{
  return scheme->solver == SOLVER_CSC || scheme->solver == SOLVER_CSR;
}

static Run* from_pattern(Run* run, ProblemStorage storage)
{
  SUNMatrix pattern = jacobian_at(run, run->y, storage);
  CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
  CHECK_OK(HBVMStepSetJacSparsity(run->mem, pattern));
  SUNMatZero(pattern);
  return run;
}

static double calls_per_jacobian(const Run* run)
{
  return (double)RUN_COUNT(run, LinRhsEvals) / (double)RUN_COUNT(run, JacEvals);
}

static void a_chain_takes_at_most_six_calls_whatever_its_length(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    for (sunindextype m = 10; m <= 1000 && is_sparse(scheme); m *= 10)
    {
      Run* analytic = run_use(run_fixed(problem_chain(m), form, 4, 2, 0.1), scheme);
      Run* run = run_use(run_fixed(problem_chain(m), form, 4, 2, 0.1), scheme);
      run_steps(analytic, 100);
      run_steps(from_pattern(run, STORAGE_CSC), 100);
      CHECK_BETWEEN(calls_per_jacobian(run), 3, 6);
      CHECK_AT_MOST(vector_distance(run->y, analytic->y), 1e-10);
      CHECK_EQUAL(RUN_COUNT(run, RhsEvals) + RUN_COUNT(run, LinRhsEvals), run->calls);
    }
  }
}

/* After the first step, the Jacobian is that of the start, to half the digits. */
static void check_first_jacobian(Run* run, sunrealtype scale)
{
  SUNMatrix want = jacobian_at(run, run->y, STORAGE_DENSE);
  SUNMatrix J = NULL;
  CHECK_OK(run_step(run));
  CHECK_OK(HBVMStepGetJac(run->mem, &J));
  REQUIRE(J != NULL);
  CHECK_AT_MOST(matrix_distance(run_solver_size(run), J, want), 1e-6 * scale);
}

static Problem uneven_problem(ProblemForm form, int which)
{
  if (which == 0 && form != FORM_SEPARABLE) { return problem_charge(); }
  return problem_with_masses(which == 1 ? problem_chain(9) : problem_breather(20));
}

static void every_pattern_fills_every_sparse_matrix(void)
{
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < 12; i++)
    {
      check_label("%s, case %d", form_names[form], i);
      Run* run = run_fixed(uneven_problem(form, i / 4), form, 4, 2, 0.1);
      const sunindextype n = run_solver_size(run);
      lu_attach(run, SUNLINEARSOLVER_DIRECT,
                sparse_matrix(n, 1, i & 1 ? CSR_MAT : CSC_MAT));
      check_first_jacobian(from_pattern(run, i & 2 ? STORAGE_CSR : STORAGE_CSC), 1);
    }
  }
}

static void a_pattern_may_be_unsorted_and_repeat_entries(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_chain(9), form, 4, 2, 0.1);
    const sunindextype n = run_solver_size(run);
    SUNMatrix pattern = sparse_matrix(n, 1, CSR_MAT);
    CHECK_OK(to_sparse(jacobian_at(run, run->y, STORAGE_DENSE),
                       UNSORTED + REPEATED + WITH_CORNERS + REALLOCATED, pattern));
    CHECK_OK(HBVMStepSetJacSparsity(run->mem, pattern));
    lu_attach(run, SUNLINEARSOLVER_DIRECT, sparse_matrix(n, 1, CSC_MAT));
    check_first_jacobian(run, 1);
  }
}

static void dense_and_band_need_no_pattern(void)
{
  FOR_EACH_FORM(form)
  {
    for (Solver solver = SOLVER_DENSE; solver <= SOLVER_BAND; solver++)
    {
      Run* run = run_fixed(problem_with_masses(problem_chain(30)), form, 4, 2, 0.1);
      run_attach(run, solver);
      CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
      check_first_jacobian(run, 1);
      const bool narrow = solver == SOLVER_BAND && form == FORM_SEPARABLE;
      CHECK_AT_MOST(calls_per_jacobian(run), narrow ? 4 : run_solver_size(run) + 1);
    }
  }
}

static void the_increments_follow_the_units(void)
{
  FOR_EACH_FORM(form)
  {
    for (int power = -15; power <= 15; power += 15)
    {
      const sunrealtype L = pow(10, power);
      check_label("%s, length %g", form_names[form], L);
      Run* run = run_fixed(
          PROBLEM_BANK({1, 100, 100 / L / L, L, 0}, {1, 100, 100 / L / L, 0, L}), form, 4,
          2, 0.1);
      run_attach(run, SOLVER_DENSE);
      CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
      check_first_jacobian(run, 400);
    }
  }
}

static void a_sparse_matrix_needs_a_jacobian_or_a_pattern(void)
{
  Run* run = run_fixed(problem_chain(5), FORM_SEPARABLE, 4, 2, 0.1);
  lu_attach(run, SUNLINEARSOLVER_DIRECT, sparse_matrix(5, 13, CSC_MAT));
  CHECK_REFUSED(HBVMStepSetJacSparsity(run->mem, dense_matrix(5)), "");
  CHECK_REFUSED(HBVMStepSetJacSparsity(run->mem, sparse_matrix(10, 13, CSC_MAT)), "");
  for (int i = 0; i < 2; i++)
  {
    messages_clear();
    CHECK(run_step(run) < 0);
    CHECK(text_holds(messages.text, "HBVMStepSetJacSparsity"));
    CHECK_AT_MOST(run_steps(from_pattern(run, STORAGE_CSR), 3), 1e-14);
    CHECK_OK(HBVMStepSetJacSparsity(run->mem, NULL));
  }
}

TEST_MAIN(TEST(a_chain_takes_at_most_six_calls_whatever_its_length),
          TEST(every_pattern_fills_every_sparse_matrix),
          TEST(a_pattern_may_be_unsorted_and_repeat_entries),
          TEST(dense_and_band_need_no_pattern), TEST(the_increments_follow_the_units),
          TEST(a_sparse_matrix_needs_a_jacobian_or_a_pattern))
