/* With an energy function, k follows the need. */

#include "run.h"

static Run* watch(Run* run)
{
  CHECK_OK(HBVMStepSetEnergyFn(run->mem, problem_energy_fn));
  return run;
}

/* A run at a fixed step whose k is free. */
static Run* of_order(Problem problem, ProblemForm form, int order, sunrealtype h)
{
  Run* run = run_create(problem, form);
  CHECK_OK(HBVMStepSetOrder(run->mem, order));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, h));
  return run;
}

static int current_k(const Run* run)
{
  int k = 0;
  int s = 0;
  CHECK_OK(HBVMStepGetMethod(run->mem, &k, &s));
  return k;
}

static void loose_tolerances_keep_the_energy_of_an_eccentric_orbit(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = watch(run_adaptive(problem_kepler(0.99), form, 1e-6));
    CHECK_AT_MOST(run_steps_to(run, 100 * TWO_PI), 1e-11);
    CHECK_AT_LEAST(RUN_COUNT(run, EnergyRedos), 1);
    CHECK_EQUAL(messages.warnings, 0);
  }
}

static void k_rises_at_the_pericentre_and_falls_after_it(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run =
        run_use(watch(of_order(problem_kepler(0.6), form, 2, TWO_PI / 200)), scheme);
    int highest = 0;
    int at_apocentre = HBVM_MAX_K;
    sunrealtype energy_error = 0;
    for (int i = 0; i < 400; i++)
    {
      energy_error = larger(energy_error, run_steps(run, 1));
      const int k = current_k(run);
      if (k > highest) { highest = k; }
      if (NV_Ith_S(run->y, 0) < -1.3 && k < at_apocentre) { at_apocentre = k; }
    }
    CHECK_AT_MOST(energy_error, 1e-12);
    CHECK_BETWEEN(highest, 4, 16);
    CHECK(at_apocentre < highest);
    CHECK_AT_MOST(RUN_COUNT(run, EnergyRedos), 0.2 * 400);
    CHECK_EQUAL(RUN_COUNT(run, Steps), 400);
  }
}

static void outputs_keep_the_energy_that_the_steps_keep(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = watch(run_adaptive(problem_kepler(0.9), form, 1e-4));
    sunrealtype worst = 0;
    for (int i = 1; i <= 300; i++)
    {
      CHECK_OK(run_to(run, 0.05 * i));
      worst = larger(worst, run_energy_error(run));
    }
    CHECK_AT_MOST(worst, 1e-12);
  }
}

static void a_k_that_the_user_fixed_stays(void)
{
  Run* runs[] = {of_order(problem_kepler(0.6), FORM_SEPARABLE, 4, 0.1),
                 of_order(problem_kepler(0.6), FORM_SEPARABLE, 4, 0.1)};
  CHECK_OK(HBVMStepSetMethod(runs[0]->mem, 3, 2));
  CHECK_OK(HBVMStepSetPolynomialDegree(runs[1]->mem, 3));
  for (int i = 0; i < 2; i++)
  {
    CHECK_AT_LEAST(run_steps(watch(runs[i]), 100), 1e-8);
    CHECK_EQUAL(current_k(runs[i]), 3);
    CHECK_EQUAL(RUN_COUNT(runs[i], EnergyRedos), 0);
  }
}

/* Round-off in H is no reason to raise k: not when H is far smaller than its terms, nor
 * when it is zero, nor on a lattice. */
static void a_k_that_suffices_stays(void)
{
  const struct
  {
    Problem problem;
    int order;
    sunrealtype h;
  } cases[] = {{problem_chain(200), 8, 0.2},
               {problem_fpu(), 4, 0.05},
               {PROBLEM_BANK({1, -2, 1, 2, 0}), 8, 0.02},
               {PROBLEM_BANK({1, 1, 1, 0, 0}), 8, 0.1}};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(cases); i++)
    {
      check_label("%s, case %d", form_names[form], i);
      Run* run = watch(of_order(cases[i].problem, form, cases[i].order, cases[i].h));
      if (cases[i].order == 4) { run_attach(run, SOLVER_DENSE); }
      messages_clear();
      CHECK_OK(run_to(run, 300 * cases[i].h));
      CHECK_EQUAL(current_k(run), cases[i].order);
      CHECK_AT_MOST(RUN_COUNT(run, EnergyRedos), 0.05 * 300);
      CHECK_EQUAL(messages.warnings, 0);
    }
  }
}

static int wrong_gradient(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, 1e-6 * NV_Ith_S(x, 0));
  return 0;
}

static int forcing(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, 0.01 * cos(2 * t));
  return 0;
}

static void when_no_k_helps_it_warns_once_and_costs_the_usual(void)
{
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < 4; i++)
    {
      check_label("%s, case %d", form_names[form], i);
      Run* plain = of_order(problem_kepler(0.3), form, 8, i < 2 ? 0.1 : 0);
      Run* run = watch(of_order(problem_kepler(0.3), form, 8, i < 2 ? 0.1 : 0));
      plain->hook = run->hook = i % 2 ? forcing : wrong_gradient;
      messages_clear();
      CHECK_OK(run_to(plain, 200));
      CHECK_OK(run_to(run, 200));
      CHECK_EQUAL(messages.warnings, 1);
      CHECK(text_holds(messages.text, "energy"));
      CHECK_NEAR(current_k(run), i < 2 ? 8 : current_k(plain), i < 2 ? 0 : 2);
      CHECK_AT_MOST(run->calls, 1.15 * plain->calls);
    }
  }
}

static void check_report(Run* run, sunrealtype want_largest)
{
  sunrealtype current = NAN;
  sunrealtype largest = NAN;
  CHECK_OK(HBVMStepGetEnergyError(run->mem, &current, &largest));
  CHECK_NEAR(current, problem_energy(&run->problem, run->y) - run->H0, 1e-15);
  CHECK_NEAR(largest, want_largest, 1e-15);
}

static void the_energy_error_is_reported(void)
{
  Run* run = run_fixed(problem_kepler(0.6), FORM_HAMILTONIAN, 2, 2, 0.1);
  sunrealtype unused = 0;
  CHECK_REFUSED(HBVMStepGetEnergyError(run->mem, &unused, &unused),
                "HBVMStepSetEnergyFn");
  check_report(watch(run), 0);
  check_report(run, run_steps(run, 62) / 2);
  CHECK_REFUSED(HBVMStepGetEnergyError(run->mem, NULL, NULL), "");
  run_reset(run, 0, VECTOR(1, 0, 0, 1));
  check_report(run, run_steps(run, 5) / 2);
  CHECK_OK(HBVMStepSetEnergyFn(run->mem, NULL));
  CHECK_REFUSED(HBVMStepGetEnergyError(run->mem, &unused, &unused), "");
}

static int failing_energy(N_Vector y, sunrealtype* H, void* run)
{
  return NV_Ith_S(y, 0) < 0 ? -1 : problem_energy_fn(y, H, run);
}

static void a_failure_of_the_energy_counts_as_one_of_f(void)
{
  Run* run = of_order(problem_oscillator(), FORM_GENERAL, 8, 0.25);
  CHECK_OK(HBVMStepSetEnergyFn(run->mem, failing_energy));
  CHECK_ERROR(run_to(run, 3), ARK_RHSFUNC_FAIL, "energy");
  CHECK_EQUAL(run->t, 1.5);
  CHECK_OK(run_to(watch(run), 3));
  CHECK_AT_MOST(run_error(run), 1e-10);
}

TEST_MAIN(TEST(loose_tolerances_keep_the_energy_of_an_eccentric_orbit),
          TEST(k_rises_at_the_pericentre_and_falls_after_it),
          TEST(outputs_keep_the_energy_that_the_steps_keep),
          TEST(a_k_that_the_user_fixed_stays), TEST(a_k_that_suffices_stays),
          TEST(when_no_k_helps_it_warns_once_and_costs_the_usual),
          TEST(the_energy_error_is_reported),
          TEST(a_failure_of_the_energy_counts_as_one_of_f))
