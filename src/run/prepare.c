/* From the options to the memory and the weights that stepping needs. */

#include "run/integrator.h"
#include "stages/vectors.h"

int hbvm_check_newton(const Integrator* it, int iteration, int s, SUNLinearSolver solver,
                      SUNMatrix A)
{
  if (iteration != HBVM_ITER_NEWTON) { return ARK_SUCCESS; }
  if (s > HBVM_MAX_NEWTON_S)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "at s = %d the eigenvectors of X_s are too ill-conditioned for "
                       "Newton. Use s <= %d, or HBVM_ITER_BLENDED.",
                       s, HBVM_MAX_NEWTON_S);
  }
  if (solver == NULL) { return ARK_SUCCESS; }
  const char* const defect =
      hbvm_modes_defect(&it->sigma.jacobian,
                        SUNLinSolGetType(solver) == SUNLINEARSOLVER_ITERATIVE ? NULL : A);
  return defect == NULL ? ARK_SUCCESS
                        : hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s", defect);
}

static bool allocate_for_errors(Integrator* it)
{
  Problem* const problem = &it->problem;
  if (it->tolerances.function != NULL && it->weights == NULL)
  {
    it->weights = hbvm_vector_clone(problem->whole);
    if (it->weights == NULL) { return false; }
  }
  return hbvm_stages_alloc(&it->stepper.weights, &problem->space, problem->parts) &&
         (!hbvm_estimates_errors(it) ||
          hbvm_estimator_alloc(&it->estimator, &problem->space));
}

int hbvm_prepare(Integrator* it, bool stepping)
{
  const Options* const options = &it->options;
  Plan plan = {options->k, options->s, hbvm_iteration(it),
               it->energy.function != NULL && !options->k_is_fixed};

  const Plan* const last = &it->stepper.solver.plan;
  if (!stepping && it->stepper.last.h != 0.0 &&
      (plan.iteration != HBVM_ITER_NEWTON || last->s <= HBVM_MAX_NEWTON_S))
  {
    plan = (Plan){last->k, last->s, plan.iteration, last->k_can_rise};
  }
  if (hbvm_plan_is_implicit(&plan))
  {
    const char* const defect =
        it->sigma.solver != NULL
            ? hbvm_sigma_defect(&it->sigma)
            : "this iteration needs a linear solver. Attach one with "
              "HBVMStepSetLinearSolver, or use HBVM_ITER_FIXED_POINT.";
    if (defect != NULL)
    {
      return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s", defect);
    }
  }

  Fault fault = hbvm_stepper_prepare(&it->stepper, &plan);
  if (fault == FAULT_NONE && hbvm_uses_weights(it))
  {
    fault = hbvm_space_agree(&it->problem.space,
                             allocate_for_errors(it) ? FAULT_NONE : FAULT_MEMORY);
  }

  return fault == FAULT_NONE
             ? ARK_SUCCESS
             : hbvm_report_fault(it, fault, it->stepper.now.t, 0.0, false);
}

int hbvm_update_weights(Integrator* it, const State* state)
{
  if (hbvm_tolerances_weigh(&it->tolerances, &it->problem, state, &it->stepper.weights,
                            it->problem.whole, it->weights))
  {
    return ARK_SUCCESS;
  }
  return hbvm_report_weights(it, state->t);
}

int hbvm_report_weights(const Integrator* it, sunrealtype t)
{
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     it->tolerances.function != NULL
                         ? "at t = %g the weight function failed, or gave a weight that "
                           "is not positive and finite. Mend it."
                         : "at t = %g a component and its absolute tolerance are both "
                           "zero. Give a positive abstol.",
                     t);
}
