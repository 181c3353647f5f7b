/* The optional callbacks and data of a problem, and what its callbacks may rely on. */

#include "run.h"

static Run* kepler(ProblemForm form)
{
  return run_fixed(problem_kepler(0.6), form, 6, 3, 0.125);
}

static int batch(int count, const sunrealtype* t, N_Vector* x, N_Vector* out, void* run)
{
  Run* self = run;
  const ARKRhsFn f = self->form == FORM_SEPARABLE     ? problem_force
                     : self->form == FORM_HAMILTONIAN ? problem_gradient
                                                      : problem_rhs;
  for (int i = 0; i < count; i++)
  {
    f(t[i], x[i], out[i], run);
    run_add_force(self, out[i], 0, t[i] / 100);
  }
  *(long*)self->data += count;
  return t[0] > 5 ? -1 : 0;
}

static int ramp(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, t / 100);
  return 0;
}

static void a_batch_function_takes_the_same_steps(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    long points = 0;
    Run* plain = run_use(kepler(form), scheme);
    Run* run = run_use(kepler(form), scheme);
    plain->hook = run->hook = ramp;
    run->data = &points;
    CHECK_OK(HBVMStepSetBatchFn(run->mem, batch));
    CHECK_OK(run_to(plain, 2.2));
    CHECK_OK(run_to(run, 2.2));
    CHECK_EQUAL(vector_distance(run->y, plain->y), 0);
    CHECK_EQUAL(points + run->calls, plain->calls);
    CHECK_EQUAL(RUN_COUNT(run, RhsEvals), RUN_COUNT(plain, RhsEvals));
    CHECK_AT_LEAST(points, 0.9 * RUN_COUNT(run, RhsEvals));
    CHECK_ERROR(run_to(run, 6), ARK_RHSFUNC_FAIL, "");
    CHECK_OK(HBVMStepSetBatchFn(run->mem, NULL));
    CHECK_OK(run_to(run, 6));
  }
}

static void a_new_f_drops_the_batch_function(void)
{
  long points = 0;
  Run* run = kepler(FORM_GENERAL);
  run->data = &points;
  CHECK_OK(HBVMStepSetBatchFn(run->mem, batch));
  CHECK_OK(HBVMStepReInit(run->mem, run_callback, 0, run->y));
  run_steps(run, 1);
  CHECK(points > 0);
  points = 0;
  CHECK_OK(HBVMStepReInit(run->mem, problem_rhs, 0, run->y));
  run_steps(run, 1);
  CHECK_EQUAL(points, 0);
}

/* SPRKStep's style, on y = (p,q): each adds to its own entry of a zeroed output. */
static int add_kick(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  NV_Ith_S(ydot, 0) -= NV_Ith_S(y, 1);
  return 0;
}

static int add_drift(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  NV_Ith_S(ydot, 1) += NV_Ith_S(y, 0);
  return t > 3 ? -1 : 0;
}

static void partitioned_outputs_start_at_zero_in_either_order(void)
{
  const ARKRhsFn parts[] = {add_kick, add_drift};
  for (int first = 0; first <= 1; first++)
  {
    N_Vector y = VECTOR(0, 1);
    sunrealtype t = 0;
    void* mem = keep_stepper(
        HBVMStepCreatePartitioned(parts[first], parts[1 - first], 0, y, test_context()));
    CHECK_OK(HBVMStepSetFixedStep(mem, 0.25));
    CHECK_OK(HBVMStepEvolve(mem, 2.1, y, &t, ARK_NORMAL));
    CHECK_AT_MOST(vector_distance(y, VECTOR(-sin(2.1), cos(2.1))), 1e-11);
    CHECK_ERROR(HBVMStepEvolve(mem, 4, y, &t, ARK_NORMAL), ARK_RHSFUNC_FAIL, "");
  }
}

static int halve(sunrealtype t, N_Vector y, void* run)
{
  N_VScale(0.5, y, y);
  return t > 1 ? *(const int*)((Run*)run)->data : 0;
}

static void postprocessing_changes_each_step_and_no_output(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_oscillator(), form, 8, 8, 0.25);
    CHECK_OK(HBVMStepSetPostprocessStepFn(run->mem, halve));
    CHECK_OK(run_to(run, 0.6));
    CHECK_NEAR(NV_Ith_S(run->y, 0), cos(0.6) / 4, 1e-15);
    for (int returned = -1; returned <= 1; returned += 2)
    {
      run->data = &returned;
      CHECK_ERROR(run_to(run, 2), ARK_POSTPROCESS_STEP_FAIL, "");
      CHECK_EQUAL(run->t, 1);
      CHECK_AT_MOST(vector_distance(run->y, VECTOR(cos(1) / 16, -sin(1) / 16)), 1e-15);
    }
    CHECK_OK(HBVMStepSetPostprocessStepFn(run->mem, NULL));
    CHECK_OK(run_to(run, 2));
    CHECK_NEAR(NV_Ith_S(run->y, 0), cos(2) / 16, 1e-15);
  }
}

static int look(sunrealtype t, N_Vector y, void* run) { return 0; }

static void postprocessing_that_only_looks_changes_nothing(void)
{
  FOR_EACH_FORM(form)
  {
    Run* plain = kepler(form);
    Run* run = kepler(form);
    CHECK_OK(HBVMStepSetPostprocessStepFn(run->mem, look));
    run_steps(plain, 100);
    run_steps(run, 100);
    CHECK_EQUAL(vector_distance(run->y, plain->y), 0);
  }
}

static void masses_are_copied_and_checked(void)
{
  Run* run = run_fixed(PROBLEM_BANK({4, 1, 0, 1, 0}, {0.25, 1, 0, 1, 0}), FORM_SEPARABLE,
                       8, 8, 0.25);
  N_Vector masses = VECTOR(4, 0.25);
  CHECK_OK(HBVMStepSetMasses(run->mem, masses));
  N_VConst(1, masses);
  N_Vector bad[] = {VECTOR(1, 0), VECTOR(-1, 1), VECTOR(1, NAN), VECTOR(INFINITY, 1),
                    VECTOR(1, 1, 1, 1)};
  for (int i = 0; i < COUNT(bad); i++)
  {
    CHECK_REFUSED(HBVMStepSetMasses(run->mem, bad[i]), "mass");
  }
  CHECK_OK(run_to(run, 2));
  CHECK_AT_MOST(run_error(run), 1e-14);
  FOR_EACH_FORM(form)
  {
    if (form == FORM_SEPARABLE) { continue; }
    CHECK_REFUSED(HBVMStepSetMasses(kepler(form)->mem, masses), "separable");
  }
}

static void user_data_may_change(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_SEPARABLE, 8, 8, 0.25);
  Run* stiffer = run_create(PROBLEM_BANK({1, 4, 0, 1, 0}), FORM_SEPARABLE);
  void* data = NULL;
  CHECK_OK(HBVMStepSetUserData(run->mem, stiffer));
  CHECK_OK(HBVMStepGetUserData(run->mem, &data));
  CHECK(data == stiffer);
  CHECK_OK(run_to(run, 1));
  CHECK_NEAR(NV_Ith_S(run->y, 0), cos(2), 1e-14);
}

TEST_MAIN(TEST(a_batch_function_takes_the_same_steps),
          TEST(a_new_f_drops_the_batch_function),
          TEST(partitioned_outputs_start_at_zero_in_either_order),
          TEST(postprocessing_changes_each_step_and_no_output),
          TEST(postprocessing_that_only_looks_changes_nothing),
          TEST(masses_are_copied_and_checked), TEST(user_data_may_change))
