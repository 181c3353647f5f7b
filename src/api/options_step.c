/* Options of the step size and its controller. As in ARKODE, a value outside an option's
 * range mostly restores its default. */

#include "api/api.h"

/* *option = value if it is in range, else the default. */
static int set_if(const Integrator* it, sunrealtype* option, sunrealtype value,
                  bool in_range, sunrealtype fallback)
{
  const int flag = hbvm_check_number(it, value, "the argument");
  if (flag == ARK_SUCCESS) { *option = in_range ? value : fallback; }
  return flag;
}

int hbvm_set_positive(const Integrator* it, sunrealtype* option, sunrealtype value,
                      sunrealtype fallback)
{
  return set_if(it, option, value, value > 0.0, fallback);
}

int HBVMStepSetFixedStep(void* mem, sunrealtype hfixed)
{
  HBVM_ENTER_BETWEEN_STEPS(it, mem);
  const int flag = hbvm_check_number(it, hfixed, "the step h");
  if (flag != ARK_SUCCESS) { return flag; }
  /* The hook may change the size of a fixed step, and no more. */
  if (it->busy && (hbvm_is_adaptive(it) || hfixed * it->run.direction <= 0.0))
  {
    return hbvm_refuse_busy(it, __func__);
  }
  if (hfixed != 0.0) { hbvm_set_direction(it, hfixed); }
  else if (!hbvm_is_adaptive(it))
  {
    if (it->stepper.last.h == 0.0) { it->run.direction = 0.0; }
    it->control.next =
        it->run.last_step != 0.0 ? it->options.fixed_step : it->options.first_step;
    hbvm_control_forget(&it->control);
  }
  const bool switches = hbvm_is_adaptive(it) != (hfixed == 0.0);
  it->options.fixed_step = fabs(hfixed);
  return switches && it->swap.follows_order ? hbvm_follow_order(it, it->swap.order)
                                            : ARK_SUCCESS;
}

int HBVMStepSetStepDirection(void* mem, sunrealtype stepdir)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = hbvm_check_number(it, stepdir, "stepdir");
  if (flag == ARK_SUCCESS && stepdir != 0.0) { hbvm_set_direction(it, stepdir); }
  return flag;
}

int HBVMStepSetInitStep(void* mem, sunrealtype hin)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = hbvm_check_number(it, hin, "hin");
  if (flag != ARK_SUCCESS) { return flag; }
  if (hin != 0.0 && hbvm_is_adaptive(it) && it->stepper.last.h == 0.0)
  {
    hbvm_set_direction(it, hin);
  }
  it->options.first_step = fabs(hin);
  it->control.next = fabs(hin);
  hbvm_control_forget(&it->control);
  return ARK_SUCCESS;
}

static int set_bounds(Integrator* it, sunrealtype least, sunrealtype most)
{
  if (isnan(least + most) || isinf(least))
  {
    return hbvm_check_number(it, least + most, "the bound");
  }
  if (most > 0.0 && least > most)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "the minimum step %g would exceed the maximum %g. Change the other bound first.",
        least, most);
  }
  it->control.options.min_step = fmax(least, 0.0);
  it->control.options.max_step = fmax(most, 0.0);
  return ARK_SUCCESS;
}

int HBVMStepSetMinStep(void* mem, sunrealtype hmin)
{
  HBVM_ENTER(it, mem);
  return set_bounds(it, hmin, it->control.options.max_step);
}

int HBVMStepSetMaxStep(void* mem, sunrealtype hmax)
{
  HBVM_ENTER(it, mem);
  return set_bounds(it, it->control.options.min_step, hmax);
}

int HBVMStepSetMaxErrTestFails(void* mem, int maxnef)
{
  HBVM_ENTER(it, mem);
  it->control.options.max_error_fails =
      maxnef > 0 ? maxnef : hbvm_control_defaults().max_error_fails;
  return ARK_SUCCESS;
}

int HBVMStepSetMaxConvFails(void* mem, int maxncf)
{
  HBVM_ENTER(it, mem);
  it->control.options.max_solve_fails =
      maxncf > 0 ? maxncf : hbvm_control_defaults().max_solve_fails;
  return ARK_SUCCESS;
}

int HBVMStepSetSmallNumEFails(void* mem, int small_nef)
{
  HBVM_ENTER(it, mem);
  it->control.options.small_error_fails =
      small_nef > 0 ? small_nef : hbvm_control_defaults().small_error_fails;
  return ARK_SUCCESS;
}

int HBVMStepSetSafetyFactor(void* mem, sunrealtype safety)
{
  HBVM_ENTER(it, mem);
  if (safety > 1.0)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "safety = %g. Pass a number of at most 1.", safety);
  }
  return hbvm_set_positive(it, &it->control.options.safety, safety,
                           hbvm_control_defaults().safety);
}

int HBVMStepSetErrorBias(void* mem, sunrealtype bias)
{
  HBVM_ENTER(it, mem);
  const int flag = set_if(it, &it->control.options.bias, bias, bias >= 1.0,
                          hbvm_control_defaults().bias);
#if HBVM_HAVE_ADAPT_CONTROLLER
  if (flag == ARK_SUCCESS && it->control.options.controller != NULL)
  {
    /* -1 asks for the controller's own default. */
    SUNAdaptController_SetErrorBias(it->control.options.controller,
                                    bias >= 1.0 ? bias : -1.0);
  }
#endif
  return flag;
}

int HBVMStepSetMaxGrowth(void* mem, sunrealtype mx_growth)
{
  HBVM_ENTER(it, mem);
  return set_if(it, &it->control.options.max_growth, mx_growth, mx_growth > 1.0,
                hbvm_control_defaults().max_growth);
}

int HBVMStepSetMaxFirstGrowth(void* mem, sunrealtype etamx1)
{
  HBVM_ENTER(it, mem);
  return set_if(it, &it->control.options.first_growth, etamx1, etamx1 > 1.0,
                hbvm_control_defaults().first_growth);
}

int HBVMStepSetMinReduction(void* mem, sunrealtype eta_min)
{
  HBVM_ENTER(it, mem);
  return set_if(it, &it->control.options.min_reduction, eta_min,
                eta_min > 0.0 && eta_min < 1.0, hbvm_control_defaults().min_reduction);
}

int HBVMStepSetMaxEFailGrowth(void* mem, sunrealtype etamxf)
{
  HBVM_ENTER(it, mem);
  return set_if(it, &it->control.options.error_fail_growth, etamxf,
                etamxf > 0.0 && etamxf <= 1.0, hbvm_control_defaults().error_fail_growth);
}

int HBVMStepSetMaxCFailGrowth(void* mem, sunrealtype etacf)
{
  HBVM_ENTER(it, mem);
  return set_if(it, &it->control.options.solve_fail_growth, etacf,
                etacf > 0.0 && etacf <= 1.0, hbvm_control_defaults().solve_fail_growth);
}

int HBVMStepSetFixedStepBounds(void* mem, sunrealtype lb, sunrealtype ub)
{
  HBVM_ENTER(it, mem);
  const int flag = hbvm_check_number(it, lb / 2 + ub / 2, "a bound");
  if (flag != ARK_SUCCESS) { return flag; }
  const bool valid = lb <= 1.0 && ub >= 1.0;
  it->control.options.hold_from = valid ? lb : 0.0;
  it->control.options.hold_to = valid ? ub : 0.0;
  return ARK_SUCCESS;
}

int HBVMStepSetStabilityFn(void* mem, ARKExpStabFn EStab, void* estab_data)
{
  HBVM_ENTER_IDLE(it, mem);
  it->hooks.stability = EStab;
  it->hooks.stability_data = estab_data;
  return ARK_SUCCESS;
}

int HBVMStepSetCFLFraction(void* mem, sunrealtype cfl_frac)
{
  HBVM_ENTER(it, mem);
  return hbvm_set_positive(it, &it->options.cfl_fraction, cfl_frac, HBVM_CFL_FRACTION);
}

int HBVMStepSetAdaptivityAdjustment(void* mem, int adjust)
{
  HBVM_ENTER(it, mem);
  it->control.options.adjustment = adjust;
  return ARK_SUCCESS;
}

#if HBVM_HAVE_ADAPT_CONTROLLER
int HBVMStepSetAdaptController(void* mem, SUNAdaptController C)
{
  HBVM_ENTER_IDLE(it, mem);
  if (C != NULL && SUNAdaptController_GetType(C) != SUN_ADAPTCONTROLLER_H)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "the controller is of another type. Pass one of type SUN_ADAPTCONTROLLER_H.");
  }
  it->control.options.controller = C;
  return ARK_SUCCESS;
}
#endif
