#include "step/side.h"

/* A side step may differ from its step by this many times what is expected. */
#define CONTRADICTION 10.0

static Fault try_side_step(Stepper* stepper, const State* from, sunrealtype t,
                           bool predict)
{
  Solver* const solver = &stepper->solver;
  const Polynomial* const last = &stepper->last;
  const Attempt side = {.h = hbvm_state_distance(from, t),
                        .k = last->k,
                        .s = last->gamma.count,
                        .adaptive = stepper->has_weights && last->leeway >= 0.0 &&
                                    !stepper->exact_side_step,
                        .lands = true,
                        .t_end = t};
  Fault fault = hbvm_stepper_select(stepper, side.k, side.s);
  if (fault == FAULT_NONE && hbvm_plan_is_implicit(&solver->plan))
  {
    fault = hbvm_refresh_for_side_step(&stepper->refresh, stepper->sigma, &solver->basis,
                                       from, side.h);
  }
  if (fault != FAULT_NONE) { return fault; }
  if (predict)
  {
    hbvm_polynomial_restrict(&last->gamma, &solver->basis, 0.0, side.h / last->h,
                             &solver->gamma);
  }
  else { hbvm_stages_zero(&solver->gamma); }
  Noise noise = stepper->noise;
  return hbvm_stepper_solve(stepper, from, &side, &noise);
}

bool hbvm_side_is_far_off(const Stepper* stepper, sunrealtype square)
{
  return sqrt(square / hbvm_problem_length(stepper->problem)) >
         CONTRADICTION * (1.0 + stepper->last.leeway);
}

/* The first two coefficients set the end of a step. */
bool hbvm_side_contradicts(const Stepper* stepper, const Solver* solver,
                           sunrealtype start, sunrealtype fraction)
{
  const Polynomial* const last = &stepper->last;
  if (!stepper->has_weights || last->leeway < 0.0) { return false; }
  const Problem* const problem = stepper->problem;
  const sunrealtype h = fraction * last->h;
  const int count = solver->basis.s < problem->parts ? 1 : problem->parts;
  const Stages difference = hbvm_stages_slice(&solver->points, 0, count);
  hbvm_polynomial_restrict(&last->gamma, &solver->basis, start, fraction, &difference);
  hbvm_stages_add(&difference, -1.0, &solver->gamma);
  sunrealtype sizes[2 * SIZES] = {0.0};
  hbvm_stages_sizes(&(Sizes){&difference, &stepper->weights, &problem->inverse_mass},
                    sizes);
  sunrealtype square =
      sizes[SIZE_OWN] + h * h * (sizes[SIZE_IN_Q] / 4 + sizes[SIZES + SIZE_IN_Q] / 12);
  hbvm_space_reduce(&problem->space, 1, &square);
  return hbvm_side_is_far_off(stepper, h * h * square);
}

Fault hbvm_side_step(Stepper* stepper, sunrealtype t)
{
  Fault fault = try_side_step(stepper, &stepper->before, t, true);
  if (hbvm_fault_is_recoverable(fault))
  {
    fault = try_side_step(stepper, &stepper->before, t, false);
  }
  if (fault == FAULT_NONE &&
      hbvm_side_contradicts(stepper, &stepper->solver, 0.0,
                            hbvm_state_distance(&stepper->before, t) / stepper->last.h))
  {
    return FAULT_CONTRADICTED;
  }
  /* The method is symmetric, so the way back from the end of the step is as good. */
  if (hbvm_fault_is_recoverable(fault))
  {
    fault = try_side_step(stepper, &stepper->now, t, false);
  }
  stepper->holds_side_step = fault == FAULT_NONE;
  return fault;
}

void hbvm_side_interpolate(Stepper* stepper, sunrealtype t, int order)
{
  stepper->holds_side_step = false;
  hbvm_polynomial_evaluate(&stepper->last.gamma, stepper->last.h, &stepper->solver.basis,
                           stepper->problem, &stepper->before,
                           hbvm_state_distance(&stepper->before, t), order,
                           &stepper->trial.block);
}
