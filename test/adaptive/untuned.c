/* What a run costs when only its tolerances are set. */

#include "run.h"

static sunrealtype cluster_error(const Run* run)
{
  static sunrealtype reference[192];
  if (reference[0] == 0)
  {
    Run* fine = run_fixed(run->problem, FORM_SEPARABLE, 12, 8, 2.0 / 80);
    run_steps_to(fine, 2);
    for (int i = 0; i < 192; i++) { reference[i] = NV_Ith_S(fine->y, i); }
  }
  return array_distance(192, NV_DATA_S(run->y), reference);
}

static sunrealtype solar_error(const Run* run)
{
  return array_distance(18, NV_DATA_S(run->y), problem_solar_positions);
}

/* The calls at the loosest tolerance that reaches the error, as the next one does too. */
static void errors_are_reached_within_so_many_calls(void)
{
  const struct
  {
    Problem problem;
    ProblemForm form;
    sunrealtype tend, (*error)(const Run*run), target, calls;
  } cases[] = {
      {problem_kepler(0.6), FORM_SEPARABLE, 100 * TWO_PI, run_error, 1e-9, 95000},
      {problem_kepler(0.6), FORM_SEPARABLE, 100 * TWO_PI, run_error, 1e-4, 75000},
      {problem_kepler(0.6), FORM_GENERAL, 100 * TWO_PI, run_error, 1e-9, 170000},
      {problem_solar(), FORM_SEPARABLE, PROBLEM_SOLAR_END, solar_error, 1e-8, 60000},
      {problem_cluster(), FORM_SEPARABLE, 2, cluster_error, 1e-8, 1400}};
  for (int i = 0; i < COUNT(cases); i++)
  {
    check_label("%s, %s, %g", cases[i].problem.name, form_names[cases[i].form],
                cases[i].target);
    sunrealtype calls = NAN;
    for (int rung = 0, reached = 0; rung < 16 && reached < 2; rung++)
    {
      Run* run = run_adaptive(cases[i].problem, cases[i].form,
                              30 * cases[i].target * pow(10, -rung / 3.0));
      CHECK_AT_MOST(run_steps_to(run, cases[i].tend), 1e-12);
      reached = cases[i].error(run) <= cases[i].target ? reached + 1 : 0;
      if (reached < 2) { calls = reached ? (sunrealtype)run->calls : NAN; }
    }
    CHECK_AT_MOST(calls, cases[i].calls);
  }
}

static void string_force(const Problem* problem, const sunrealtype* u, sunrealtype* f)
{
  const sunindextype m = problem->m;
  for (sunindextype i = 0; i < m; i++)
  {
    f[i] = (sunrealtype)((m + 1) * (m + 1)) *
           ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i + 1 < m ? u[i + 1] : 0));
  }
}

static void string_start(const Problem* problem, sunrealtype* y)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const sunrealtype x = (sunrealtype)(i + 1) / (sunrealtype)(problem->m + 1) - 0.5;
    y[i] = exp(-100 * x * x);
    y[problem->m + i] = 0;
  }
}

static long double string_energy(const Problem* problem, const sunrealtype* y)
{
  const sunindextype m = problem->m;
  long double sum = problem_kinetic_energy(problem, y);
  for (sunindextype i = 0; i <= m; i++)
  {
    const long double d = (long double)(i < m ? y[i] : 0) - (i > 0 ? y[i - 1] : 0);
    sum += (long double)((m + 1) * (m + 1)) * d * d / 2;
  }
  return sum;
}

static void check_looser_is_no_dearer(Problem problem, ProblemForm form, int s,
                                      sunrealtype tend)
{
  double tightest = INFINITY;
  for (int digits = 10; digits >= 2; digits -= 2)
  {
    check_label("%s, m = %d, 1e-%d", form_names[form], (int)problem.m, digits);
    Run* run = run_create(problem, form);
    CHECK_OK(
        HBVMStepSStolerances(run->mem, pow(10, -digits), fmin(1e-9, pow(10, -digits))));
    if (s > 0) { CHECK_OK(HBVMStepSetMethod(run->mem, 2 * s, s)); }
    CHECK_OK(run_to(run, tend));
    CHECK_AT_MOST(run->calls, 1.1 * tightest);
    if (digits == 10) { tightest = (double)run->calls; }
  }
}

static void a_looser_tolerance_costs_no_more(void)
{
  FOR_EACH_FORM(form)
  {
    check_looser_is_no_dearer(problem_of(100, string_start, string_energy, string_force),
                              form, 0, 2);
    check_looser_is_no_dearer(problem_kepler(0.99), form, 8, 10 * TWO_PI);
    check_looser_is_no_dearer(problem_kepler(0.9), form, 0, 10 * TWO_PI);
  }
}

/* Long steps would outrun the Jacobian. */
static void nor_does_it_with_a_linear_solver(void)
{
  FOR_EACH_FORM(form)
  {
    Run* runs[2];
    for (int i = 0; i < 2; i++)
    {
      runs[i] = run_adaptive(problem_kepler(0.9), form, i ? 1e-2 : 1e-10);
      run_attach(runs[i], SOLVER_DENSE);
      CHECK_OK(run_to(runs[i], 10 * TWO_PI));
    }
    CHECK_AT_MOST(runs[1]->calls, 1.1 * runs[0]->calls);
  }
}

static Run* swing(const Scheme* scheme, ProblemForm form, sunrealtype h)
{
  Run* run = run_use(run_adaptive(problem_pendulum(2, 0), form, 1e-8), scheme);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, h));
  return run;
}

static void many_outputs_share_their_work(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_NONE && scheme->solver != SOLVER_DENSE) { continue; }
    Run* one = swing(scheme, form, 0);
    CHECK_OK(run_to(one, 100));
    const int most = scheme->solver == SOLVER_NONE ? 100000 : 10000;
    for (int outputs = 10000; outputs <= most; outputs *= 10)
    {
      Run* run = swing(scheme, form, 0);
      sunrealtype worst = 0;
      for (int i = 1; i <= outputs && CHECK_OK(run_to(run, 100.0 * i / outputs)); i++)
      {
        worst = larger(worst, run_energy_error(run));
      }
      CHECK_AT_MOST(worst, 1e-12);
      CHECK_AT_MOST(run->calls, 10 * one->calls);
      CHECK_AT_MOST(vector_distance(run->y, one->y), 1e-7);
    }
  }
}

/* In any order, at a fixed step too, and as exactly as the step itself. */
static void dky_shares_it_too(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = swing(all_schemes(), form, -0.5);
    Run* fine = run_fixed(run->problem, form, 12, 8, -0.1);
    run_steps(run, 1);
    const long calls = run->calls;
    for (int i = 999; i > 0; i--)
    {
      CHECK_OK(HBVMStepGetDky(run->mem, -0.0005 * i, 0, run->y));
      run_reset(fine, 0, VECTOR(2, 0));
      CHECK_OK(run_to(fine, -0.0005 * i));
      CHECK_AT_MOST(vector_distance(run->y, fine->y), 1e-8);
      CHECK_AT_MOST(run_energy_error(run), 1e-12);
    }
    CHECK_AT_MOST(run->calls, 20 * calls);
  }
}

static void the_order_follows_the_tolerance_unless_it_is_set(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    int s[4] = {0};
    for (int i = 0; i < 4; i++)
    {
      Run* run =
          run_use(run_adaptive(problem_kepler(0.1), form, i == 0 ? 1e-4 : 1e-12), scheme);
      int k = 0;
      if (i >= 2) { CHECK_OK(HBVMStepSetOrder(run->mem, 6)); }
      if (i == 3) { CHECK_OK(HBVMStepSetOrder(run->mem, 0)); }
      CHECK_AT_MOST(run_steps_to(run, 20), 1e-13);
      CHECK_OK(HBVMStepGetMethod(run->mem, &k, &s[i]));
      CHECK(k > s[i]);
    }
    CHECK(s[0] < s[1]);
    CHECK_EQUAL(s[2], 3);
    CHECK_EQUAL(s[3], s[1]);
  }
}

/* Whatever the tolerances, the units or the order, and with no energy function. */
static void k_keeps_the_energy(void)
{
  const Problem problems[] = {problem_kepler(0.9), problem_solar(), problem_charge()};
  const sunrealtype ends[] = {100, 1e5, 100};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < 6 * COUNT(problems) - (form == FORM_SEPARABLE ? 6 : 0); i++)
    {
      const sunrealtype tolerance = pow(10, -2 - 4 * (i % 3));
      check_label("%s, %s, %g, case %d", form_names[form], problems[i / 6].name,
                  tolerance, i);
      Run* run = run_adaptive(problems[i / 6], form, tolerance);
      if (i / 3 % 2) { CHECK_OK(HBVMStepSetOrder(run->mem, 6)); }
      CHECK_AT_MOST(run_steps_to(run, ends[i / 6]), 2e-13);
    }
  }
}

/* The move that closes the energy is along the forces, which add up to zero. */
static void closing_keeps_the_momentum(void)
{
  for (ProblemForm form = FORM_HAMILTONIAN; form <= FORM_SEPARABLE; form++)
  {
    Run* run = run_adaptive(problem_cluster(), form, 1e-3);
    sunrealtype change = 0;
    for (int i = 192; i < 384; i += 3) { change -= NV_Ith_S(run->y, i); }
    CHECK_AT_MOST(run_steps_to(run, 0.5), 1e-14);
    for (int i = 192; i < 384; i += 3) { change += NV_Ith_S(run->y, i); }
    CHECK_NEAR(change, 0, 1e-14);
  }
}

/* k = s keeps every quadratic invariant only if it is solved to round-off. */
static void gauss_does_not_close(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(problem_kepler(0.6), form, 1e-5);
    CHECK_OK(HBVMStepSetMethod(run->mem, 4, 4));
    CHECK_OK(run_to(run, 100));
    const sunrealtype* y = NV_DATA_S(run->y);
    CHECK_NEAR(y[0] * y[3] - y[1] * y[2], 0.8, 1e-14);
  }
}

TEST_MAIN(TEST(errors_are_reached_within_so_many_calls),
          TEST(a_looser_tolerance_costs_no_more), TEST(nor_does_it_with_a_linear_solver),
          TEST(many_outputs_share_their_work), TEST(dky_shares_it_too),
          TEST(the_order_follows_the_tolerance_unless_it_is_set),
          TEST(k_keeps_the_energy), TEST(closing_keeps_the_momentum),
          TEST(gauss_does_not_close))
