/* A callback that fails on one rank acts on both as it does on a serial run: the same
 * flag and a good state, no deadlock, and a run that goes on to the right answer. */

#include "faulty_chain.h"
#include <limits.h>
#include <math.h>

enum
{
  MASSES = 9
};
static const sunrealtype h = 1.0 / 64;
static const sunrealtype t_end = 3.0 / 64;

static const char* const site_names[SITES] = {
    "f",       "g",      "energy", "weights", "postprocess",
    "jtsetup", "jtimes", "psetup", "psolve",  "f in difference quotients"};
static const char* const kind_names[FAULT_KINDS] = {"NaN", "recoverable", "fatal"};

typedef struct
{
  Site site;
  FaultKind kind;
  bool lasting, adaptive;
  int rank;
} Fault;

static void create(FaultyChain* faulty, const Arrangement* arrangement, Layout layout,
                   Fault fault)
{
  *faulty = (FaultyChain){.site = fault.site, .kind = fault.kind};
  faulty->chain = (SplitChain){.layout = layout, .form = arrangement->form, .m = MASSES};
  faulty_chain_create(faulty);
  void* mem = faulty->chain.mem;
  REQUIRE(HBVMStepSetMaxStep(mem, h) == 0);
  REQUIRE(fault.adaptive ? HBVMStepSetInitStep(mem, h) == 0
                         : HBVMStepSetFixedStep(mem, h) == 0);
}

static int evolve(FaultyChain* faulty, sunrealtype tout, sunrealtype* t)
{
  return HBVMStepEvolve(faulty->chain.mem, tout, faulty->chain.y, t, ARK_NORMAL);
}

/* Takes one good step, then heads for t_end with the fault armed if it is ours. */
static int meet_fault(FaultyChain* faulty, Fault fault, bool ours, sunrealtype* t)
{
  REQUIRE(evolve(faulty, h, t) == ARK_SUCCESS);
  faulty->good_calls = 1;
  if (ours) { faulty->bad_calls = fault.lasting ? LONG_MAX : 1; }
  const int flag = evolve(faulty, t_end, t);
  REQUIRE(ours == (faulty->fired > 0));
  faulty->bad_calls = 0;
  return flag;
}

/* The run has reached t_end, or it holds the solution at t and can go on from there. */
static void check_recovery(FaultyChain* split, FaultyChain* clean, int flag,
                           sunrealtype t)
{
  /* A retry changes the steps of an adaptive run, but all are exact to round-off. */
  const double bound = 1e-11;
  if (flag < 0)
  {
    REQUIRE(t >= h && evolve(clean, t, &t) == ARK_SUCCESS);
    REQUIRE(split_chain_distance(&split->chain, &clean->chain) < bound);
    REQUIRE(evolve(split, t_end, &t) == ARK_SUCCESS);
  }
  REQUIRE(t == t_end && evolve(clean, t_end, &t) == ARK_SUCCESS);
  REQUIRE(split_chain_distance(&split->chain, &clean->chain) < bound);
  REQUIRE(ranks_agree_on_stats(split->chain.mem));
}

static void check(const Arrangement* arrangement, Fault fault)
{
  if (ranks_rank() == 0)
  {
    printf("%s; %s; %s %s from %s on rank %d\n", arrangement->name,
           fault.adaptive ? "adaptive" : "fixed", fault.lasting ? "lasting" : "one",
           kind_names[fault.kind], site_names[fault.site], fault.rank);
  }
  FaultyChain split;
  FaultyChain serial;
  FaultyChain clean;
  create(&split, arrangement, arrangement->layout, fault);
  create(&serial, arrangement, LAYOUT_SERIAL, fault);
  create(&clean, arrangement, LAYOUT_SERIAL, fault);

  sunrealtype t = 0;
  const int serial_flag = meet_fault(&serial, fault, true, &t);
  const int flag = meet_fault(&split, fault, ranks_rank() == fault.rank, &t);
  if (flag != serial_flag) { printf("flag %d, but %d when serial\n", flag, serial_flag); }
  REQUIRE(ranks_agree(flag) && ranks_agree(t) && ranks_agree_on_stats(split.chain.mem));
  REQUIRE(flag == serial_flag);
  REQUIRE(flag < 0 || !(fault.lasting || fault.kind == FAULT_FATAL));
  check_recovery(&split, &clean, flag, t);

  split_chain_free(&split.chain);
  split_chain_free(&serial.chain);
  split_chain_free(&clean.chain);
}

/* A state with a NaN on one rank is refused by both, and the old one is kept. */
static void check_bad_state(const Arrangement* arrangement)
{
  if (ranks_rank() == 0) { printf("%s; NaN in a new state\n", arrangement->name); }
  const Fault none = {.site = SITE_F};
  FaultyChain split;
  FaultyChain clean;
  create(&split, arrangement, arrangement->layout, none);
  create(&clean, arrangement, LAYOUT_SERIAL, none);
  sunrealtype t = 0;
  if (ranks_rank() == 1) { split_chain_half(&split.chain, split.chain.y, 1)[0] = NAN; }
  REQUIRE(HBVMStepReset(split.chain.mem, 0, split.chain.y) == ARK_ILL_INPUT);
  REQUIRE(evolve(&split, t_end, &t) == ARK_SUCCESS);
  check_recovery(&split, &clean, ARK_SUCCESS, t);
  split_chain_free(&split.chain);
  split_chain_free(&clean.chain);
}

static void test(const Arrangement* arrangement)
{
  check_bad_state(arrangement);
  const int sites = ranks_allow_krylov(arrangement) ? SITES : SITE_JTSETUP;
  for (int i = 0; i < sites * FAULT_KINDS * 4; i++)
  {
    const int variant = i % 4;
    const Fault fault = {.site = (Site)(i / 4 / FAULT_KINDS),
                         .kind = (FaultKind)(i / 4 % FAULT_KINDS),
                         .lasting = variant % 2 == 1,
                         .adaptive = variant / 2 == 1,
                         .rank = variant == 1 || variant == 2};
    /* A fixed step has no use for weights. */
    if (fault.site != SITE_WEIGHTS || fault.adaptive) { check(arrangement, fault); }
  }
}

int main(int argc, char* argv[]) { return ranks_main(argc, argv, test); }
