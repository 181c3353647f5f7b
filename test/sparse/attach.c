/* Which solvers, matrices and iterations go together. */

#include "lu_solver.h"
#include <nvector/nvector_manyvector.h>

static Run* chain(ProblemForm form)
{
  return run_fixed(problem_chain(6), form, 4, 2, 0.1);
}

static SUNLinearSolver solver_for(SUNMatrix A)
{
  return keep_solver(problem_create_solver(A, test_context()));
}

static bool step_solves_linear_systems(Run* run)
{
  CHECK_OK(HBVMStepSetLSetupFrequency(run->mem, 1));
  const long before = RUN_COUNT(run, LinSolvSetups);
  CHECK_AT_MOST(run_steps(run, 1), 1e-14);
  return RUN_COUNT(run, LinSolvSetups) > before;
}

static void the_default_iteration_follows_the_solver(void)
{
  Run* run = chain(FORM_SEPARABLE);
  CHECK(!step_solves_linear_systems(run));
  run_attach(run, SOLVER_DENSE);
  CHECK_REFUSED(HBVMStepSetIteration(run->mem, 4), "");
  CHECK_REFUSED(HBVMStepSetIteration(run->mem, -1), "");
  CHECK(step_solves_linear_systems(run));
  CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_FIXED_POINT));
  CHECK(!step_solves_linear_systems(run));
  CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_DEFAULT));
  CHECK(step_solves_linear_systems(run));
  CHECK_OK(HBVMStepSetLinearSolver(run->mem, NULL, NULL));
  CHECK(!step_solves_linear_systems(run));
}

static void evolve_refuses_a_missing_solver(void)
{
  for (int iteration = HBVM_ITER_BLENDED; iteration <= HBVM_ITER_NEWTON; iteration++)
  {
    if (!solver_exists(SOLVER_DENSE, iteration)) { continue; }
    Run* run = chain(FORM_GENERAL);
    CHECK_OK(HBVMStepSetIteration(run->mem, iteration));
    CHECK_REFUSED(run_step(run), "HBVMStepSetLinearSolver");
    run_attach(run, SOLVER_DENSE);
    CHECK(step_solves_linear_systems(run));
  }
}

static void a_matrix_of_the_wrong_size_is_refused(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = chain(form);
    const sunindextype n = run_solver_size(run);
    lu_attach(run, SUNLINEARSOLVER_DIRECT, dense_matrix(n));
    const sunindextype other = 18 - n; /* that of the other formulation */
    SUNMatrix wrong[] = {
        dense_matrix(other), keep_matrix(SUNBandMatrix(other, 1, 1, test_context())),
        sparse_matrix(other, 40, CSC_MAT),
        keep_matrix(SUNDenseMatrix(n, n + 1, test_context())),
        keep_matrix(SUNSparseMatrix(n + 1, n, 40, CSR_MAT, test_context()))};
    for (int i = 0; i < COUNT(wrong); i++)
    {
      SUNLinearSolver LS = i < 2 ? solver_for(wrong[i]) : run->LS;
      CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, LS, wrong[i]), n == 6 ? "6" : "12");
    }
    CHECK(step_solves_linear_systems(run));
  }
}

static void a_solver_must_suit_its_matrix(void)
{
  Run* run = chain(FORM_SEPARABLE);
  run_attach(run, SOLVER_BAND);
  SUNMatrix cramped = keep_matrix(SUNBandMatrixStorage(6, 1, 1, 1, test_context()));
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, run->LS, cramped), "SUNBandMatrix");
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, run->LS, NULL), "matrix");
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, NULL, run->A), "");
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, run->LS, dense_matrix(6)), "");
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, solver_for(dense_matrix(6)), run->A),
                "");
  SUNLinearSolver empty = keep_solver(SUNLinSolNewEmpty(test_context()));
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, empty, run->A), "");
  CHECK(step_solves_linear_systems(run));
}

static void a_band_must_hold_j_times_the_hessian(void)
{
  Run* run = chain(FORM_HAMILTONIAN);
  SUNMatrix A = keep_matrix(SUNBandMatrix(12, 1, 1, test_context()));
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, solver_for(A), A), "bandwidth");
  A = keep_matrix(SUNBandMatrix(12, 6, 7, test_context()));
  CHECK_OK(problem_attach_solver(run->mem, run->form, solver_for(A), A));
  CHECK(step_solves_linear_systems(run));
  CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
  CHECK(step_solves_linear_systems(run));
}

static void a_matrix_needs_a_vector_with_one_array(void)
{
  N_Vector halves[] = {VECTOR(1), VECTOR(0)};
  N_Vector y = keep_vector(N_VNew_ManyVector(2, halves, test_context()));
  void* mem = keep_stepper(HBVMStepCreate(problem_rhs, 0, y, test_context()));
  SUNMatrix A = dense_matrix(2);
  CHECK_REFUSED(HBVMStepSetLinearSolver(mem, solver_for(A), A), "vector");

  Problem osc = problem_oscillator();
  sunrealtype t = 0;
  mem = keep_stepper(problem_create_stepper(&osc, FORM_SEPARABLE, y, test_context()));
  A = dense_matrix(1);
  CHECK_OK(HBVMStepSetLinearSolver(mem, solver_for(A), A));
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.25));
  CHECK_OK(HBVMStepEvolve(mem, 1, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(halves[1], 0), -sin(1), 1e-11);
}

static void newton_refuses_a_solver_without_a_matrix(void)
{
  Run* run = chain(FORM_SEPARABLE);
  run_attach(run, SOLVER_SPGMR);
  SUNLinearSolver krylov = run->LS;
  CHECK_REFUSED(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON), "matrix");
  lu_attach(run, SUNLINEARSOLVER_MATRIX_EMBEDDED, NULL);
  CHECK_REFUSED(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON), "matrix");
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON));
  CHECK_REFUSED(HBVMStepSetLinearSolver(run->mem, krylov, NULL), "matrix");
  CHECK(step_solves_linear_systems(run));
}

static void newton_refuses_an_ill_conditioned_s(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->iteration != HBVM_ITER_NEWTON) { continue; }
    Run* run = run_use(chain(form), scheme);
    CHECK_REFUSED(HBVMStepSetMethod(run->mem, 26, 13), "12");
    CHECK_REFUSED(HBVMStepSetOrder(run->mem, 26), "12");
    CHECK(step_solves_linear_systems(run));
    CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_BLENDED));
    CHECK_OK(HBVMStepSetMethod(run->mem, 26, 13));
    CHECK_REFUSED(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON), "12");
    CHECK(step_solves_linear_systems(run));
  }
}

TEST_MAIN(TEST(the_default_iteration_follows_the_solver),
          TEST(evolve_refuses_a_missing_solver),
          TEST(a_matrix_of_the_wrong_size_is_refused),
          TEST(a_solver_must_suit_its_matrix), TEST(a_band_must_hold_j_times_the_hessian),
          TEST(a_matrix_needs_a_vector_with_one_array),
          TEST(newton_refuses_a_solver_without_a_matrix),
          TEST(newton_refuses_an_ill_conditioned_s))
