/* The error handlers of a SUNDIALS 7 context. */

#include "program.h"
#include <setjmp.h>
#include <string.h>
#include <unistd.h>

#if HBVM_SUNDIALS_AT_LEAST(7, 0)

static Messages seen;

static void record(int line, const char* function, const char* file, const char* text,
                   SUNErrCode code, void* data, SUNContext sunctx)
{
  Messages* own = data;
  own->errors++;
  own->code = code;
  snprintf(own->function, sizeof own->function, "%s", function);
  snprintf(own->text, sizeof own->text, "%s", text);
}

static void push(SUNErrHandlerFn handler, void* data)
{
  seen = (Messages){0};
  CHECK_OK(SUNContext_PushErrHandler(test_context(), handler, data));
}

/* What a failing Evolve, or another action, writes to stderr. */
static const char* printed_by(int (*action)(Program* p), Program* p, int flag)
{
  FILE* file = scratch_file();
  const int saved = dup(STDERR_FILENO);
  REQUIRE(saved >= 0 && dup2(fileno(file), STDERR_FILENO) >= 0);
  const int returned = action(p);
  fflush(stderr);
  dup2(saved, STDERR_FILENO);
  close(saved);
  CHECK_EQUAL(returned, flag);
  return file_text(file);
}

static int run_out_of_steps(Program* p)
{
  ARKStepSetMaxNumSteps(p->mem, 2);
  return evolve(p, 100);
}

static int occurrences(const char* text, const char* word)
{
  int count = 0;
  for (; (text = strstr(text, word)) != NULL; text++) { count++; }
  return count;
}

static void a_pushed_handler_hears_each_error_once(void)
{
  push(record, &seen);
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    seen.errors = 0;
    const char* text = printed_by(run_out_of_steps, p, ARK_TOO_MUCH_WORK);
    CHECK_EQUAL(seen.errors, 1);
    CHECK_EQUAL(seen.code, ARK_TOO_MUCH_WORK);
    CHECK(text_holds(seen.function, "Evolve"));
    if (ON_HBVM || SUNDIALS_LOGGING_LEVEL > 0)
    {
      CHECK_EQUAL(occurrences(text, seen.text), 1);
    }
    CHECK_OK(SUNContext_PeekLastError(test_context()));
    CHECK_FLAG(ARKStepSStolerances(p->mem, -1, 1), ARK_ILL_INPUT);
    CHECK_FLAG(ARKStepGetDky(p->mem, 50, 0, p->y), ARK_BAD_T);
    CHECK_EQUAL(seen.errors, 3);
    CHECK_OK(ARKStepSetMaxNumSteps(p->mem, -1));
    CHECK_OK(evolve(p, 3));
    CHECK_EQUAL(seen.errors, 3);
  }
}

static void cleared_handlers_leave_silence(void)
{
  Program* p = program(GENERAL);
  CHECK_OK(SUNContext_ClearErrHandlers(test_context()));
  CHECK_EQUAL(strlen(printed_by(run_out_of_steps, p, ARK_TOO_MUCH_WORK)), 0);
}

static int unused_f(sunrealtype t, N_Vector y, N_Vector ydot, void* data) { return -1; }

static void a_constructor_reports_to_its_context(void)
{
  push(record, &seen);
  N_Vector y = VECTOR(1, 0);
  y->ops->nvlinearsum = NULL;
  CHECK(ARKStepCreate(unused_f, NULL, 0, y, test_context()) == NULL);
  /* ARKODE 7.1 checks the vector before it has an object to report through. */
  if (ON_HBVM || HBVM_SUNDIALS_AT_LEAST(7, 5)) { CHECK_EQUAL(seen.code, ARK_ILL_INPUT); }
}

static int evolve_nothing(Program* p)
{
  return ARKStepEvolve(NULL, 1, p->y, &p->t, ARK_NORMAL);
}

static void null_memory_has_no_context_and_prints(void)
{
  push(record, &seen);
  CHECK_EQUAL(
      occurrences(printed_by(evolve_nothing, program(GENERAL), ARK_MEM_NULL), "Evolve]") +
          occurrences(printed_by(evolve_nothing, program(GENERAL), ARK_MEM_NULL),
                      "Evolve:"),
      1);
  CHECK_EQUAL(seen.errors, 0);
}

static int always_zero(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  g[0] = 0;
  return 0;
}

static void a_warning_is_no_error(void)
{
  push(record, &seen);
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepRootInit(p->mem, 1, always_zero));
  const char* text = printed_by(step, p, ARK_SUCCESS);
  CHECK_EQUAL(occurrences(text, "warning"), EITHER(0, 1));
  CHECK_EQUAL(seen.errors, 0);
}

static jmp_buf escape;

static void jump(int line, const char* function, const char* file, const char* text,
                 SUNErrCode code, void* to_free, SUNContext sunctx)
{
  if (to_free != NULL) { ARKStepFree(to_free); }
  longjmp(escape, 1);
}

static bool escapes(Program* p)
{
  if (setjmp(escape) != 0) { return true; }
  run_out_of_steps(p);
  return false;
}

static void a_handler_may_leave_by_a_jump_or_free_the_integrator(void)
{
  FOR_EACH_SHAPE(shape)
  {
    Program* p = program(shape);
    push(jump, NULL);
    CHECK(escapes(p));
    (void)SUNContext_GetLastError(test_context());
    CHECK_OK(SUNContext_PopErrHandler(test_context()));
    CHECK_OK(ARKStepSetMaxNumSteps(p->mem, -1));
    CHECK_OK(evolve(p, 3));
    CHECK_AT_MOST(program_error(p), 1e-6);
    push(jump, (void*)&p->mem);
    CHECK(escapes(p));
    (void)SUNContext_GetLastError(test_context());
    CHECK_OK(SUNContext_PopErrHandler(test_context()));
    CHECK(p->mem == NULL);
  }
}

static int misuse_and_fail(Program* p, sunrealtype t)
{
  CHECK_FLAG(ARKStepSetMaxStep(p->mem, NAN), ARK_ILL_INPUT);
  return -1;
}

static void what_only_hbvm_has(void)
{
  if (!ON_HBVM) { return; }
  push(record, &seen);
  Program* p = program(GENERAL);
  p->in_f = misuse_and_fail;
  CHECK_FLAG(evolve(p, 1), ARK_RHSFUNC_FAIL);
  CHECK(seen.errors == 2 && seen.code == ARK_RHSFUNC_FAIL);
  p->in_f = NULL;

  /* The swap header's own refusals, and a name that looks like a format. */
  CHECK_FLAG(ARKStepWriteButcher(p->mem, NULL), ARK_ILL_INPUT);
  CHECK_FLAG(HBVMStepSetMethodName(p->mem, "%s%s%n"), ARK_ILL_INPUT);
  CHECK_EQUAL(seen.errors, 4);

  /* A file replaces the logger, and the object's handler replaces them all. */
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepSetErrFile(p->mem, file));
  CHECK_EQUAL(strlen(printed_by(run_out_of_steps, p, ARK_TOO_MUCH_WORK)), 0);
  CHECK(seen.errors == 5 && occurrences(file_text(file), seen.text) == 1);
  messages_watch(p->mem);
  CHECK_ERROR(run_out_of_steps(p), ARK_TOO_MUCH_WORK, "steps");
  CHECK_EQUAL(seen.errors, 5);
}

TEST_MAIN(TEST(a_pushed_handler_hears_each_error_once),
          TEST(cleared_handlers_leave_silence),
          TEST(a_constructor_reports_to_its_context),
          TEST(null_memory_has_no_context_and_prints), TEST(a_warning_is_no_error),
          TEST(a_handler_may_leave_by_a_jump_or_free_the_integrator),
          TEST(what_only_hbvm_has))

#endif
