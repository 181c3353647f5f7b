#include "faulty_chain.h"
#include <math.h>

/* What the callback at the site returns. A NaN goes to *value. */
static int strike(FaultyChain* faulty, Site site, sunrealtype* value)
{
  if (site != faulty->site || faulty->bad_calls == 0) { return 0; }
  if (faulty->good_calls-- > 0) { return 0; }
  faulty->bad_calls--;
  faulty->fired++;
  if (faulty->kind != FAULT_NAN) { return faulty->kind == FAULT_FATAL ? -1 : 1; }
  *value = NAN;
  return 0;
}

/* The first local value of a vector like those that the linear solver sees. */
static sunrealtype* entry(const FaultyChain* faulty, N_Vector v)
{
  if (faulty->chain.form == FORM_SEPARABLE) { return N_VGetArrayPointer(v); }
  return split_chain_half(&faulty->chain, v, 0);
}

static int f(sunrealtype t, N_Vector x, N_Vector out, void* data)
{
  split_chain_f(t, x, out, data);
  return strike(data, SITE_F, entry(data, out));
}

static int f_in_quotients(sunrealtype t, N_Vector x, N_Vector out, void* data)
{
  split_chain_f(t, x, out, data);
  return strike(data, SITE_F_IN_QUOTIENTS, entry(data, out));
}

static int g(sunrealtype t, N_Vector y, sunrealtype* value, void* data)
{
  last_position(t, y, value, data);
  *value += 10; /* no root */
  return strike(data, SITE_G, value);
}

static int energy(N_Vector y, sunrealtype* H, void* data)
{
  split_chain_energy(y, H, data);
  return strike(data, SITE_ENERGY, H);
}

static int weights(N_Vector y, N_Vector w, void* data)
{
  N_VConst(1e8, w);
  return strike(data, SITE_WEIGHTS, split_chain_half(data, w, 0));
}

static int postprocess(sunrealtype t, N_Vector y, void* data)
{
  return strike(data, SITE_POSTPROCESS, split_chain_half(data, y, 0));
}

static int set_up(FaultyChain* faulty, Site site, bool* spoiled)
{
  sunrealtype result = 0;
  MPI_Barrier(faulty->chain.comm);
  const int flag = strike(faulty, site, &result);
  *spoiled = isnan(result);
  return flag;
}

static int jtsetup(sunrealtype t, N_Vector x, N_Vector fx, void* data)
{
  FaultyChain* faulty = data;
  return set_up(faulty, SITE_JTSETUP, &faulty->jtsetup_spoiled);
}

static int psetup(sunrealtype t, N_Vector x, N_Vector fx, sunbooleantype jok,
                  sunbooleantype* jcur, sunrealtype gamma, void* data)
{
  FaultyChain* faulty = data;
  *jcur = SUNTRUE;
  return set_up(faulty, SITE_PSETUP, &faulty->psetup_spoiled);
}

static int jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                  void* data, N_Vector tmp)
{
  FaultyChain* faulty = data;
  split_chain_jtimes(v, Jv, t, x, fx, data, tmp);
  if (faulty->jtsetup_spoiled) { *entry(faulty, Jv) = NAN; }
  return strike(faulty, SITE_JTIMES, entry(faulty, Jv));
}

static int psolve(sunrealtype t, N_Vector x, N_Vector fx, N_Vector r, N_Vector z,
                  sunrealtype gamma, sunrealtype delta, int lr, void* data)
{
  FaultyChain* faulty = data;
  scale_residual(t, x, fx, r, z, gamma, delta, lr, data);
  if (faulty->psetup_spoiled) { *entry(faulty, z) = NAN; }
  return strike(faulty, SITE_PSOLVE, entry(faulty, z));
}

static void attach_solver(FaultyChain* faulty)
{
  void* mem = faulty->chain.mem;
  split_chain_attach_krylov(&faulty->chain, SUN_PREC_LEFT);
  REQUIRE(HBVMStepSetIteration(mem, HBVM_ITER_BLENDED) == 0);
  REQUIRE(HBVMStepSetPreconditioner(mem, psetup, psolve) == 0);
  REQUIRE(HBVMStepSetJacEvalFrequency(mem, 1) == 0);
  REQUIRE(HBVMStepSetLSetupFrequency(mem, 1) == 0);
  if (faulty->site == SITE_F_IN_QUOTIENTS)
  {
    REQUIRE(HBVMStepSetJacTimesRhsFn(mem, f_in_quotients) == 0);
  }
  else { REQUIRE(HBVMStepSetJacTimes(mem, jtsetup, jtimes) == 0); }
}

void faulty_chain_create(FaultyChain* faulty)
{
  faulty->chain.f = f;
  split_chain_create(&faulty->chain);
  void* mem = faulty->chain.mem;
  REQUIRE(HBVMStepSetErrFile(mem, NULL) == 0);
  REQUIRE(HBVMStepSStolerances(mem, 1e-8, 1e-8) == 0);
  switch (faulty->site)
  {
  case SITE_F: break;
  case SITE_G: REQUIRE(HBVMStepRootInit(mem, 1, g) == 0); break;
  case SITE_ENERGY: REQUIRE(HBVMStepSetEnergyFn(mem, energy) == 0); break;
  case SITE_WEIGHTS: REQUIRE(HBVMStepWFtolerances(mem, weights) == 0); break;
  case SITE_POSTPROCESS:
    REQUIRE(HBVMStepSetPostprocessStepFn(mem, postprocess) == 0);
    break;
  default: attach_solver(faulty);
  }
}
