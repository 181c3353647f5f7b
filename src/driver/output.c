/* The solution and its derivatives inside the last step. */

#include "driver/integrator.h"
#include "stages/vectors.h"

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

int HBVMStepGetDky(void* mem, sunrealtype t, int k, N_Vector dky)
{
  HBVM_ENTER_IDLE(it, mem);
  Stepper* const stepper = &it->stepper;
  if (!hbvm_vector_is_like(dky, it->problem.whole))
  {
    return hbvm_report(
        &it->reporter, ARK_BAD_DKY,
        "dky is NULL, or the wrong kind or length of vector. Pass one like y0.");
  }
  const int s = stepper->last.h != 0.0 ? stepper->solver.plan.s : it->options.s;
  if (k < 0 || k > s)
  {
    return hbvm_report(&it->reporter, ARK_BAD_K,
                       "k = %d, and the stage polynomial has derivatives 0 to s = %d. "
                       "Ask for one of those.",
                       k, s);
  }
  if (stepper->last.h == 0.0 && (k > 0 || !hbvm_is_in_last_step(it, t)))
  {
    return hbvm_report(&it->reporter, ARK_BAD_T,
                       "there is no last step to evaluate. Call HBVMStepEvolve first.");
  }
  if (!hbvm_is_in_last_step(it, t))
  {
    return hbvm_report(
        &it->reporter, ARK_BAD_T,
        "t = %g is outside the last step. Ask for a time from %.17g to %.17g.", t,
        stepper->before.t, stepper->now.t);
  }
  it->busy = true;
  int flag = stepper->last.h != 0.0 ? hbvm_prepare(it, false) : ARK_SUCCESS;
  if (flag == ARK_SUCCESS && k == 0)
  {
    flag = hbvm_output(it, t, it->options.output_mode, dky);
  }
  else if (flag == ARK_SUCCESS)
  {
    hbvm_stepper_interpolate(stepper, t, k);
    hbvm_problem_join(&it->problem, &stepper->trial.block, dky);
  }
  it->busy = false;
  return flag;
}
