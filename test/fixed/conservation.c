/* Long runs at a fixed step: what HBVM(k,s) conserves, and what Gauss does not. */

#include "run.h"

static void kepler_keeps_its_energy_and_its_error_grows_linearly(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_kepler(0.6), form, 9, 3, TWO_PI / 100);
    CHECK_AT_MOST(run_steps(run, 1000), 1e-13);
    const sunrealtype after_ten = run_error(run);
    CHECK_AT_MOST(run_steps(run, 9000), 1e-13);
    CHECK_BETWEEN(run_error(run) / after_ten, 9, 11);
    Run* gauss = run_fixed(problem_kepler(0.6), form, 3, 3, TWO_PI / 100);
    CHECK_BETWEEN(run_steps(gauss, 10000), 3e-8, 3e-7);
  }
}

static void gauss_keeps_angular_momentum(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_kepler(0.6), form, 3, 3, TWO_PI / 100);
    run_steps(run, 1000);
    const sunrealtype* y = NV_DATA_S(run->y);
    CHECK_NEAR(y[0] * y[3] - y[1] * y[2], 0.8, 1e-14);
  }
}

static void a_charge_in_a_magnetic_field(void)
{
  FOR_EACH_FORM(form)
  {
    if (form == FORM_SEPARABLE) { continue; }
    CHECK_AT_MOST(run_steps(run_fixed(problem_charge(), form, 4, 2, 0.1), 10000), 1e-13);
    CHECK_BETWEEN(run_steps(run_fixed(problem_charge(), form, 2, 2, 0.1), 10000), 1e-8,
                  1e-7);
  }
}

static void stiff_springs_far_from_resolved(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_DENSE) { continue; }
    Run* run = run_use(run_fixed(problem_fpu(), form, 4, 2, 0.05), scheme);
    CHECK_NEAR(run->H0, 2.000003, 1e-9);
    CHECK_AT_MOST(run_steps(run, 2000), 1e-10);
    Run* gauss = run_use(run_fixed(problem_fpu(), form, 2, 2, 0.05), scheme);
    CHECK_BETWEEN(run_steps(gauss, 2000), 1e-6, 1e-4);
  }
}

static void the_way_back_ends_at_the_start(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_fixed(problem_kepler(0.6), form, 9, 3, TWO_PI / 100), scheme);
    N_Vector y0 = vector_copy(run->y);
    CHECK_AT_MOST(run_steps(run, 1000), 1e-13);
    CHECK_OK(HBVMStepSetFixedStep(run->mem, -TWO_PI / 100));
    CHECK_AT_MOST(run_steps(run, 1000), 1e-13);
    CHECK_NEAR(run->t, 0, 1e-14);
    CHECK_AT_MOST(vector_distance(run->y, y0), 1e-10);
  }
}

static void the_outer_planets_reach_their_published_places(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_solar(), form, 8, 8, PROBLEM_SOLAR_END / 1000);
    CHECK_OK(run_to(run, PROBLEM_SOLAR_END));
    CHECK_EQUAL(RUN_COUNT(run, Steps), 1000);
    CHECK_AT_MOST(array_distance(18, NV_DATA_S(run->y), problem_solar_positions), 1e-8);
  }
}

/* Each step adds far less than the last digit of q, and little to that of t. */
static void sums_are_compensated(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(PROBLEM_BANK({1, 0, 0, 1, 1e-17}), form, 2, 1, 0.1);
    run_reset(run, 1e6, run->y);
    run_steps(run, 100000);
    CHECK_NEAR(run->t, 1e6 + 1e4, 2e-10);
    CHECK_NEAR(NV_Ith_S(run->y, 0), 1 + 1e-13L, 3e-16);
  }
}

/* A drift of 1e-18 a step would fail this; a random walk of 1e-16 a step would not. */
static void round_off_does_not_drift(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 5, 3, 0.3);
    CHECK_OK(run_to(run, 0.3 * 200000));
    CHECK_AT_MOST(run_energy_error(run), 1.5e-13);
  }
}

TEST_MAIN(TEST(kepler_keeps_its_energy_and_its_error_grows_linearly),
          TEST(gauss_keeps_angular_momentum), TEST(a_charge_in_a_magnetic_field),
          TEST(stiff_springs_far_from_resolved), TEST(the_way_back_ends_at_the_start),
          TEST(the_outer_planets_reach_their_published_places),
          TEST(sums_are_compensated), TEST(round_off_does_not_drift))
