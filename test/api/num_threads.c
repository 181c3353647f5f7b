/* HBVMStepSetNumThreads changes who calls f, and nothing else. */

#include <fenv.h>
#include <fixture.h>
#include <journey.h>
#include <multirate.h>
#include <stdatomic.h>
#include <string.h>

#ifdef HBVM_HAVE_OPENMP
#define THREADED true
#else
#define THREADED false
#endif

static _Thread_local bool is_caller;
static atomic_int calls_elsewhere;
static atomic_int surprises;

/* What f does besides its work. The callbacks only read it. */
typedef struct
{
  int refusal, failure; /* returned in two windows of time */
  bool reads_object;
  int rounding;
} Habits;

static Habits habits;

static void read_object(const Rig* rig)
{
  N_Vector state = NULL;
  N_Vector weights = NULL;
  ARKodeButcherTable table = NULL;
  double values[MODEL_MAX_N];
  int k = 0;
  int s = 0;
  surprises += HBVMStepGetCurrentState(rig->mem, &state) != ARK_SUCCESS;
  surprises += HBVMStepGetCurrentButcherTable(rig->mem, &table) != ARK_SUCCESS;
  surprises += HBVMStepGetMethod(rig->mem, &k, &s) != ARK_SUCCESS;
  surprises += HBVMStepSetMaxNumSteps(rig->mem, 1000) != ARK_SUCCESS;
  surprises += HBVMStepSetNumThreads(rig->mem, 2) != ARK_ILL_INPUT;
  weights = N_VClone(state);
  surprises += HBVMStepGetErrWeights(rig->mem, weights) != ARK_SUCCESS;
  rig_read(state, values);
  for (int i = 0; i < 2 * rig->model.m; i++)
  {
    const double weight = 1 / (rig->setup.tolerance * (fabs(values[i]) + 1));
    surprises += !(fabs(NV_Ith_S(weights, i) / weight - 1) < 1e-14);
  }
  surprises += table->stages != k || !(table->c[0] > 0);
  N_VDestroy(weights);
}

/* The rig's callbacks count their calls, so each call gets a rig of its own. */
static int call(ARKRhsFn f, sunrealtype t, N_Vector x, N_Vector out, const Rig* rig)
{
  Rig own = {.model = rig->model, .setup = rig->setup};
  f(t, x, out, &own);
  calls_elsewhere += !is_caller;
  surprises += fegetround() != habits.rounding;
  if (habits.reads_object) { read_object(rig); }
  if (t > 1.0 && t < 1.1) { return habits.refusal; }
  return t >= 1.1 ? habits.failure : 0;
}

static int f1(sunrealtype t, N_Vector x, N_Vector out, void* rig)
{
  return call(rig_f, t, x, out, rig);
}

static int f2(sunrealtype t, N_Vector x, N_Vector out, void* rig)
{
  return call(rig_f2, t, x, out, rig);
}

static Rig* start(Setup setup, int threads)
{
  const Model model = model_pair();
  Rig* rig = rig_create(&model, setup);
  is_caller = true;
  calls_elsewhere = 0;
  CHECK_OK(HBVMStepSetNumThreads(rig->mem, threads));
  CHECK_EQUAL(rig->messages.warnings, threads > 1 && !THREADED);
  CHECK_OK(setup.form == FORM_PARTITIONED
               ? HBVMStepReInitPartitioned(rig->mem, f1, f2, 0, rig->y)
               : HBVMStepReInit(rig->mem, f1, 0, rig->y));
  if (setup.with & WITH_BATCH) { CHECK_OK(HBVMStepSetBatchFn(rig->mem, rig_batch)); }
  CHECK_OK(HBVMStepSStolerances(rig->mem, setup.tolerance, setup.tolerance));
  rig->messages = (Messages){0};
  return rig;
}

typedef struct
{
  Journey journey;
  Messages messages;
  char statistics[2048];
} Record;

static Record record(Setup setup, int threads)
{
  Rig* rig = start(setup, threads);
  REQUIRE(fesetround(habits.rounding) == 0);
  Record result = {.journey = journey_of(rig)};
  REQUIRE(fesetround(FE_TONEAREST) == 0);
  result.messages = rig->messages;
  FILE* file = tmpfile();
  REQUIRE(file != NULL);
  CHECK_OK(HBVMStepPrintAllStats(rig->mem, file, SUN_OUTPUTFORMAT_CSV));
  snprintf(result.statistics, sizeof result.statistics, "%s", file_text(file));
  fclose(file);
  rig_close(rig);
  CHECK_EQUAL(calls_elsewhere > 0, THREADED && threads > 1 && !(setup.with & WITH_BATCH));
  return result;
}

/* Returns the last flag of the run. */
static int check_same(Setup setup, int threads)
{
  check_label("%s, %d threads", setup_name(&setup), threads);
  const Record want = record(setup, 1);
  const Record got = record(setup, threads);
  CHECK_EQUAL(got.journey.count, want.journey.count);
  for (int i = 0; i < want.journey.count; i++)
  {
    const Event* a = &got.journey.event[i];
    const Event* b = &want.journey.event[i];
    CHECK(a->flag == b->flag && a->t == b->t);
    CHECK_EQUAL(array_distance(COUNT(a->y), a->y, b->y), 0);
  }
  CHECK_EQUAL(got.messages.errors, want.messages.errors);
  CHECK(strcmp(got.messages.text, want.messages.text) == 0);
  CHECK(strcmp(got.statistics, want.statistics) == 0);
  CHECK_EQUAL(surprises, 0);
  return want.journey.event[want.journey.count - 1].flag;
}

static Setup setup_of(int i, int with)
{
  return (Setup){.solver = SOLVER_NONE,
                 .form = i % 4,
                 .with = with,
                 .s = 3,
                 .h = i / 4 % 2 ? 0.4 : 0,
                 .tolerance = 1e-6};
}

static void results_are_the_same(void)
{
  static const int extras[] = {WITH_ROOTS | WITH_ENERGY, WITH_MANYVECTOR, WITH_BATCH};
  habits = (Habits){.rounding = FE_TONEAREST};
  for (int i = 0; i < 8 * COUNT(extras); i++)
  {
    CHECK_EQUAL(check_same(setup_of(i, extras[i / 8]), i % 5 == 3 ? 1000 : 2 + i % 2), 0);
  }
}

static void the_first_failure_decides(void)
{
  for (int i = 0; i < 24; i++)
  {
    habits = (Habits){
        .refusal = i / 8 - 1, .failure = i < 8 ? 1 : -1, .rounding = FE_TONEAREST};
    CHECK(check_same(setup_of(i, 0), 2 + i % 3) < 0);
  }
}

static void threads_round_as_the_caller_does(void)
{
  static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_TONEAREST};
  for (int i = 0; i < COUNT(modes); i++)
  {
    habits = (Habits){.rounding = modes[i]};
    CHECK_EQUAL(check_same(setup_of(FORM_SEPARABLE, 0), 2), 0);
  }
}

static void f_may_call_its_object(void)
{
  habits = (Habits){.reads_object = true, .rounding = FE_TONEAREST};
  CHECK_EQUAL(check_same(setup_of(FORM_SEPARABLE, 0), 2), 0);
}

static void forcing_is_the_same(void)
{
  Problem spring = fast_spring(true);
  for (int form = FORM_GENERAL; form <= FORM_PARTITIONED; form++)
  {
    N_Vector ends[2];
    for (int i = 0; i < 2; i++)
    {
      N_Vector y0 = VECTOR(1, 0);
      void* mem = keep_stepper(problem_create_stepper(&spring, form, y0, test_context()));
      CHECK_OK(HBVMStepSetNumThreads(mem, 1 + i));
      ends[i] = solution_at(
          mristep(hbvm_inner(mem), slow_driven, y0, ARKODE_MIS_KW3, 0.1), 0.3);
    }
    CHECK_EQUAL(vector_distance(ends[0], ends[1]), 0);
  }
}

static int sum_over_one_rank(int count, N_Vector v, sunrealtype* sums) { return 0; }

static int threads_written(void* mem)
{
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepWriteParameters(mem, file));
  const char* line = strstr(file_text(file), "Threads");
  REQUIRE(line != NULL);
  return strchr(line, '=')[2] - '0';
}

static void the_default_is_one(void)
{
  Rig* rig = start(setup_of(FORM_PARTITIONED, 0), 3);
  CHECK_EQUAL(threads_written(rig->mem), THREADED ? 3 : 1);
  CHECK_OK(HBVMStepSetDefaults(rig->mem));
  CHECK_EQUAL(threads_written(rig->mem), 1);
  for (int n = -1; n <= 0; n++)
  {
    CHECK_OK(HBVMStepSetNumThreads(rig->mem, 2));
    CHECK_OK(HBVMStepSetNumThreads(rig->mem, n));
    CHECK_EQUAL(threads_written(rig->mem), 1);
  }
  rig_close(rig);
}

static void distributed_vectors_keep_one_thread(void)
{
  Problem problem = problem_oscillator();
  N_Vector y0 = VECTOR(1, 0);
  y0->ops->nvdotprodmultiallreduce = sum_over_one_rank;
  void* mem =
      keep_stepper(problem_create_stepper(&problem, FORM_GENERAL, y0, test_context()));
  CHECK_OK(HBVMStepSetNumThreads(mem, 2));
  CHECK_EQUAL(messages.warnings, 1);
  CHECK(text_holds(messages.text, "MPI"));
  CHECK_EQUAL(threads_written(mem), 1);
}

TEST_MAIN(TEST(forcing_is_the_same), TEST(distributed_vectors_keep_one_thread),
          TEST(results_are_the_same), TEST(the_first_failure_decides),
          TEST(threads_round_as_the_caller_does), TEST(f_may_call_its_object),
          TEST(the_default_is_one))
