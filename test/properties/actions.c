/* Random calls that integrate, restart, or hand over vectors, solvers and callbacks. */

#include "caller.h"

#define OR_NULL(caller, pointer) (random_one_in(&(caller)->random, 3) ? NULL : (pointer))

/* Mostly v; else NULL or a vector of another length. */
static N_Vector offer(Caller* caller, N_Vector v)
{
  return random_one_in(&caller->random, 12) ? OR_NULL(caller, caller->other_length) : v;
}

static N_Vector offer_filled(Caller* caller, N_Vector v, sunrealtype value)
{
  N_VConst(value, v);
  return offer(caller, v);
}

static int change_callback(Caller* caller)
{
  Rig* rig = caller->rig;
  void* mem = rig->mem;
  const LinearCallbacks* own = &rig_linear;
  const bool off = random_one_in(&caller->random, 3);
  switch (random_int(&caller->random, 0, 13))
  {
  case 0: return HBVMStepSetEnergyFn(mem, off ? NULL : rig_energy);
  case 1: return HBVMStepSetBatchFn(mem, off ? NULL : rig_batch);
  case 2: return HBVMStepRootInit(mem, off ? 0 : 2, OR_NULL(caller, rig_roots));
  case 3: return HBVMStepWFtolerances(mem, off ? NULL : rig_weights);
  case 4: return HBVMStepSetStabilityFn(mem, off ? NULL : rig_stability, rig);
  case 5: return HBVMStepSetPostprocessStepFn(mem, off ? NULL : rig_postprocess);
  case 6: return HBVMStepSetJacFn(mem, off ? NULL : own->jac);
  case 7: return HBVMStepSetLinSysFn(mem, off ? NULL : own->linsys);
  case 8:
    return HBVMStepSetJacTimes(mem, OR_NULL(caller, own->jtsetup),
                               off ? NULL : own->jtimes);
  case 9: return HBVMStepSetJacTimesRhsFn(mem, off ? NULL : rig_jtimes_rhs);
  case 10:
    return HBVMStepSetPreconditioner(mem, OR_NULL(caller, own->psetup),
                                     off ? NULL : own->psolve);
  case 11: return HBVMStepSetJacSparsity(mem, off ? rig->A : rig->pattern);
  case 12: return HBVMStepSetRootDirection(mem, (const int[]){off, -1});
  default:
    return HBVMStepSetLinearSolver(mem, off ? NULL : rig->LS, OR_NULL(caller, rig->A));
  }
}

static int use_checkpoint(Caller* caller, bool save)
{
  void* mem = caller->rig->mem;
  int vectors = 0;
  int numbers = 0;
  HBVMStepGetCheckpointSize(mem, &vectors, &numbers);
  REQUIRE(vectors <= COUNT(caller->saved) && numbers <= COUNT(caller->numbers));
  if (save)
  {
    return HBVMStepGetCheckpoint(mem, vectors, caller->saved, numbers, caller->numbers);
  }
  if (random_one_in(&caller->random, 2))
  {
    const int at = random_int(&caller->random, 0, numbers - 1);
    caller->numbers[at] = caller_real(caller);
  }
  return HBVMStepSetCheckpoint(mem, vectors, caller->saved, numbers, caller->numbers);
}

static int restart(Caller* caller, sunrealtype t)
{
  Rig* rig = caller->rig;
  rig_write(rig->model.start, caller->scratch);
  if (random_one_in(&caller->random, 4))
  {
    N_VScale(caller_real(caller), caller->scratch, caller->scratch);
  }
  N_Vector y = offer(caller, caller->scratch);
  if (random_one_in(&caller->random, 2)) { return HBVMStepReset(rig->mem, t, y); }
  return rig->setup.form == FORM_PARTITIONED
             ? HBVMStepReInitPartitioned(rig->mem, rig_f, OR_NULL(caller, rig_f2), t, y)
             : HBVMStepReInit(rig->mem, OR_NULL(caller, rig_f), t, y);
}

static int evolve(Caller* caller, sunrealtype tout)
{
  Rig* rig = caller->rig;
  const int itask =
      random_one_in(&caller->random, 20) ? 3 : random_int(&caller->random, 1, 2);
  N_Vector y = offer(caller, rig->y);
  if (caller->depth == 1) { HBVMStepSetMaxNumSteps(rig->mem, 8); }
  const int flag = HBVMStepEvolve(rig->mem, tout, y, &rig->t, itask);
  if (flag >= 0) { CHECK(isfinite(rig->t) && isfinite(N_VL1Norm(y))); }
  if (flag == ARK_TSTOP_RETURN)
  {
    const sunrealtype now = get_real(HBVMStepGetCurrentTime, rig->mem);
    const sunrealtype h = get_real(HBVMStepGetLastStep, rig->mem);
    CHECK_NEAR(rig->t, now, 1e-13 * fabs(now) + 1e-13 * fabs(h));
  }
  return flag;
}

int call_action(Caller* caller)
{
  Rig* rig = caller->rig;
  void* mem = rig->mem;
  const sunrealtype x = caller_real(caller);
  const sunrealtype now = get_real(HBVMStepGetCurrentTime, mem);
  const sunrealtype h = get_real(HBVMStepGetLastStep, mem);
  const sunrealtype direction = get_real(HBVMStepGetStepDirection, mem) < 0 ? -1 : 1;
  const int number = caller_int(caller);
  const int choice = random_int(&caller->random, 0, 29);
  switch (choice)
  {
  case 0: return HBVMStepSetMasses(mem, offer_filled(caller, rig->like_x, x));
  case 1:
    return HBVMStepSVtolerances(mem, 1e-6, offer_filled(caller, caller->scratch, x));
  case 2:
    return HBVMStepSetConstraints(
        mem, OR_NULL(caller, offer_filled(caller, caller->scratch, number)));
  case 3:
    return number > 3 ? HBVMStepSetDefaults(mem)
                      : HBVMStepSetStopTime(mem, now + direction * x);
  case 4: return restart(caller, x);
  case 5: return restart(caller, 0);
  case 6: return HBVMStepGetDky(mem, now - x * h, number, offer(caller, caller->scratch));
  case 7: return HBVMStepGetDky(mem, now - x * h, 0, caller->scratch);
  case 8: return evolve(caller, now - x * h);
  default: break;
  }
  if (choice < 12) { return use_checkpoint(caller, choice == 9); }
  return choice < 19 ? change_callback(caller) : evolve(caller, now + direction * x);
}
