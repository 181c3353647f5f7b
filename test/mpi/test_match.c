/* A run on two ranks gives what the serial run gives, on the tuned kernels, and both
 * ranks count alike. */

#include "ranks.h"
#include <math.h>
#include <string.h>

enum
{
  MASSES = 61,
  MOST_STOPS = 8
};

typedef struct
{
  const char* name;
  bool adaptive, krylov, jtimes, roots, energy;
} Scenario;

static const Scenario scenarios[] = {
    {.name = "fixed steps"},
    {"adaptive steps", .adaptive = true},
    {"Krylov by difference quotients", .krylov = true},
    {"adaptive, preconditioned Krylov", .adaptive = true, .krylov = true, .jtimes = true},
    {"roots", .roots = true},
    {"adaptive, roots, energy", .adaptive = true, .roots = true, .energy = true},
    {"an energy function", .energy = true},
};

static void configure(SplitChain* chain, const Scenario* scenario)
{
  split_chain_create(chain);
  void* mem = chain->mem;
  REQUIRE(HBVMStepSStolerances(mem, 1e-8, 1e-8) == 0);
  REQUIRE(scenario->adaptive || HBVMStepSetFixedStep(mem, 0.25) == 0);
  REQUIRE(!scenario->roots || HBVMStepRootInit(mem, 1, last_position) == 0);
  REQUIRE(!scenario->energy || HBVMStepSetEnergyFn(mem, split_chain_energy) == 0);
  if (!scenario->krylov) { return; }
  /* The layouts scale their Krylov solves differently, and so a closed step leaves other
   * errors. */
  const bool closes = chain->form != FORM_GENERAL && scenario->adaptive;
  REQUIRE(!closes || HBVMStepSetNonlinConvCoef(mem, 1e-5) == 0);
  split_chain_attach_krylov(chain, scenario->jtimes ? SUN_PREC_LEFT : SUN_PREC_NONE);
  REQUIRE(HBVMStepSetIteration(mem, HBVM_ITER_BLENDED) == 0);
  if (!scenario->jtimes) { return; }
  REQUIRE(HBVMStepSetJacTimes(mem, NULL, split_chain_jtimes) == 0);
  REQUIRE(HBVMStepSetPreconditioner(mem, NULL, scale_residual) == 0);
}

/* Takes both chains to a time between steps, stopping at each root. Returns the number of
 * roots. */
static int evolve_both(SplitChain* split, SplitChain* serial)
{
  sunrealtype H0 = 0;
  REQUIRE(split_chain_energy(split->y, &H0, split) == 0);
  for (int roots = 0; roots < MOST_STOPS; roots++)
  {
    sunrealtype t = 0;
    sunrealtype t_serial = 0;
    sunrealtype H = 0;
    const int flag = HBVMStepEvolve(split->mem, 4.1, split->y, &t, ARK_NORMAL);
    REQUIRE(flag == HBVMStepEvolve(serial->mem, 4.1, serial->y, &t_serial, ARK_NORMAL));
    REQUIRE(ranks_agree(t) && fabs(t - t_serial) < 1e-11);
    REQUIRE(split_chain_distance(split, serial) < 1e-11);
    REQUIRE(split_chain_energy(split->y, &H, split) == 0 && fabs(H / H0 - 1) < 1e-13);
    if (flag == ARK_SUCCESS) { return roots; }
    REQUIRE(flag == ARK_ROOT_RETURN);
  }
  return MOST_STOPS;
}

static void check(const Arrangement* arrangement, const Scenario* scenario,
                  sunindextype surplus)
{
  if (ranks_rank() == 0)
  {
    printf("%s; %s; surplus %d\n", arrangement->name, scenario->name, (int)surplus);
  }
  SplitChain serial = {.layout = LAYOUT_SERIAL, .form = arrangement->form, .m = MASSES};
  SplitChain split = serial;
  split.layout = arrangement->layout;
  split.surplus = surplus;
  configure(&serial, scenario);
  configure(&split, scenario);

  const int roots = evolve_both(&split, &serial);
  REQUIRE(scenario->roots ? roots > 0 && roots < MOST_STOPS : roots == 0);
  REQUIRE(ranks_agree_on_stats(split.mem));
  const char* kernel = NULL;
  REQUIRE(HBVMStepGetKernelName(split.mem, &kernel) == 0 &&
          strcmp(kernel, "nvector") != 0);
  long int count = 0;
  if (scenario->krylov)
  {
    REQUIRE(HBVMStepGetNumLinIters(split.mem, &count) == 0 && count > 0);
  }
  if (scenario->energy)
  {
    sunrealtype current = 0;
    sunrealtype largest = 0;
    REQUIRE(HBVMStepGetEnergyError(split.mem, &current, &largest) == 0);
    REQUIRE(ranks_agree(largest) && largest < 1e-13);
  }
  split_chain_free(&split);
  split_chain_free(&serial);
}

static void test(const Arrangement* arrangement)
{
  for (size_t i = 0; i < sizeof scenarios / sizeof scenarios[0]; i++)
  {
    if (scenarios[i].krylov && !ranks_allow_krylov(arrangement)) { continue; }
    check(arrangement, &scenarios[i], 0);          /* 31 and 30 masses */
    check(arrangement, &scenarios[i], MASSES - 2); /* 60 and 1 */
  }
}

int main(int argc, char* argv[]) { return ranks_main(argc, argv, test); }
