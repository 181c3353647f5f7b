/* The iteration stops at round-off: not before, and not long after. */

#include "run.h"

static bool is_plain(const Scheme* scheme)
{
  return scheme->solver == SOLVER_NONE || scheme->solver == SOLVER_DENSE;
}

/* One quartic oscillator in other units of length, time and mass. */
static Run* in_units(const Scheme* scheme, ProblemForm form, const sunrealtype units[3])
{
  const sunrealtype L = units[0];
  const sunrealtype T = units[1];
  const sunrealtype M = units[2];
  const Problem problem = PROBLEM_BANK({M, M / T / T, M / T / T / L / L, L, 0});
  Run* run = run_use(run_fixed(problem, form, 6, 3, 0.3 * T), scheme);
  CHECK_AT_MOST(run_steps(run, 200), 2e-14);
  NV_Ith_S(run->y, 0) /= L;
  NV_Ith_S(run->y, 1) /= M * L / T;
  return run;
}

static void units_do_not_matter(void)
{
  const sunrealtype units[][3] = {{1e20, 1, 1},          {1e-20, 1, 1},    {1, 1e12, 1},
                                  {1, 1e-12, 1},         {1, 1, 1e20},     {1, 1, 1e-20},
                                  {1e-10, 1e-15, 1e-27}, {1e11, 3e7, 2e30}};
  FOR_EACH_SCHEME(scheme, form)
  {
    if (!is_plain(scheme)) { continue; }
    Run* plain = in_units(scheme, form, (sunrealtype[]){1, 1, 1});
    for (int i = 0; i < COUNT(units); i++)
    {
      check_label("%s, %s, units %g %g %g", scheme->name, form_names[form], units[i][0],
                  units[i][1], units[i][2]);
      Run* run = in_units(scheme, form, units[i]);
      CHECK_AT_MOST(vector_distance(run->y, plain->y), 1e-12);
      CHECK_BETWEEN((double)run->calls / (double)plain->calls, 0.8, 1.25);
    }
  }
}

static void components_may_stay_zero(void)
{
  const Oscillator moving = {1, 1, 1, 1, 0};
  const Oscillator resting = {1, 1, 1, 0, 0};
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* alone = run_use(run_fixed(PROBLEM_BANK(moving), form, 4, 2, 0.2), scheme);
    Run* run = run_use(run_fixed(PROBLEM_BANK(resting, moving, resting), form, 4, 2, 0.2),
                       scheme);
    run_steps(alone, 100);
    CHECK_AT_MOST(run_steps(run, 100), 1e-14);
    const sunrealtype* y = NV_DATA_S(alone->y);
    CHECK_AT_MOST(vector_distance(run->y, VECTOR(0, y[0], 0, 0, y[1], 0)), 1e-13);
    CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters),
                  1.2 * RUN_COUNT(alone, NonlinSolvIters));
  }
}

static void an_equilibrium_stays_and_costs_little(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run =
        run_use(run_fixed(PROBLEM_BANK({1, 1, 1, 0, 0}), form, 4, 2, 0.25), scheme);
    CHECK_OK(run_to(run, 2.5));
    CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters), 2 * 10);
    CHECK_OK(HBVMStepSetFixedStep(run->mem, 0));
    CHECK_OK(run_to(run, 1000));
    CHECK_EQUAL(N_VMaxNorm(run->y), 0);
  }
}

/* Gravity and the spring cancel to round-off, so the force is nothing but noise. */
static int add_weight(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, 0.1 * 3 + 0.1 * 0.1 * 0.1);
  return 0;
}

static void an_equilibrium_of_forces_that_cancel_converges(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(
        run_fixed(PROBLEM_BANK({1, 3, 1, 0.1 + 3e-17, 0}), form, 6, 3, 0.4), scheme);
    run->hook = add_weight;
    CHECK_OK(run_to(run, 40));
    CHECK_AT_MOST(vector_distance(run->y, VECTOR(0.1, 0)), 1e-14);
    /* p is noise, and is resolved like any small entry: for about what motion costs. */
    Run* moving =
        run_use(run_fixed(PROBLEM_BANK({1, 3, 1, 1, 0}), form, 6, 3, 0.4), scheme);
    CHECK_OK(run_to(moving, 40));
    CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters),
                  1.5 * RUN_COUNT(moving, NonlinSolvIters));
  }
}

/* The small subsystem is the faster, so it is the last to converge. */
static void a_small_subsystem_keeps_its_own_energy(void)
{
  const sunrealtype sizes[] = {1e-4, 1e-10, 1e-20};
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int i = 0; i < COUNT(sizes) && is_plain(scheme); i++)
    {
      const sunrealtype L = sizes[i];
      check_label("%s, %s, size %g", scheme->name, form_names[form], L);
      const Oscillator small = {1, 9, 9 / L / L, L, 0};
      Run* run = run_use(
          run_fixed(PROBLEM_BANK({1, 1e-2, 0, 1, 0}, small), form, 4, 2, 0.2), scheme);
      CHECK_AT_MOST(run_steps(run, 200), 1e-14);
      const Problem alone = PROBLEM_BANK(small);
      const long double H =
          problem_energy(&alone, VECTOR(NV_Ith_S(run->y, 1), NV_Ith_S(run->y, 3)));
      CHECK_NEAR(H / problem_energy(&alone, VECTOR(L, 0)), 1, 1e-13);
    }
  }
}

/* Blending contracts least where rho h w = 1: by 0.93 a sweep at s = 16, and not
 * monotonically. */
static void slow_blending_is_not_taken_for_the_floor(void)
{
  const int degrees[] = {4, 8, 12, 16};
  const sunrealtype phases[] = {0.3, 1, 2, 5, 50}; /* h w / s */
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(degrees) * COUNT(phases); i++)
    {
      const int s = degrees[i / COUNT(phases)];
      const sunrealtype w = s * phases[i % COUNT(phases)];
      check_label("%s, s = %d, h w = %g", form_names[form], s, w);
      Run* run = run_fixed(PROBLEM_BANK({1, w * w, 0, 1, 0}), form, s, s, 1);
      run_attach(run, SOLVER_DENSE);
      /* The separable sweep's own floor at s = 16 is 1e-11 in the energy of a step. */
      CHECK_AT_MOST(run_steps(run, 20),
                    form == FORM_SEPARABLE && s == 16 ? 2e-10 : 1e-11);
    }
  }
}

/* Fixed point at s = 1 contracts by h/2. */
static void a_slow_fixed_point_converges_and_a_slow_divergence_does_not(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 1, 1, 1.8);
    CHECK_OK(HBVMStepSetMaxNonlinIters(run->mem, 1000));
    CHECK_AT_MOST(run_steps(run, 20), 1e-13);
    CHECK_OK(HBVMStepSetFixedStep(run->mem, 2.002));
    CHECK_ERROR(run_step(run), ARK_CONV_FAILURE, "");
  }
}

static Run* kepler(ProblemForm form, sunrealtype tol)
{
  Run* run = run_fixed(problem_kepler(0.6), form, 9, 3, TWO_PI / 100);
  CHECK_OK(HBVMStepSStolerances(run->mem, tol, tol));
  return run;
}

static void tolerances_count_only_when_asked_to(void)
{
  FOR_EACH_FORM(form)
  {
    Run* tight = kepler(form, 1e-12);
    Run* loose = kepler(form, 1e-5);
    Run* early = kepler(form, 1e-5);
    CHECK_OK(HBVMStepSetNonlinConvCoef(early->mem, 0.1));
    run_steps(tight, 300);
    run_steps(loose, 300);
    CHECK_EQUAL(vector_distance(loose->y, tight->y), 0);
    /* The forms that tell what H is close the energy, and the others give it up. */
    const bool closes = form == FORM_HAMILTONIAN || form == FORM_SEPARABLE;
    CHECK_BETWEEN(run_steps(early, 300), closes ? 0 : 1e-12, closes ? 1e-14 : 1e-4);
    CHECK_AT_MOST(early->calls, 0.7 * loose->calls);
    CHECK_OK(HBVMStepSetNonlinConvCoef(early->mem, 0));
    run_reset(early, 0, early->y);
    CHECK_AT_MOST(run_steps(early, 100), 1e-13);
  }
}

static void the_predictor_saves_sweeps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* runs[3];
    for (int i = 0; i < 3; i++)
    {
      runs[i] = run_fixed(problem_kepler(0.6), form, 8, 8, TWO_PI / 50);
      CHECK_OK(HBVMStepSetPredictorMethod(runs[i]->mem, i - 1));
      run_steps(runs[i], 100);
    }
    CHECK_AT_MOST(runs[0]->calls, 0.8 * runs[1]->calls);
    CHECK_EQUAL(runs[2]->calls, runs[0]->calls);
    CHECK_AT_MOST(vector_distance(runs[0]->y, runs[1]->y), 1e-12);
  }
}

static void the_predictor_does_no_harm_on_unresolved_modes(void)
{
  FOR_EACH_FORM(form)
  {
    Run* runs[2];
    for (int i = 0; i < 2; i++)
    {
      runs[i] = run_fixed(problem_fpu(), form, 12, 6, 0.05);
      run_attach(runs[i], SOLVER_DENSE);
      CHECK_OK(HBVMStepSetPredictorMethod(runs[i]->mem, i));
      CHECK_AT_MOST(run_steps(runs[i], 100), 1e-10);
    }
    CHECK_AT_MOST(runs[1]->calls, 1.15 * runs[0]->calls);
  }
}

TEST_MAIN(TEST(units_do_not_matter), TEST(components_may_stay_zero),
          TEST(an_equilibrium_stays_and_costs_little),
          TEST(an_equilibrium_of_forces_that_cancel_converges),
          TEST(a_small_subsystem_keeps_its_own_energy),
          TEST(slow_blending_is_not_taken_for_the_floor),
          TEST(a_slow_fixed_point_converges_and_a_slow_divergence_does_not),
          TEST(tolerances_count_only_when_asked_to), TEST(the_predictor_saves_sweeps),
          TEST(the_predictor_does_no_harm_on_unresolved_modes))
