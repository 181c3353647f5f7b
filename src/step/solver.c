/* The loop of sweeps: residual, correction, verdict. */

#include "step/solver.h"

#include <math.h>

#include "stages/arithmetic.h"

int hbvm_solver_weigh(const Solver* solver, const Stages* block, const Stages* weights,
                      sunrealtype* sums)
{
  const Problem* const problem = solver->problem;
  const Stages own = hbvm_stages_slice(weights, problem->parts - 1, 1);
  hbvm_stages_norms(&(Norms){block, &own, true}, sums);
  if (problem->parts == 1) { return block->count; }
  Stages of_q = hbvm_stages_slice(weights, 0, 1);
  if (problem->inverse_mass.count > 0)
  {
    of_q = hbvm_stages_slice(&solver->points, 0, 1);
    N_VProd(weights->vector[0], problem->inverse_mass.vector[0], of_q.vector[0]);
  }
  hbvm_stages_norms(&(Norms){block, &of_q, true}, sums + block->count);
  return 2 * block->count;
}

/* The jobs for as many stages as there are points: all of them, unless k has risen. */
typedef struct
{
  Stages points;
  Stages slopes;
  Expand expand;
  Mix project;
} Turn;

/* What is the same in every sweep of a solve. */
typedef struct
{
  const Task* task;
  Turn first_turn;
  Correct correct;
  sunrealtype times[HBVM_MAX_K];
} Sweep;

static inline void plan_turn(Turn* turn, const Solver* solver, const Task* task,
                             int first)
{
  const Quadrature* const rule = &solver->ladder[task->rung];
  const int s = solver->plan.s;
  const int count = rule->k - first < solver->plan.k ? rule->k - first : solver->plan.k;
  turn->points = hbvm_stages_slice(&solver->points, 0, count);
  turn->slopes = hbvm_stages_slice(&solver->slopes, 0, count);
  turn->expand = (Expand){&turn->points,
                          &task->from->block,
                          task->h,
                          hbvm_coefficients(rule->integrate + first, count, s, rule->k),
                          rule->nodes + first,
                          &solver->gamma,
                          &solver->problem->inverse_mass};
  turn->project =
      (Mix){&solver->eta,
            1.0,
            hbvm_coefficients(rule->project + (ptrdiff_t)first * s, s, count, s),
            &turn->slopes,
            first == 0 ? -1.0 : 1.0,
            first == 0 ? &solver->gamma : &solver->eta};
}

static void plan_sweep(Sweep* plan, Solver* solver, const Task* task)
{
  Quadrature* const rule = &solver->ladder[task->rung];
  hbvm_quadrature_fill(rule, &solver->basis);
  plan->task = task;
  plan_turn(&plan->first_turn, solver, task, 0);
  plan->correct = (Correct){&solver->gamma, &solver->eta, &solver->problem->inverse_mass,
                            &task->from->block, 1.0 / fabs(task->h)};
  for (int i = 0; i < rule->k; i++)
  {
    plan->times[i] = task->from->t + task->h * rule->nodes[i];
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
static Fault residual(Solver* solver, const Sweep* plan)
{
  const Task* const task = plan->task;
  Fault fault = take_turn(solver->problem, task, &plan->first_turn, plan->times);
  if (task->rung == 0) { return fault; }
  for (int first = solver->plan.k; first < solver->ladder[task->rung].k &&
                                   !hbvm_space_stops_at(&solver->problem->space, fault);
       first += solver->plan.k)
  {
    Turn turn;
    plan_turn(&turn, solver, task, first);
    fault = hbvm_fault_graver(
        fault, take_turn(solver->problem, task, &turn, plan->times + first));
  }
  return fault;
}

/* What a sweep measures after the sums of its Correct job. */
enum
{
  SUM_RESIDUAL = CORRECT_SUMS,
  SUM_WEIGHTED,
  SUM_COUNT
};

static sunrealtype residual_norm(const Solver* solver)
{
  sunrealtype norms[HBVM_MAX_S];
  hbvm_stages_norms(&(Norms){.block = &solver->eta, .w = &solver->problem->inverse_mass},
                    norms);
  sunrealtype sum = 0.0;
  for (int j = 0; j < solver->plan.s; j++) { sum += norms[j]; }
  return sum;
}

/* The correction in the norm of the error test, squared, as a change in the solution. */
static sunrealtype weighted_change(const Solver* solver, const Task* task)
{
  sunrealtype squares[2 * HBVM_MAX_S];
  const int count = hbvm_solver_weigh(solver, &solver->eta, task->weights, squares);
  const sunrealtype h2 = task->h * task->h;
  sunrealtype sum = 0.0;
  for (int j = 0; j < count; j++)
  {
    sum += squares[j] * (j < solver->plan.s ? h2 : h2 * h2 / 4);
  }
  return sum / hbvm_problem_length(solver->problem);
}

/* With MPI this is one message, unless the linear solver sends its own. */
static Fault sweep(Solver* solver, const Sweep* plan, sunrealtype* sums)
{
  const Task* const task = plan->task;
  const Problem* const problem = solver->problem;
  Fault fault = residual(solver, plan);
  if (hbvm_space_stops_at(&problem->space, fault)) { return fault; }
  sums[SUM_RESIDUAL] = 0.0;
  if (hbvm_plan_is_implicit(&solver->plan))
  {
    sums[SUM_RESIDUAL] = residual_norm(solver);
    if (!isfinite(sums[SUM_RESIDUAL])) { hbvm_stages_zero(&solver->eta); }
    fault = hbvm_fault_graver(fault, hbvm_solver_correct(solver, task->h));
  }
  sums[SUM_WEIGHTED] = task->fraction > 0.0 ? weighted_change(solver, task) : 0.0;
  hbvm_stages_correct(&plan->correct, sums);
  return hbvm_space_settle(&problem->space, fault, SUM_COUNT, sums);
}

/* Where a value that is not finite came from. */
static Fault blame(const Solver* solver, const Progress* progress,
                   const sunrealtype* sums)
{
  if (progress->growing) { return FAULT_DIVERGED; }
  const bool from_solve =
      hbvm_plan_is_implicit(&solver->plan) && isfinite(sums[SUM_RESIDUAL]);
  return from_solve ? FAULT_SOLVE_REFUSED : FAULT_RHS_NOT_FINITE;
}

/* The opt-in test. The rate comes from the last two corrections, and is taken as 1/2
 * until there are two. */
static bool meets_tolerance(const Task* task, sunrealtype squared,
                            sunrealtype last_squared)
{
  const sunrealtype rate = task->sweeps > 1 ? sqrt(squared / last_squared) : 0.5;
  return sqrt(squared) * rate <= task->fraction * (1.0 - rate);
}

/* A Krylov solve may by luck do far better than the next one will. */
static sunrealtype least_rate(const Solver* solver)
{
  const bool krylov = solver->plan.iteration == HBVM_ITER_BLENDED &&
                      hbvm_sigma_is_iterative(solver->sigma);
  return krylov ? solver->sigma->krylov.eplifac : 0.0;
}

Fault hbvm_solver_run(Solver* solver, Task* task)
{
  Sweep plan;
  plan_sweep(&plan, solver, task);
  const sunrealtype per_h = plan.correct.per_h;
  const sunrealtype* const size = task->from->size;
  Progress progress = {
      .state_size =
          per_h * (solver->basis.power == 2 ? size[0] * per_h + size[1] : size[0]),
      .per_entry = 1.0 / solver->problem->space.length,
      .least_rate = least_rate(solver),
      .s = solver->plan.s,
      .noise = task->noise};

  sunrealtype first_residual = 0.0;
  sunrealtype last_weighted = 0.0;
  for (task->sweeps = 0; task->sweeps < task->max_sweeps;)
  {
    sunrealtype sums[SUM_COUNT + 1];
    task->sweeps++;
    const Fault fault = sweep(solver, &plan, sums);
    if (fault != FAULT_NONE) { return fault; }
    if (!isfinite(sums[SUM_CHANGE] + sums[SUM_GAMMA] + sums[SUM_RESIDUAL]))
    {
      return blame(solver, &progress, sums);
    }
    if (task->sweeps == 1) { first_residual = sums[SUM_RESIDUAL]; }

    const Verdict verdict = hbvm_stop_judge(&progress, sums);
    if (verdict == VERDICT_DIVERGED) { return FAULT_DIVERGED; }
    if (verdict == VERDICT_STALLED) { return FAULT_STALLED; }
    /* A Jacobian that is far too large makes every correction small, and solves nothing.
     */
    if (verdict == VERDICT_CONVERGED)
    {
      return sums[SUM_RESIDUAL] <=
                     1e-5 * (progress.state_size + sums[SUM_GAMMA] + first_residual)
                 ? FAULT_NONE
                 : FAULT_STALLED;
    }
    if (task->fraction > 0.0 &&
        task->sweeps > (hbvm_plan_is_implicit(&solver->plan) ? 1 : 0) &&
        meets_tolerance(task, sums[SUM_WEIGHTED], last_weighted))
    {
      return FAULT_NONE;
    }
    last_weighted = sums[SUM_WEIGHTED];
  }
  return FAULT_TOO_MANY_SWEEPS;
}
