/* Printed statistics, the names of flags, and the version. */

#include "run.h"
#include <stdlib.h>
#include <string.h>

static Run* finished_run(void)
{
  Run* run = run_fixed(problem_kepler(0.6), FORM_SEPARABLE, 3, 2, 0.125);
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(HBVMStepSetEnergyFn(run->mem, problem_energy_fn));
  run_steps(run, 37);
  return run;
}

static const char* statistics(const Run* run, SUNOutputFormat format)
{
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepPrintAllStats(run->mem, file, format));
  return file_text(file);
}

/* The number after the name and its separator; NaN if there is none. */
static double value_of(const char* text, const char* name, char separator)
{
  for (const char* at = strstr(text, name); at != NULL; at = strstr(at + 1, name))
  {
    const char* after = at + strlen(name);
    after += strspn(after, " ");
    const bool starts = at == text || at[-1] == '\n' || at[-1] == ',';
    if (starts && *after == separator) { return strtod(after + 1, NULL); }
  }
  return NAN;
}

static int occurrences(const char* text, char c)
{
  int count = 0;
  for (; *text != '\0'; text++) { count += *text == c; }
  return count;
}

static void check_values(const Run* run, const char* text, char separator)
{
  const bool short_key = separator == ',' && !HBVM_SUNDIALS_AT_LEAST(7, 3);
  CHECK_EQUAL(value_of(text, short_key ? "Time" : "Current time", separator), 37 * 0.125);
  CHECK_EQUAL(value_of(text, "Steps", separator), 37);
  CHECK_EQUAL(value_of(text, "Last step size", separator), 0.125);
  CHECK_EQUAL(value_of(text, "RHS fn evals", separator), RUN_COUNT(run, RhsEvals));
  CHECK_EQUAL(value_of(text, "NLS iters", separator), RUN_COUNT(run, NonlinSolvIters));
  CHECK_EQUAL(value_of(text, "LS setups", separator), RUN_COUNT(run, LinSolvSetups));
  CHECK_EQUAL(value_of(text, "Jac fn evals", separator), RUN_COUNT(run, JacEvals));
  CHECK(text_holds(text, "energy error"));
}

static void both_formats_have_arkodes_names(void)
{
  Run* run = finished_run();
  const char* table = statistics(run, SUN_OUTPUTFORMAT_TABLE);
  const char* csv = statistics(run, SUN_OUTPUTFORMAT_CSV);
  check_values(run, table, '=');
  check_values(run, csv, ',');
  CHECK_EQUAL(occurrences(table, '='), occurrences(table, '\n'));
  CHECK_EQUAL(occurrences(csv, ','), 2 * occurrences(table, '\n') - 1);
  CHECK_EQUAL(occurrences(csv, '\n'), 1);
}

static void a_new_object_prints_no_nan(void)
{
  const char* table =
      statistics(run_create(problem_oscillator(), FORM_GENERAL), SUN_OUTPUTFORMAT_TABLE);
  CHECK_EQUAL(value_of(table, "Steps", '='), 0);
  CHECK(!text_holds(table, "nan") && !text_holds(table, "energy error"));
}

static void print_mem_gives_options_and_counters(void)
{
  Run* run = finished_run();
  FILE* options = scratch_file();
  FILE* all = scratch_file();
  CHECK_OK(HBVMStepWriteParameters(run->mem, options));
  HBVMStepPrintMem(run->mem, all);
  HBVMStepPrintMem(run->mem, NULL);
  CHECK(text_holds(file_text(options), "0.125"));
  CHECK(text_holds(file_text(all), file_text(options)));
  CHECK(text_holds(file_text(all), statistics(run, SUN_OUTPUTFORMAT_TABLE)));
}

static void bad_files_and_formats_are_refused(void)
{
  void* mem = finished_run()->mem;
  CHECK_REFUSED(HBVMStepPrintAllStats(mem, NULL, SUN_OUTPUTFORMAT_CSV), "");
  CHECK_REFUSED(HBVMStepPrintAllStats(mem, stdout, (SUNOutputFormat)7), "");
  CHECK_REFUSED(HBVMStepWriteParameters(mem, NULL), "");
}

static bool is_named(char* name, const char* want)
{
  check_label("%s", want);
  return strcmp(check_defer(free, name), want) == 0;
}

#define CHECK_NAME(flag)     CHECK(is_named(HBVMStepGetReturnFlagName(flag), #flag))
#define CHECK_LIN_NAME(flag) CHECK(is_named(HBVMStepGetLinReturnFlagName(flag), #flag))

static void flags_have_their_names(void)
{
  CHECK_NAME(ARK_SUCCESS);
  CHECK_NAME(ARK_TSTOP_RETURN);
  CHECK_NAME(ARK_ROOT_RETURN);
  CHECK_NAME(ARK_WARNING);
  CHECK_NAME(ARK_TOO_MUCH_WORK);
  CHECK_NAME(ARK_CONV_FAILURE);
  CHECK_NAME(ARK_LSETUP_FAIL);
  CHECK_NAME(ARK_REPTD_RHSFUNC_ERR);
  CHECK_NAME(ARK_RTFUNC_FAIL);
  CHECK_NAME(ARK_CONSTR_FAIL);
  CHECK_NAME(ARK_MEM_NULL);
  CHECK_NAME(ARK_ILL_INPUT);
  CHECK_NAME(ARK_TOO_CLOSE);
  CHECK_NAME(ARK_POSTPROCESS_STEP_FAIL);
  CHECK_LIN_NAME(ARKLS_SUCCESS);
  CHECK_LIN_NAME(ARKLS_JACFUNC_UNRECVR);
  CHECK_LIN_NAME(ARKLS_SUNLS_FAIL);
  CHECK(is_named(HBVMStepGetReturnFlagName(12345), "NONE"));
  CHECK(is_named(HBVMStepGetLinReturnFlagName(12345), "NONE"));
}

static void the_version_is_the_headers(void)
{
  char want[40];
  snprintf(want, sizeof want, "%d.%d.%d", HBVM_VERSION_MAJOR, HBVM_VERSION_MINOR,
           HBVM_VERSION_PATCH);
  CHECK(strcmp(HBVMStepGetVersion(), want) == 0);
}

TEST_MAIN(TEST(both_formats_have_arkodes_names), TEST(a_new_object_prints_no_nan),
          TEST(print_mem_gives_options_and_counters),
          TEST(bad_files_and_formats_are_refused), TEST(flags_have_their_names),
          TEST(the_version_is_the_headers))
