/* The integrator as a SUNStepper. Its callers take any nonzero return for a failure, so
 * the ARK_* flag goes to SUNStepper_GetLastFlag. */

#include "adapters/inner.h"

#if HBVM_HAVE_SUNSTEPPER

static void* memory_of(SUNStepper stepper)
{
  void* mem = NULL;
  return SUNStepper_GetContent(stepper, &mem) == SUN_SUCCESS ? mem : NULL;
}

/* NULL for an integrator that is gone, or that is at work. */
static Integrator* idle_integrator(SUNStepper stepper)
{
  Integrator* const it = hbvm_enter(memory_of(stepper), "HBVMStep as a SUNStepper");
  return it != NULL && !it->busy ? it : NULL;
}

static SUNErrCode finish(SUNStepper stepper, int flag)
{
  SUNStepper_SetLastFlag(stepper, flag);
  return flag < 0 ? SUN_ERR_OP_FAIL : SUN_SUCCESS;
}

static SUNErrCode evolve(SUNStepper stepper, sunrealtype tout, N_Vector y,
                         sunrealtype* tret)
{
  Integrator* const it = idle_integrator(stepper);
  if (it == NULL || tret == NULL) { return finish(stepper, ARK_ILL_INPUT); }
  /* A sub-step must end on tout, whatever roots lie on the way and however short it is.
   */
  if (!it->run.has_stop_time || it->run.stop_time != tout)
  {
    return finish(stepper, HBVMStepEvolve(it, tout, y, tret, ARK_NORMAL));
  }
  const int flag = hbvm_inner_reach(it, tout, y);
  it->run.has_stop_time = false;
  *tret = flag == ARK_SUCCESS ? tout : it->stepper.now.t;
  return finish(stepper, flag == ARK_SUCCESS ? ARK_TSTOP_RETURN : flag);
}

static SUNErrCode one_step(SUNStepper stepper, sunrealtype tout, N_Vector y,
                           sunrealtype* tret)
{
  return finish(stepper, HBVMStepEvolve(memory_of(stepper), tout, y, tret, ARK_ONE_STEP));
}

static SUNErrCode full_rhs(SUNStepper stepper, sunrealtype t, N_Vector y, N_Vector f,
                           SUNFullRhsMode mode)
{
  (void)mode;
  Integrator* const it = idle_integrator(stepper);
  return finish(stepper, it != NULL ? hbvm_inner_derivative(it, t, y, f) : ARK_ILL_INPUT);
}

/* Unlike HBVMStepReset this keeps the Jacobian: it comes before every sub-step. */
static SUNErrCode reset(SUNStepper stepper, sunrealtype t, N_Vector y)
{
  Integrator* const it = idle_integrator(stepper);
  const int flag = it != NULL ? hbvm_restart(it, t, y) : ARK_ILL_INPUT;
  if (flag == ARK_SUCCESS) { it->run.has_stop_time = false; }
  return finish(stepper, flag);
}

static SUNErrCode set_stop_time(SUNStepper stepper, sunrealtype tstop)
{
  return finish(stepper, HBVMStepSetStopTime(memory_of(stepper), tstop));
}

static SUNErrCode set_direction(SUNStepper stepper, sunrealtype direction)
{
  return finish(stepper, HBVMStepSetStepDirection(memory_of(stepper), direction));
}

static SUNErrCode set_forcing(SUNStepper stepper, sunrealtype shift, sunrealtype scale,
                              N_Vector* terms, int count)
{
  Integrator* const it = idle_integrator(stepper);
  return finish(stepper, it != NULL ? hbvm_inner_set_forcing(
                                          it, &(Forcing){terms, count, shift, scale})
                                    : ARK_ILL_INPUT);
}

#if HBVM_HAVE_SUNSTEPPER_REINIT

static SUNErrCode reinit(SUNStepper stepper, sunrealtype t, N_Vector y)
{
  Integrator* const it = idle_integrator(stepper);
  return finish(stepper, it != NULL ? hbvm_reinit(it, it->problem.f, it->problem.f2, t, y)
                                    : ARK_ILL_INPUT);
}

static SUNErrCode get_steps(SUNStepper stepper, suncountertype* steps)
{
  long int count = 0;
  const int flag = HBVMStepGetNumSteps(memory_of(stepper), steps != NULL ? &count : NULL);
  if (steps != NULL) { *steps = count; }
  return finish(stepper, flag);
}

#endif

int HBVMStepCreateSUNStepper(void* mem, SUNStepper* stepper)
{
  HBVM_ENTER(it, mem);
  if (stepper == NULL) { return hbvm_report_null(&it->reporter, "stepper"); }
  if (SUNStepper_Create(it->sunctx, stepper) != SUN_SUCCESS)
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  SUNStepper_SetContent(*stepper, it);
  SUNStepper_SetEvolveFn(*stepper, evolve);
  SUNStepper_SetOneStepFn(*stepper, one_step);
  SUNStepper_SetFullRhsFn(*stepper, full_rhs);
  SUNStepper_SetResetFn(*stepper, reset);
  SUNStepper_SetStopTimeFn(*stepper, set_stop_time);
  SUNStepper_SetStepDirectionFn(*stepper, set_direction);
  SUNStepper_SetForcingFn(*stepper, set_forcing);
#if HBVM_HAVE_SUNSTEPPER_REINIT
  SUNStepper_SetReInitFn(*stepper, reinit);
  SUNStepper_SetResetCheckpointIndexFn(*stepper, NULL);
  SUNStepper_SetGetNumStepsFn(*stepper, get_steps);
#endif
  return ARK_SUCCESS;
}

#endif
