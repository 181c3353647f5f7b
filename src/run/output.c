/* The solution and its derivatives inside the last step. */

#include "run/integrator.h"

bool hbvm_is_in_last_step(const Integrator* it, sunrealtype t)
{
  const Stepper* const stepper = &it->stepper;
  const sunrealtype end = stepper->now.t;
  const sunrealtype start = stepper->last.h != 0.0 ? stepper->before.t : end;
  const sunrealtype slack = hbvm_time_resolution(end, stepper->last.h);
  return t >= fmin(start, end) - slack && t <= fmax(start, end) + slack;
}

int hbvm_output(Integrator* it, sunrealtype t, int mode, N_Vector y)
{
  Stepper* const stepper = &it->stepper;
  const sunrealtype h = stepper->last.h;
  const sunrealtype rounding = hbvm_time_rounding(stepper->now.t, h);
  const State* state = &stepper->trial;
  if (h == 0.0 || copysign(1.0, h) * (stepper->now.t - t) <= rounding)
  {
    state = &stepper->now;
  }
  else if (copysign(1.0, h) * (t - stepper->before.t) <= rounding)
  {
    state = &stepper->before;
  }
  else if (mode == HBVM_OUTPUT_INTERPOLATE) { hbvm_stepper_interpolate(stepper, t, 0); }
  else
  {
    const int flag = stepper->options.fraction > 0.0
                         ? hbvm_update_weights(it, &stepper->before)
                         : ARK_SUCCESS;
    if (flag != ARK_SUCCESS) { return flag; }
    const Fault fault = hbvm_stepper_side_step(stepper, t);
    if (fault >= FAULT_DIVERGED)
    {
      return hbvm_report(&it->reporter, ARK_CONV_FAILURE,
                         "the side step to the output or root at t = %g did not "
                         "converge. Shorten the steps, end one there with "
                         "HBVMStepSetStopTime, or use HBVM_OUTPUT_INTERPOLATE.",
                         t);
    }
    if (fault != FAULT_NONE)
    {
      return hbvm_report_fault(it, fault, stepper->before.t, t - stepper->before.t,
                               false);
    }
  }
  hbvm_problem_join(&it->problem, &state->block, y);
  return ARK_SUCCESS;
}

int hbvm_derivative(Integrator* it, sunrealtype t, int order, N_Vector dky)
{
  Stepper* const stepper = &it->stepper;
  it->busy = true;
  int flag = stepper->last.h != 0.0 ? hbvm_prepare(it, false) : ARK_SUCCESS;
  if (flag == ARK_SUCCESS && order == 0)
  {
    flag = hbvm_output(it, t, it->options.output_mode, dky);
  }
  else if (flag == ARK_SUCCESS)
  {
    hbvm_stepper_interpolate(stepper, t, order);
    hbvm_problem_join(&it->problem, &stepper->trial.block, dky);
  }
  it->busy = false;
  return flag;
}
