/* HBVMStepEvolve: steps until there is something to return. Within a step, a root comes
 * before tout, and tout before a later stop time. */

#include "run/integrator.h"

#define NOTHING_YET 100

static int probe_roots(void* context, sunrealtype t, bool rough, sunrealtype* g)
{
  Integrator* const it = context;
  const Problem* const problem = &it->problem;
  const int flag = hbvm_output(
      it, t, rough ? HBVM_OUTPUT_INTERPOLATE : it->options.output_mode, problem->whole);
  if (flag != ARK_SUCCESS) { return flag; }
  it->roots.evaluations++;
  bool failed = it->roots.g(t, problem->whole, g, problem->user_data) != 0;
  for (int i = 0; i < it->roots.count; i++) { failed = failed || !isfinite(g[i]); }
  if (!hbvm_space_any(&problem->space, failed)) { return ARK_SUCCESS; }
  return hbvm_report(
      &it->reporter, ARK_RTFUNC_FAIL,
      "at t = %g the root function failed, or gave NaN or an infinite value. Mend it.",
      t);
}

static int find_root(Integrator* it, sunrealtype horizon)
{
  Roots* const roots = &it->roots;
  const Stepper* const stepper = &it->stepper;
  const sunrealtype direction = it->run.direction;
  const bool starting = !roots->started;
  if (starting)
  {
    roots->t_low = direction * (it->run.returned - stepper->before.t) > 0.0
                       ? it->run.returned
                       : stepper->before.t;
  }
  const sunrealtype ahead = direction * (horizon - roots->t_low);
  roots->pending = roots->pending && !starting;
  if (roots->pending && ahead >= 0.0) { return ARK_ROOT_RETURN; }
  if (ahead <= 0.0) { return ARK_SUCCESS; }
  const int flag = hbvm_roots_search(
      roots,
      &(RootSearch){probe_roots, it, horizon,
                    hbvm_time_resolution(stepper->now.t, stepper->last.h),
                    stepper->before.t, stepper->last.h, stepper->last.gamma.count});
  roots->pending = flag == ARK_ROOT_RETURN;
  for (int i = 0; starting && roots->started && flag == ARK_SUCCESS && !roots->quiet &&
                  i < roots->count;
       i++)
  {
    if (roots->low[i] != 0.0) { continue; }
    hbvm_report(&it->reporter, ARK_WARNING,
                "root function %d is still zero at t = %g, and counts only once it has "
                "left zero. HBVMStepSetNoInactiveRootWarn silences this.",
                i, horizon);
    break;
  }
  return flag;
}

/* Whether the last step holds something to return: its flag and *t, or NOTHING_YET. */
static int find_event(Integrator* it, sunrealtype tout, int itask, sunrealtype* t)
{
  Run* const run = &it->run;
  const sunrealtype now = it->stepper.now.t;
  const sunrealtype h = it->stepper.last.h;
  const sunrealtype beyond = run->direction * (now - tout);
  const sunrealtype rounding = hbvm_time_rounding(now, h);
  const bool inside = itask == ARK_NORMAL && beyond > rounding;
  if (it->roots.count > 0 && h != 0.0)
  {
    const int flag = find_root(it, inside ? tout : now);
    *t = it->roots.t_low;
    if (flag != ARK_SUCCESS) { return flag; }
  }
  if (!inside && run->has_stop_time &&
      run->direction * (run->stop_time - now) <= hbvm_time_resolution(now, h))
  {
    *t = run->stop_time;
    return ARK_TSTOP_RETURN;
  }
  *t = itask == ARK_NORMAL ? tout : now;
  /* After a step is taken again, the first new ones may end before the last return. */
  const bool is_new =
      run->end_is_unreturned && run->direction * (now - run->returned) >= 0.0;
  return (itask == ARK_NORMAL ? beyond >= -rounding : is_new) ? ARK_SUCCESS : NOTHING_YET;
}

int hbvm_check_stop_time(const Integrator* it, sunrealtype tstop)
{
  const sunrealtype now = it->stepper.now.t;
  if (it->run.direction * (now - tstop) <= hbvm_time_resolution(now, it->stepper.last.h))
  {
    return ARK_SUCCESS;
  }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     "the stop time %g lies behind t = %g. Set a later one, or clear it.",
                     tstop, now);
}

static int check_direction(Integrator* it, sunrealtype tout, int itask)
{
  Run* const run = &it->run;
  const sunrealtype now = it->stepper.now.t;
  if (hbvm_is_adaptive(it) && it->run.last_step == 0.0 &&
      fabs(tout - now) <= hbvm_time_rounding(now, 0.0))
  {
    return hbvm_report(&it->reporter, ARK_TOO_CLOSE,
                       "tout = %g is too close to t0 to start from. Give a later tout.",
                       tout);
  }
  if (run->direction == 0.0 && tout != now) { hbvm_set_direction(it, tout - now); }
  if (run->direction == 0.0 && itask == ARK_ONE_STEP)
  {
    hbvm_set_direction(it, run->last_step);
  }
  if (run->direction * (tout - now) < 0.0 && !hbvm_is_in_last_step(it, tout) &&
      (itask == ARK_NORMAL || it->stepper.last.h == 0.0))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "tout = %g lies behind t = %g. Give a later one, or turn round "
                       "with a step of the other sign or HBVMStepSetStepDirection.",
                       tout, now);
  }
  return run->has_stop_time ? hbvm_check_stop_time(it, run->stop_time) : ARK_SUCCESS;
}

/* The same, with the solution there in yout. *output is its flag, or the event's if that
 * is a failure. */
static int find_output(Integrator* it, sunrealtype tout, int itask, sunrealtype* t,
                       N_Vector yout, int* output)
{
  const int flag =
      it->run.direction != 0.0 ? find_event(it, tout, itask, t) : ARK_SUCCESS;
  *output = flag;
  if (flag >= 0 && flag != NOTHING_YET)
  {
    *output = hbvm_output(it, flag == ARK_TSTOP_RETURN ? it->stepper.now.t : *t,
                          it->options.output_mode, yout);
  }
  if (*output != HBVM_RETAKE) { return flag; }
  hbvm_retake(it, it->run.disputed);
  it->roots.pending = false;
  return NOTHING_YET;
}

static const char* advice_on_stiffness(const Integrator* it)
{
  return it->sigma.solver == NULL && it->control.ceiling > 0.0
             ? " The problem seems stiff, since the fixed-point iteration holds the "
               "steps down: attach a linear solver."
             : "";
}

static int run_to_output(Integrator* it, sunrealtype tout, int itask, sunrealtype* t,
                         N_Vector yout, int* output)
{
  for (long int steps = 0, retakes = 0;; steps++)
  {
    it->run.may_retake = retakes < it->control.options.max_solve_fails;
    int flag = find_output(it, tout, itask, t, yout, output);
    it->run.may_retake = false;
    if (flag != NOTHING_YET) { return flag; }
    retakes += *output == HBVM_RETAKE;
    if (steps == it->options.max_steps)
    {
      flag = hbvm_report(&it->reporter, ARK_TOO_MUCH_WORK,
                         "at t = %g, %ld steps have not reached tout. Call again, or "
                         "raise the limit with HBVMStepSetMaxNumSteps.%s",
                         it->stepper.now.t, steps, advice_on_stiffness(it));
    }
    else { flag = steps == 0 ? hbvm_prepare(it, true) : ARK_SUCCESS; }
    if (flag == ARK_SUCCESS) { flag = hbvm_advance(it, tout - it->stepper.now.t); }
    *output = flag;
    if (flag != ARK_SUCCESS) { return flag; }
  }
}

int hbvm_evolve(Integrator* it, sunrealtype tout, N_Vector yout, sunrealtype* tret,
                int itask)
{
  Run* const run = &it->run;
  sunrealtype t = it->stepper.now.t;
  it->busy = true;
  run->target = tout;
  run->spacing = itask == ARK_NORMAL ? fabs(tout - run->returned) : 0.0;
  int flag = check_direction(it, tout, itask);
  if (flag == ARK_SUCCESS) { flag = hbvm_prepare(it, false); }
  it->stepper.holds_side_step = false;
  int output = flag;
  if (flag == ARK_SUCCESS) { flag = run_to_output(it, tout, itask, &t, yout, &output); }
  it->busy = false;
  if (output != ARK_SUCCESS)
  {
    /* Roots that are still to be found in the last step stay so. */
    *tret = it->stepper.now.t;
    hbvm_problem_join(&it->problem, &it->stepper.now.block, yout);
    if (output == ARK_TOO_MUCH_WORK || (flag < 0 && it->roots.count == 0))
    {
      run->returned = *tret;
    }
    if (run->returned == *tret || (it->roots.started && it->roots.t_low == *tret))
    {
      run->end_is_unreturned = false;
    }
    return output;
  }
  if (flag == ARK_ROOT_RETURN) { it->roots.pending = false; }
  if (flag == ARK_TSTOP_RETURN) { run->has_stop_time = false; }
  if (fabs(t - it->stepper.now.t) <= hbvm_time_rounding(t, it->stepper.last.h) ||
      flag == ARK_TSTOP_RETURN)
  {
    run->end_is_unreturned = false;
  }
  run->returned = t;
  *tret = t;
  return flag;
}
