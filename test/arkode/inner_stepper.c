/* HBVMStep as MRIStep's fast integrator, against the same run with ARKStep inside. */

#include "multirate.h"
#include <nvector/nvector_manyvector.h>

typedef struct
{
  ARKRhsFn slow;
  ARKODE_MRITableID table;
  sunrealtype H, tout;
} Outer;

static const Outer plain = {slow_cubic, ARKODE_MIS_KW3, 0.01, 1};
/* This table's forcing is linear in t, and the slow part pushes both q and p. */
static const Outer driven = {slow_driven, ARKODE_MRI_GARK_ERK45a, 0.02, 1};

static void* around(MRIStepInnerStepper inner, Outer outer)
{
  return mristep(inner, outer.slow, VECTOR(1, 0), outer.table, outer.H);
}

static sunrealtype distance_from_arkstep(Run* run, Outer outer)
{
  return vector_distance(
      solution_at(around(hbvm_inner(run->mem), outer), outer.tout),
      solution_at(around(tight_inner(&run->problem), outer), outer.tout));
}

static void fixed_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(fast_spring(false), form, 4, 2, 1e-4);
    CHECK_AT_MOST(distance_from_arkstep(run, plain), 1e-8);
    /* Each of the three stages of a slow step may add one short step. */
    CHECK_BETWEEN(RUN_COUNT(run, Steps), 10000, 10400);
  }
}

static void adaptive_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(fast_spring(false), form, 1e-11);
    CHECK_AT_MOST(distance_from_arkstep(run, plain), 1e-8);
    CHECK_AT_MOST(RUN_COUNT(run, Steps), 1000);
  }
}

static void forcing_of_two_terms(void)
{
  FOR_EACH_FORM(form)
  {
    for (int variant = 0; variant < 8; variant++)
    {
      const Problem spring = fast_spring(variant & 1);
      Run* run = variant & 2 ? run_adaptive(spring, form, 1e-11)
                             : run_fixed(spring, form, 6, 3, 1.5e-3);
      if (variant & 4) { run_attach(run, SOLVER_DENSE); }
      check_label("%s, variant %d", form_names[form], variant);
      CHECK_AT_MOST(distance_from_arkstep(run, driven), 1e-9);
    }
  }
}

static void backward_in_time(void)
{
  const Outer backward = {slow_driven, ARKODE_MRI_GARK_ERK45a, -0.02, -1};
  FOR_EACH_FORM(form)
  {
    Run* fixed = run_fixed(fast_spring(true), form, 6, 3, -1.5e-3);
    CHECK_AT_MOST(distance_from_arkstep(fixed, backward), 1e-9);
    Run* adaptive = run_adaptive(fast_spring(true), form, 1e-11);
    CHECK_AT_MOST(distance_from_arkstep(adaptive, backward), 1e-9);
  }
}

/* MRIStep's Hermite output asks the inner stepper for the fast part, without forcing. It
 * lands in the vector that the next stage is given, which is then not the state. */
static void output_between_slow_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(fast_spring(true), form, 6, 3, 1.5e-3);
    void* ours = around(hbvm_inner(run->mem), driven);
    void* theirs = around(tight_inner(&run->problem), driven);
    for (int i = 1; i <= 3; i++)
    {
      CHECK_OK(MRI(Evolve)(ours, 0.307 * i, run->y, &run->t, ARK_NORMAL));
      CHECK_AT_MOST(vector_distance(run->y, solution_at(theirs, 0.307 * i)), 1e-9);
    }
  }
}

static void an_object_at_another_time_takes_the_outer_state(void)
{
  Run* run = run_fixed(fast_spring(false), FORM_SEPARABLE, 6, 3, 1e-3);
  run_reset(run, 7, VECTOR(-3, 5));
  N_Vector y = VECTOR(1, 0);
  CHECK_OK(MRI(Evolve)(around(hbvm_inner(run->mem), plain), 1, y, &run->t, ARK_NORMAL));
  N_Vector want = solution_at(around(tight_inner(&run->problem), plain), 1);
  CHECK_AT_MOST(vector_distance(y, want), 1e-9);
}

static int position(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  g[0] = NV_Ith_S(y, 0);
  return 0;
}

static void an_inner_root_does_not_cut_a_stage_short(void)
{
  Run* run = run_fixed(fast_spring(false), FORM_GENERAL, 6, 3, 1e-3);
  CHECK_OK(HBVMStepRootInit(run->mem, 1, position));
  CHECK_AT_MOST(distance_from_arkstep(run, plain), 1e-9);
}

static void forcing_is_no_reason_to_raise_k(void)
{
  Run* watched = run_adaptive(fast_spring(false), FORM_SEPARABLE, 1e-11);
  Run* free = run_adaptive(fast_spring(false), FORM_SEPARABLE, 1e-11);
  CHECK_OK(HBVMStepSetEnergyFn(watched->mem, problem_energy_fn));
  CHECK_AT_MOST(distance_from_arkstep(watched, plain), 1e-8);
  CHECK_AT_MOST(distance_from_arkstep(free, plain), 1e-8);
  CHECK_AT_MOST(messages.warnings, 1);
  CHECK_AT_MOST(RUN_COUNT(watched, RhsEvals), 1.5 * RUN_COUNT(free, RhsEvals));
}

static void forcing_ends_with_the_outer_run(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(fast_spring(false), form, 4, 2, 1e-3);
    run_reset(run, 1, solution_at(around(hbvm_inner(run->mem), driven), 1));
    CHECK_AT_MOST(run_steps(run, 100), 1e-14);
  }
}

static int slow_on_halves(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_Vector flat = data;
  for (int i = 0; i < 2; i++)
  {
    NV_Ith_S(flat, i) = *N_VGetSubvectorArrayPointer_ManyVector(y, i);
  }
  N_Vector rate = N_VClone(flat);
  slow_driven(t, flat, rate, NULL);
  for (int i = 0; i < 2; i++)
  {
    *N_VGetSubvectorArrayPointer_ManyVector(ydot, i) = NV_Ith_S(rate, i);
  }
  N_VDestroy(rate);
  return 0;
}

static void many_vector(void)
{
  Problem spring = fast_spring(true);
  N_Vector halves[] = {VECTOR(1), VECTOR(0)};
  N_Vector y = keep_vector(N_VNew_ManyVector(2, halves, test_context()));
  void* fast =
      keep_stepper(problem_create_stepper(&spring, FORM_SEPARABLE, y, test_context()));
  CHECK_OK(HBVMStepSetFixedStep(fast, 3e-3));
  void* mem = mristep(hbvm_inner(fast), slow_on_halves, y, driven.table, driven.H);
  CHECK_OK(MRI(SetUserData)(mem, VECTOR(0, 0)));
  sunrealtype t = 0;
  CHECK_OK(MRI(Evolve)(mem, 1, y, &t, ARK_NORMAL));
  N_Vector want = solution_at(around(tight_inner(&spring), driven), 1);
  CHECK_NEAR(NV_Ith_S(halves[0], 0), NV_Ith_S(want, 0), 1e-9);
  CHECK_NEAR(NV_Ith_S(halves[1], 0), NV_Ith_S(want, 1), 1e-9);
}

/* Late in a slow stage, returns the flag in run->data, or writes NaN if that is 0. */
static int fail_late(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  const int flag = *(const int*)run->data;
  if (t > 0.505 && flag == 0) { N_VConst(NAN, out); }
  return t > 0.505 ? flag : 0;
}

static void a_failure_stops_the_outer_run(void)
{
  FOR_EACH_FORM(form)
  {
    for (int flag = -1; flag <= 1; flag++)
    {
      Run* run = run_fixed(fast_spring(false), form, 6, 3, 1e-3);
      run->hook = fail_late;
      run->data = &flag;
      messages_clear();
      void* mem = around(hbvm_inner(run->mem), plain);
      const int outcome = MRI(Evolve)(mem, 1, run->y, &run->t, ARK_NORMAL);
      /* Only from 7.2 on may an inner stepper ask for a shorter slow step. */
      const bool retried = HBVM_SUNDIALS_AT_LEAST(7, 2) && flag >= 0;
      CHECK(outcome == ARK_INNERSTEP_FAIL || (retried && outcome == ARK_CONV_FAILURE));
      CHECK_BETWEEN(run->t, 0.499, 0.51);
      CHECK_AT_LEAST(messages.errors, 1);

      run->hook = NULL;
      run_reset(run, 0, VECTOR(1, 0));
      CHECK_AT_MOST(distance_from_arkstep(run, plain), 1e-9);
    }
  }
}

static void too_many_steps_stop_the_outer_run(void)
{
  Run* run = run_fixed(fast_spring(false), FORM_GENERAL, 4, 2, 1e-4);
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, 5));
  void* mem = around(hbvm_inner(run->mem), plain);
  CHECK_AT_MOST(MRI(Evolve)(mem, 1, run->y, &run->t, ARK_NORMAL), -1);
  CHECK_EQUAL(messages.code, ARK_TOO_MUCH_WORK);
  CHECK_AT_MOST(run->t, plain.H); /* MRIStep returns the time of the failed stage */
}

static void bad_arguments(void)
{
  Run* run = run_create(fast_spring(false), FORM_GENERAL);
  MRIStepInnerStepper inner = NULL;
  CHECK_FLAG(HBVMStepCreateMRIStepInnerStepper(run->mem, NULL), ARK_ILL_INPUT);
  CHECK_FLAG(HBVMStepCreateMRIStepInnerStepper(NULL, &inner), ARK_MEM_NULL);
  CHECK_FLAG(HBVMStepCreateMRIStepInnerStepper(tight_arkstep(&run->problem), &inner),
             ARK_MEM_NULL);
  CHECK(inner == NULL);
}

TEST_MAIN(TEST(fixed_steps), TEST(adaptive_steps), TEST(forcing_of_two_terms),
          TEST(backward_in_time), TEST(output_between_slow_steps),
          TEST(an_object_at_another_time_takes_the_outer_state),
          TEST(an_inner_root_does_not_cut_a_stage_short),
          TEST(forcing_is_no_reason_to_raise_k), TEST(forcing_ends_with_the_outer_run),
          TEST(many_vector), TEST(a_failure_stops_the_outer_run),
          TEST(too_many_steps_stop_the_outer_run), TEST(bad_arguments))
