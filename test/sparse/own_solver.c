/* A user's own solver of each type, and a user's own Sigma. */

#include "lu_solver.h"

/* Too stiff for fixed point, so a wrong Sigma would show. */
static Run* stiff_chain(ProblemForm form)
{
  return run_fixed(problem_with_masses(problem_chain(6)), form, 6, 3, 2);
}

static void check_against_dense(Run* run)
{
  Run* dense = stiff_chain(run->form);
  run_attach(dense, SOLVER_DENSE);
  run_steps(dense, 5);
  CHECK_AT_MOST(run_steps(run, 5), 1e-13);
  CHECK_AT_MOST(vector_distance(run->y, dense->y), 1e-12);
  CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters), 1.3 * RUN_COUNT(dense, NonlinSolvIters));
}

static void check_matrix_solver(SUNLinearSolver_Type type)
{
  FOR_EACH_FORM(form)
  {
    for (ProblemStorage storage = STORAGE_DENSE; storage <= STORAGE_CSR; storage++)
    {
      check_label("%s, %s", form_names[form], solver_names[storage]);
      Run* run = stiff_chain(form);
      const LuSolver* solver = lu_attach(run, type, jacobian_at(run, run->y, storage));
      CHECK_OK(HBVMStepSetJacFn(run->mem, problem_jacobian_fn(form)));
      check_against_dense(run);
      CHECK_AT_LEAST(solver->initializations, 1);
      CHECK_EQUAL(solver->setups, RUN_COUNT(run, LinSolvSetups));
      CHECK_BETWEEN(solver->solves, 5, 2 * 3 * RUN_COUNT(run, NonlinSolvIters));
    }
  }
}

static void a_direct_solver(void) { check_matrix_solver(SUNLINEARSOLVER_DIRECT); }
static void a_matrix_iterative_solver(void)
{
  check_matrix_solver(SUNLINEARSOLVER_MATRIX_ITERATIVE);
}

static void a_matrix_embedded_solver(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = stiff_chain(form);
    const LuSolver* solver = lu_attach(run, SUNLINEARSOLVER_MATRIX_EMBEDDED, NULL);
    check_against_dense(run);
    CHECK_OK(run_to(run, 10.1));
    CHECK_AT_MOST(run_energy_error(run), 1e-13);
    CHECK_EQUAL(solver->setups, 0);
    CHECK_EQUAL(RUN_COUNT(run, JacEvals), 0);
  }
}

static int write_sigma(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                       sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma,
                       void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  CHECK(M == NULL);
  CHECK_EQUAL(gamma, RUN_REAL((Run*)run, CurrentGamma));
  *jcur = SUNTRUE;
  SUNMatrix sigma =
      SUNMatGetID(A) == SUNMATRIX_DENSE ? A : dense_matrix(run_solver_size(run));
  fill_sigma(run, x, gamma, sigma);
  return sigma == A ? 0 : to_sparse(sigma, UNSORTED + REALLOCATED, A);
}

static void a_linear_system_function_fills_sigma(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver >= SOLVER_SPGMR || scheme->solver == SOLVER_BAND) { continue; }
    Run* run = run_use(stiff_chain(form), scheme);
    if (scheme->iteration == HBVM_ITER_NEWTON)
    {
      CHECK_REFUSED(HBVMStepSetLinSysFn(run->mem, write_sigma), "Newton");
      continue;
    }
    CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
    CHECK_OK(HBVMStepSetLinSysFn(run->mem, write_sigma));
    CHECK_REFUSED(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON), "");
    check_against_dense(run);
    CHECK_AT_LEAST(RUN_COUNT(run, JacEvals), 1);
  }
}

TEST_MAIN(TEST(a_direct_solver), TEST(a_matrix_iterative_solver),
          TEST(a_matrix_embedded_solver), TEST(a_linear_system_function_fills_sigma))
