/* Solvers that are not direct: what they are asked for, and what they are given. */

#include "own_solver.h"

static void a_solver_gets_a_zero_guess_and_a_tolerance_that_it_can_meet(void)
{
  const SUNLinearSolver_Type types[] = {SUNLINEARSOLVER_MATRIX_EMBEDDED,
                                        SUNLINEARSOLVER_MATRIX_ITERATIVE,
                                        SUNLINEARSOLVER_ITERATIVE};
  const int habits[] = {0, TESTS_LATE, SILENT_EXIT, TESTS_LATE + SPOILS_B, MULTIPLIES};
  FOR_EACH_WAY(way)
  {
    for (int i = 0; i < COUNT(types) * COUNT(habits); i++)
    {
      const SUNLinearSolver_Type type = types[i % COUNT(types)];
      Run* run = way_start(way);
      SUNMatrix A = type == SUNLINEARSOLVER_MATRIX_ITERATIVE
                        ? run_matrix(run, STORAGE_DENSE)
                        : NULL;
      const OwnSolver* solver = own_attach(run, type, habits[i / COUNT(types)], A);
      if (type == SUNLINEARSOLVER_ITERATIVE) { preconditioner_attach(run, false); }
      way_check(run, way, 2);
      CHECK_EQUAL(COUNTER(run, LinConvFails), 0);
      CHECK_EQUAL(COUNTER(run, LinIters), solver->iterations);
      CHECK_AT_LEAST(solver->initializations, 1);
      CHECK_EQUAL(COUNTER(run, LinSolvSetups), solver->setups);
    }
  }
}

static void a_direct_solver_gets_a_zero_guess_and_products(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    own_attach(run, SUNLINEARSOLVER_DIRECT, MULTIPLIES, run_matrix(run, STORAGE_DENSE));
    way_check(run, way, 1.3);
    CHECK_AT_LEAST(COUNTER(run, JtimesEvals), 1);
  }
}

/* ARKODE's accuracy is that of the tolerances, so only HBVMStep has these to fear. */
static void a_zero_for_a_small_right_hand_side_is_not_convergence(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    for (int i = 0; i < 3; i++)
    {
      Run* run = way_start(way);
      if (i == 0)
      {
        own_attach(run, SUNLINEARSOLVER_DIRECT, HAS_FLOOR,
                   run_matrix(run, STORAGE_DENSE));
      }
      else
      {
        own_attach(run, SUNLINEARSOLVER_MATRIX_EMBEDDED, i == 1 ? HAS_FLOOR : WEAK_NORM,
                   NULL);
      }
      way_check(run, way, 2);
      CHECK_AT_MOST(run_energy_error(run), 1e-13);
    }
  }
}

static void a_solver_that_solves_nothing_is_an_error(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    for (int direct = 0; direct <= 1; direct++)
    {
      Run* run = way_start(way);
      own_attach(run, direct ? SUNLINEARSOLVER_DIRECT : SUNLINEARSOLVER_MATRIX_EMBEDDED,
                 DOES_NOTHING, direct ? run_matrix(run, STORAGE_DENSE) : NULL);
      CHECK_ERROR(way_evolve(run), ARK_CONV_FAILURE, "linear solver");
      CHECK_EQUAL(run->t, 0);
    }
  }
}

static void any_linear_tolerance_gives_the_same_steps(void)
{
  const sunrealtype factors[] = {1e-30, 1, 10, 1e6};
  FOR_EACH_WAY(way)
  {
    for (int i = 0; i < COUNT(factors); i++)
    {
      Run* run = way_start(way);
      way_attach_spgmr(run, SUN_PREC_NONE, NULL);
      CHECK_OK(CALL(run, SetEpsLin, factors[i]));
      if (way != WAY_ARKODE || factors[i] == 1) { way_check(run, way, 3); }
    }
  }
}

static int write_sigma(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                       sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma,
                       void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  CHECK(A == ((Run*)run)->A);
  *jcur = SUNTRUE;
  fill_sigma(run, x, gamma, A);
  return 0;
}

/* ARKODE zeroes the matrix only for a direct solver. */
static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  SUNMatZero(J);
  return problem_jacobian_fn(((Run*)run)->form)(t, x, fx, J, run, tmp1, tmp2, tmp3);
}

static void a_preconditioner_finds_sigma_in_the_matrix(void)
{
  enum
  {
    QUOTIENTS = STORAGE_CSR + 1,
    LINSYS
  };
  FOR_EACH_WAY(way)
  {
    for (int source = STORAGE_DENSE; source <= LINSYS; source++)
    {
      Run* run = way_start(way);
      run->problem.store_diagonal = true; /* for SUNDIALS' sparse ScaleAddI */
      way_attach_spgmr(
          run, SUN_PREC_LEFT,
          run_matrix(run, source < QUOTIENTS ? (ProblemStorage)source : STORAGE_DENSE));
      const Preconditioner* preconditioner = preconditioner_attach(run, true);
      if (source < QUOTIENTS) { CHECK_OK(CALL(run, SetJacFn, jacobian)); }
      if (source == LINSYS) { CHECK_OK(CALL(run, SetLinSysFn, write_sigma)); }
      way_check(run, way, 2);
      CHECK_BETWEEN(COUNTER(run, JacEvals), 1, preconditioner->setups);
      CHECK_EQUAL(COUNTER(run, LinSolvSetups), preconditioner->setups);
    }
  }
}

/* Sets the entries that the matrix stores, and no index. */
static int write_values(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                        N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  SUNMatrix dense = jacobian_at(run, x, STORAGE_DENSE);
  for (sunindextype j = 0; j < SM_NP_S(J); j++)
  {
    for (sunindextype e = SM_INDEXPTRS_S(J)[j]; e < SM_INDEXPTRS_S(J)[j + 1]; e++)
    {
      SM_DATA_S(J)[e] = SM_ELEMENT_D(dense, SM_INDEXVALS_S(J)[e], j);
    }
  }
  return 0;
}

static void a_jacobian_may_rely_on_the_pattern_of_the_matrix(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    run->problem.store_diagonal = true;
    own_attach(run, SUNLINEARSOLVER_MATRIX_ITERATIVE, 0,
               jacobian_at(run, run->y, STORAGE_CSC));
    CHECK_OK(CALL(run, SetJacFn, write_values));
    way_check(run, way, 2);
  }
}

static void outputs_leave_a_run_with_a_matrix_alone(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    for (int frequency = -1; frequency <= 0; frequency++)
    {
      Run* runs[2];
      for (int busy = 0; busy <= 1; busy++)
      {
        Run* run = runs[busy] = way_start(way);
        way_attach_spgmr(run, SUN_PREC_RIGHT, run_matrix(run, STORAGE_DENSE));
        preconditioner_attach(run, true);
        CHECK_OK(HBVMStepSetLSetupFrequency(run->mem, frequency));
        for (int i = 1; busy && i < 13; i++) { CHECK_OK(run_to(run, 0.7 * i)); }
        CHECK_OK(run_to(run, 12));
      }
      CHECK_EQUAL(RUN_REAL(runs[0], CurrentTime), RUN_REAL(runs[1], CurrentTime));
      CHECK_AT_MOST(vector_distance(runs[0]->y, runs[1]->y), 1e-14);
    }
  }
}

static int zero_block(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                      N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  return SUNMatZero(J);
}

static void the_matrix_may_be_one_block(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    way_attach_spgmr(run, SUN_PREC_LEFT, dense_matrix(2));
    preconditioner_attach(run, false);
    CHECK_OK(CALL(run, SetJacFn, zero_block));
    if (!way_is_plain(run))
    {
      CHECK_REFUSED(way_evolve(run), "HBVMStepSetLinSysFn");
      continue;
    }
    way_check(run, way, 2);
    CHECK_EQUAL(SM_ELEMENT_D(run->A, 1, 1), 1);
  }
}

static void a_matrix_that_nothing_fills_is_ignored(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    for (int sparse = 0; sparse <= 1; sparse++)
    {
      Run* run = way_start(way);
      way_attach_spgmr(run, SUN_PREC_NONE,
                       sparse ? run_matrix(run, STORAGE_CSC) : dense_matrix(2));
      way_check(run, way, 2);
      CHECK_EQUAL(COUNTER(run, JacEvals), 0);
    }
  }
}

TEST_MAIN(TEST(a_solver_gets_a_zero_guess_and_a_tolerance_that_it_can_meet),
          TEST(a_direct_solver_gets_a_zero_guess_and_products),
          TEST(a_zero_for_a_small_right_hand_side_is_not_convergence),
          TEST(a_solver_that_solves_nothing_is_an_error),
          TEST(any_linear_tolerance_gives_the_same_steps),
          TEST(a_preconditioner_finds_sigma_in_the_matrix),
          TEST(a_jacobian_may_rely_on_the_pattern_of_the_matrix),
          TEST(outputs_leave_a_run_with_a_matrix_alone),
          TEST(the_matrix_may_be_one_block), TEST(a_matrix_that_nothing_fills_is_ignored))
