/* A fixed-point sweep makes one reduction and a step one more. Only f sends messages. */

#include "mpi_counts.h"
#include "ranks.h"

enum
{
  STEPS = 8
};

/* Returns the reductions in a few steps beyond one for each of *sweeps. */
static long int spare_reductions(const Arrangement* arrangement, sunrealtype h,
                                 long int* sweeps)
{
  SplitChain chain = {.layout = arrangement->layout, .form = arrangement->form, .m = 40};
  split_chain_create(&chain);
  REQUIRE(HBVMStepSetMethod(chain.mem, 4, 2) == 0);
  REQUIRE(HBVMStepSetFixedStep(chain.mem, h) == 0);
  sunrealtype t = 0;
  long int first_sweeps = 0;
  long int first_calls = 0;
  REQUIRE(HBVMStepEvolve(chain.mem, h, chain.y, &t, ARK_ONE_STEP) == 0);
  REQUIRE(HBVMStepGetNumNonlinSolvIters(chain.mem, &first_sweeps) == 0);
  REQUIRE(HBVMStepGetNumRhsEvals(chain.mem, &first_calls) == 0);

  mpi_counts_take();
  REQUIRE(HBVMStepEvolve(chain.mem, (STEPS + 1) * h, chain.y, &t, ARK_NORMAL) == 0);
  const MpiCounts counts = mpi_counts_take();
  long int calls = 0;
  REQUIRE(HBVMStepGetNumNonlinSolvIters(chain.mem, sweeps) == 0);
  REQUIRE(HBVMStepGetNumRhsEvals(chain.mem, &calls) == 0);
  *sweeps -= first_sweeps;
  if (ranks_rank() == 0)
  {
    printf("%s; %d steps of %g: %ld sweeps, %ld reductions\n", arrangement->name, STEPS,
           h, *sweeps, counts.reductions);
  }
  REQUIRE(counts.reductions > 0 && counts.messages == calls - first_calls);
  split_chain_free(&chain);
  return counts.reductions - *sweeps;
}

/* Longer steps take many more sweeps, and only those may add reductions. */
static void test(const Arrangement* arrangement)
{
  long int few = 0;
  long int many = 0;
  const long int spare = spare_reductions(arrangement, 1.0 / 64, &few);
  REQUIRE(spare <= STEPS);
  REQUIRE(spare_reductions(arrangement, 0.5, &many) <= spare);
  REQUIRE(many >= few + 4 * STEPS);
}

int main(int argc, char* argv[]) { return ranks_main(argc, argv, test); }
