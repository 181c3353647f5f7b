/* A mass matrix that couples the ranks, given by its product: two ranks give what one
 * does, and a failure on one of them is a failure on both. */

#include "ranks.h"
#include <math.h>

enum
{
  MASSES = 41
};

typedef struct
{
  SplitChain chain; /* first, so that a Body serves as the chain's user data */
  long int products;
  long int fails_at; /* on rank 1 */
  int flag;          /* of that failure; 0 gives NaN */
} Body;

static bool is_second_order(const Body* body)
{
  return body->chain.form == FORM_SEPARABLE;
}

/* M is a diagonal that grows along the chain, plus 0.01 in every entry. */
static void multiply(const SplitChain* chain, const sunrealtype* v, sunrealtype* Mv)
{
  double sum = 0;
  for (sunindextype i = 0; i < chain->length; i++) { sum += v[i]; }
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, chain->comm);
  for (sunindextype i = 0; i < chain->length; i++)
  {
    Mv[i] = (1 + 0.1 * (double)(chain->first + i)) * v[i] + 0.01 * sum;
  }
}

static int times(N_Vector v, N_Vector Mv, sunrealtype t, void* data)
{
  (void)t;
  Body* body = data;
  const SplitChain* chain = &body->chain;
  N_VScale(1, v, Mv);
  sunrealtype* out =
      is_second_order(body) ? N_VGetArrayPointer(Mv) : split_chain_half(chain, Mv, 1);
  multiply(chain,
           is_second_order(body) ? N_VGetArrayPointer(v) : split_chain_half(chain, v, 1),
           out);
  if (++body->products < body->fails_at || body->fails_at == 0 || ranks_rank() == 0)
  {
    return 0;
  }
  out[0] = NAN;
  return body->flag;
}

static double energy(Body* body)
{
  SplitChain* chain = &body->chain;
  const sunrealtype* v = split_chain_half(chain, chain->y, 1);
  sunrealtype Mv[MASSES];
  sunrealtype H = 0;
  double excess = 0;
  multiply(chain, v, Mv);
  for (sunindextype i = 0; i < chain->length; i++)
  {
    excess += v[i] * (Mv[i] - v[i]) / 2;
  }
  MPI_Allreduce(MPI_IN_PLACE, &excess, 1, MPI_DOUBLE, MPI_SUM, chain->comm);
  REQUIRE(split_chain_energy(chain->y, &H, chain) == 0);
  return H + excess;
}

static void create(Body* body, bool implicit, bool adaptive)
{
  SplitChain* chain = &body->chain;
  split_chain_create(chain);
  if (is_second_order(body))
  {
    HBVMStepFree(&chain->mem);
    chain->mem = HBVMStepCreateSecondOrder(split_chain_f, 0, chain->y, chain->ctx);
    REQUIRE(HBVMStepSetUserData(chain->mem, chain) == 0);
  }
  REQUIRE(HBVMStepSetErrFile(chain->mem, NULL) == 0);
  REQUIRE(HBVMStepSetMassTimes(chain->mem, NULL, times, body) == 0);
  REQUIRE(HBVMStepSStolerances(chain->mem, 1e-10, 1e-10) == 0);
  REQUIRE(adaptive || HBVMStepSetFixedStep(chain->mem, 0.25) == 0);
  split_chain_attach_krylov(chain, SUN_PREC_NONE);
  if (implicit) { return; }
  REQUIRE(HBVMStepSetLinearSolver(chain->mem, NULL, NULL) == 0);
  REQUIRE(HBVMStepSetMassLinearSolver(chain->mem, chain->LS, NULL, !adaptive) == 0);
}

static int evolve(Body* body, sunrealtype tout)
{
  sunrealtype t = 0;
  return HBVMStepEvolve(body->chain.mem, tout, body->chain.y, &t, ARK_NORMAL);
}

static void check(const Arrangement* arrangement, bool implicit, bool adaptive)
{
  if (ranks_rank() == 0)
  {
    printf("%s; implicit %d, adaptive %d\n", arrangement->name, implicit, adaptive);
  }
  Body serial = {
      .chain = {.layout = LAYOUT_SERIAL, .form = arrangement->form, .m = MASSES}};
  Body split = serial;
  split.chain.layout = arrangement->layout;
  create(&serial, implicit, adaptive);
  create(&split, implicit, adaptive);
  const double H0 = energy(&split);
  /* The failures come in the examination of M, and then at many places in a step. */
  for (int i = 0; i < 30; i++)
  {
    split.fails_at = split.products + 1 + 7L * i;
    split.flag = i % 3 - 1;
    const int flag = evolve(&split, 4.1);
    REQUIRE(flag < 0 && ranks_agree(flag));
    REQUIRE(split.flag >= 0 || flag == ARK_MASSMULT_FAIL);
  }
  split.fails_at = 0;
  REQUIRE(evolve(&split, 4.1) == ARK_SUCCESS && evolve(&serial, 4.1) == ARK_SUCCESS);
  REQUIRE(split_chain_distance(&split.chain, &serial.chain) < (adaptive ? 1e-8 : 1e-12));
  REQUIRE(fabs(energy(&split) / H0 - 1) < 1e-14);
  REQUIRE(ranks_agree_on_stats(split.chain.mem));
  split_chain_free(&split.chain);
  split_chain_free(&serial.chain);
}

static void test(const Arrangement* arrangement)
{
  if (arrangement->form == FORM_HAMILTONIAN || !ranks_allow_krylov(arrangement))
  {
    return;
  }
  for (int i = 0; i < 4; i++) { check(arrangement, i % 2, i / 2); }
}

int main(int argc, char* argv[]) { return ranks_main(argc, argv, test); }
