/* HBVM(k,s) has order 2s, whatever k, and with time in the equations too. */

#include "run.h"
#include <complex.h>

static sunrealtype error_at(Run* run, sunrealtype tend)
{
  run_steps_to(run, tend);
  return run_error(run);
}

static void oscillator_shows_order_2s(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= 4; s++)
    {
      for (int k = s; k <= 2 * s; k += s)
      {
        check_label("%s (%d,%d)", form_names[form], k, s);
        sunrealtype errors[2];
        for (int i = 0; i < 2; i++)
        {
          Run* run = run_fixed(problem_oscillator(), form, k, s, i == 0 ? 0.5 : 0.25);
          run_steps_to(run, 10);
          errors[i] = hypot(NV_Ith_S(run->y, 0) - cos(10), NV_Ith_S(run->y, 1) + sin(10));
        }
        CHECK_NEAR(log2(errors[0] / errors[1]), 2 * s, 0.1);
      }
    }
  }
}

static void kepler_shows_order_2s(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= 4; s++)
    {
      check_label("%s, s = %d", form_names[form], s);
      const sunrealtype h = s == 1 ? 0.01 : 0.125;
      const Problem kepler = problem_kepler(0.3);
      const sunrealtype coarse = error_at(run_fixed(kepler, form, 3 * s, s, h), 5);
      const sunrealtype fine = error_at(run_fixed(kepler, form, 3 * s, s, h / 2), 5);
      CHECK_NEAR(log2(coarse / fine), 2 * s, 0.2);
    }
  }
}

/* The angle by which the (s,s) Pade approximant of exp turns in a step of size h. */
static sunrealtype pade_angle(int s, sunrealtype h)
{
  long double complex term = 1;
  long double complex sum = 1;
  for (int j = 1; j <= s; j++)
  {
    term *= I * h * (s - j + 1) / (j * (2.0L * s - j + 1));
    sum += term;
  }
  return (sunrealtype)(2 * cargl(sum));
}

/* At h = 2s the approximants of neighbouring s differ in the first digits. */
static void a_linear_step_is_pade_for_every_s(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= HBVM_MAX_S; s++)
    {
      const int ks[] = {s, s + 1, 2 * s + 3, HBVM_MAX_K};
      for (int i = 0; i < COUNT(ks); i++)
      {
        check_label("%s (%d,%d)", form_names[form], ks[i], s);
        Run* run = run_fixed(problem_oscillator(), form, ks[i], s, 2 * s);
        run_attach(run, SOLVER_DENSE);
        CHECK_OK(run_step(run));
        const sunrealtype angle = pade_angle(s, 2 * s);
        /* Separable blending magnifies rounding errors, to 5e-12 here at s = 16. */
        const sunrealtype round_off = form == FORM_SEPARABLE && s > 12 ? 2e-11 : 1e-12;
        CHECK_AT_MOST(vector_distance(run->y, VECTOR(cos(angle), -sin(angle))),
                      round_off);
      }
    }
  }
}

/* The quadrature is at round-off from k = 12, and the step no longer depends on k. */
static void every_k_takes_the_same_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* first = run_fixed(problem_kepler(0.6), form, 12, 3, 0.05);
    run_steps(first, 10);
    for (int k = 13; k <= HBVM_MAX_K; k++)
    {
      check_label("%s, k = %d", form_names[form], k);
      Run* run = run_fixed(problem_kepler(0.6), form, k, 3, 0.05);
      CHECK_AT_MOST(run_steps(run, 10), 1e-14);
      CHECK_AT_MOST(vector_distance(run->y, first->y), 1e-14);
    }
  }
}

static void high_orders_reach_round_off(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 8; s <= HBVM_MAX_S; s++)
    {
      check_label("%s, s = %d", form_names[form], s);
      Run* run = run_fixed(problem_kepler(0.6), form, 2 * s, s, TWO_PI / 80);
      CHECK_AT_MOST(run_steps(run, 160), 2e-14);
      CHECK_AT_MOST(run_error(run), 1e-12);
    }
  }
}

static int drive(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, cos(2 * t));
  return 0;
}

/* q'' + q = cos 2t, from rest at 0. */
static sunrealtype driven_q(sunrealtype t) { return (cos(t) - cos(2 * t)) / 3; }
static sunrealtype driven_p(sunrealtype t) { return (2 * sin(2 * t) - sin(t)) / 3; }

static sunrealtype driven_error(Run* run, sunrealtype t0, sunrealtype tend)
{
  run->hook = drive;
  run_reset(run, t0, VECTOR(driven_q(t0), driven_p(t0)));
  CHECK_OK(run_to(run, tend));
  return vector_distance(run->y, VECTOR(driven_q(tend), driven_p(tend)));
}

static void a_driven_oscillator_keeps_the_order(void)
{
  const Problem osc = problem_oscillator();
  FOR_EACH_SCHEME(scheme, form)
  {
    CHECK_NEAR(driven_error(run_use(run_fixed(osc, form, 4, 2, 0.1), scheme), 0, 10),
               1.2e-6, 1e-7);
    CHECK_NEAR(driven_error(run_use(run_fixed(osc, form, 4, 2, 0.05), scheme), 0, 10),
               7.6e-8, 5e-9);
  }
}

static void time_reaches_side_steps_and_backward_and_adaptive_runs(void)
{
  const Problem osc = problem_oscillator();
  FOR_EACH_FORM(form)
  {
    CHECK_AT_MOST(driven_error(run_fixed(osc, form, 8, 4, 0.1), 3, 7.77), 1e-12);
    CHECK_AT_MOST(driven_error(run_fixed(osc, form, 8, 4, -0.1), 3, -1.77), 1e-12);
    CHECK_AT_MOST(driven_error(run_adaptive(osc, form, 1e-10), 0, 10), 1e-8);
  }
}

TEST_MAIN(TEST(oscillator_shows_order_2s), TEST(kepler_shows_order_2s),
          TEST(a_linear_step_is_pade_for_every_s), TEST(every_k_takes_the_same_steps),
          TEST(high_orders_reach_round_off), TEST(a_driven_oscillator_keeps_the_order),
          TEST(time_reaches_side_steps_and_backward_and_adaptive_runs))
