/* Which callbacks a second solver inherits from the first. */

#include "own_solver.h"

static long calls; /* of the callbacks below */

static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  calls++;
  return problem_jacobian_fn(((Run*)run)->form)(t, x, fx, J, run, tmp1, tmp2, tmp3);
}

static int linsys(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                  sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma, void* run,
                  N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  calls++;
  if (SUNMatGetID(A) != SUNMATRIX_DENSE) { return -1; }
  *jcur = SUNTRUE;
  fill_sigma(run, x, gamma, A);
  return 0;
}

static int jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                  void* run, N_Vector tmp)
{
  calls++;
  return SUNMatMatvec(jacobian_at(run, x, STORAGE_DENSE), v, Jv);
}

static void attach(Run* run, ProblemStorage storage)
{
  way_attach_direct(run, run_matrix(run, storage));
}

static void check_calls(Run* run, Way way, bool called)
{
  calls = 0;
  way_restart(run);
  way_check(run, way, 2);
  CHECK_EQUAL(calls > 0, called);
}

static void another_kind_of_matrix_drops_the_callback(void)
{
  enum
  {
    OWN_SIGMA = 1,
    UNUSED = 2,
    BY_WAY_OF_KRYLOV = 4,
    ALL = 8
  };
  FOR_EACH_WAY(way)
  {
    for (int variant = 0; variant < ALL; variant++)
    {
      Run* run = way_start(way);
      attach(run, STORAGE_DENSE);
      CHECK_OK(variant & OWN_SIGMA ? CALL(run, SetLinSysFn, linsys)
                                   : CALL(run, SetJacFn, jacobian));
      if (!(variant & UNUSED)) { check_calls(run, way, true); }
      if (variant & BY_WAY_OF_KRYLOV) { way_attach_spgmr(run, SUN_PREC_NONE, NULL); }
      attach(run, STORAGE_BAND);
      CHECK_EQUAL(COUNTER(run, JacEvals) + COUNTER(run, LinSolvSetups), 0);
      check_calls(run, way, false);
    }
  }
}

static void a_narrower_band_drops_it(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    if (run->form == FORM_HAMILTONIAN) { continue; }
    const sunindextype n = run_solver_size(run);
    way_attach_direct(run, keep_matrix(SUNBandMatrix(n, n - 1, n - 1, test_context())));
    CHECK_OK(CALL(run, SetJacFn, jacobian));
    check_calls(run, way, true);
    attach(run, STORAGE_BAND);
    check_calls(run, way, false);
  }
}

static void a_sparse_matrix_asks_for_its_own_jacobian(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    attach(run, STORAGE_DENSE);
    CHECK_OK(CALL(run, SetJacFn, jacobian));
    check_calls(run, way, true);
    own_attach(run, SUNLINEARSOLVER_DIRECT, 0, run_matrix(run, STORAGE_CSC));
    way_restart(run);
    calls = 0;
    CHECK(way_evolve(run) < 0 && calls == 0);
  }
}

/* ARKODE drops it there too. */
static void the_same_kind_keeps_it(void)
{
  FOR_EACH_WAY(way)
  {
    for (ProblemStorage storage = STORAGE_DENSE; storage <= STORAGE_BAND; storage++)
    {
      Run* run = way_start(way);
      attach(run, storage);
      CHECK_OK(CALL(run, SetJacFn, jacobian));
      check_calls(run, way, true);
      way_attach_spgmr(run, SUN_PREC_NONE, NULL);
      check_calls(run, way, false);
      attach(run, storage);
      check_calls(run, way, way != WAY_ARKODE);
    }
  }
}

static void a_callback_may_come_before_its_solver(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    Run* run = way_start(way);
    CHECK_OK(HBVMStepSetJacFn(run->mem, jacobian));
    attach(run, STORAGE_DENSE);
    check_calls(run, way, true);
    CHECK_OK(HBVMStepSetJacFn(run->mem, jacobian));
    attach(run, STORAGE_BAND);
    check_calls(run, way, true);
    CHECK_OK(HBVMStepSetLinearSolver(run->mem, NULL, NULL));
    attach(run, STORAGE_DENSE);
    check_calls(run, way, false);
  }
}

static void a_solver_that_takes_no_preconditioner_drops_it(void)
{
  FOR_EACH_WAY(way)
  {
    for (Solver solver = SOLVER_SPGMR; solver <= SOLVER_PCG; solver++)
    {
      Run* run = way_start(way);
      way_attach_spgmr(run, SUN_PREC_LEFT, NULL);
      Preconditioner* preconditioner = preconditioner_attach(run, false);
      way_check(run, way, 2);
      N_Vector like = vector_filled(run_solver_size(run), 0);
      CHECK_OK(
          CALL(run, SetLinearSolver, solver_krylov(solver, like, SUN_PREC_NONE), NULL));
      way_attach_spgmr(run, SUN_PREC_NONE, NULL);
      preconditioner->setups = 0;
      check_calls(run, way, false);
      CHECK_EQUAL(preconditioner->setups, 0);
    }
  }
}

static void products_and_preconditioner_go_with_their_matrix(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    way_attach_spgmr(run, SUN_PREC_LEFT, run_matrix(run, STORAGE_DENSE));
    Preconditioner* preconditioner = preconditioner_attach(run, true);
    CHECK_OK(CALL(run, SetJacTimes, NULL, jtimes));
    check_calls(run, way, true);
    if (way != WAY_ARKODE)
    {
      way_attach_spgmr(run, SUN_PREC_RIGHT, run_matrix(run, STORAGE_DENSE));
      check_calls(run, way, true);
      CHECK_AT_LEAST(COUNTER(run, PrecSolves), 1);
    }
    way_attach_spgmr(run, SUN_PREC_NONE, NULL);
    preconditioner->setups = 0;
    check_calls(run, way, false);
    CHECK_EQUAL(preconditioner->setups, 0);
  }
}

TEST_MAIN(TEST(another_kind_of_matrix_drops_the_callback), TEST(a_narrower_band_drops_it),
          TEST(a_sparse_matrix_asks_for_its_own_jacobian), TEST(the_same_kind_keeps_it),
          TEST(a_callback_may_come_before_its_solver),
          TEST(a_solver_that_takes_no_preconditioner_drops_it),
          TEST(products_and_preconditioner_go_with_their_matrix))
