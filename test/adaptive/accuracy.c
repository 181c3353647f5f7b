/* Tolerances govern the error of the solution, and never that of the energy. */

#include "run.h"

static void an_eccentric_orbit_keeps_its_energy(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(problem_kepler(0.99), form, 1e-10);
    CHECK_OK(HBVMStepSetMethod(run->mem, 12, 3));
    CHECK_AT_MOST(run_steps_to(run, 100 * TWO_PI), 1e-11);
  }
}

static sunrealtype kepler_error(ProblemForm form, sunrealtype tol)
{
  Run* run = run_adaptive(problem_kepler(0.6), form, tol);
  CHECK_OK(run_to(run, 10 * TWO_PI));
  return run_error(run);
}

static sunrealtype solar_error(ProblemForm form, sunrealtype tol)
{
  Run* run = run_adaptive(problem_solar(), form, tol);
  CHECK_OK(run_to(run, PROBLEM_SOLAR_END));
  return array_distance(18, NV_DATA_S(run->y), problem_solar_positions);
}

static void check_error_falls(sunrealtype (*error_at)(ProblemForm form, sunrealtype tol))
{
  FOR_EACH_FORM(form)
  {
    sunrealtype previous = INFINITY;
    for (int digits = 4; digits <= 12; digits += 2)
    {
      check_label("%s, tolerances 1e-%d", form_names[form], digits);
      const sunrealtype error = error_at(form, pow(10, -digits));
      CHECK_AT_MOST(error, previous / 3);
      previous = error;
    }
    CHECK_AT_MOST(previous, 1e-6);
  }
}

static void keplers_error_falls_with_the_tolerance(void)
{
  check_error_falls(kepler_error);
}
static void the_planets_error_falls_with_the_tolerance(void)
{
  check_error_falls(solar_error);
}

/* The largest error of one step, in units of the tolerance. */
static sunrealtype worst_local_error(Run* run, sunrealtype tend)
{
  Run* exact = run_fixed(run->problem, FORM_GENERAL, 24, 12, 1);
  N_Vector weights = vector_copy(run->y);
  sunrealtype worst = 0;
  while (run->t < tend)
  {
    run_reset(exact, run->t, run->y);
    CHECK_OK(HBVMStepGetErrWeights(run->mem, weights));
    if (!CHECK_OK(run_step(run))) { return NAN; }
    CHECK_OK(HBVMStepSetFixedStep(exact->mem, RUN_REAL(run, LastStep) / 4));
    run_steps(exact, 4);
    N_VLinearSum(1, exact->y, -1, run->y, exact->y);
    worst = larger(worst, N_VWrmsNorm(exact->y, weights));
  }
  return worst;
}

/* No step is far too long, and the steps are at least half of what the tolerance allows.
 */
static void local_errors_are_near_the_tolerance(void)
{
  const int degrees[] = {1, 2, 3, 4, 6, 8};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(degrees); i++)
    {
      const int s = degrees[i];
      check_label("%s, s = %d", form_names[form], s);
      Run* run = run_adaptive(problem_kepler(0.6), form, s == 1 ? 1e-5 : 1e-9);
      CHECK_OK(HBVMStepSetOrder(run->mem, 2 * s));
      CHECK_BETWEEN(worst_local_error(run, TWO_PI), pow(0.5, 2 * s + 1), 10);
    }
  }
}

static void gauss_has_an_error_estimate_too(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= 4; s++)
    {
      check_label("%s, s = %d", form_names[form], s);
      Run* run = run_adaptive(problem_kepler(0.6), form, s == 1 ? 1e-5 : 1e-9);
      CHECK_OK(HBVMStepSetMethod(run->mem, s, s));
      CHECK_BETWEEN(worst_local_error(run, TWO_PI), 1e-2, 10);
    }
  }
}

static void the_default_tolerances_keep_a_polynomial_energy(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    const Problem problem = form == FORM_SEPARABLE ? problem_chain(4) : problem_charge();
    CHECK_AT_MOST(run_steps_to(run_use(run_create(problem, form), scheme), 100), 1e-13);
  }
}

static void every_s_adapts(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 2; s <= HBVM_MAX_S; s++)
    {
      check_label("%s, s = %d", form_names[form], s);
      Run* run = run_adaptive(problem_kepler(0.6), form, 1e-10);
      CHECK_OK(HBVMStepSetOrder(run->mem, 2 * s));
      CHECK_OK(run_to(run, s % 2 ? 10 : -10));
      CHECK_AT_MOST(run_error(run), 1e-7);
    }
  }
}

static int pulse(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, t > 1 && t < 3 ? 1 : 0);
  return 0;
}

static void steps_close_in_on_a_jump_in_the_force(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(problem_oscillator(), form, 1e-8);
    run->hook = pulse;
    CHECK_OK(run_to(run, 5));
    CHECK_NEAR(NV_Ith_S(run->y, 0), cos(5) + cos(2) - cos(4), 1e-5);
  }
}

TEST_MAIN(TEST(an_eccentric_orbit_keeps_its_energy),
          TEST(keplers_error_falls_with_the_tolerance),
          TEST(the_planets_error_falls_with_the_tolerance),
          TEST(local_errors_are_near_the_tolerance),
          TEST(gauss_has_an_error_estimate_too),
          TEST(the_default_tolerances_keep_a_polynomial_energy), TEST(every_s_adapts),
          TEST(steps_close_in_on_a_jump_in_the_force))
