/* The hooks before f and around a step, and the getters that go with them. */

#include "run.h"

#ifndef ARK_PRERHSFN_FAIL
#define ARK_PRESTEPFN_FAIL  ARK_POSTPROCESS_STEP_FAIL
#define ARK_POSTSTEPFN_FAIL ARK_POSTPROCESS_STEP_FAIL
#define ARK_PRERHSFN_FAIL   ARK_POSTPROCESS_STAGE_FAIL
#endif

typedef struct
{
  long stages, pre_rhs, pre_steps, retries, post_steps;
  int next_index, most_stages;
  bool fails;
} Seen;

static Run* watched(Run* run, Seen* seen)
{
  *seen = (Seen){0};
  run->data = seen;
  return run;
}

static int count_stage(sunrealtype t, N_Vector y, void* data)
{
  Seen* seen = ((Run*)data)->data;
  seen->stages++;
  return seen->fails;
}

static int count_pre_rhs(sunrealtype t, N_Vector y, void* data)
{
  const Run* run = data;
  Seen* seen = run->data;
  if (seen->stages > 0) { CHECK_EQUAL(seen->pre_rhs + 1, seen->stages); }
  CHECK_EQUAL(seen->pre_rhs++, run->calls);
  return seen->fails;
}

static void hooks_precede_every_call_and_change_no_result(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Seen seen;
    Run* run =
        run_use(watched(run_adaptive(problem_chain(4), form, 1e-6), &seen), scheme);
    Run* twin = run_use(run_adaptive(problem_chain(4), form, 1e-6), scheme);
    CHECK_OK(HBVMStepSetPreRhsFn(run->mem, count_pre_rhs));
    CHECK_OK(HBVMStepSetPostprocessStageFn(run->mem, count_stage));
    CHECK_OK(HBVMStepInit(run->mem));
    CHECK_EQUAL(run->calls, 0);
    run_steps_to(run, 2);
    run_steps_to(twin, 2);
    CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
    CHECK_EQUAL(seen.stages, twin->calls);
    CHECK_OK(HBVMStepInit(run->mem));
    CHECK_OK(HBVMStepSetPreRhsFn(run->mem, NULL));
    CHECK_OK(HBVMStepSetPostprocessStageFn(run->mem, NULL));
    CHECK_OK(run_to(run, 9));
    CHECK_EQUAL(seen.stages + seen.pre_rhs, 2 * twin->calls);
  }
}

/* y = (q, p, ghost): f reads q from the ghost entry, which the hook fills. */
static int fill_ghost(sunrealtype t, N_Vector y, void* data)
{
  NV_Ith_S(y, 2) = NV_Ith_S(y, 0);
  return 0;
}

static int ghostly(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = NV_Ith_S(y, 1);
  NV_Ith_S(ydot, 1) = -NV_Ith_S(y, 2);
  NV_Ith_S(ydot, 2) = 0;
  return 0;
}

static int unwanted_batch(int count, const sunrealtype* t, N_Vector* y, N_Vector* out,
                          void* data)
{
  return -1;
}

static void f_and_outputs_see_the_stage_hook_and_the_state_does_not(void)
{
  for (int krylov = 0; krylov < 2; krylov++)
  {
    N_Vector y = VECTOR(1, 0, 7);
    void* mem = keep_stepper(HBVMStepCreate(ghostly, 0, y, test_context()));
    sunrealtype t = 0;
    CHECK_OK(HBVMStepSStolerances(mem, 1e-11, 1e-11));
    CHECK_OK(HBVMStepSetBatchFn(mem, unwanted_batch));
    CHECK_OK(HBVMStepSetPostprocessStageFn(mem, fill_ghost));
    if (krylov)
    {
      CHECK_OK(HBVMStepSetLinearSolver(mem, solver_krylov(SOLVER_SPGMR, y, 0), NULL));
      CHECK_OK(HBVMStepSetJacTimesRhsFn(mem, ghostly));
    }
    CHECK_OK(HBVMStepEvolve(mem, 5, y, &t, ARK_NORMAL));
    CHECK_AT_MOST(vector_distance(y, VECTOR(cos(5), -sin(5), cos(5))), 1e-9);
    CHECK_OK(HBVMStepGetCurrentState(mem, &y));
    CHECK_EQUAL(NV_Ith_S(y, 2), 7);
  }
}

static int before_step(sunrealtype t, N_Vector y, long step, int attempt, void* data)
{
  const Run* run = data;
  Seen* seen = run->data;
  CHECK_EQUAL(step, seen->post_steps);
  CHECK_EQUAL(t, RUN_REAL(run, LastTime));
  seen->pre_steps++;
  seen->retries += attempt > 1;
  N_VConst(NAN, y);
  return seen->fails;
}

static int after_step(sunrealtype t, N_Vector y, long step, void* data)
{
  const Run* run = data;
  Seen* seen = run->data;
  N_Vector last = NULL;
  CHECK_EQUAL(step, seen->post_steps++);
  CHECK_EQUAL(t, RUN_REAL(run, CurrentTime));
  CHECK_EQUAL(run->t, RUN_REAL(run, LastTime));
  CHECK_OK(HBVMStepGetLastState(run->mem, &last));
  CHECK_EQUAL(vector_distance(last, run->y), 0);
  CHECK(vector_distance(last, y) > 0);
  return seen->fails;
}

static void step_hooks_see_attempts_and_accepted_steps(void)
{
  FOR_EACH_FORM(form)
  {
    Seen seen;
    Run* run = watched(run_adaptive(problem_kepler(0.6), form, 1e-9), &seen);
    CHECK_OK(HBVMStepSetInitStep(run->mem, 2));
    CHECK_OK(HBVMStepSetPreStepFn(run->mem, before_step));
    CHECK_OK(HBVMStepSetPostStepFn(run->mem, after_step));
    CHECK_AT_MOST(run_steps(run, 20), 1e-13);
    CHECK_EQUAL(seen.post_steps, 20);
    CHECK_EQUAL(seen.pre_steps, RUN_COUNT(run, StepAttempts));
    CHECK_AT_LEAST(seen.retries, 1);
    CHECK_EQUAL(seen.retries, seen.pre_steps - 20);
    CHECK_REFUSED(HBVMStepGetLastState(run->mem, NULL), "NULL");
  }
}

static void a_failing_hook_leaves_the_last_good_state(void)
{
  const int flags[] = {ARK_PRESTEPFN_FAIL, ARK_POSTSTEPFN_FAIL,
                       ARK_POSTPROCESS_STAGE_FAIL, ARK_PRERHSFN_FAIL};
  const char* const words[] = {"pre-step", "post-step", "stage", "pre-RHS"};
  for (int i = 0; i < COUNT(flags); i++)
  {
    Seen seen;
    Run* run = watched(run_fixed(problem_kepler(0.6), FORM_GENERAL, 8, 4, 0.01), &seen);
    N_Vector start = vector_copy(run->y);
    CHECK_OK(HBVMStepSetPreStepFn(run->mem, i == 0 ? before_step : NULL));
    CHECK_OK(HBVMStepSetPostStepFn(run->mem, i == 1 ? after_step : NULL));
    CHECK_OK(HBVMStepSetPostprocessStageFn(run->mem, i == 2 ? count_stage : NULL));
    CHECK_OK(HBVMStepSetPreRhsFn(run->mem, i == 3 ? count_pre_rhs : NULL));
    seen.fails = true;
    CHECK_ERROR(run_step(run), flags[i], words[i]);
    CHECK_EQUAL(run->t, 0);
    CHECK_EQUAL(vector_distance(run->y, start), 0);
    seen = (Seen){0};
    CHECK_AT_MOST(run_steps(run, 1), 1e-14);
  }
}

static int follow_index(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  Seen* seen = run->data;
  int index = -1;
  int count = -1;
  CHECK_OK(HBVMStepGetStageIndex(run->mem, &index, &count));
  CHECK_EQUAL(index, seen->next_index);
  REQUIRE(count > 0);
  seen->next_index = (index + 1) % count;
  if (count > seen->most_stages) { seen->most_stages = count; }
  return 0;
}

static int ask_in_batch(int count, const sunrealtype* t, N_Vector* y, N_Vector* out,
                        void* data)
{
  int index = 0;
  CHECK_REFUSED(HBVMStepGetStageIndex(((Run*)data)->mem, &index, &count), "together");
  return -1;
}

static void the_stage_index_runs_through_each_sweep(void)
{
  FOR_EACH_FORM(form)
  {
    Seen seen;
    Run* run = watched(run_fixed(problem_kepler(0.6), form, 7, 3, 0.01), &seen);
    run->hook = follow_index;
    CHECK_OK(run_to(run, 0.035));
    CHECK_EQUAL(seen.most_stages, 7);
    int index = -1;
    int count = -1;
    CHECK_OK(HBVMStepGetStageIndex(run->mem, &index, &count));
    CHECK(index == 0 && count == 7);
    CHECK_REFUSED(HBVMStepGetStageIndex(run->mem, NULL, &count), "NULL");
    CHECK_OK(HBVMStepSetBatchFn(run->mem, ask_in_batch));
    CHECK_FLAG(run_to(run, 1), ARK_RHSFUNC_FAIL);
  }
}

static void init_finds_a_conflict(void)
{
  Run* run = run_create(problem_kepler(0.6), FORM_GENERAL);
  CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_BLENDED));
  CHECK_REFUSED(HBVMStepInit(run->mem), "linear solver");
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(HBVMStepInit(run->mem));
  long before[2];
  long after[2];
  CHECK_OK(HBVMStepGetWorkSpace(run->mem, &before[0], &before[1]));
  CHECK_OK(run_step(run));
  CHECK_OK(HBVMStepGetWorkSpace(run->mem, &after[0], &after[1]));
  CHECK_EQUAL(after[0], before[0]);
}

TEST_MAIN(TEST(hooks_precede_every_call_and_change_no_result),
          TEST(f_and_outputs_see_the_stage_hook_and_the_state_does_not),
          TEST(step_hooks_see_attempts_and_accepted_steps),
          TEST(a_failing_hook_leaves_the_last_good_state),
          TEST(the_stage_index_runs_through_each_sweep), TEST(init_finds_a_conflict))
