/* When the linear callbacks are called, and what the getters then say. */

#include "own_solver.h"

#if ARKODE_SHOWS_JACOBIAN
#define JACOBIAN_GETTER(run, name) FUNCTION(run, name)
#else
#define JACOBIAN_GETTER(run, name) HBVMStep##name
#endif

/* What the callbacks below have seen. */
static struct
{
  long jacobians, steps, jtsetups, products, other_calls;
  sunrealtype t, gamma;
} seen;

static Run* start(Way way)
{
  seen.jacobians = seen.jtsetups = seen.products = seen.other_calls = 0;
  return way_start(way);
}

static void note(Run* run, sunrealtype t)
{
  seen.jacobians++;
  seen.steps = COUNTER(run, Steps);
  seen.t = t;
  CHECK_OK(CALL(run, GetCurrentGamma, &seen.gamma));
  CHECK(seen.gamma > 0);
}

static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  note(run, t);
  return problem_jacobian_fn(((Run*)run)->form)(t, x, fx, J, run, tmp1, tmp2, tmp3);
}

static int linsys(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                  sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma, void* run,
                  N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  *jcur = !jok;
  if (!jok)
  {
    note(run, t);
    CHECK_EQUAL(gamma, seen.gamma);
  }
  fill_sigma(run, x, gamma, A);
  return 0;
}

static int jtsetup(sunrealtype t, N_Vector x, N_Vector fx, void* run)
{
  seen.jtsetups++;
  seen.t = t;
  return 0;
}

static int jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                  void* run, N_Vector tmp)
{
  seen.products++;
  CHECK_EQUAL(t, seen.t);
  return SUNMatMatvec(jacobian_at(run, x, STORAGE_DENSE), v, Jv);
}

static int other_function(sunrealtype t, N_Vector x, N_Vector out, void* run)
{
  seen.other_calls++;
  return (way_is_plain(run) ? problem_rhs : run_callback)(t, x, out, run);
}

static Run* start_dense(Way way)
{
  Run* run = start(way);
  way_attach_direct(run, run_matrix(run, STORAGE_DENSE));
  CHECK_OK(CALL(run, SetJacFn, jacobian));
  return run;
}

/* Steps short enough that no solve fails, and no Jacobian grows stale. */
static void take_steps(Run* run, int count, sunrealtype h)
{
  CHECK_OK(CALL(run, SetFixedStep, h));
  for (int i = 0; i < count; i++)
  {
    CHECK_OK(CALL(run, Evolve, 100, run->y, &run->t, ARK_ONE_STEP));
  }
}

static void the_getters_tell_of_the_last_jacobian(void)
{
  FOR_EACH_WAY(way)
  {
    for (int own_sigma = 0; own_sigma <= 1; own_sigma++)
    {
      Run* run = start_dense(way);
      if (own_sigma) { CHECK_OK(CALL(run, SetLinSysFn, linsys)); }
      CHECK_OK(CALL(run, SetJacEvalFrequency, 2));
      CHECK_OK(way_evolve(run));
      CHECK_EQUAL(COUNTER(run, JacEvals), seen.jacobians);
      CHECK_AT_LEAST(COUNTER(run, LinSolvSetups), seen.jacobians);
      CHECK_EQUAL(get_count(FUNCTION(run, GetLastLinFlag), run->mem), ARKLS_SUCCESS);
      CHECK_EQUAL(COUNTER(run, LinIters) + COUNTER(run, LinConvFails) +
                      COUNTER(run, PrecEvals) + COUNTER(run, PrecSolves) +
                      COUNTER(run, JtimesEvals),
                  0);
      if (way == WAY_ARKODE && !ARKODE_SHOWS_JACOBIAN) { continue; }
      CHECK_EQUAL(get_count(JACOBIAN_GETTER(run, GetJacNumSteps), run->mem), seen.steps);
      CHECK_EQUAL(get_real(JACOBIAN_GETTER(run, GetJacTime), run->mem), seen.t);
      SUNMatrix J = NULL;
      CHECK_OK(JACOBIAN_GETTER(run, GetJac)(run->mem, &J));
      CHECK(own_sigma ? J == NULL : J != NULL && J != run->A);
    }
  }
}

static void each_setter_replaces_or_restores_the_other(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start_dense(way);
    CHECK_OK(CALL(run, SetLinSysFn, linsys));
    CHECK_OK(CALL(run, SetLinSysFn, NULL));
    take_steps(run, 1, 0.01);
    CHECK_EQUAL(seen.jacobians, 1);
    way_restart(run);
    CHECK_OK(CALL(run, SetLinSysFn, linsys));
    CHECK_OK(CALL(run, SetJacFn, NULL));
    take_steps(run, 1, 0.01);
    CHECK_EQUAL(seen.jacobians, 1);
    CHECK_EQUAL(COUNTER(run, JacEvals), 1);
    CHECK_EQUAL(COUNTER(run, LinRhsEvals), run_solver_size(run) + (way != WAY_ARKODE));
  }
}

static void the_frequencies_count_steps(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start_dense(way);
    CHECK_OK(CALL(run, SetLSetupFrequency, 5));
    CHECK_OK(CALL(run, SetJacEvalFrequency, 10));
    take_steps(run, 20, 1e-3);
    CHECK_EQUAL(COUNTER(run, LinSolvSetups), 4);
    CHECK_EQUAL(seen.jacobians, 2);
  }
}

static void a_negative_frequency_sets_up_for_every_solve(void)
{
  FOR_EACH_WAY(way)
  {
    for (int krylov = 0; krylov <= 1; krylov++)
    {
      Run* run = start_dense(way);
      if (krylov)
      {
        way_attach_spgmr(run, SUN_PREC_LEFT, NULL);
        preconditioner_attach(run, false);
      }
      CHECK_OK(CALL(run, SetLSetupFrequency, -1));
      take_steps(run, 10, 1e-3);
      /* ARKODE's method has several stages to solve for. */
      const long setups = COUNTER(run, LinSolvSetups);
      CHECK_BETWEEN(setups, 10, way == WAY_ARKODE ? 100 : 10);
      /* It also evaluates the Jacobian again at each of them but the first. */
      CHECK_BETWEEN(COUNTER(run, JacEvals) + COUNTER(run, PrecEvals), 1,
                    way == WAY_ARKODE ? setups : 2);
      CHECK_OK(CALL(run, SetLSetupFrequency, 0));
      take_steps(run, 5, 1e-3);
      CHECK_EQUAL(COUNTER(run, LinSolvSetups), setups);
    }
  }
}

static void a_change_in_gamma_calls_for_a_set_up(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start_dense(way);
    CHECK_OK(CALL(run, SetDeltaGammaMax, 0.1));
    take_steps(run, 2, 1e-3);
    take_steps(run, 2, 1.02e-3);
    CHECK_EQUAL(COUNTER(run, LinSolvSetups), 1);
    take_steps(run, 2, 1.15e-3);
    CHECK_EQUAL(COUNTER(run, LinSolvSetups), 2);
  }
}

static void a_linear_problem_keeps_its_jacobian(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start_dense(way);
    CHECK_OK(CALL(run, SetLinear, 0));
    take_steps(run, 60, 1e-3);
    CHECK_EQUAL(seen.jacobians, 1);
    CHECK_OK(CALL(run, SetLinear, 1));
    take_steps(run, 10, 1e-3);
    CHECK_AT_LEAST(COUNTER(run, LinSolvSetups), 11);
    const long before = seen.jacobians;
    CHECK_OK(FUNCTION(run, SetNonlinear)(run->mem));
    take_steps(run, 100, 1e-3);
    CHECK_BETWEEN(seen.jacobians - before, 1, 2);
  }
}

static void products_and_preconditioner_are_counted(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start(way);
    way_attach_spgmr(run, SUN_PREC_LEFT, NULL);
    const Preconditioner* preconditioner = preconditioner_attach(run, false);
    CHECK_OK(CALL(run, SetJacTimes, jtsetup, jtimes));
    way_check(run, way, 2);
    CHECK_EQUAL(COUNTER(run, JTSetupEvals), seen.jtsetups);
    CHECK_EQUAL(COUNTER(run, JtimesEvals), seen.products);
    CHECK_EQUAL(COUNTER(run, PrecSolves), preconditioner->solves);
    CHECK_EQUAL(COUNTER(run, LinSolvSetups), preconditioner->setups);
    /* It never writes jcur, which comes set to the opposite of jok. */
    CHECK_EQUAL(COUNTER(run, PrecEvals), preconditioner->fresh_setups);
    CHECK_EQUAL(COUNTER(run, JacEvals), 0);
  }
}

static void quotients_use_the_other_function_and_no_set_up(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = start(way);
    way_attach_spgmr(run, SUN_PREC_NONE, NULL);
    CHECK_OK(CALL(run, SetJacTimesRhsFn, other_function));
    way_check(run, way, 2);
    CHECK_BETWEEN(seen.other_calls, COUNTER(run, LinIters), COUNTER(run, LinRhsEvals));
    CHECK_EQUAL(COUNTER(run, LinSolvSetups), 0);
    if (way == WAY_ARKODE && !ARKODE_SHOWS_JACOBIAN) { continue; }
    CHECK_EQUAL(get_count(JACOBIAN_GETTER(run, GetJacNumSteps), run->mem), 0);
  }
}

TEST_MAIN(TEST(the_getters_tell_of_the_last_jacobian),
          TEST(each_setter_replaces_or_restores_the_other),
          TEST(the_frequencies_count_steps),
          TEST(a_negative_frequency_sets_up_for_every_solve),
          TEST(a_change_in_gamma_calls_for_a_set_up),
          TEST(a_linear_problem_keeps_its_jacobian),
          TEST(products_and_preconditioner_are_counted),
          TEST(quotients_use_the_other_function_and_no_set_up))
