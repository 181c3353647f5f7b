/* A stepper's memory, which follows the method and the iteration. */

#include "step/stepper.h"

static bool solver_init(Solver* solver, const Plan* plan, Problem* problem, Sigma* sigma)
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
         (!hbvm_plan_is_implicit(plan) ||
          hbvm_stages_alloc(&solver->work, space, plan->s));
}

static void solver_free(Solver* solver)
{
  for (int i = 0; i < solver->rungs; i++) { hbvm_quadrature_free(&solver->ladder[i]); }
  solver->rungs = 0;
  hbvm_stages_free(&solver->gamma);
  hbvm_stages_free(&solver->points);
  hbvm_stages_free(&solver->slopes);
  hbvm_stages_free(&solver->eta);
  hbvm_stages_free(&solver->work);
}

bool hbvm_stepper_init(Stepper* stepper, Problem* problem, Sigma* sigma)
{
  stepper->problem = problem;
  stepper->sigma = sigma;
  const int count = 2 * problem->parts;
  return hbvm_stages_alloc(&stepper->before.block, &problem->space, count) &&
         hbvm_stages_alloc(&stepper->now.block, &problem->space, count) &&
         hbvm_stages_alloc(&stepper->trial.block, &problem->space, count);
}

void hbvm_stepper_free(Stepper* stepper)
{
  solver_free(&stepper->solver);
  hbvm_stages_free(&stepper->last.gamma);
  hbvm_stages_free(&stepper->weights);
  hbvm_stages_free(&stepper->before.block);
  hbvm_stages_free(&stepper->now.block);
  hbvm_stages_free(&stepper->trial.block);
}

static bool is_same(const Plan* a, const Plan* b)
{
  return a->k == b->k && a->s == b->s && a->iteration == b->iteration &&
         a->k_can_rise == b->k_can_rise;
}

/* The last step lives on in the new basis, cut short or padded with zeros. */
static void carry_over(Polynomial* last, Stages* gamma)
{
  const int shared = last->gamma.count < gamma->count ? last->gamma.count : gamma->count;
  const Stages part = hbvm_stages_slice(gamma, 0, shared);
  hbvm_stages_copy(&part, &last->gamma);
  for (int j = shared; j < HBVM_MAX_S; j++) { last->norms[j] = 0.0; }
  hbvm_stages_swap(&last->gamma, gamma);
  last->ratio = 0.0;
}

static Fault rebuild(Stepper* stepper, const Plan* plan)
{
  Space* const space = &stepper->problem->space;
  Solver solver;
  Stages gamma = {0};
  const bool built = solver_init(&solver, plan, stepper->problem, stepper->sigma) &&
                     hbvm_stages_alloc(&gamma, space, plan->s);
  const Fault fault = hbvm_space_agree(space, built ? FAULT_NONE : FAULT_MEMORY);
  if (fault == FAULT_NONE)
  {
    carry_over(&stepper->last, &gamma);
    if (plan->k != stepper->solver.plan.k || !plan->k_can_rise)
    {
      stepper->last.rung = 0;
    }
    solver_free(&stepper->solver);
    stepper->solver = solver;
    stepper->holds_side_step = false;
    hbvm_sigma_release(stepper->sigma);
  }
  else { solver_free(&solver); }
  hbvm_stages_free(&gamma);
  return fault;
}

Fault hbvm_stepper_prepare(Stepper* stepper, const Plan* plan)
{
  const Fault fault =
      is_same(plan, &stepper->solver.plan) ? FAULT_NONE : rebuild(stepper, plan);
  if (fault != FAULT_NONE || !hbvm_plan_is_implicit(plan) || stepper->sigma->ready)
  {
    return fault;
  }
  hbvm_refresh_everything(&stepper->refresh);
  /* Points and slopes are spent once a residual is formed. */
  const N_Vector scratch[2] = {stepper->solver.points.vector[0],
                               stepper->solver.slopes.vector[0]};
  return hbvm_sigma_prepare(
      stepper->sigma, plan->iteration == HBVM_ITER_NEWTON ? &stepper->solver.basis : NULL,
      scratch);
}
