#include "step/survey.h"

#include "step/side.h"

/* The most points in a step. Where f is all but constant nothing has limited h, which may
 * be long beyond any scale of the problem. */
#define POINTS          64
#define POINTS_IF_QUIET 4096

static int most_points(const Polynomial* last)
{
  const int top = last->gamma.count - 1;
  const bool quiet = last->leeway < 1e-3 ||
                     (top > 0 && last->norms[top] <= 1e3 * HBVM_EPS * last->norms[0]);
  return quiet ? POINTS_IF_QUIET : POINTS;
}

/* Whether a slope, kept up over the step, would move its end more than is expected. */
static Fault weigh(const Stepper* stepper, const Stages* slope, Fault fault)
{
  const Problem* const problem = stepper->problem;
  const sunrealtype h = stepper->last.h;
  sunrealtype sizes[SIZES];
  hbvm_stages_sizes(&(Sizes){slope, &stepper->weights, &problem->inverse_mass}, sizes);
  sunrealtype square[2] = {sizes[SIZE_OWN] + h * h / 4 * sizes[SIZE_IN_Q]};
  fault = hbvm_space_settle(&problem->space, fault, 1, square);
  if (fault != FAULT_NONE) { return fault; }
  if (!isfinite(square[0])) { return FAULT_RHS_NOT_FINITE; }
  return hbvm_side_is_far_off(stepper, h * h * square[0]) ? FAULT_CONTRADICTED
                                                          : FAULT_NONE;
}

/* Into the solver's first slope. The fault is this rank's. */
static Fault slope_at_trial(Stepper* stepper, sunrealtype t)
{
  const Stages point = hbvm_stages_slice(&stepper->solver.points, 0, 1);
  const Stages slope = hbvm_stages_slice(&stepper->solver.slopes, 0, 1);
  hbvm_stages_copy(&point, &stepper->trial.block);
  return hbvm_problem_slopes(stepper->problem, &t, &point, &slope);
}

Fault hbvm_survey_output(Stepper* stepper, sunrealtype t)
{
  const Stages slope = hbvm_stages_slice(&stepper->solver.slopes, 0, 1);
  const Fault fault = weigh(stepper, &slope, slope_at_trial(stepper, t));
  return fault == FAULT_CONTRADICTED ? FAULT_NONE : fault;
}

static Fault look_at(Stepper* stepper, sunrealtype t)
{
  Solver* const solver = &stepper->solver;
  const Stages slope = hbvm_stages_slice(&solver->slopes, 0, 1);
  const Stages defect = hbvm_stages_slice(&solver->eta, 0, 1);
  hbvm_side_interpolate(stepper, t, 0);
  Fault fault = slope_at_trial(stepper, t);
  hbvm_side_interpolate(stepper, t, 1);
  const Stages own =
      hbvm_stages_slice(&stepper->trial.block, stepper->problem->parts - 1, 1);
  hbvm_stages_copy(&defect, &own);
  MassMatrix* const mass = &stepper->problem->mass_matrix;
  if (mass->present)
  {
    fault = hbvm_fault_graver(fault, hbvm_mass_times(mass, t, &defect, &defect));
  }
  hbvm_stages_add(&defect, -1.0, &slope);
  hbvm_stages_copy(&slope, &defect);
  hbvm_problem_scale_slopes(stepper->problem, &slope);
  fault = weigh(stepper, &slope, fault);
  if (fault != FAULT_CONTRADICTED || !hbvm_plan_is_implicit(&solver->plan))
  {
    return fault;
  }
  /* A stiff mode magnifies the small error of the polynomial between its nodes. */
  fault = hbvm_refresh_for_side_step(&stepper->refresh, stepper->sigma, &solver->basis,
                                     &stepper->before, stepper->last.h);
  return fault != FAULT_NONE
             ? fault
             : weigh(stepper, &defect, hbvm_sigma_solve(stepper->sigma, &defect));
}

Fault hbvm_survey(Survey* survey, Stepper* stepper, sunrealtype spacing, sunrealtype* t)
{
  const Polynomial* const last = &stepper->last;
  const sunrealtype length = fabs(last->h);
  const sunrealtype offset = hbvm_state_distance(&stepper->before, *t) / last->h * length;
  if (!stepper->has_weights || last->leeway < 0.0 || !(offset < length))
  {
    return FAULT_NONE;
  }
  spacing = fmax(spacing, length / most_points(last));
  if (survey->step == stepper->changes && survey->spacing > 0.0 &&
      2 * spacing > survey->spacing)
  {
    return FAULT_NONE;
  }
  *survey = (Survey){stepper->changes, spacing};
  Fault fault = hbvm_stepper_select(stepper, last->k, last->gamma.count);
  const sunrealtype first = fmod(offset, spacing);
  for (int i = first > 0.0 ? 0 : 1; fault == FAULT_NONE && first + i * spacing < length;
       i++)
  {
    *t = stepper->before.t + copysign(first + i * spacing, last->h);
    fault = look_at(stepper, *t);
  }
  return fault;
}
