/* What adaptive steps cost, in calls of f, steps and factorizations. */

#include "run.h"

static bool reaches(Run* run, sunrealtype error)
{
  return run_to(run, 10 * TWO_PI) == ARK_SUCCESS && run_error(run) <= error;
}

/* The calls of f at the loosest tolerance that reaches the error. */
static double adaptive_cost(Problem kepler, ProblemForm form, sunrealtype error)
{
  for (int i = 0; i <= 72; i++)
  {
    Run* run = run_adaptive(kepler, form, 1e-6 * pow(10, -i / 8.0));
    if (reaches(run, error)) { return (double)run->calls; }
  }
  return NAN;
}

/* The same at the largest fixed step, searched downwards from h by the given ratio. */
static double fixed_cost(Problem kepler, ProblemForm form, sunrealtype error,
                         sunrealtype h, sunrealtype ratio)
{
  for (int i = 0; i < 100; i++)
  {
    Run* run = run_fixed(kepler, form, 8, 4, h / pow(ratio, i));
    if (reaches(run, error)) { return i > 0 ? (double)run->calls : NAN; }
  }
  return NAN;
}

static void no_more_than_the_best_fixed_step(void)
{
  const Problem kepler = problem_kepler(0.6);
  FOR_EACH_FORM(form)
  {
    CHECK_AT_MOST(adaptive_cost(kepler, form, 1e-9),
                  fixed_cost(kepler, form, 1e-9, 0.1, 1.02));
  }
}

static void a_tenth_of_it_on_an_eccentric_orbit(void)
{
  const Problem kepler = problem_kepler(0.99);
  const sunrealtype ratio = 1.3;
  FOR_EACH_FORM(form)
  {
    if (form != FORM_GENERAL && form != FORM_SEPARABLE) { continue; }
    const double best_fixed = fixed_cost(kepler, form, 1e-6, 2e-3, ratio) / ratio;
    CHECK_AT_MOST(10 * adaptive_cost(kepler, form, 1e-6), best_fixed);
  }
}

static void a_fine_lattice_takes_few_steps_and_fewer_factorizations(void)
{
  if (!solver_exists(SOLVER_CSC, HBVM_ITER_BLENDED)) { return; }
  Run* run = run_of_order_8(problem_breather(16384), FORM_SEPARABLE, 1e-8);
  run_attach(run, SOLVER_CSC);
  CHECK_AT_MOST(run_steps_to(run, 10), 1e-12);
  CHECK_AT_MOST(RUN_COUNT(run, Steps), 149);
  CHECK_BETWEEN(run_error(run), 3.5e-6, 4.5e-6);
  CHECK_AT_MOST(RUN_COUNT(run, LinSolvSetups), 0.5 * RUN_COUNT(run, Steps));
}

static double steps_to(Run* run, sunrealtype tend)
{
  CHECK_OK(run_to(run, tend));
  return (double)RUN_COUNT(run, Steps);
}

/* An estimate of order s would make the steps grow as tol^(-1/(s+1)). The tolerances
 * are tight enough that the error limits the steps, and not their cost. */
static void steps_follow_the_order_2s(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 2; s <= 5; s++)
    {
      check_label("%s, s = %d", form_names[form], s);
      double steps[2];
      for (int i = 0; i < 2; i++)
      {
        Run* run = run_adaptive(problem_kepler(0.3), form,
                                (s < 5 ? 1e-8 : 1e-9) * (i == 0 ? 1 : 1e-4));
        CHECK_OK(HBVMStepSetOrder(run->mem, 2 * s));
        steps[i] = steps_to(run, 5 * TWO_PI);
      }
      CHECK_BETWEEN(log(1e4) / log(steps[1] / steps[0]), 2 * s - 0.5, 2 * s + 3);
    }
  }
}

static void a_stiff_mode_without_energy_does_not_shrink_the_steps(void)
{
  const Oscillator soft = {1, 1, 1, 1, 0};
  const Oscillator stiff = {1, 1e10, 0, 1e-17, 1e-12};
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_DENSE) { continue; }
    Run* alone = run_use(run_adaptive(PROBLEM_BANK(soft), form, 1e-8), scheme);
    Run* run = run_use(run_adaptive(PROBLEM_BANK(soft, stiff), form, 1e-8), scheme);
    CHECK_AT_MOST(steps_to(run, 50), 1.2 * steps_to(alone, 50));
    CHECK_NEAR(NV_Ith_S(run->y, 0), NV_Ith_S(alone->y, 0), 1e-5);
  }
}

static void a_stiff_mode_with_energy_is_resolved(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run =
        run_adaptive(PROBLEM_BANK({1, 1, 0, 1, 0}, {1, 1e6, 0, 1e-3, 0}), form, 1e-9);
    run_attach(run, SOLVER_DENSE);
    CHECK_OK(HBVMStepSetInitStep(run->mem, 0.1));
    CHECK_OK(run_to(run, 0.3));
    CHECK_AT_MOST(run_error(run), 1e-8);
  }
}

static void refining_a_lattice_does_not_shrink_the_steps(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_CSC || form > FORM_SEPARABLE) { continue; }
    Run* coarse = run_use(run_adaptive(problem_breather(256), form, 1e-7), scheme);
    Run* fine = run_use(run_adaptive(problem_breather(2048), form, 1e-7), scheme);
    CHECK_AT_MOST(steps_to(fine, 5), 1.5 * steps_to(coarse, 5) + 2);
  }
}

static void factors_serve_many_steps(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_DENSE) { continue; }
    Run* run = run_use(run_adaptive(problem_chain(10), form, 1e-8), scheme);
    const double steps = steps_to(run, 200);
    CHECK_AT_MOST(RUN_COUNT(run, LinSolvSetups), steps / 3);
    CHECK_AT_MOST(RUN_COUNT(run, ErrTestFails), steps / 5);
  }
}

TEST_MAIN(TEST(no_more_than_the_best_fixed_step),
          TEST(a_tenth_of_it_on_an_eccentric_orbit),
          TEST(a_fine_lattice_takes_few_steps_and_fewer_factorizations),
          TEST(steps_follow_the_order_2s),
          TEST(a_stiff_mode_without_energy_does_not_shrink_the_steps),
          TEST(a_stiff_mode_with_energy_is_resolved),
          TEST(refining_a_lattice_does_not_shrink_the_steps),
          TEST(factors_serve_many_steps))
