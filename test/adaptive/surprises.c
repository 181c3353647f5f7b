/* Runs at the defaults in which a quiet stretch gives no warning of what follows. */

#include "run.h"

static int lennard_jones(sunrealtype t, N_Vector q, N_Vector force, void* unused)
{
  const sunrealtype r = NV_Ith_S(q, 0);
  NV_Ith_S(force, 0) = 48 / pow(r, 13) - 24 / pow(r, 7);
  return 0;
}

static void a_particle_from_afar_bounces_off_the_core(void)
{
  for (int s = 1; s <= 6; s++)
  {
    for (int start = 5; start <= 60; start++)
    {
      check_label("s = %d, from %d", s, start);
      N_Vector y = VECTOR(start, -1);
      void* mem =
          keep_stepper(HBVMStepCreateSeparable(lennard_jones, 0, y, test_context()));
      sunrealtype t = 0;
      CHECK_OK(HBVMStepSetOrder(mem, 2 * s));
      CHECK_OK(HBVMStepEvolve(mem, 2.0 * start, y, &t, ARK_NORMAL));
      CHECK_BETWEEN(NV_Ith_S(y, 1), 0.98, 1.02);
    }
  }
}

static int add_pulse(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, exp(-4 * (t - 5) * (t - 5)));
  return 0;
}

static void an_oscillator_at_rest_feels_a_later_pulse(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_adaptive(PROBLEM_BANK({1, 1, 0, 0, 0}), form, 1e-8), scheme);
    run->hook = add_pulse;
    CHECK_OK(run_to(run, 10));
    const sunrealtype exact = sqrt(PROBLEM_PI) / 2 * exp(-1.0 / 16) * sin(5);
    CHECK_AT_MOST(fabs(NV_Ith_S(run->y, 0) - exact), 1e-6);
  }
}

static int add_jump(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  const bool at_one = *(const bool*)run->data;
  run_add_force(run, out, 0, t > 1 || (t == 1 && at_one) ? 1 : 0);
  return 0;
}

static void a_jump_at_the_stop_time_costs_nothing(void)
{
  FOR_EACH_FORM(form)
  {
    for (int side = 0; side < 2; side++)
    {
      bool at_one = side;
      Run* run = run_adaptive(problem_oscillator(), form, 1e-8);
      run->hook = add_jump;
      run->data = &at_one;
      CHECK_OK(HBVMStepSetStopTime(run->mem, 1));
      CHECK_FLAG(run_to(run, 2), ARK_TSTOP_RETURN);
      CHECK_OK(run_to(run, 2));
      CHECK_AT_MOST(fabs(NV_Ith_S(run->y, 0) - (cos(2) + 1 - cos(1))), 1e-8);
      CHECK_AT_MOST(RUN_COUNT(run, Steps), 12);
    }
  }
}

static int position(sunrealtype t, N_Vector y, sunrealtype* g, void* unused)
{
  g[0] = NV_Ith_S(y, 0);
  return 0;
}

static void long_steps_lose_no_roots(void)
{
  for (int s = 4; s <= 12; s += 2)
  {
    Run* run = run_create(problem_oscillator(), FORM_SEPARABLE);
    CHECK_OK(HBVMStepSetOrder(run->mem, 2 * s));
    CHECK_OK(HBVMStepRootInit(run->mem, 1, position));
    int roots = 0;
    while (run_to(run, 200) == ARK_ROOT_RETURN) { roots++; }
    CHECK_EQUAL(roots, 64);
  }
}

static void steps_near_the_resolution_of_t_lose_no_roots(void)
{
  const sunrealtype start = 1.7e9;
  Run* run = run_fixed(problem_oscillator(), FORM_SEPARABLE, 4, 2, 5e-4);
  run_reset(run, start, run->y);
  CHECK_OK(HBVMStepRootInit(run->mem, 1, position));
  CHECK_FLAG(run_to(run, start + 3), ARK_ROOT_RETURN);
  CHECK_AT_MOST(fabs(run->t - start - PROBLEM_PI / 2), 1e-4);
}

static void a_lower_order_leaves_the_step_taken_alone(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_SEPARABLE, 12, 6, 1);
  CHECK_OK(run_to(run, 0.5));
  CHECK_OK(HBVMStepSetOrder(run->mem, 2));
  CHECK_OK(run_to(run, 0.9));
  CHECK_AT_MOST(run_error(run), 1e-12);
}

static void a_mass_that_symmetry_holds_still_costs_nothing(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_create(problem_chain(3), form), scheme);
    run_reset(run, 0, VECTOR(1, 0, -1, 0, 0, 0));
    CHECK_OK(run_to(run, 10));
    CHECK_AT_MOST(RUN_COUNT(run, Steps), 100);
    CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters), 40 * RUN_COUNT(run, Steps));
  }
}

/* The second oscillator has no spring, and stands still at 1e13. */
static void a_huge_still_entry_hides_no_divergence(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run =
        run_fixed(PROBLEM_BANK({1, 1, 0, 1, 0}, {1, 0, 0, 1e13, 0}), form, 2, 2, 3.5);
    CHECK_ERROR(run_to(run, 35), ARK_CONV_FAILURE, "fixed-point");
    CHECK_EQUAL(run->t, 0);
  }
}

TEST_MAIN(TEST(a_particle_from_afar_bounces_off_the_core),
          TEST(an_oscillator_at_rest_feels_a_later_pulse),
          TEST(a_jump_at_the_stop_time_costs_nothing), TEST(long_steps_lose_no_roots),
          TEST(steps_near_the_resolution_of_t_lose_no_roots),
          TEST(a_lower_order_leaves_the_step_taken_alone),
          TEST(a_mass_that_symmetry_holds_still_costs_nothing),
          TEST(a_huge_still_entry_hides_no_divergence))
