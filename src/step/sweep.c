#include "step/sweep.h"

#include <math.h>

static inline void plan_turn(Turn* turn, const Sweep* sweep, const Solver* solver,
                             int first)
{
  const Quadrature* const rule = sweep->rule;
  const int s = sweep->gamma.count;
  const int count = rule->k - first < solver->plan.k ? rule->k - first : solver->plan.k;
  turn->points = hbvm_stages_slice(&solver->points, 0, count);
  turn->slopes = hbvm_stages_slice(&solver->slopes, 0, count);
  turn->expand = (Expand){&turn->points,
                          &sweep->task->from->block,
                          sweep->task->h,
                          hbvm_coefficients(rule->integrate + first, count, s, rule->k),
                          rule->nodes + first,
                          &sweep->gamma,
                          &solver->problem->inverse_mass};
  turn->project =
      (Mix){&sweep->eta,
            1.0,
            hbvm_coefficients(rule->project + (ptrdiff_t)first * rule->columns, s, count,
                              rule->columns),
            &turn->slopes,
            first == 0 ? -1.0 : 1.0,
            first == 0 ? &sweep->gamma : &sweep->eta};
}

void hbvm_sweep_plan(Sweep* sweep, Solver* solver, const Task* task, Quadrature* rule)
{
  const int s = rule->k < solver->basis.s ? rule->k : solver->basis.s;
  hbvm_quadrature_select(rule, &solver->basis, s, solver->rounding);
  sweep->task = task;
  sweep->rule = rule;
  sweep->gamma = hbvm_stages_slice(&solver->gamma, 0, s);
  sweep->eta = hbvm_stages_slice(&solver->eta, 0, s);
  sweep->delta = hbvm_stages_slice(&solver->delta, 0, s);
  plan_turn(&sweep->first_turn, sweep, solver, 0);
  sweep->correct = (Correct){&sweep->gamma,
                             &sweep->delta,
                             &solver->problem->inverse_mass,
                             &task->from->block,
                             1.0 / fabs(task->h),
                             task->early.fraction > 0.0 ? task->weights : NULL,
                             solver->points.vector[0]};
  for (int i = 0; i < rule->k; i++)
  {
    sweep->times[i] = task->from->t + task->h * rule->nodes[i];
  }
}

static inline Fault take_turn(Problem* problem, const Task* task, const Turn* turn,
                              const sunrealtype* times)
{
  hbvm_stages_expand(&turn->expand);
  for (int i = 0; hbvm_problem_is_pushed(problem) && i < turn->points.count; i++)
  {
    hbvm_problem_push(problem, task->from->t, task->h * turn->expand.nodes[i], 0,
                      turn->points.vector[i]);
  }
  const Fault fault = hbvm_problem_slopes(problem, times, &turn->points, &turn->slopes);
  hbvm_stages_mix(&turn->project);
  return fault;
}

/* eta = P' Omega f(y0 + h I gamma) - gamma. The fault is this rank's. */
static Fault residual(const Sweep* sweep, Solver* solver)
{
  const Task* const task = sweep->task;
  Fault fault = take_turn(solver->problem, task, &sweep->first_turn, sweep->times);
  for (int first = solver->plan.k;
       first < sweep->rule->k && !hbvm_space_stops_at(&solver->problem->space, fault);
       first += solver->plan.k)
  {
    Turn turn;
    plan_turn(&turn, sweep, solver, first);
    fault = hbvm_fault_graver(
        fault, take_turn(solver->problem, task, &turn, sweep->times + first));
  }
  return fault;
}

static sunrealtype residual_norm(const Solver* solver)
{
  sunrealtype norms[HBVM_MAX_S];
  hbvm_stages_norms(&(Norms){.block = &solver->eta, .w = &solver->problem->inverse_mass},
                    norms);
  sunrealtype sum = 0.0;
  for (int j = 0; j < solver->eta.count; j++) { sum += norms[j]; }
  return sum;
}

Fault hbvm_sweep_run(const Sweep* sweep, Solver* solver, sunrealtype* sums)
{
  const Problem* const problem = solver->problem;
  Fault fault = residual(sweep, solver);
  if (hbvm_space_stops_at(&problem->space, fault)) { return fault; }
  sums[SUM_RESIDUAL] = 0.0;
  if (hbvm_plan_is_implicit(&solver->plan))
  {
    sums[SUM_RESIDUAL] = residual_norm(solver);
    if (!isfinite(sums[SUM_RESIDUAL])) { hbvm_stages_zero(&solver->eta); }
    fault = hbvm_fault_graver(fault, hbvm_solver_correct(solver, sweep->task->h));
  }
  else if (solver->pairs != NULL)
  {
    hbvm_pairs_correct(solver->pairs, &solver->basis, sweep->task->h, &sweep->eta,
                       &sweep->delta);
  }
  hbvm_stages_correct(&sweep->correct, sums);
  return hbvm_space_settle(&problem->space, fault, SUM_COUNT, sums);
}
