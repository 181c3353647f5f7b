/* Options from a command line and from HBVM_OPTIONS, and what a swapped object does with
 * the program's own settings. */

#include "run.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SET(run, id, ...)                                                       \
  HBVMStepSetOptions((run)->mem, id, NULL, 1 + COUNT(((char*[]){__VA_ARGS__})), \
                     (char*[]){"program", __VA_ARGS__})

static Run* kepler(void) { return run_create(problem_kepler(0.6), FORM_PARTITIONED); }

static const char* parameters(const Run* run)
{
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepWriteParameters(run->mem, file));
  return file_text(file);
}

static bool are_alike(const Run* a, const Run* b)
{
  return strcmp(parameters(a), parameters(b)) == 0;
}

static bool has_method(const Run* run, int k, int s)
{
  int found[2] = {0, 0};
  CHECK_OK(HBVMStepGetMethod(run->mem, &found[0], &found[1]));
  return found[0] == k && found[1] == s;
}

static void clear_variable(void* unused) { unsetenv("HBVM_OPTIONS"); }

static int swap(void* mem, const char* options)
{
  REQUIRE(setenv("HBVM_OPTIONS", options, 1) == 0);
  check_defer(clear_variable, mem);
  return HBVMStepSetSwapped(mem);
}

static Run* swapped(const char* options)
{
  Run* run = kepler();
  CHECK_OK(swap(run->mem, options));
  return run;
}

/* What act writes on a stream. */
static const char* capture(FILE* stream, void (*act)(void* data), void* data)
{
  FILE* file = scratch_file();
  fflush(stream);
  const int saved = dup(fileno(stream));
  REQUIRE(saved >= 0 && dup2(fileno(file), fileno(stream)) >= 0);
  act(data);
  fflush(stream);
  dup2(saved, fileno(stream));
  close(saved);
  return file_text(file);
}

static void keys_do_what_their_functions_do(void)
{
  Run* run = kepler();
  Run* twin = kepler();
  CHECK_OK(SET(run, NULL, "--mine", "3", "hbvm.method", "9", "3", "arkode.max_num_steps",
               "77", "hbvm.output_mode=interpolate", "arkode.scalar_tolerances", "1e-7",
               "1e-11", "cvode.order", "none", "hbvm.iteration", "fixed-point",
               "arkode.max_growth", "2.5", "arkode.fixed_step_bounds=0.8,1.2",
               "arkode.linear", "1", "arkode.max_nonlin_iters", "40", "arkodex.order",
               "arkode.interpolant_type", "ARK_INTERP_LAGRANGE",
               "arkode.clear_stop_time"));
  CHECK_OK(HBVMStepSetMethod(twin->mem, 9, 3));
  CHECK_OK(HBVMStepSetMaxNumSteps(twin->mem, 77));
  CHECK_OK(HBVMStepSetOutputMode(twin->mem, HBVM_OUTPUT_INTERPOLATE));
  CHECK_OK(HBVMStepSStolerances(twin->mem, 1e-7, 1e-11));
  CHECK_OK(HBVMStepSetMaxGrowth(twin->mem, 2.5));
  CHECK_OK(HBVMStepSetFixedStepBounds(twin->mem, 0.8, 1.2));
  CHECK_OK(HBVMStepSetLinear(twin->mem, 1));
  CHECK(!are_alike(run, twin));
  CHECK_OK(HBVMStepSetMaxNonlinIters(twin->mem, 40));
  CHECK(are_alike(run, twin));
  CHECK_OK(run_to(run, 1));
  CHECK_OK(run_to(twin, 1));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
}

static void an_id_selects_its_own_keys(void)
{
  Run* run = kepler();
  CHECK_OK(SET(run, "fast", "arkode.order", "4", "fast.order", "6", "hbvm.order", "2"));
  CHECK(has_method(run, 6, 3));
  CHECK_OK(SET(run, "", "arkode.table_names", "ARKODE_ARK324L2SA_DIRK_4_2_3",
               "ARKODE_ARK324L2SA_ERK_4_2_3"));
  CHECK(has_method(run, 4, 2));
  run = run_create(problem_kepler(0.6), FORM_GENERAL);
  CHECK_OK(SET(run, NULL, "arkode.table_name", "ARKODE_HEUN_EULER_2_1_2"));
  CHECK(has_method(run, 2, 1));
  CHECK_OK(HBVMStepSetOptions(run->mem, NULL, NULL, 0, NULL));
  CHECK_REFUSED(HBVMStepSetOptions(run->mem, NULL, "options.txt", 0, NULL), "file");
}

static void a_bad_option_lists_the_right_ones_and_changes_nothing(void)
{
  static const struct
  {
    char *key, *value;
    const char* words;
  } cases[] = {{"hbvm.oder", "4", "order, method, iteration, output_mode, threads"},
               {"hbvm.", NULL, "use_compensated_sums."},
               {"hbvm.iteration", "fast", "default, fixed_point, blended, newton"},
               {"hbvm.output_mode", NULL, "conserve, interpolate"},
               {"hbvm.order", "4x", "an integer"},
               {"hbvm.order", "4294967300", "an integer"},
               {"hbvm.order", "40", "at most 32"},
               {"hbvm.order", "-2", "1 to 32"},
               {"hbvm.order=4,5", NULL, "too many"},
               {"hbvm.threads", "0", "1 or more"},
               {"hbvm.method", "8", "k and s"},
               {"hbvm.method", "2,4", "s <= k"},
               {"hbvm.stats=2", NULL, "0 or 1"},
               {"arkode.max_step", "nan", "a number"},
               {"arkode.safety_factor", "2", "safety_factor"},
               {"arkode.method_name", "RK4", "no table"}};
  Run* run = kepler();
  Run* twin = kepler();
  N_Vector abstol = VECTOR(1e-6, 1e-7, 1e-8, 1e-9);
  CHECK_OK(HBVMStepSVtolerances(run->mem, 1e-6, abstol));
  CHECK_OK(HBVMStepSVtolerances(twin->mem, 1e-6, abstol));
  for (int i = 0; i < COUNT(cases); i++)
  {
    check_label("%s", cases[i].key);
    CHECK_REFUSED(SET(run, NULL, "hbvm.order=4", "arkode.scalar_tolerances=1,1",
                      "arkode.fixed_step=-1", cases[i].key, cases[i].value),
                  cases[i].words);
    CHECK(strcmp(messages.function, "HBVMStepSetOptions") == 0);
  }
  char endless[400] = "hbvm.order=";
  memset(endless + strlen(endless), '0', 300);
  CHECK_REFUSED(SET(run, NULL, endless), "000...");
  CHECK(are_alike(run, twin));
  CHECK_OK(run_to(run, 1));
  CHECK_OK(run_to(twin, 1));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
}

static void the_variable_wins_over_the_program(void)
{
  Run* run = swapped(" order=2 hbvm.order 6, arkode.scalar_tolerances=1e-9,1e-10\t"
                     "output-mode=interpolate max_num_steps=9999 threads=1 ");
  Run* twin = kepler();
  CHECK_OK(SET(twin, NULL, "hbvm.order=6", "hbvm.scalar_tolerances=1e-9,1e-10",
               "hbvm.output_mode=interpolate", "hbvm.max_num_steps=9999"));
  CHECK_OK(HBVMStepSetMaxStep(run->mem, 1));
  CHECK(!are_alike(run, twin));
  CHECK_OK(HBVMStepSetDefaults(run->mem));
  CHECK_OK(HBVMStepSetOrder(run->mem, 4));
  CHECK_OK(HBVMStepSetMethod(run->mem, 2, 2));
  CHECK_OK(HBVMStepSVtolerances(run->mem, 1e-2, run->y));
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, 1));
  CHECK_OK(SET(run, NULL, "arkode.order=2", "hbvm.output_mode=conserve"));
  CHECK_REFUSED(HBVMStepSetTableNum(run->mem, ARKODE_DIRK_NONE, ARKODE_HEUN_EULER_2_1_2),
                "drop");
  CHECK(are_alike(run, twin));
  CHECK_OK(run_to(run, 3));
  CHECK_OK(run_to(twin, 3));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
}

static void a_bad_variable_is_refused(void)
{
  Run* run = kepler();
  CHECK_REFUSED(swap(run->mem, "order=4 fast"),
                "in HBVM_OPTIONS, there is no key \"fast\"");
  CHECK(are_alike(run, kepler()));
  CHECK_OK(HBVMStepSetOrder(run->mem, 2));
  CHECK(has_method(run, 2, 1));
}

static void the_programs_order_holds_for_fixed_steps_only(void)
{
  Run* run = swapped("");
  Run* twin = kepler();
  CHECK_OK(HBVMStepSetOrder(run->mem, 2));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.1));
  CHECK(has_method(run, 2, 1));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0));
  CHECK_REFUSED(HBVMStepSetOrder(run->mem, 99), "too high");
  CHECK_OK(run_to(run, 10));
  CHECK_OK(run_to(twin, 10));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.1));
  CHECK(has_method(run, 2, 1));

  CHECK_OK(SET(run, NULL, "arkode.order", "4"));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0));
  CHECK_OK(run_to(run, 12));
  int k = 0;
  int s = 0;
  CHECK_OK(HBVMStepGetMethod(run->mem, &k, &s));
  CHECK_EQUAL(s, 2);
}

static void newton_settings_count_only_if_meant_for_hbvm(void)
{
  Run* run = swapped("");
  CHECK_OK(SET(run, NULL, "arkode.max_nonlin_iters=3", "arkode.nonlin_conv_coef=0.1",
               "arkode.predictor_method=0"));
  CHECK(are_alike(run, kepler()));
  CHECK_AT_MOST(run_steps_to(run, 10), 1e-13);
  CHECK_OK(SET(run, NULL, "hbvm.max_nonlin_iters=3"));
  CHECK(!are_alike(run, kepler()));
  CHECK(are_alike(run, swapped("max_nonlin_iters=3")));
}

static void run_and_free(void* options)
{
  Problem problem = problem_kepler(0.6);
  N_Vector y = keep_vector(problem_initial_state(&problem, test_context()));
  void* mem = problem_create_stepper(&problem, FORM_GENERAL, y, test_context());
  sunrealtype t = 0;
  CHECK_OK(swap(mem, options));
  CHECK_OK(HBVMStepEvolve(mem, 1, y, &t, ARK_NORMAL));
  HBVMStepFree(&mem);
}

static void stats_and_parameters_are_printed_on_request(void)
{
  CHECK(text_holds(capture(stderr, run_and_free, "fixed_step=0.125 stats"),
                   "Steps                        = 8\n"));
  CHECK_EQUAL(strlen(capture(stderr, run_and_free, "stats quiet stats=0")), 0);
  CHECK(text_holds(capture(stdout, run_and_free, "write_parameters method=7,3"),
                   "HBVM(7,3)"));
}

static void check_bad_text(void* text)
{
  CHECK_FLAG(HBVMStepCheckOptions(text, NULL), ARK_ILL_INPUT);
}

static void a_text_is_checked_with_no_object(void)
{
  int switches = -1;
  CHECK_OK(HBVMStepCheckOptions(NULL, &switches));
  CHECK_EQUAL(switches, 0);
  CHECK_OK(HBVMStepCheckOptions("quiet threads=4 fixed_step=-0.1 iteration=newton stats",
                                &switches));
  CHECK_EQUAL(switches, HBVM_SWITCH_QUIET + HBVM_SWITCH_STATS);
  CHECK(text_holds(capture(stderr, check_bad_text, "order=26 iteration=newton"),
                   "s <= 12"));
}

TEST_MAIN(TEST(keys_do_what_their_functions_do), TEST(an_id_selects_its_own_keys),
          TEST(a_bad_option_lists_the_right_ones_and_changes_nothing),
          TEST(the_variable_wins_over_the_program), TEST(a_bad_variable_is_refused),
          TEST(the_programs_order_holds_for_fixed_steps_only),
          TEST(newton_settings_count_only_if_meant_for_hbvm),
          TEST(stats_and_parameters_are_printed_on_request),
          TEST(a_text_is_checked_with_no_object))
