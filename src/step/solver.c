/* The loop of sweeps: residual, correction, verdict. */

#include "step/solver.h"

#include <math.h>

#include "stages/arithmetic.h"

bool hbvm_solver_init(Solver* solver, const Plan* plan, Problem* problem, Sigma* sigma)
{
  *solver = (Solver){.plan = *plan, .problem = problem, .sigma = sigma};
  hbvm_basis_init(&solver->basis, plan->s, problem->parts);
  for (int k = plan->k;;)
  {
    if (!hbvm_quadrature_alloc(&solver->ladder[solver->rungs++], k, plan->s))
    {
      return false;
    }
    if (!plan->k_can_rise || k == HBVM_MAX_K) { break; }
    k += k < 4 ? 2 : k / 2;
    if (k > HBVM_MAX_K) { k = HBVM_MAX_K; }
  }
  Space* const space = &problem->space;
  return hbvm_stages_alloc(&solver->gamma, space, plan->s) &&
         hbvm_stages_alloc(&solver->points, space, plan->k) &&
         hbvm_stages_alloc(&solver->slopes, space, plan->k) &&
         hbvm_stages_alloc(&solver->eta, space, plan->s) &&
         (plan->iteration == HBVM_ITER_FIXED_POINT ||
          hbvm_stages_alloc(&solver->work, space, plan->s));
}

void hbvm_solver_free(Solver* solver)
{
  for (int i = 0; i < solver->rungs; i++) { hbvm_quadrature_free(&solver->ladder[i]); }
  solver->rungs = 0;
  hbvm_stages_free(&solver->gamma);
  hbvm_stages_free(&solver->points);
  hbvm_stages_free(&solver->slopes);
  hbvm_stages_free(&solver->eta);
  hbvm_stages_free(&solver->work);
}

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

/* eta = P' Omega f(y0 + h I gamma) - gamma. The fault is this rank's. */
static Fault residual(Solver* solver, const Task* task)
{
  Problem* const problem = solver->problem;
  const Quadrature* const rule = &solver->ladder[task->rung];
  const int s = solver->plan.s;
  const sunrealtype t = task->from->t;
  Fault fault = FAULT_NONE;
  for (int first = 0; first < rule->k; first += solver->plan.k)
  {
    const int count = rule->k - first < solver->plan.k ? rule->k - first : solver->plan.k;
    const sunrealtype* const nodes = rule->nodes + first;
    const Stages points = hbvm_stages_slice(&solver->points, 0, count);
    const Stages slopes = hbvm_stages_slice(&solver->slopes, 0, count);
    hbvm_stages_expand(
        &(Expand){&points, &task->from->block, task->h,
                  hbvm_coefficients(rule->integrate + first, count, s, rule->k), nodes,
                  &solver->gamma, &problem->inverse_mass});
    for (int i = 0; i < count && hbvm_problem_is_pushed(problem); i++)
    {
      hbvm_problem_push(problem, t, task->h * nodes[i], 0, points.vector[i]);
    }
    fault = hbvm_fault_graver(
        fault, hbvm_problem_slopes(problem, t, task->h, nodes, &points, &slopes));
    if (hbvm_space_stops_at(&problem->space, fault)) { break; }
    hbvm_stages_mix(&(Mix){
        &solver->eta, 1.0,
        hbvm_coefficients(rule->project + (ptrdiff_t)first * s, s, count, s), &slopes,
        first == 0 ? -1.0 : 1.0, first == 0 ? &solver->gamma : &solver->eta});
  }
  return fault;
}

/* What a sweep measures; the first three are those of the Correct job. */
enum
{
  SUM_CHANGE,
  SUM_GAMMA,
  SUM_RATIOS,
  SUM_RESIDUAL,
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
  return sum / (solver->problem->space.length * solver->problem->parts);
}

/* With MPI this is one message, unless the linear solver sends its own. */
static Fault sweep(Solver* solver, const Task* task, sunrealtype rest, sunrealtype* sums)
{
  const Problem* const problem = solver->problem;
  Fault fault = residual(solver, task);
  if (hbvm_space_stops_at(&problem->space, fault)) { return fault; }
  sums[SUM_RESIDUAL] = 0.0;
  if (solver->plan.iteration != HBVM_ITER_FIXED_POINT)
  {
    sums[SUM_RESIDUAL] = residual_norm(solver);
    if (!isfinite(sums[SUM_RESIDUAL])) { hbvm_stages_zero(&solver->eta); }
    fault = hbvm_fault_graver(fault, hbvm_solver_correct(solver, task->h));
  }
  hbvm_stages_correct(&(Correct){&solver->gamma, &solver->eta, &problem->inverse_mass,
                                 &task->from->block, rest},
                      sums);
  sums[SUM_WEIGHTED] = task->fraction > 0.0 ? weighted_change(solver, task) : 0.0;
  return hbvm_space_settle(&problem->space, fault, SUM_COUNT, sums);
}

/* Where a value that is not finite came from. */
static Fault blame(const Solver* solver, const Progress* progress,
                   const sunrealtype* sums)
{
  if (progress->growing) { return FAULT_DIVERGED; }
  const bool from_solve =
      solver->plan.iteration != HBVM_ITER_FIXED_POINT && isfinite(sums[SUM_RESIDUAL]);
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
  hbvm_quadrature_fill(&solver->ladder[task->rung], &solver->basis);
  const sunrealtype per_h = 1.0 / fabs(task->h);
  const sunrealtype* const size = task->from->size;
  Progress progress = {
      .state_size =
          per_h * (solver->basis.power == 2 ? size[0] * per_h + size[1] : size[0]),
      .entries = solver->problem->space.length,
      .least_rate = least_rate(solver),
      .s = solver->plan.s,
      .noise = task->noise};
  const sunrealtype rest = HBVM_AT_REST * hbvm_basis_raise(&solver->basis, per_h);
  sunrealtype first_residual = 0.0;
  sunrealtype last_weighted = 0.0;
  for (task->sweeps = 0; task->sweeps < task->max_sweeps;)
  {
    sunrealtype sums[SUM_COUNT + 1];
    task->sweeps++;
    const Fault fault = sweep(solver, task, rest, sums);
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
        task->sweeps > (solver->plan.iteration != HBVM_ITER_FIXED_POINT) &&
        meets_tolerance(task, sums[SUM_WEIGHTED], last_weighted))
    {
      return FAULT_NONE;
    }
    last_weighted = sums[SUM_WEIGHTED];
  }
  return FAULT_TOO_MANY_SWEEPS;
}
