/* Where messages go, and what they hold. */

#include "run.h"
#include <string.h>

static void the_handler_learns_the_flag_the_module_and_the_function(void)
{
  Run* run = run_fixed(PROBLEM_BANK({1, 1e6, 0, 1, 0}), FORM_GENERAL, 2, 2, 0.01);
  Messages own = {0};
  CHECK_OK(HBVMStepSetErrHandlerFn(run->mem, messages_record, &own));
  CHECK_EQUAL(HBVMStepSetMethod(run->mem, 1, 2), ARK_ILL_INPUT);
  CHECK_EQUAL(own.code, ARK_ILL_INPUT);
  CHECK(text_holds(own.module, "HBVM"));
  CHECK(strcmp(own.function, "HBVMStepSetMethod") == 0);
  run_reset(run, 0.17, run->y);
  CHECK_EQUAL(run_to(run, 1), ARK_CONV_FAILURE);
  CHECK(strcmp(own.function, "HBVMStepEvolve") == 0);
  CHECK(text_holds(own.text, "t = 0.17") && text_holds(own.text, "h = 0.01"));
  CHECK(text_holds(own.text, "fixed-point") && text_holds(own.text, "smaller step"));
  CHECK_EQUAL(own.errors, 2);
  CHECK_EQUAL(messages.errors, 0);
}

static void the_default_handler_prints_to_the_error_file(void)
{
  Run* run = run_create(problem_oscillator(), FORM_GENERAL);
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepSetErrFile(run->mem, file));
  CHECK_REFUSED(HBVMStepSetMethod(run->mem, 1, 2), "");
  CHECK_EQUAL(strlen(file_text(file)), 0);

  CHECK_OK(HBVMStepSetErrHandlerFn(run->mem, NULL, NULL));
  CHECK_EQUAL(HBVMStepSetMethod(run->mem, 1, 2), ARK_ILL_INPUT);
  const char* text = file_text(file);
  CHECK(text_holds(text, "HBVMStepSetMethod") && text_holds(text, messages.text));
  CHECK_EQUAL(messages.errors, 1);

  CHECK_OK(HBVMStepSetErrFile(run->mem, NULL));
  CHECK_EQUAL(HBVMStepSetMethod(run->mem, 1, 2), ARK_ILL_INPUT);
  CHECK(strcmp(file_text(file), text) == 0);
}

static void a_long_argument_is_cut_short(void)
{
  char name[5000] = {0};
  memset(name, '%', sizeof name - 1);
  CHECK_REFUSED(
      HBVMStepSetMethodName(run_create(problem_oscillator(), FORM_GENERAL)->mem, name),
      "");
}

static void a_wrapper_reports_in_its_own_name(void)
{
  Run* run = run_fixed(problem_oscillator(), FORM_GENERAL, 4, 4, 0.1);
  CHECK_REFUSED(HBVMStepReportError(run->mem, "Wrapper", "100%s wrong."), "");
  CHECK(strcmp(messages.function, "Wrapper") == 0);
  CHECK(strcmp(messages.text, "100%s wrong.") == 0);

  CHECK_REFUSED(HBVMStepReportError(run->mem, NULL, "nameless."), "nameless");
  CHECK(strcmp(messages.function, "HBVMStepReportError") == 0);
  CHECK_REFUSED(HBVMStepReportError(run->mem, "Wrapper", NULL), "message");
  CHECK_EQUAL(HBVMStepReportError(NULL, "Wrapper", "no object."), ARK_MEM_NULL);

  FILE* file = scratch_file();
  CHECK_OK(HBVMStepSetErrHandlerFn(run->mem, NULL, NULL));
  CHECK_OK(HBVMStepSetErrFile(run->mem, file));
  CHECK_EQUAL(HBVMStepReportError(run->mem, "Wrapper", "on file."), ARK_ILL_INPUT);
  CHECK(text_holds(file_text(file), "Wrapper") && text_holds(file_text(file), "on file"));

  CHECK_OK(run_to(run, 1));
  CHECK_AT_MOST(run_error(run), 1e-13);
}

TEST_MAIN(TEST(the_handler_learns_the_flag_the_module_and_the_function),
          TEST(the_default_handler_prints_to_the_error_file),
          TEST(a_long_argument_is_cut_short), TEST(a_wrapper_reports_in_its_own_name))
