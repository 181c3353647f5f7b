/* The ARKode* names of SUNDIALS 7.1 in a program with HBVM's memory and MRIStep's. */

#define HBVM_SWAP_REFUSE_AT_RUN_TIME

#include "fixture.h"
#include <hbvm/swap_arkode.h>

#if HBVM_SUNDIALS_AT_LEAST(7, 1)

static int decay(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(-1, y, ydot);
  return 0;
}

static void free_memory(void* mem)
{
  ARKodeFree(&mem);
  CHECK(mem == NULL);
}

static void free_inner(void* inner)
{
  MRIStepInnerStepper_Free(&(MRIStepInnerStepper){inner});
}

typedef struct
{
  void *fast, *slow;
} Pair;

static Pair create_pair(void)
{
  MRIStepInnerStepper inner = NULL;
  N_Vector y = VECTOR(1);
  void* fast = check_defer(free_memory, ARKStepCreate(decay, NULL, 0, y, test_context()));
  CHECK_OK(ARKStepCreateMRIStepInnerStepper(fast, &inner));
  check_defer(free_inner, inner);
  void* slow = MRIStepCreate(decay, NULL, 0, y, inner, test_context());
  return (Pair){fast, check_defer(free_memory, slow)};
}

static void each_memory_reaches_its_owner(void)
{
  const Pair pair = create_pair();
  CHECK(HBVMStepOwnsMemory(pair.fast) && !HBVMStepOwnsMemory(pair.slow));
  int (*const set_step)(void*, sunrealtype) = ARKodeSetFixedStep;
  CHECK_OK(set_step(pair.fast, 0x1p-10));
  CHECK_OK(set_step(pair.slow, 0x1p-6));

  N_Vector y = VECTOR(0);
  sunrealtype t = 0;
  CHECK_OK(ARKodeEvolve(pair.slow, 1, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(y, 0), exp(-2), 1e-6);
  CHECK_EQUAL(get_count(ARKodeGetNumSteps, pair.slow), 64);
  CHECK_BETWEEN(get_count(ARKodeGetNumSteps, pair.fast), 1024, 1024 + 3 * 64);

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
  long count = 0;
  CHECK_OK(ARKodeGetNumRhsEvals(pair.fast, -1, &count));
  CHECK_EQUAL(count, get_count(HBVMStepGetNumRhsEvals, pair.fast));
  CHECK_FLAG(ARKodeGetNumRhsEvals(pair.fast, 2, &count), ARK_ILL_INPUT);
  CHECK_OK(ARKodeGetNumRhsEvals(pair.slow, 0, &count));
  CHECK_BETWEEN(count, 3 * 64, 3 * 64 + 2);
#endif
}

static void null_memory(void)
{
  CHECK_FLAG(ARKodeSetFixedStep(NULL, 1), ARK_MEM_NULL);
  free_memory(NULL);
  ARKodeFree(NULL);
}

static void a_refused_call_still_reaches_arkode(void)
{
  const Pair pair = create_pair();
  messages_watch(pair.fast);
  CHECK_REFUSED(ARKodeSetNlsRhsFn(pair.fast, NULL), "all stages at once");
  CHECK(text_holds(messages.function, "ARKodeSetNlsRhsFn"));
  CHECK_OK(ARKodeSetNlsRhsFn(pair.slow, NULL));
}

#if HBVM_SUNDIALS_AT_LEAST(7, 5)
#define OPTION_TESTS TEST(a_command_line_option_is_not_lost)

static void a_command_line_option_is_not_lost(void)
{
  const Pair pair = create_pair();
  char* argv[] = {"program", "arkodes", "ark", "arkode.max_num_steps", "7"};
  CHECK_OK(ARKodeSetOptions(pair.fast, NULL, NULL, 3, argv));
  CHECK_OK(ARKodeSetOptions(pair.fast, "ark", "", 5, argv));
  CHECK_OK(ARKodeSetOptions(pair.fast, NULL, NULL, 5, argv));
  CHECK_OK(ARKodeSetFixedStep(pair.fast, 0.125));
  sunrealtype t = 0;
  CHECK_FLAG(ARKodeEvolve(pair.fast, 2, VECTOR(0), &t, ARK_NORMAL), ARK_TOO_MUCH_WORK);
  CHECK_EQUAL(t, 7 * 0.125);
  CHECK_FLAG(ARKodeSetOptions(pair.fast, NULL, "options.txt", 0, NULL), ARK_ILL_INPUT);
  CHECK_OK(ARKodeSetOptions(pair.slow, NULL, NULL, 5, argv));
}
#else
#define OPTION_TESTS
#endif

TEST_MAIN(TEST(each_memory_reaches_its_owner), TEST(null_memory),
          TEST(a_refused_call_still_reaches_arkode), OPTION_TESTS)
#endif
