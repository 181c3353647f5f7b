/* Options of the error test: tolerances, constraints and the accumulated error. */

#include "api/api.h"

static int check_tolerances(const Integrator* it, sunrealtype relative, sunrealtype least,
                            sunrealtype sum)
{
  if (isfinite(relative + sum) && relative >= 0.0 && least >= 0.0 &&
      relative + least > 0.0)
  {
    return ARK_SUCCESS;
  }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     "a tolerance is negative, NaN or infinite, or both are zero. Give a "
                     "positive reltol or abstol.");
}

int HBVMStepSStolerances(void* mem, sunrealtype reltol, sunrealtype abstol)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = check_tolerances(it, reltol, abstol, abstol);
  if (flag != ARK_SUCCESS) { return flag; }
  hbvm_stages_free(&it->tolerances.absolutes);
  it->tolerances =
      (Tolerances){.relative = reltol, .absolute = abstol, .may_vanish = abstol == 0.0};
  return ARK_SUCCESS;
}

int HBVMStepSVtolerances(void* mem, sunrealtype reltol, N_Vector abstol)
{
  HBVM_ENTER_IDLE(it, mem);
  Problem* const problem = &it->problem;
  int flag = hbvm_check_vector(it, abstol, problem->whole, "abstol");
  if (flag != ARK_SUCCESS) { return flag; }
  const sunrealtype least = N_VMin(abstol);
  flag = check_tolerances(it, reltol, least, N_VL1Norm(abstol));
  if (flag != ARK_SUCCESS) { return flag; }
  Stages absolutes = it->tolerances.absolutes;
  if (!hbvm_stages_alloc(&absolutes, &problem->space, problem->parts))
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  hbvm_problem_split(problem, abstol, &absolutes);
  it->tolerances = (Tolerances){
      .relative = reltol, .absolutes = absolutes, .may_vanish = least == 0.0};
  return ARK_SUCCESS;
}

int HBVMStepWFtolerances(void* mem, ARKEwtFn efun)
{
  HBVM_ENTER_IDLE(it, mem);
  if (efun == NULL) { return hbvm_report_null(&it->reporter, "efun"); }
  hbvm_stages_free(&it->tolerances.absolutes);
  it->tolerances.function = efun;
  return ARK_SUCCESS;
}

/* c (c^2 - 1) (c^2 - 4) vanishes for the five values allowed. */
static bool are_constraints(N_Vector constraints, N_Vector work)
{
  N_VProd(constraints, constraints, work);
  N_VAddConst(work, -2.5, work);
  N_VProd(work, work, work);
  N_VAddConst(work, -2.25, work);
  N_VProd(constraints, work, work);
  return N_VL1Norm(work) == 0.0;
}

int HBVMStepSetConstraints(void* mem, N_Vector constraints)
{
  HBVM_ENTER_IDLE(it, mem);
  Problem* const problem = &it->problem;
  if (constraints == NULL)
  {
    hbvm_stages_free(&it->constraints);
    return ARK_SUCCESS;
  }
  const int flag = hbvm_check_vector(it, constraints, problem->whole, "constraints");
  if (flag != ARK_SUCCESS) { return flag; }
  const struct _generic_N_Vector_Ops* const ops = problem->space.model->ops;
  if (ops->nvconstrmask == NULL || ops->nvminquotient == NULL ||
      !are_constraints(constraints, problem->whole))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "constraints must be -2, -1, 0, 1 or 2, in a vector with "
                       "ConstrMask and MinQuotient. Give such.");
  }
  if (!hbvm_stages_alloc(&it->constraints, &problem->space, problem->parts))
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  hbvm_problem_split(problem, constraints, &it->constraints);
  return ARK_SUCCESS;
}

int HBVMStepSetMaxNumConstrFails(void* mem, int maxfails)
{
  HBVM_ENTER(it, mem);
  it->options.max_constraint_fails = maxfails > 0 ? maxfails : HBVM_CONSTRAINT_FAILS;
  return ARK_SUCCESS;
}

int HBVMStepSetAccumulatedErrorType(void* mem, int accum_type)
{
  HBVM_ENTER_IDLE(it, mem);
  if (accum_type < HBVM_ACCUMERROR_NONE || accum_type > HBVM_ACCUMERROR_AVG)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "accum_type = %d. Pass one of the HBVM_ACCUMERROR_ constants.",
                       accum_type);
  }
  it->accumulator = (Accumulator){.type = accum_type};
  return ARK_SUCCESS;
}

int HBVMStepResetAccumulatedError(void* mem)
{
  HBVM_ENTER(it, mem);
  it->accumulator = (Accumulator){.type = it->accumulator.type};
  return ARK_SUCCESS;
}

int HBVMStepGetAccumulatedError(void* mem, sunrealtype* accum_error)
{
  HBVM_ENTER(it, mem);
  if (accum_error == NULL) { return hbvm_report_null(&it->reporter, "accum_error"); }
  const Accumulator* const accumulator = &it->accumulator;
  *accum_error = 0.0;
  if (accumulator->type == HBVM_ACCUMERROR_NONE) { return ARK_WARNING; }
  *accum_error = it->tolerances.relative * accumulator->value;
  if (accumulator->type == HBVM_ACCUMERROR_AVG && accumulator->time > 0.0)
  {
    *accum_error /= accumulator->time;
  }
  return ARK_SUCCESS;
}
