/* Root finding on q = sin t. */

#include "run.h"

static int height(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = NV_Ith_S(y, 0);
  return 0;
}

static Run* sine(ProblemForm form, sunrealtype h, int count, ARKRootFn g)
{
  Run* run = run_fixed(problem_oscillator(), form, 6, 3, h);
  run_reset(run, 0, VECTOR(0, 1));
  CHECK_OK(HBVMStepSStolerances(run->mem, 1e-10, 1e-10));
  CHECK_OK(HBVMStepRootInit(run->mem, count, g));
  return run;
}

/* The next return on the way to tout is a root at t. signs has one of "+-0" for each g.
 */
static void check_root(Run* run, sunrealtype tout, sunrealtype t, const char* signs)
{
  int info[8] = {0};
  CHECK_FLAG(run_to(run, tout), ARK_ROOT_RETURN);
  CHECK_NEAR(run->t, t, 1e-7);
  CHECK_OK(HBVMStepGetRootInfo(run->mem, info));
  for (int i = 0; signs[i] != '\0'; i++)
  {
    CHECK_EQUAL(info[i], (signs[i] == '+') - (signs[i] == '-'));
  }
  CHECK_AT_MOST(run_energy_error(run), 1e-14);
}

static void the_roots_are_the_multiples_of_pi_but_zero(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int fixed = 0; fixed <= 1; fixed++)
    {
      Run* run = run_use(sine(form, 0.1 * fixed, 1, height), scheme);
      for (int i = 1; i <= 3; i++)
      {
        check_root(run, 10, i * PROBLEM_PI, i % 2 ? "-" : "+");
        CHECK_NEAR(NV_Ith_S(run->y, 0), 0, 1e-12);
        CHECK(RUN_REAL(run, CurrentTime) > run->t);
      }
      CHECK_OK(run_to(run, 10));
      CHECK_EQUAL(run->t, 10);
      CHECK_EQUAL(messages.warnings, 0);
    }
  }
}

/* As in ARKODE, rising and falling go by the direction of the run. */
static void backwards(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = sine(form, -0.1, 1, height);
    check_root(run, -7, -PROBLEM_PI, "+");
    check_root(run, -7, -TWO_PI, "-");
    CHECK_OK(run_to(run, -7));
    CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.1));
    check_root(run, 0, -TWO_PI, "+");
  }
}

static void a_direction_picks_its_roots(void)
{
  for (int direction = -1; direction <= 1; direction += 2)
  {
    Run* run = sine(FORM_SEPARABLE, 0.1, 1, height);
    CHECK_OK(HBVMStepSetRootDirection(run->mem, &direction));
    const sunrealtype first = direction > 0 ? TWO_PI : PROBLEM_PI;
    check_root(run, 13, first, direction > 0 ? "+" : "-");
    check_root(run, 13, first + TWO_PI, direction > 0 ? "+" : "-");
    CHECK_OK(run_to(run, 13));
  }
}

static int several(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = NV_Ith_S(y, 0);
  g[1] = -3 * NV_Ith_S(y, 0);
  g[2] = t - 3.1415;
  g[3] = 3.125 - t;
  g[4] = 2 - t;
  return 0;
}

static void several_in_one_step_come_in_order(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = sine(form, 0.1, 5, several);
    check_root(run, 4, 2, "0000-");
    check_root(run, 4, 3.125, "000-0");
    CHECK_OK(run_to(run, 3.13));
    check_root(run, 4, 3.1415, "00+00");
    check_root(run, 4, PROBLEM_PI, "-+000");
    CHECK_OK(run_to(run, 4));
  }
}

static void a_root_comes_before_the_stop_time_and_the_end_of_its_step(void)
{
  Run* run = sine(FORM_GENERAL, 0.125, 5, several);
  CHECK_OK(HBVMStepSetStopTime(run->mem, 2));
  check_root(run, 4, 2, "0000-");
  CHECK_FLAG(run_to(run, 4), ARK_TSTOP_RETURN);
  CHECK_EQUAL(run->t, 2);

  run = sine(FORM_GENERAL, 0.125, 1, height);
  run_steps(run, 25);
  CHECK_FLAG(run_step(run), ARK_ROOT_RETURN);
  CHECK_OK(run_step(run));
  CHECK_EQUAL(run->t, 3.25);
}

static void roots_leave_the_trajectory_alone(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* plain = run_use(sine(form, 0, 0, NULL), scheme);
    Run* run = run_use(sine(form, 0, 1, height), scheme);
    for (int i = 0; i < 3; i++) { CHECK_FLAG(run_to(run, 10), ARK_ROOT_RETURN); }
    CHECK_OK(run_to(run, 10));
    CHECK_OK(run_to(plain, 10));
    CHECK_EQUAL(vector_distance(run->y, plain->y), 0);
    int k = 0;
    int s = 0;
    CHECK_OK(HBVMStepGetMethod(run->mem, &k, &s));
    CHECK_BETWEEN(RUN_COUNT(run, GEvals) - s * (RUN_COUNT(run, Steps) - 1), 3, 3 * 25);
  }
}

static void a_root_has_the_order_of_the_method(void)
{
  FOR_EACH_FORM(form)
  {
    sunrealtype errors[2];
    for (int i = 0; i < 2; i++)
    {
      Run* run = sine(form, PROBLEM_PI / (i == 0 ? 10.3 : 20.3), 1, height);
      CHECK_FLAG(run_to(run, 4), ARK_ROOT_RETURN);
      errors[i] = fabs(run->t - PROBLEM_PI);
    }
    CHECK_NEAR(log(errors[0] / errors[1]) / log(20.3 / 10.3), 6, 0.1);
  }
}

static void an_interpolated_root_costs_no_call_of_f(void)
{
  Run* run = sine(FORM_SEPARABLE, 0.1, 1, height);
  Run* plain = sine(FORM_SEPARABLE, 0.1, 0, NULL);
  CHECK_OK(HBVMStepSetOutputMode(run->mem, HBVM_OUTPUT_INTERPOLATE));
  CHECK_FLAG(run_to(run, 4), ARK_ROOT_RETURN);
  CHECK_NEAR(run->t, PROBLEM_PI, 1e-6);
  CHECK_NEAR(NV_Ith_S(run->y, 0), 0, 1e-12);
  run_steps(plain, 32);
  CHECK_EQUAL(run->calls, plain->calls);
}

static void the_search_may_begin_and_end_during_a_run(void)
{
  Run* run = sine(FORM_GENERAL, 0.1, 0, NULL);
  CHECK_OK(run_to(run, 3.11));
  CHECK_OK(HBVMStepRootInit(run->mem, 1, height));
  check_root(run, 20, PROBLEM_PI, "-");
  CHECK_OK(run_to(run, 4));
  CHECK_OK(HBVMStepRootInit(run->mem, 5, several));
  check_root(run, 20, TWO_PI, "+-000");
  CHECK_OK(HBVMStepRootInit(run->mem, 0, NULL));
  CHECK_OK(run_to(run, 20));
}

static int dormant(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = t < 1 ? 0 : (t - 1) * (2.05 - t);
  return 0;
}

static void a_function_that_stays_zero_draws_one_warning(void)
{
  for (int silenced = 0; silenced <= 1; silenced++)
  {
    Run* run = sine(FORM_GENERAL, 0.1, 1, dormant);
    if (silenced) { CHECK_OK(HBVMStepSetNoInactiveRootWarn(run->mem)); }
    messages_clear();
    check_root(run, 3, 2.05, "-");
    CHECK_EQUAL(messages.warnings, !silenced);
  }
}

typedef struct
{
  sunrealtype from, until, value;
  int returned;
} Fault;

static int faulty(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  const Fault* fault = ((Run*)run)->data;
  const bool now = fault != NULL && t >= fault->from && t <= fault->until;
  g[0] = now ? fault->value : NV_Ith_S(y, 0);
  return now ? fault->returned : 0;
}

static void a_failure_of_g_is_an_error_and_loses_no_root(void)
{
  Fault faults[] = {{0, 9, NAN, 0},      {1, 9, NAN, 0}, {3.11, 3.19, NAN, 0},
                    {1, 9, INFINITY, 0}, {1, 9, 1, 1},   {3.11, 3.19, 1, -1}};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(faults); i++)
    {
      check_label("%s, fault %d", form_names[form], i);
      Run* run = sine(form, 0.1, 1, faulty);
      run->data = &faults[i];
      CHECK_ERROR(run_to(run, 10), ARK_RTFUNC_FAIL, "root");
      CHECK_AT_MOST(RUN_COUNT(run, GEvals) - 3 * RUN_COUNT(run, Steps), 18); /* s = 3 */
      run->data = NULL;
      check_root(run, 10, PROBLEM_PI, "-");
    }
  }
}

static void bad_arguments_are_refused(void)
{
  Run* run = sine(FORM_GENERAL, 0.1, 0, NULL);
  CHECK_REFUSED(HBVMStepSetRootDirection(run->mem, (int[]){1}), "");
  CHECK_OK(HBVMStepRootInit(run->mem, 1, height));
  CHECK_REFUSED(HBVMStepRootInit(run->mem, 2, NULL), "");
  CHECK_REFUSED(HBVMStepSetRootDirection(run->mem, NULL), "");
  CHECK_REFUSED(HBVMStepSetRootDirection(run->mem, (int[]){2}), "");
  CHECK_REFUSED(HBVMStepGetRootInfo(run->mem, NULL), "");
  check_root(run, 10, PROBLEM_PI, "-");
}

TEST_MAIN(TEST(the_roots_are_the_multiples_of_pi_but_zero), TEST(backwards),
          TEST(a_direction_picks_its_roots), TEST(several_in_one_step_come_in_order),
          TEST(a_root_comes_before_the_stop_time_and_the_end_of_its_step),
          TEST(roots_leave_the_trajectory_alone),
          TEST(a_root_has_the_order_of_the_method),
          TEST(an_interpolated_root_costs_no_call_of_f),
          TEST(the_search_may_begin_and_end_during_a_run),
          TEST(a_function_that_stays_zero_draws_one_warning),
          TEST(a_failure_of_g_is_an_error_and_loses_no_root),
          TEST(bad_arguments_are_refused))
