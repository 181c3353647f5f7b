/* Each allocation fails in turn, alone or with all after it. The call that needed it
 * reports that; the user then gives up, or repeats the call and gets the right answer. */

#include "heap.h"
#include <journey.h>
#include <stdlib.h>

typedef struct
{
  bool gives_up;
  long reports;
} User;

static bool after_call(Rig* rig, int flag)
{
  User* user = rig->data;
  const bool refused = heap.refusals > 0;
  messages = rig->messages;
  rig->messages = (Messages){0};
  if (flag >= 0) { return false; }
  heap.fail_at = 0;
  if (!CHECK_FLAG(flag, ARK_MEM_FAIL) || !CHECK(refused) ||
      !CHECK_EQUAL(++user->reports, 1))
  {
    return false;
  }
  if (rig->mem != NULL)
  {
    check_error(CHECK_SITE("the call"), flag, ARK_MEM_FAIL, "memory");
  }
  return !user->gives_up;
}

/* The calls that allocate and that a journey does not make, and a change of method. */
static int detour(Rig* rig)
{
  int flag = ARK_SUCCESS;
  ARKodeButcherTable table = NULL;
  MRIStepInnerStepper inner = NULL;
  RIG_CALL(rig, flag, HBVMStepGetCurrentButcherTable(rig->mem, &table));
  if (flag == 0)
  {
    RIG_CALL(rig, flag, HBVMStepCreateMRIStepInnerStepper(rig->mem, &inner));
  }
  if (inner != NULL) { MRIStepInnerStepper_Free(&inner); }
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
  SUNStepper stepper = NULL;
  if (flag == 0) { RIG_CALL(rig, flag, HBVMStepCreateSUNStepper(rig->mem, &stepper)); }
  if (stepper != NULL) { SUNStepper_Destroy(&stepper); }
#endif
  if (flag == 0) { RIG_CALL(rig, flag, HBVMStepRootInit(rig->mem, 2, rig_roots)); }
  if (flag == 0) { RIG_CALL(rig, flag, HBVMStepSetMethod(rig->mem, 8, 4)); }
  if (flag == 0)
  {
    RIG_CALL(rig, flag, HBVMStepGetDky(rig->mem, rig->t, 1, rig->like_y));
  }
  return flag;
}

static Journey travel(Rig* rig)
{
  Journey journey = {0};
  int flag = rig_start(rig);
  if (flag == 0 && rig->setup.form == FORM_GENERAL)
  {
    rig->setup.form = FORM_PARTITIONED;
    RIG_CALL(rig, flag, HBVMStepReInitPartitioned(rig->mem, rig_f, rig_f2, 0, rig->y));
    rig->setup.form = FORM_GENERAL;
    if (flag == 0) { RIG_CALL(rig, flag, HBVMStepReInit(rig->mem, rig_f, 0, rig->y)); }
  }
  if (flag == 0 && journey_extend(&journey, rig) && detour(rig) == ARK_SUCCESS)
  {
    while (journey_extend(&journey, rig)) {}
  }
  return journey;
}

/* Returns the number of requests. With fail_at = 0 it finds the wanted journey. */
static long suffer(const Setup* setup, long fail_at, bool gives_up, Journey* wanted)
{
  check_label("%s: allocation %ld fails%s", setup_name(setup), fail_at,
              gives_up ? " for good" : "");
  const long live = heap.live;
  const Model model = model_pair();
  User user = {gives_up, 0};
  Rig* rig = rig_open(&model, *setup);
  rig->again = after_call;
  rig->data = &user;
  if (!(setup->with & WITH_MANYVECTOR)) { heap_watch_vector(rig->y); }
  if (rig->A != NULL) { heap_watch_matrix(rig->A); }
  heap = (Heap){.fail_at = fail_at, .lasting = gives_up, .live = heap.live};
  const Journey journey = travel(rig);
  const long requests = heap.requests;
  heap.fail_at = 0;
  if (fail_at == 0) { *wanted = journey; }
  /* KLU can do without some of what it asks for; the library cannot. */
  if (rig->pattern == NULL) { CHECK_EQUAL(user.reports, fail_at > 0); }
  if (!gives_up || user.reports == 0) { journey_check(&journey, wanted, 1e-13); }
  rig_close(rig);
  CHECK_EQUAL(heap.live, live);
  return requests;
}

/* A constructor has no handler yet, and speaks on stderr. */
static void quieten_constructors(void)
{
#ifdef __GLIBC__
  static FILE* sink;
  if (sink == NULL) { sink = tmpfile(); }
  if (sink != NULL) { stderr = sink; }
#endif
}

static void each_allocation_fails(void)
{
  quieten_constructors();
  heap_watch_klu();
  Setup setup;
  for (int index = 0; setup_listed(index / 4, &setup); index++)
  {
    const int turn = index / 4 + index;
    setup.form = index % 4;
    setup.with |= WITH_ROOTS | WITH_CONSTRAINTS | (turn % 2 ? WITH_ENERGY : WITH_WEIGHTS);
    /* Side steps cost most of the time, and allocate only inside KLU. */
    const bool klu = setup.solver == SOLVER_CSC || setup.solver == SOLVER_CSR;
    if (!klu || turn % 4 != 0) { setup.with |= WITH_INTERPOLATION; }
    setup.s = 2 + turn % 3 / 2;
    setup.h = turn % 4 < 2 ? 0.4 : 0;
    setup.tolerance = 1e-5;
    Journey wanted;
    const long requests = suffer(&setup, 0, false, &wanted);
    CHECK_AT_LEAST(requests, 20);
    for (long fail_at = 1; fail_at <= requests; fail_at++)
    {
      suffer(&setup, fail_at, false, &wanted);
      suffer(&setup, fail_at, true, &wanted);
    }
  }
}

static int decay(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(-0.5, y, ydot);
  return 0;
}

static int leave_alone(sunrealtype t, N_Vector y, void* data) { return 0; }

static void a_failed_resize_keeps_the_old_length(void)
{
  N_Vector y = VECTOR(1, 1);
  N_Vector longer = VECTOR(1, 1, 1);
  heap_watch_vector(longer);
  void* mem = keep_stepper(HBVMStepCreatePartitioned(decay, decay, 0, y, test_context()));
  CHECK_OK(HBVMStepSetPreRhsFn(mem, leave_alone));
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.125));
  sunrealtype t = 0;
  for (long fail_at = 1;; fail_at++)
  {
    CHECK_OK(HBVMStepEvolve(mem, 100, y, &t, ARK_ONE_STEP));
    CHECK_NEAR(NV_Ith_S(y, 1), exp(-t), 1e-13);
    const long live = heap.live;
    heap = (Heap){.fail_at = fail_at, .live = live};
    const int flag = HBVMStepResize(mem, longer, 1, 0, NULL, NULL);
    heap.fail_at = 0;
    if (flag == ARK_SUCCESS || !CHECK_FLAG(flag, ARK_MEM_FAIL)) { break; }
    CHECK_EQUAL(heap.live, live);
  }
  CHECK_AT_LEAST(t, 1);
  CHECK_OK(HBVMStepEvolve(mem, 1, longer, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(longer, 2), exp(-1), 1e-13);
}

static void names_of_flags_fail(void)
{
  heap = (Heap){.fail_at = 1, .lasting = true};
  char* name = HBVMStepGetReturnFlagName(ARK_MEM_FAIL);
  char* linear_name = HBVMStepGetLinReturnFlagName(ARKLS_MEM_FAIL);
  heap.fail_at = 0;
  CHECK(name == NULL && linear_name == NULL);
  CHECK_EQUAL(heap.refusals, 2);
  free(name);
  free(linear_name);
}

static void steps_allocate_nothing(void)
{
  const Model model = model_pair();
  Setup setup;
  for (int index = 0; setup_listed(index / 4, &setup); index++)
  {
    setup.form = index % 4;
    setup.with |= WITH_ROOTS | WITH_ENERGY;
    setup.s = 2;
    setup.tolerance = 1e-6;
    /* KLU allocates whenever it pivots anew. */
    if (setup.solver == SOLVER_CSC || setup.solver == SOLVER_CSR) { continue; }
    check_label("%s", setup_name(&setup));
    Rig* rig = rig_open(&model, setup);
    if (!(setup.with & WITH_MANYVECTOR)) { heap_watch_vector(rig->y); }
    CHECK_OK(rig_start(rig));
    CHECK_OK(HBVMStepEvolve(rig->mem, 1, rig->y, &rig->t, ARK_ONE_STEP));
    heap.requests = 0;
    const Journey journey = journey_of(rig);
    CHECK_EQUAL(heap.requests, 0);
    CHECK_EQUAL(journey.count, 8);
    rig_close(rig);
  }
}

TEST_MAIN(TEST(each_allocation_fails), TEST(a_failed_resize_keeps_the_old_length),
          TEST(names_of_flags_fail), TEST(steps_allocate_nothing))
