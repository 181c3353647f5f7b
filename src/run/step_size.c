/* What bounds an adaptive step before it is tried: the precision, the first guess, the
 * user's stability function and the stop time. */

#include "run/integrator.h"

/* From further off, h will change again before it gets to the stop time. */
#define MOST_DIVISIONS 50

static int check_precision(Integrator* it)
{
  const Tolerances* const tolerances = &it->tolerances;
  it->tolerance_scale = 1.0;
  if (tolerances->function == NULL && tolerances->relative >= HBVM_EPS)
  {
    return ARK_SUCCESS;
  }
  const sunrealtype excess =
      HBVM_EPS * hbvm_state_norm(&it->stepper.now, &it->stepper.weights);
  if (excess <= 1.0) { return ARK_SUCCESS; }
  it->tolerance_scale = 2 * excess;
  return hbvm_report(&it->reporter, ARK_TOO_MUCH_ACC,
                     "at t = %g the tolerances are below the precision of y. Multiply "
                     "them by at least %.3g.",
                     it->stepper.now.t, it->tolerance_scale);
}

/* A small first step costs little, since the second may be far larger. tout enters only
 * when it is nearer still, so that the outputs seldom affect the steps. */
static int guess_first_step(Integrator* it, sunrealtype span)
{
  const sunrealtype t = it->stepper.now.t;
  sunrealtype time = 0.0;
  Fault fault = hbvm_estimator_time_scale(&it->estimator, &it->stepper, &time);
  if (hbvm_fault_is_recoverable(fault))
  {
    fault = hbvm_estimator_time_scale(&it->estimator, &it->stepper, &time);
  }
  if (fault == FAULT_RHS_REFUSED)
  {
    return hbvm_report(&it->reporter, ARK_FIRST_RHSFUNC_ERR,
                       "at t = %g the right-hand side returned a positive flag at the "
                       "initial state. Start where f is defined.",
                       t);
  }
  if (fault != FAULT_NONE) { return hbvm_report_fault(it, fault, t, 0.0, false); }
  const sunrealtype reach = isfinite(span) ? fabs(span) : fmax(fabs(t), 1.0);
  const sunrealtype guess = 0.02 * time < reach ? 0.02 * time : 1e-7 * reach;
  it->control.next = fmax(guess, fmax(hbvm_time_resolution(t, 0.0), 1e-100));
  return ARK_SUCCESS;
}

static int apply_stability(Integrator* it)
{
  const Problem* const problem = &it->problem;
  const State* const now = &it->stepper.now;
  sunrealtype limit = 0.0;
  const int flag =
      it->hooks.stability(hbvm_problem_join(problem, &now->block, problem->whole), now->t,
                          &limit, it->hooks.stability_data);
  if (hbvm_space_any(&problem->space, flag != 0 || isnan(limit)))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "at t = %g the stability function failed or gave NaN. Mend it.",
                       now->t);
  }
  limit = it->options.cfl_fraction * limit;
  if (limit > 0.0 && limit < it->control.next)
  {
    it->control.next = limit;
    it->counts.stability_steps++;
    it->counts.accuracy_steps--;
  }
  return ARK_SUCCESS;
}

/* A short last step before the stop time would need factors of its own. So a new h, which
 * needs them anyway, is made to divide the way there. */
static void divide_the_way(Integrator* it)
{
  Control* const control = &it->control;
  const sunrealtype last = fabs(it->run.last_step);
  if (last == 0.0 || control->next == last || hbvm_control_is_users(control) ||
      !hbvm_freedom(it).factored)
  {
    return;
  }
  const sunrealtype left = fabs(hbvm_state_distance(&it->stepper.now, it->run.stop_time));
  const sunrealtype steps = ceil(left / control->next * (1.0 - 1e-9));
  if (steps > 1.0 && steps < MOST_DIVISIONS)
  {
    control->next = hbvm_control_bound(control, left / steps);
  }
}

int hbvm_size_next_step(Integrator* it, sunrealtype span)
{
  int flag = check_precision(it);
  if (flag == ARK_SUCCESS && it->control.next == 0.0)
  {
    flag = guess_first_step(it, span);
  }
  if (flag == ARK_SUCCESS && it->hooks.stability != NULL) { flag = apply_stability(it); }
  if (flag != ARK_SUCCESS) { return flag; }
  it->counts.accuracy_steps++;
  it->control.next = hbvm_control_bound(&it->control, it->control.next);
  if (it->run.has_stop_time) { divide_the_way(it); }
  return ARK_SUCCESS;
}
