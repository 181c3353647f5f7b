/* The vectors and the stepper of a split chain. */

#include "split_chain.h"
#include "bench.h"
#include <math.h>
#include <nvector/nvector_mpimanyvector.h>
#include <nvector/nvector_mpiplusx.h>
#include <nvector/nvector_openmp.h>
#include <nvector/nvector_parallel.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spgmr.h>

static void divide(SplitChain* chain)
{
  int rank = 0;
  int ranks = 0;
  chain->comm = chain->layout <= LAYOUT_OPENMP ? MPI_COMM_SELF : MPI_COMM_WORLD;
  MPI_Comm_rank(chain->comm, &rank);
  MPI_Comm_size(chain->comm, &ranks);
  chain->neighbours[0] = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  chain->neighbours[1] = rank + 1 < ranks ? rank + 1 : MPI_PROC_NULL;
  const sunindextype share = (chain->m - chain->surplus) / ranks;
  const sunindextype end = chain->m - (ranks - 1 - rank) * share;
  chain->first = rank > 0 ? end - share : 0;
  chain->length = end - chain->first;
  REQUIRE(chain->length > 0);
}

/* A vector with that many values for each mass, of the kind that y is made of. */
static N_Vector create_part(const SplitChain* chain, int values)
{
  const sunindextype n = values * chain->length;
  N_Vector part = NULL;
  if (chain->layout == LAYOUT_PARALLEL || chain->layout == LAYOUT_MANY_PARALLEL)
  {
    part = N_VNew_Parallel(chain->comm, n, values * chain->m, chain->ctx);
  }
  else if (chain->layout == LAYOUT_OPENMP) { part = N_VNew_OpenMP(n, 2, chain->ctx); }
  else { part = N_VNew_Serial(n, chain->ctx); }
  REQUIRE(part);
  return part;
}

static N_Vector create_state(SplitChain* chain)
{
  if (chain->layout < LAYOUT_MPIPLUSX) { return create_part(chain, 2); }
  if (chain->layout == LAYOUT_MPIPLUSX)
  {
    chain->parts[0] = create_part(chain, 2);
    return N_VMake_MPIPlusX(chain->comm, chain->parts[0], chain->ctx);
  }
  for (int half = 0; half < 2; half++) { chain->parts[half] = create_part(chain, 1); }
  return N_VMake_MPIManyVector(chain->comm, 2, chain->parts, chain->ctx);
}

sunrealtype* split_chain_half(const SplitChain* chain, N_Vector y, int half)
{
  if (chain->layout >= LAYOUT_MANY_PARALLEL)
  {
    return N_VGetSubvectorArrayPointer_MPIManyVector(y, half);
  }
  return N_VGetArrayPointer(y) + half * chain->length;
}

void split_chain_create(SplitChain* chain)
{
  divide(chain);
  chain->ctx = bench_context();
  chain->y = create_state(chain);
  REQUIRE(chain->y);
  /* Waves that grow along the chain, so that the ranks' local norms differ. */
  for (sunindextype i = 0; i < chain->length; i++)
  {
    const sunrealtype x = (sunrealtype)(chain->first + i + 1);
    const sunrealtype height = x / (sunrealtype)chain->m;
    split_chain_half(chain, chain->y, 0)[i] = 0.5 * height * sin(0.7 * x);
    split_chain_half(chain, chain->y, 1)[i] = 0.3 * height * cos(1.9 * x);
  }

  void* (*create)(ARKRhsFn, sunrealtype, N_Vector, SUNContext) = HBVMStepCreate;
  if (chain->form == FORM_HAMILTONIAN) { create = HBVMStepCreateHamiltonian; }
  if (chain->form == FORM_SEPARABLE) { create = HBVMStepCreateSeparable; }
  chain->mem = create(chain->f ? chain->f : split_chain_f, 0, chain->y, chain->ctx);
  REQUIRE(chain->mem && HBVMStepSetUserData(chain->mem, chain) == 0);
}

void split_chain_attach_krylov(SplitChain* chain, int side)
{
  if (chain->form == FORM_SEPARABLE)
  {
    N_Vector like_q = create_part(chain, 1);
    chain->LS = SUNLinSol_PCG(like_q, side, 30, chain->ctx);
    N_VDestroy(like_q);
  }
  else { chain->LS = SUNLinSol_SPGMR(chain->y, side, 30, chain->ctx); }
  REQUIRE(chain->LS && HBVMStepSetLinearSolver(chain->mem, chain->LS, NULL) == 0);
}

double split_chain_distance(const SplitChain* chain, const SplitChain* whole)
{
  double halves[2];
  for (int half = 0; half < 2; half++)
  {
    const sunrealtype* same = split_chain_half(whole, whole->y, half) + chain->first;
    halves[half] =
        bench_distance(split_chain_half(chain, chain->y, half), same, chain->length);
    REQUIRE(!isnan(halves[half]));
  }
  return fmax(halves[0], halves[1]);
}

void split_chain_free(SplitChain* chain)
{
  HBVMStepFree(&chain->mem);
  SUNLinSolFree(chain->LS);
  N_VDestroy(chain->y);
  N_VDestroy(chain->parts[0]);
  N_VDestroy(chain->parts[1]);
  SUNContext_Free(&chain->ctx);
}
