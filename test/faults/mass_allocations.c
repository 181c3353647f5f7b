/* Each allocation of a run with a mass matrix fails in turn. The call says so, and works
 * when it is repeated. */

#include "heap.h"
#include <wave.h>

static int start_and_run(Wave* wave, SUNMatrix M)
{
  const int flag = M != NULL ? HBVMStepSetMassMatrix(wave->mem, M) : ARK_SUCCESS;
  return flag != ARK_SUCCESS ? flag : wave_to(wave, 0.02);
}

static void each_allocation_fails(void)
{
  FOR_EACH_WAY(way)
  {
    if (way->first_order) { continue; }
    Wave* wanted = wave_fixed(way, 6, 2, 0.02);
    CHECK_OK(wave_to(wanted, 0.02));
    long fail_at = 1;
    for (bool refused = true; refused; fail_at++)
    {
      Wave* wave = wave_fixed(way, 6, 2, 0.02);
      SUNMatrix M = wave_matrix(wave, way->storage);
      if (M != NULL) { wave_write(wave, 1, 0, NULL, M); }
      heap = (Heap){.fail_at = fail_at, .live = heap.live};
      const int flag = start_and_run(wave, M);
      refused = heap.refusals > 0;
      heap.fail_at = 0;
      CHECK_FLAG(flag, refused ? ARK_MEM_FAIL : ARK_SUCCESS);
      if (refused) { CHECK_OK(start_and_run(wave, M)); }
      CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 1e-15);
    }
    CHECK_AT_LEAST(fail_at, 10);
  }
}

TEST_MAIN(TEST(each_allocation_fails))
