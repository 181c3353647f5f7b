/* Integrators on two threads, each with its own SUNContext, share nothing: they give the
 * results of a run alone, bit for bit, and ThreadSanitizer sees no race. */

#include <journey.h>
#include <pthread.h>

enum
{
  MAX_CASES = 64
};

typedef struct
{
  int count;
  Journey journey[MAX_CASES];
  int refusals;
} Work;

static void* work(void* data)
{
  Work* self = data;
  const Model model = model_pair();
  Setup setup;
  for (int i = 0; i < MAX_CASES && setup_listed(i / 4, &setup); i++)
  {
    setup.form = i % 4;
    setup.with |= WITH_ROOTS | WITH_ENERGY | (i % 5 == 0 ? WITH_PORTABLE_KERNELS : 0);
    setup.s = 2 + i % 3;
    setup.h = (i / 4 + i) % 2 ? 0.4 : 0;
    setup.tolerance = 1e-6;
    Rig* rig = rig_create(&model, setup);
    ARKodeButcherTable table = NULL;
    HBVMStepGetCurrentButcherTable(rig->mem, &table);
    HBVMStepSetMethod(rig->mem, 0, i);
    self->journey[self->count++] = journey_of(rig);
    self->refusals += rig->messages.errors;
    rig_close(rig);
  }
  return NULL;
}

static void two_threads_share_nothing(void)
{
  /* The threads go first, so that they would also meet in any first-use set-up. */
  static Work works[3];
  pthread_t threads[2];
  for (int i = 0; i < 2; i++)
  {
    REQUIRE(pthread_create(&threads[i], NULL, work, &works[i]) == 0);
  }
  for (int i = 0; i < 2; i++) { REQUIRE(pthread_join(threads[i], NULL) == 0); }
  const Work* alone = &works[2];
  work(&works[2]);
  for (int i = 0; i < 2; i++)
  {
    CHECK_EQUAL(works[i].count, alone->count);
    CHECK_EQUAL(works[i].refusals, alone->count);
    for (int j = 0; j < alone->count; j++)
    {
      check_label("thread %d, case %d", i, j);
      journey_check(&works[i].journey[j], &alone->journey[j], 0);
    }
  }
}

TEST_MAIN(TEST(two_threads_share_nothing))
