/* Options of the error test: tolerances, constraints and the accumulated error. */

#include "api/api.h"
#include "stages/operations.h"

static bool is_tolerance(sunrealtype x) { return isfinite(x) && x >= 0.0; }

static int refuse_tolerances(const Integrator* it)
{
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     "a tolerance is negative, NaN or infinite. Give finite ones of at "
                     "least 0; an abstol of SUN_BIG_REAL leaves a component untested.");
}

int HBVMStepSStolerances(void* mem, sunrealtype reltol, sunrealtype abstol)
{
  HBVM_ENTER_BETWEEN_STEPS(it, mem);
  if (!is_tolerance(reltol) || !is_tolerance(abstol)) { return refuse_tolerances(it); }
  hbvm_stages_free(&it->tolerances.absolutes);
  it->tolerances =
      (Tolerances){.relative = reltol, .absolute = abstol, .may_vanish = abstol == 0.0};
  it->outgrown.tolerances = false;
  return ARK_SUCCESS;
}

/* Copies abstol, and notes whether it has a zero. False if an entry is no tolerance. */
static bool load_absolutes(const Problem* problem, N_Vector abstol,
                           Tolerances* tolerances)
{
  const Space* const space = &problem->space;
  bool valid = true;
  bool positive = true;
  for (int i = 0; i < problem->parts; i++)
  {
    N_Vector given = hbvm_problem_part(problem, abstol, i);
    N_Vector own = tolerances->absolutes.vector[i];
    valid &= hbvm_space_is_finite(space, given, own);
    N_VScale(1.0, given, own);
    valid &= hbvm_space_is_positive(space, own, false);
    positive &= hbvm_space_is_positive(space, own, true);
  }
  tolerances->may_vanish = hbvm_space_any(space, !positive);
  return !hbvm_space_any(space, !valid);
}

int HBVMStepSVtolerances(void* mem, sunrealtype reltol, N_Vector abstol)
{
  HBVM_ENTER_BETWEEN_STEPS(it, mem);
  Problem* const problem = &it->problem;
  const int flag = hbvm_check_vector(it, abstol, problem->whole, "abstol");
  if (flag != ARK_SUCCESS) { return flag; }
  Tolerances made = {.relative = reltol};
  if (!hbvm_stages_alloc(&made.absolutes, &problem->space, problem->parts))
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  if (!is_tolerance(reltol) || !load_absolutes(problem, abstol, &made))
  {
    hbvm_stages_free(&made.absolutes);
    return refuse_tolerances(it);
  }
  hbvm_stages_free(&it->tolerances.absolutes);
  it->tolerances = made;
  it->outgrown.tolerances = false;
  return ARK_SUCCESS;
}

int HBVMStepWFtolerances(void* mem, ARKEwtFn efun)
{
  HBVM_ENTER_IDLE(it, mem);
  if (efun == NULL) { return hbvm_report_null(&it->reporter, "efun"); }
  hbvm_stages_free(&it->tolerances.absolutes);
  it->tolerances.function = efun;
  it->outgrown.tolerances = false;
  return ARK_SUCCESS;
}

/* c (c^2 - 1) (c^2 - 4) vanishes for the five values allowed. Overwrites problem->whole.
 */
static bool are_constraints(const Problem* problem, N_Vector constraints)
{
  const Space* const space = &problem->space;
  N_Vector work = problem->whole;
  N_VProd(constraints, constraints, work);
  for (int i = 0; i < problem->parts; i++)
  {
    N_Vector part = hbvm_problem_part(problem, work, i);
    hbvm_space_add_constant(space, part, -2.5, part);
    N_VProd(part, part, part);
    hbvm_space_add_constant(space, part, -2.25, part);
  }
  N_VProd(constraints, work, work);
  sunrealtype sum = 0.0;
  for (int i = 0; i < problem->parts; i++)
  {
    sum += hbvm_space_norm_1(space, hbvm_problem_part(problem, work, i));
  }
  return !hbvm_space_any(space, sum != 0.0);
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
      !problem->space.offers.product || !are_constraints(problem, constraints))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "constraints must be -2, -1, 0, 1 or 2, in a vector with "
                       "Prod, ConstrMask and MinQuotient. Give such.");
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
