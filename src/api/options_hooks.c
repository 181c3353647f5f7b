/* The user's hooks around a step and before f. */

#include "api/api.h"

int HBVMStepSetPreStepFn(void* mem, HBVMPreStepFn fn)
{
  HBVM_ENTER_IDLE(it, mem);
  it->hooks.pre_step = fn;
  return ARK_SUCCESS;
}

int HBVMStepSetPostprocessStepFn(void* mem, ARKPostProcessFn ProcessStep)
{
  HBVM_ENTER_IDLE(it, mem);
  it->hooks.postprocess = ProcessStep;
  return ARK_SUCCESS;
}

int HBVMStepSetPostStepFn(void* mem, HBVMPostStepFn fn)
{
  HBVM_ENTER_IDLE(it, mem);
  it->hooks.post_step = fn;
  return ARK_SUCCESS;
}

static int set_point_hooks(Integrator* it, ARKPostProcessFn stage,
                           ARKPostProcessFn pre_rhs)
{
  if (!hbvm_problem_set_hooks(&it->problem, stage, pre_rhs))
  {
    return hbvm_report_no_memory(&it->reporter);
  }
  it->estimator.has_start = false;
  return ARK_SUCCESS;
}

int HBVMStepSetPostprocessStageFn(void* mem, ARKPostProcessFn ProcessStage)
{
  HBVM_ENTER_IDLE(it, mem);
  return set_point_hooks(it, ProcessStage, it->problem.hooks.pre_rhs);
}

int HBVMStepSetPreRhsFn(void* mem, ARKPostProcessFn fn)
{
  HBVM_ENTER_IDLE(it, mem);
  return set_point_hooks(it, it->problem.hooks.stage, fn);
}

int HBVMStepGetStageIndex(void* mem, int* stage, int* max_stages)
{
  HBVM_ENTER(it, mem);
  if (!stage || !max_stages) { return hbvm_report_null(&it->reporter, "an argument"); }
  Place place = it->problem.place;
  if (place.count == 0) { place = (Place){0, it->busy ? 1 : hbvm_current_k(it)}; }
  if (place.index < 0)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "the stages are being evaluated together. Use one thread and no "
                       "batch function.");
  }
  *stage = place.index;
  *max_stages = place.count;
  return ARK_SUCCESS;
}
