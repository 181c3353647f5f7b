/* Output between steps: side steps, the stage polynomial and its derivatives. */

#include "run.h"

static N_Vector state(const Run* run)
{
  N_Vector y = NULL;
  CHECK_OK(HBVMStepGetCurrentState(run->mem, &y));
  return y;
}

/* Takes two like runs to tend, one of them by many outputs, and compares them at each.
 * The quiet run's single steps reach the same times only if no step differs. */
static void check_outputs(Run* busy, Run* quiet, sunrealtype tend, int outputs,
                          sunrealtype round_off)
{
  sunrealtype energy_error = 0;
  sunrealtype distance = 0;
  CHECK_OK(HBVMStepEvolve(quiet->mem, tend / outputs, quiet->y, &quiet->t, ARK_ONE_STEP));
  for (int i = 1; i <= outputs; i++)
  {
    if (!CHECK_OK(run_to(busy, tend * i / outputs))) { return; }
    energy_error = larger(energy_error, run_energy_error(busy));
    run_steps(quiet, RUN_COUNT(busy, Steps) - RUN_COUNT(quiet, Steps));
    distance = larger(distance, vector_distance(state(busy), quiet->y));
    distance = larger(distance, fabs(RUN_REAL(busy, CurrentTime) - quiet->t));
  }
  CHECK_EQUAL(distance, 0);
  CHECK_AT_MOST(energy_error, round_off);
}

static void a_thousand_outputs_leave_kepler_alone(void)
{
  const sunrealtype tend = 99.9937 * TWO_PI;
  FOR_EACH_FORM(form)
  {
    Run* runs[3];
    for (int i = 0; i < 3; i++)
    {
      runs[i] = run_fixed(problem_kepler(0.6), form, 9, 3, TWO_PI / 100);
    }
    check_outputs(runs[0], runs[1], tend, 1000, 1e-13);
    CHECK_OK(run_to(runs[2], runs[0]->t));
    CHECK_EQUAL(vector_distance(state(runs[2]), state(runs[0])), 0);
    CHECK_AT_MOST(run_energy_error(runs[2]), 1e-13);
  }
}

static void check_every_scheme(sunrealtype h, int outputs)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* runs[2];
    for (int i = 0; i < 2; i++)
    {
      runs[i] = run_use(run_fixed(problem_with_masses(problem_chain(5)), form, 6, 3, h),
                        scheme);
      CHECK_OK(HBVMStepSStolerances(runs[i]->mem, 1e-6, 1e-6));
      if (h == 0) { CHECK_OK(HBVMStepSetInitStep(runs[i]->mem, 0.1)); }
    }
    check_outputs(runs[0], runs[1], 19.9, outputs, 1e-13);
  }
}

static void outputs_leave_every_scheme_alone(void)
{
  check_every_scheme(0.3, 23);
  check_every_scheme(0.3, 150);
}

static void outputs_leave_adaptive_steps_alone(void) { check_every_scheme(0, 90); }

/* A side step is much shorter than the step that the factors were made for. At h w = 100
 * round-off in the energy is about 1e-13 a step. */
static void outputs_leave_a_stiff_run_alone(void)
{
  const Problem stiff = PROBLEM_BANK({1, 1e6, 1, 1e-3, 0}, {1, 1, 1, 1, 0});
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver == SOLVER_NONE) { continue; }
    check_outputs(run_use(run_fixed(stiff, form, 6, 3, 0.1), scheme),
                  run_use(run_fixed(stiff, form, 6, 3, 0.1), scheme), 1.003, 97, 1e-12);
  }
}

/* The error of the k-th derivative of y, 0.3 of the way through a first step. */
static sunrealtype dky_error(ProblemForm form, int mode, int k, sunrealtype h)
{
  Run* run = run_fixed(problem_oscillator(), form, 6, 3, h);
  CHECK_OK(HBVMStepSetOutputMode(run->mem, mode));
  run_reset(run, 1, VECTOR(cos(1), -sin(1)));
  CHECK_OK(run_step(run));
  CHECK_OK(HBVMStepGetDky(run->mem, 1 + 0.3 * h, k, run->y));
  const sunrealtype phase = 1 + 0.3 * h + k * PROBLEM_PI / 2;
  return hypot(NV_Ith_S(run->y, 0) - cos(phase), NV_Ith_S(run->y, 1) + sin(phase));
}

static sunrealtype dky_order(ProblemForm form, int mode, int k, sunrealtype h)
{
  return log2(dky_error(form, mode, k, h) / dky_error(form, mode, k, h / 2));
}

static void each_mode_and_derivative_has_its_order(void)
{
  FOR_EACH_FORM(form)
  {
    CHECK_NEAR(dky_order(form, HBVM_OUTPUT_CONSERVE, 0, 1), 7, 0.1);
    for (int k = 0; k <= 3; k++)
    {
      CHECK_NEAR(dky_order(form, HBVM_OUTPUT_INTERPOLATE, k, 0.1), 4 - k, 0.1);
      CHECK_NEAR(dky_order(form, HBVM_OUTPUT_INTERPOLATE, k, -0.1), 4 - k, 0.1);
    }
    CHECK_EQUAL(dky_error(form, HBVM_OUTPUT_CONSERVE, 2, 0.1),
                dky_error(form, HBVM_OUTPUT_INTERPOLATE, 2, 0.1));
  }
}

static void derivatives_allow_for_masses(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(PROBLEM_BANK({4, 1, 0, 1, 0}), form, 8, 8, 0.2);
    run_steps(run, 3);
    CHECK_OK(HBVMStepGetDky(run->mem, 0.5, 1, run->y));
    CHECK_AT_MOST(vector_distance(run->y, VECTOR(-sin(0.25) / 2, -cos(0.25))), 1e-12);
  }
}

static void interpolation_calls_nothing(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_kepler(0.6), form, 8, 4, 0.05);
    CHECK_OK(HBVMStepSetOutputMode(run->mem, HBVM_OUTPUT_INTERPOLATE));
    CHECK_REFUSED(HBVMStepSetOutputMode(run->mem, 2), "");
    CHECK_OK(run_to(run, 0.11));
    const long calls = run->calls;
    CHECK_OK(run_to(run, 0.13));
    CHECK_EQUAL(run->calls, calls);
    CHECK_AT_MOST(run_error(run), 1e-6);
    CHECK_AT_LEAST(run_energy_error(run), 1e-12);
  }
}

static void dky_meets_the_ends_of_the_step(void)
{
  FOR_EACH_FORM(form)
  {
    for (int mode = HBVM_OUTPUT_CONSERVE; mode <= HBVM_OUTPUT_INTERPOLATE; mode++)
    {
      Run* run = run_fixed(problem_kepler(0.6), form, 8, 4, 0.125);
      CHECK_OK(HBVMStepSetOutputMode(run->mem, mode));
      run_steps(run, 1);
      N_Vector start = vector_copy(run->y);
      N_Vector dky = vector_copy(run->y);
      run_steps(run, 1);
      CHECK_OK(HBVMStepGetDky(run->mem, 0.125, 0, dky));
      CHECK_AT_MOST(vector_distance(dky, start), 1e-15);
      CHECK_OK(HBVMStepGetDky(run->mem, 0.25, 0, dky));
      CHECK_AT_MOST(vector_distance(dky, run->y), 1e-15);
    }
  }
}

static void dky_refuses_what_it_cannot_give(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_SEPARABLE, 4, 2, 0.5);
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.1, 0, run->y), ARK_BAD_T, "");
  run_steps(run, 2);
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.49, 0, run->y), ARK_BAD_T, "0.49");
  CHECK_ERROR(HBVMStepGetDky(run->mem, 1.01, 1, run->y), ARK_BAD_T, "1.01");
  CHECK_ERROR(HBVMStepGetDky(run->mem, NAN, 0, run->y), ARK_BAD_T, "");
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.7, -1, run->y), ARK_BAD_K, "");
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.7, 0, NULL), ARK_BAD_DKY, "");
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.7, 0, VECTOR(0, 0, 0)), ARK_BAD_DKY, "");
  run_reset(run, 1, run->y);
  CHECK_ERROR(HBVMStepGetDky(run->mem, 0.7, 0, run->y), ARK_BAD_T, "");
}

static void the_last_step_outlives_a_change_of_method(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 8, 4, 0.25);
    CHECK_OK(run_to(run, 0.55));
    CHECK_OK(HBVMStepSetMethod(run->mem, 20, 10));
    CHECK_OK(run_to(run, 0.6));
    CHECK_AT_MOST(run_error(run), 1e-11);
    CHECK_OK(HBVMStepGetDky(run->mem, 0.6, 1, run->y));
    CHECK_NEAR(NV_Ith_S(run->y, 0), -sin(0.6), 1e-5);
  }
}

TEST_MAIN(TEST(a_thousand_outputs_leave_kepler_alone),
          TEST(outputs_leave_every_scheme_alone),
          TEST(outputs_leave_adaptive_steps_alone), TEST(outputs_leave_a_stiff_run_alone),
          TEST(each_mode_and_derivative_has_its_order),
          TEST(derivatives_allow_for_masses), TEST(interpolation_calls_nothing),
          TEST(dky_meets_the_ends_of_the_step), TEST(dky_refuses_what_it_cannot_give),
          TEST(the_last_step_outlives_a_change_of_method))
