/* One step: guess, solve, update. */

#include "step/stepper.h"

#include <math.h>
#include <string.h>

#include "stages/arithmetic.h"

bool hbvm_stepper_start(Stepper* stepper, sunrealtype t, N_Vector y)
{
  stepper->holds_side_step = false;
  if (!hbvm_state_load(&stepper->trial, stepper->problem, y)) { return false; }
  const State old = stepper->now;
  stepper->now = stepper->trial;
  stepper->trial = old;
  stepper->now.t = t;
  stepper->now.t_carry = 0.0;
  return true;
}

int hbvm_stepper_max_sweeps(const Stepper* stepper, bool can_shrink)
{
  if (stepper->options.max_sweeps > 0) { return stepper->options.max_sweeps; }
  /* Blending at high s may need hundreds. Fixed point needs them only on a stiff step. */
  if (!hbvm_plan_is_implicit(&stepper->solver.plan)) { return can_shrink ? 100 : 200; }
  return can_shrink ? 50 + 25 * stepper->solver.plan.s : 1000;
}

/* Writes the end of the solved step to the trial state, and measures it and gamma. */
static Fault update(Stepper* stepper, const State* from, const Attempt* attempt)
{
  const sunrealtype h = attempt->h;
  const Problem* const problem = stepper->problem;
  const Solver* const solver = &stepper->solver;
  State* const to = &stepper->trial;
  sunrealtype sums[2 + HBVM_MAX_S];
  hbvm_stages_advance(&(Advance){&to->block, &from->block, h, solver->basis.xi[1],
                                 &solver->gamma, &problem->inverse_mass},
                      sums);
  hbvm_stages_norms(&(Norms){.block = &solver->gamma, .w = &problem->inverse_mass},
                    sums + 2);
  hbvm_space_reduce(&problem->space, 2 + solver->plan.s, sums);
  if (hbvm_problem_is_pushed(problem))
  {
    hbvm_problem_push(problem, from->t, h, 0, to->block.vector[0]);
  }
  to->t = attempt->t_end;
  to->t_carry = 0.0;
  if (!attempt->lands) { hbvm_state_advance_time(to, from, h); }
  to->size[0] = sums[0];
  to->size[1] = sums[1];
  for (int j = 0; j < solver->plan.s; j++) { stepper->norms[j] = sums[2 + j]; }
  if (hbvm_problem_is_pushed(problem)) { hbvm_state_measure(to, problem); }
  return isfinite(to->size[0] + to->size[1]) ? FAULT_NONE : FAULT_OVERFLOW;
}

static Fault solve(Stepper* stepper, const State* from, const Attempt* attempt,
                   Level* noise)
{
  Task task = {from,
               attempt->h,
               attempt->rung,
               hbvm_stepper_max_sweeps(stepper, attempt->can_shrink),
               stepper->options.fraction,
               &stepper->weights,
               noise,
               0};
  const Fault fault = hbvm_solver_run(&stepper->solver, &task);
  stepper->holds_side_step = false;
  stepper->counts.sweeps += task.sweeps;
  stepper->sweeps = task.sweeps;
  if (fault == FAULT_NONE) { return update(stepper, from, attempt); }
  stepper->counts.failed_solves++;
  return fault;
}

static Fault try_once(Stepper* stepper, bool predict)
{
  Solver* const solver = &stepper->solver;
  const sunrealtype h = stepper->attempt.h;
  if (hbvm_plan_is_implicit(&stepper->solver.plan))
  {
    const Fault fault =
        hbvm_refresh_for_step(&stepper->refresh, stepper->sigma, &solver->basis,
                              &stepper->now, h, stepper->counts.steps);
    if (fault != FAULT_NONE) { return fault; }
  }
  if (predict)
  {
    hbvm_polynomial_extend(&stepper->last, &solver->basis, h, &solver->gamma);
  }
  else { hbvm_stages_zero(&solver->gamma); }
  return solve(stepper, &stepper->now, &stepper->attempt, &stepper->noise);
}

Fault hbvm_stepper_attempt(Stepper* stepper, const Attempt* attempt)
{
  stepper->attempt = *attempt;
  const bool predict = !stepper->options.zero_guess && stepper->last.h != 0.0;
  const Fault fault = try_once(stepper, predict);
  if (!hbvm_fault_is_recoverable(fault)) { return fault; }

  Refresh* const refresh = &stepper->refresh;
  const bool stale = hbvm_plan_is_implicit(&stepper->solver.plan) &&
                     (refresh->jacobian_age > 0 || refresh->h != attempt->h);
  const bool repeatable = fault == FAULT_SINGULAR || fault >= FAULT_DIVERGED;
  if (!stale && (attempt->can_shrink || (!predict && repeatable))) { return fault; }
  refresh->jacobian_due = true;
  return try_once(stepper, false);
}

Fault hbvm_stepper_redo(Stepper* stepper, int rung)
{
  const int sweeps = stepper->sweeps;
  stepper->attempt.rung = rung;
  Fault fault = solve(stepper, &stepper->now, &stepper->attempt, &stepper->noise);
  if (hbvm_fault_is_recoverable(fault)) { fault = try_once(stepper, false); }
  /* The first solve, from the predictor, is the one that speaks of the Jacobian. */
  stepper->sweeps = sweeps;
  return fault;
}

sunrealtype hbvm_stepper_motion(const Stepper* stepper)
{
  const sunrealtype speed =
      stepper->problem->parts == 2 ? stepper->trial.size[1] : stepper->norms[0];
  return fabs(stepper->attempt.h) * speed /
         (stepper->now.size[0] + stepper->trial.size[0] + DBL_MIN) * 2;
}

void hbvm_stepper_accept(Stepper* stepper)
{
  const State spare = stepper->before;
  stepper->before = stepper->now;
  stepper->now = stepper->trial;
  stepper->trial = spare;
  hbvm_stages_swap(&stepper->last.gamma, &stepper->solver.gamma);
  stepper->last.h = stepper->attempt.h;
  stepper->last.rung = stepper->attempt.rung;
  memcpy(stepper->last.norms, stepper->norms, sizeof stepper->norms);
  stepper->counts.steps++;
  if (hbvm_plan_is_implicit(&stepper->solver.plan))
  {
    hbvm_refresh_after_step(&stepper->refresh, stepper->sweeps);
  }
}

static Fault try_side_step(Stepper* stepper, const State* from, sunrealtype t,
                           bool predict)
{
  Solver* const solver = &stepper->solver;
  const Attempt side = {hbvm_state_distance(from, t), stepper->last.rung, false, true, t};
  if (hbvm_plan_is_implicit(&stepper->solver.plan))
  {
    const Fault fault = hbvm_refresh_for_side_step(&stepper->refresh, stepper->sigma,
                                                   &solver->basis, from, side.h);
    if (fault != FAULT_NONE) { return fault; }
  }
  if (predict)
  {
    hbvm_polynomial_restrict(&stepper->last, &solver->basis, side.h, &solver->gamma);
  }
  else { hbvm_stages_zero(&solver->gamma); }
  Level noise = stepper->noise;
  return solve(stepper, from, &side, &noise);
}

Fault hbvm_stepper_side_step(Stepper* stepper, sunrealtype t)
{
  if (stepper->holds_side_step && stepper->trial.t == t) { return FAULT_NONE; }
  Fault fault = try_side_step(stepper, &stepper->before, t, true);
  if (hbvm_fault_is_recoverable(fault))
  {
    fault = try_side_step(stepper, &stepper->before, t, false);
  }
  /* The method is symmetric, so the way back from the end of the step is as good. */
  if (hbvm_fault_is_recoverable(fault))
  {
    fault = try_side_step(stepper, &stepper->now, t, false);
  }
  stepper->holds_side_step = fault == FAULT_NONE;
  return fault;
}

void hbvm_stepper_interpolate(Stepper* stepper, sunrealtype t, int order)
{
  stepper->holds_side_step = false;
  hbvm_polynomial_evaluate(&stepper->last, &stepper->solver.basis, stepper->problem,
                           &stepper->before, hbvm_state_distance(&stepper->before, t),
                           order, &stepper->trial.block);
}
