/* The integrator as MRIStep's inner stepper. */

#include "adapters/inner.h"

/* What its messages start with. */
static const char caller[] = "HBVMStep inside MRIStep";

static void* memory_of(MRIStepInnerStepper stepper)
{
  void* mem = NULL;
  return MRIStepInnerStepper_GetContent(stepper, &mem) == ARK_SUCCESS ? mem : NULL;
}

static bool shorter_step_may_help(int flag)
{
  return flag == ARK_TOO_MUCH_WORK || flag == ARK_CONV_FAILURE || flag == ARK_ERR_FAILURE;
}

static bool stands_at(const Integrator* it, sunrealtype t, sunrealtype h)
{
  return fabs(t - it->stepper.now.t) <= hbvm_time_resolution(t, h);
}

/* y is the user's output vector, and need not hold the state on entry. MRIStep relies on
 * the inner stepper's own state, and calls reset when it has changed the solution. Only
 * a run that starts elsewhere without a reset has to be taken from y. */
static int inner_evolve(MRIStepInnerStepper stepper, sunrealtype t0, sunrealtype tout,
                        N_Vector y)
{
  HBVM_ENTER_IDLE(it, memory_of(stepper));
  it->reporter.function = caller;
  Forcing forcing = {0};
  int flag = MRIStepInnerStepper_GetForcingData(stepper, &forcing.shift, &forcing.scale,
                                                &forcing.terms, &forcing.count);
  if (flag == ARK_SUCCESS && !stands_at(it, t0, tout - t0))
  {
    flag = hbvm_restart(it, t0, y);
  }
  if (flag == ARK_SUCCESS) { flag = hbvm_inner_set_forcing(it, &forcing); }
  if (flag == ARK_SUCCESS) { flag = hbvm_inner_reach(it, tout, y); }
  hbvm_inner_set_forcing(it, &(Forcing){0});
  return shorter_step_may_help(flag) && HBVM_MRISTEP_CAN_RETRY ? 1 : flag;
}

static int inner_full_rhs(MRIStepInnerStepper stepper, sunrealtype t, N_Vector y,
                          N_Vector f, int mode)
{
  (void)mode;
  HBVM_ENTER_IDLE(it, memory_of(stepper));
  it->reporter.function = caller;
  /* Before the first step, this is the one sure sight of MRIStep's initial state. */
  const int flag = it->counts.attempts == 0 && t == it->stepper.now.t
                       ? hbvm_restart(it, t, y)
                       : ARK_SUCCESS;
  return flag != ARK_SUCCESS ? flag : hbvm_inner_derivative(it, t, y, f);
}

static int inner_reset(MRIStepInnerStepper stepper, sunrealtype t, N_Vector y)
{
  HBVM_ENTER_IDLE(it, memory_of(stepper));
  it->reporter.function = caller;
  return hbvm_restart(it, t, y);
}

#if HBVM_HAVE_ACCUMULATED_ERRORS

static int inner_get_error(MRIStepInnerStepper stepper, sunrealtype* error)
{
  HBVM_ENTER(it, memory_of(stepper));
  if (it->accumulator.type != HBVM_ACCUMERROR_NONE)
  {
    return HBVMStepGetAccumulatedError(it, error);
  }
  it->reporter.function = caller;
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     "MRIStep asks for the accumulated error. Turn it on with "
                     "HBVMStepSetAccumulatedErrorType.");
}

static int inner_reset_error(MRIStepInnerStepper stepper)
{
  return HBVMStepResetAccumulatedError(memory_of(stepper));
}

static int inner_set_rtol(MRIStepInnerStepper stepper, sunrealtype rtol)
{
  HBVM_ENTER_IDLE(it, memory_of(stepper));
  it->reporter.function = caller;
  return hbvm_set_positive(it, &it->tolerances.relative, rtol, it->tolerances.relative);
}

#endif

int HBVMStepCreateMRIStepInnerStepper(void* mem, MRIStepInnerStepper* stepper)
{
  HBVM_ENTER(it, mem);
  if (stepper == NULL) { return hbvm_report_null(&it->reporter, "stepper"); }
  if (MRIStepInnerStepper_Create(it->sunctx, stepper) != ARK_SUCCESS)
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  MRIStepInnerStepper_SetContent(*stepper, it);
  MRIStepInnerStepper_SetEvolveFn(*stepper, inner_evolve);
  MRIStepInnerStepper_SetFullRhsFn(*stepper, inner_full_rhs);
  MRIStepInnerStepper_SetResetFn(*stepper, inner_reset);
#if HBVM_HAVE_ACCUMULATED_ERRORS
  MRIStepInnerStepper_SetAccumulatedErrorGetFn(*stepper, inner_get_error);
  MRIStepInnerStepper_SetAccumulatedErrorResetFn(*stepper, inner_reset_error);
  MRIStepInnerStepper_SetRTolFn(*stepper, inner_set_rtol);
#endif
  return ARK_SUCCESS;
}
