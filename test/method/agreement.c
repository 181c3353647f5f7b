/* The forms, the iterations and the solvers all take the same steps, to round-off. */

#include "run.h"

typedef struct
{
  Problem problem;
  int k, s;
  sunrealtype h;
  int steps;
  sunrealtype tolerance;
  bool stiff; /* too stiff for fixed point, or for SPGMR without a preconditioner */
} Setting;

static void check_agreement(Setting c, bool analytic)
{
  Run* reference = run_fixed(c.problem, FORM_GENERAL, c.k, c.s, c.h);
  run_attach(reference, c.stiff ? SOLVER_DENSE : SOLVER_NONE);
  run_steps(reference, c.steps);
  FOR_EACH_SCHEME(scheme, form)
  {
    if (form == FORM_SEPARABLE && c.problem.force == NULL) { continue; }
    if (c.stiff && scheme->solver >= SOLVER_SPGMR) { continue; }
    if (!analytic && scheme->solver > SOLVER_BAND) { continue; }
    check_label("%s (%d,%d), %s, %s", c.problem.name, c.k, c.s, scheme->name,
                form_names[form]);
    Run* run = run_use(run_fixed(c.problem, form, c.k, c.s, c.h), scheme);
    if (!analytic) { CHECK_OK(HBVMStepSetJacFn(run->mem, NULL)); }
    run_steps(run, c.steps);
    CHECK_AT_MOST(vector_distance(run->y, reference->y), c.tolerance);
  }
}

static void on_kepler_for_odd_and_even_s(void)
{
  for (int s = 1; s <= HBVM_MAX_NEWTON_S; s++)
  {
    check_agreement((Setting){problem_kepler(0.6), s + 3, s, 0.05, 20, 1e-13, false},
                    true);
  }
}

static void on_a_problem_that_is_not_separable(void)
{
  for (int s = 1; s <= 4; s++)
  {
    check_agreement((Setting){problem_charge(), 2 * s, s, 0.1, 50, 1e-13, false}, true);
  }
}

static void on_a_stiff_problem(void)
{
  for (int s = 1; s <= 6; s++)
  {
    check_agreement((Setting){problem_fpu(), 2 * s, s, 0.02, 10, 1e-10, true}, true);
  }
}

static void with_masses(void)
{
  for (int s = 2; s <= 3; s++)
  {
    const Problem chain = problem_with_masses(problem_chain(9));
    check_agreement((Setting){chain, 2 * s, s, 0.1, 30, 1e-13, false}, true);
    check_agreement((Setting){chain, 2 * s, s, 1.5, 5, 1e-12, true}, true);
  }
  check_agreement((Setting){problem_solar(), 6, 3, 200, 10, 1e-12, false}, true);
}

static void with_difference_quotients(void)
{
  const Problem chain = problem_with_masses(problem_chain(9));
  check_agreement((Setting){chain, 4, 2, 1.5, 5, 1e-12, true}, false);
  check_agreement((Setting){problem_fpu(), 6, 3, 0.02, 10, 1e-10, true}, false);
  check_agreement((Setting){problem_charge(), 4, 2, 0.1, 50, 1e-13, false}, false);
}

/* The exact Jacobian of a linear problem leaves Newton's method nothing to iterate on. A
 * wrong eigenvector, mass or transposition would show as more sweeps. */
static void newton_solves_a_linear_problem_at_once(void)
{
  const Problem linear =
      PROBLEM_BANK({2, 1e4, 0, 1, 3}, {0.1, 1, 0, 1, 0}, {7, 300, 0, 0, 9});
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int s = 1; s <= 7 && scheme->iteration == HBVM_ITER_NEWTON; s++)
    {
      Run* run = run_use(run_fixed(linear, form, s, s, 0.5), scheme);
      CHECK_AT_MOST(run_steps(run, 20), 1e-13);
      CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters), 5 * 20);
    }
  }
}

static void the_scheme_may_change_during_a_run(void)
{
  FOR_EACH_FORM(form)
  {
    Run* plain = run_fixed(problem_chain(7), form, 6, 3, 0.1);
    Run* run = run_fixed(problem_chain(7), form, 6, 3, 0.1);
    for (const Scheme* scheme = all_schemes(); scheme->name != NULL; scheme++)
    {
      check_label("%s, %s", scheme->name, form_names[form]);
      CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_DEFAULT));
      run_steps(run_use(run, scheme), 3);
      run_steps(plain, 3);
      CHECK_AT_MOST(vector_distance(run->y, plain->y), 1e-14);
    }
  }
}

static void the_method_may_change_during_a_run(void)
{
  const int methods[][2] = {{4, 2}, {20, 9}, {3, 3}, {40, 3}, {1, 1}, {8, 4}};
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_fixed(problem_chain(5), form, 2, 2, 0.1), scheme);
    for (int i = 0; i < COUNT(methods); i++)
    {
      Run* fresh = run_fixed(problem_chain(5), form, methods[i][0], methods[i][1], 0.1);
      run_reset(fresh, run->t, run->y);
      CHECK_OK(HBVMStepSetMethod(run->mem, methods[i][0], methods[i][1]));
      run_steps(run, 3);
      run_steps(fresh, 3);
      CHECK_AT_MOST(vector_distance(run->y, fresh->y), 1e-14);
    }
  }
}

TEST_MAIN(TEST(on_kepler_for_odd_and_even_s), TEST(on_a_problem_that_is_not_separable),
          TEST(on_a_stiff_problem), TEST(with_masses), TEST(with_difference_quotients),
          TEST(newton_solves_a_linear_problem_at_once),
          TEST(the_scheme_may_change_during_a_run),
          TEST(the_method_may_change_during_a_run))
