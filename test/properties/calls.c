/* Random sequences of calls, from outside and from inside callbacks that fail at random,
 * neither crash nor hang, explain each failure, and leave an object that still works.
 *
 *   --first=SEED --seeds=COUNT   chooses the sequences */

#include "caller.h"
#include <arguments.h>
#include <journey.h>

static long first_seed = 1, seeds = 300;

enum
{
  CALLS = 60,
  /* Limits near INT_MAX are a user's right, so such a call is stopped by a callback. */
  CALLBACKS_PER_CALL = 20000,
  /* A call that goes on though every callback tells it to stop has hung. */
  CALLBACKS_IN_A_HANG = 2 * CALLBACKS_PER_CALL
};

static long callbacks;

static void call_at_random(Caller* caller)
{
  Rig* rig = caller->rig;
  const int errors = rig->messages.errors;
  const int choice = random_int(&caller->random, 0, 9);
  caller->depth++;
  const int flag = choice < 3   ? call_setter(caller)
                   : choice < 5 ? call_getter(caller)
                                : call_action(caller);
  caller->depth--;
  messages = rig->messages;
  if (flag < 0) { CHECK(rig->messages.errors > errors); }
  CHECK(flag != ARK_MEM_FAIL && flag != ARK_MEM_NULL);
}

static int keep_count(Rig* rig, Site site, sunrealtype* value)
{
  REQUIRE(++callbacks < CALLBACKS_IN_A_HANG);
  return callbacks > CALLBACKS_PER_CALL ? -1 : 0;
}

static int meddle(Rig* rig, Site site, sunrealtype* value)
{
  Caller* caller = rig->data;
  if (keep_count(rig, site, value) != 0) { return -1; }
  if (caller->depth < 3 && random_one_in(&caller->random, site <= SITE_BATCH ? 100 : 10))
  {
    call_at_random(caller);
  }
  if (!random_one_in(&caller->random, 1000)) { return 0; }
  if (value != NULL) { *value = caller_real(caller); }
  return random_int(&caller->random, -1, 1);
}

static void meddle_on_error(int code, const char* module, const char* function,
                            char* text, void* data)
{
  Caller* caller = data;
  messages_record(code, module, function, text, &caller->rig->messages);
  if (caller->depth == 1 && random_one_in(&caller->random, 5)) { call_at_random(caller); }
}

static Setup random_setup(Random* random)
{
  Setup setup;
  while (!setup_listed(random_int(random, 0, 19), &setup)) {}
  setup.form = random_int(random, FORM_GENERAL, FORM_PARTITIONED);
  setup.s = random_int(random, 2, 4);
  setup.h = random_one_in(random, 2) ? 0.3 : 0;
  setup.tolerance = 1e-6;
  for (int with = WITH_BATCH; with <= WITH_PORTABLE_KERNELS; with *= 2)
  {
    if (random_one_in(random, 3)) { setup.with |= with; }
  }
  return setup;
}

static Caller caller_for(Rig* rig, Random random, FILE* sink)
{
  Caller caller = {rig, random, sink, N_VClone(rig->y), N_VNew_Serial(3, rig->sunctx),
                   {0}, {0},    0};
  N_VConst(1, caller.other_length);
  for (int i = 0; i < COUNT(caller.saved); i++)
  {
    caller.saved[i] = N_VClone(rig->y);
    N_VConst(0, caller.saved[i]);
  }
  rewind(sink);
  return caller;
}

static void caller_close(Caller* caller)
{
  for (int i = 0; i < COUNT(caller->saved); i++) { N_VDestroy(caller->saved[i]); }
  N_VDestroy(caller->scratch);
  N_VDestroy(caller->other_length);
  rig_close(caller->rig);
}

/* With its options put back, the object runs as a new one does. */
static void check_recovery(Rig* rig)
{
  void* mem = rig->mem;
  rig->hook = NULL;
  rig_write(rig->model.start, rig->y);
  CHECK_OK(HBVMStepSetDefaults(mem));
  CHECK_OK(HBVMStepSetConstraints(mem, NULL));
  CHECK_OK(HBVMStepSetLinearSolver(mem, NULL, NULL));
  CHECK_OK(HBVMStepSetEnergyFn(mem, NULL));
  CHECK_OK(HBVMStepRootInit(mem, 0, NULL));
  CHECK_OK(HBVMStepRootInit(mem, 2, rig_roots));
  rig_write(rig->model.mass, rig->like_x);
  if (rig->setup.form == FORM_SEPARABLE)
  {
    CHECK_OK(HBVMStepSetMasses(mem, rig->like_x));
  }
  CHECK_OK(HBVMStepReset(mem, 0, rig->y));
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.4));
  const Journey journey = journey_of(rig);

  static Journey wanted;
  if (wanted.count == 0)
  {
    Rig* fresh =
        rig_create(&rig->model,
                   (Setup){.solver = SOLVER_NONE, .with = WITH_ROOTS, .s = 4, .h = 0.4});
    wanted = journey_of(fresh);
    rig_close(fresh);
  }
  journey_check(&journey, &wanted, 1e-13);
}

static void random_sequences(void)
{
  FILE* sink = scratch_file();
  const Model model = model_pair();
  for (long seed = first_seed; seed < first_seed + seeds; seed++)
  {
    Random random = random_seeded(seed);
    Setup setup = random_setup(&random);
    /* The sparse matrix needs room for linsys, which the caller may switch on. */
    Setup roomy = setup;
    roomy.with |= WITH_LINSYS;
    Rig* rig = rig_open(&model, roomy);
    rig->setup = setup;
    CHECK_OK(rig_start(rig));
    Caller caller = caller_for(rig, random, sink);
    rig->data = &caller;
    rig->hook = seed % 3 == 0 ? keep_count : meddle;
    if (seed % 2 == 0)
    {
      CHECK_OK(HBVMStepSetErrHandlerFn(rig->mem, meddle_on_error, &caller));
    }
    for (int call = 0; call < CALLS; call++)
    {
      check_label("seed %ld, call %d: %s", seed, call, setup_name(&setup));
      callbacks = 0;
      call_at_random(&caller);
    }
    check_recovery(rig);
    caller_close(&caller);
  }
}

/* Reads the object, and tries to free it. */
static int look_on(Rig* rig, Site site, sunrealtype* value)
{
  Caller* caller = rig->data;
  if (caller->depth > 0 || (site <= SITE_BATCH && !random_one_in(&caller->random, 20)))
  {
    return 0;
  }
  caller->depth++;
  call_getter(caller);
  HBVMStepFree(&rig->mem);
  REQUIRE(rig->mem != NULL);
  caller->depth--;
  return 0;
}

static void reading_from_callbacks_changes_nothing(void)
{
  FILE* sink = scratch_file();
  const Model model = model_pair();
  for (long seed = first_seed; seed < first_seed + seeds / 4; seed++)
  {
    Random random = random_seeded(seed);
    const Setup setup = random_setup(&random);
    check_label("seed %ld: %s", seed, setup_name(&setup));
    Rig* rig = rig_create(&model, setup);
    const Journey wanted = journey_of(rig);
    rig_close(rig);
    Caller caller = caller_for(rig_create(&model, setup), random, sink);
    caller.rig->data = &caller;
    caller.rig->hook = look_on;
    const Journey journey = journey_of(caller.rig);
    journey_check(&journey, &wanted, 0);
    caller_close(&caller);
  }
}

static void free_on_error(int code, const char* module, const char* function, char* text,
                          void* data)
{
  Rig* rig = data;
  if (rig->messages.errors++ == 0) { HBVMStepFree(&rig->mem); }
}

/* The object may refuse to go, but it must not be used once it has gone. */
static void a_handler_may_free_the_object(void)
{
  const Model model = model_pair();
  for (int fault = 0; fault < 4; fault++)
  {
    Rig* rig = rig_create(&model, (Setup){.solver = SOLVER_NONE, .s = 2, .h = 0.4});
    CHECK_OK(HBVMStepSetErrHandlerFn(rig->mem, free_on_error, rig));
    if (fault == 1) { CHECK_OK(HBVMStepSetIteration(rig->mem, HBVM_ITER_BLENDED)); }
    if (fault == 2) { CHECK_OK(HBVMStepSetMaxNumSteps(rig->mem, 1)); }
    if (fault == 3) { CHECK_OK(HBVMStepSetMaxNonlinIters(rig->mem, 1)); }
    CHECK(HBVMStepEvolve(rig->mem, fault == 0 ? -1 : 1, rig->y, &rig->t, ARK_NORMAL) < 0);
    CHECK_AT_LEAST(rig->messages.errors, 1);
    rig_close(rig);
  }
}

SEEDED_MAIN(first_seed, seeds, TEST(random_sequences),
            TEST(a_handler_may_free_the_object),
            TEST(reading_from_callbacks_changes_nothing))
