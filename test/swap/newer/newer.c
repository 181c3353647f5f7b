/* A program for a newer ARKODE, swapped by the header or by the library. */

#include "arkode_newer.h"
#include "fixture.h"

static int before_steps, after_steps, before_f;

static int decay(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(-1, y, ydot);
  return 0;
}

static int pre_step(sunrealtype t, N_Vector y, long step, int attempt, void* data)
{
  before_steps++;
  return 0;
}

static int post_step(sunrealtype t, N_Vector y, long step, void* data)
{
  after_steps++;
  return 0;
}

static int pre_rhs(sunrealtype t, N_Vector y, void* data)
{
  before_f++;
  return 0;
}

static void* ours(void)
{
  return keep_stepper(HBVMStepCreate(decay, 0, VECTOR(1), test_context()));
}

static void the_functions_of_7_7_are_served(void)
{
  void* mem = ours();
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.25));
  CHECK_OK(ARKodeSetPreStepFn(mem, pre_step));
  CHECK_OK(ARKodeSetPostStepFn(mem, post_step));
  CHECK_OK(ARKodeSetPreRhsFn(mem, pre_rhs));
  CHECK_OK(ARKodeInit(mem));
  sunrealtype t = 0;
  CHECK_OK(HBVMStepEvolve(mem, 1, VECTOR(0), &t, ARK_NORMAL));
  CHECK(before_steps == 4 && after_steps == 4);
  CHECK_EQUAL(before_f, get_count(HBVMStepGetNumRhsEvals, mem));
  CHECK_EQUAL(get_real(ARKodeGetLastTime, mem), 1);
  CHECK_EQUAL(get_real(HBVMStepGetLastTime, mem), 1);
  N_Vector y = NULL;
  CHECK_OK(ARKodeGetLastState(mem, &y));
  CHECK_NEAR(NV_Ith_S(y, 0), exp(-1), 1e-12);
  int stage = -1;
  int stages = 0;
  CHECK_OK(ARKodeGetStageIndex(mem, &stage, &stages));
  CHECK(stage == 0 && stages == 8);
}

static void an_unknown_function_is_guarded(void)
{
  void* mem = ours();
  CHECK_REFUSED(ARKodeSetNovelty(mem, 1, (int[]){2, 3}), "does not know");
  CHECK(text_holds(messages.function, "ARKodeSetNovelty"));
  CHECK(ARKodeGetNoveltyName(mem) == NULL);
  CHECK(text_holds(messages.function, "ARKodeGetNoveltyName"));
}

static void other_memory_is_passed_on(void)
{
  void* theirs[1] = {NULL};
  CHECK_EQUAL(ARKodeInit(theirs), 1);
  CHECK_EQUAL(ARKodeGetStageIndex(theirs, NULL, NULL), 2);
  CHECK_EQUAL(ARKodeGetLastTime(theirs, NULL), 3);
  CHECK_EQUAL(ARKodeGetLastState(theirs, NULL), 4);
  CHECK_EQUAL(ARKodeSetPreStepFn(theirs, NULL), 5);
  CHECK_EQUAL(ARKodeSetPostStepFn(theirs, NULL), 6);
  CHECK_EQUAL(ARKodeSetPreRhsFn(theirs, NULL), 7);
  CHECK_EQUAL(ARKodeSetNovelty(theirs, 10, (int[]){2, 3}), 13);
  CHECK(text_holds(ARKodeGetNoveltyName(theirs), "novelty"));
}

TEST_MAIN(TEST(the_functions_of_7_7_are_served), TEST(an_unknown_function_is_guarded),
          TEST(other_memory_is_passed_on))
