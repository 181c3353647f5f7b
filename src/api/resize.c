/* Changing the length of the problem, and allocating ahead of the first step. */

#include "api/api.h"
#include "stages/vectors.h"

/* The vector tolerances as the user's function resizes them; NULL after a message. */
static N_Vector resized_tolerances(Integrator* it, N_Vector ynew, ARKVecResizeFn resize,
                                   void* data, int* flag)
{
  N_Vector abstol = hbvm_vector_clone(it->problem.whole);
  if (abstol == NULL)
  {
    *flag = hbvm_report_no_memory(&it->reporter);
    return NULL;
  }
  hbvm_problem_join(&it->problem, &it->tolerances.absolutes, abstol);
  it->busy = true;
  const bool failed = resize(abstol, ynew, data) != 0;
  it->busy = false;
  if (!hbvm_space_any(&it->problem.space, failed || !hbvm_vector_is_like(abstol, ynew)))
  {
    return abstol;
  }
  N_VDestroy(abstol);
  *flag =
      hbvm_report(&it->reporter, ARK_MEM_FAIL,
                  "the resize function failed, or left a vector unlike ynew. Mend it, "
                  "or pass NULL and set the tolerances again.");
  return NULL;
}

int HBVMStepResize(void* mem, N_Vector ynew, sunrealtype hscale, sunrealtype t0,
                   ARKVecResizeFn resize, void* resize_data)
{
  HBVM_ENTER_IDLE(it, mem);
  int flag = hbvm_check_start(&it->reporter, it->problem.form, ynew, "ynew");
  if (flag == ARK_SUCCESS) { flag = hbvm_check_number(it, t0, "t0"); }
  if (flag == ARK_SUCCESS) { flag = hbvm_check_number(it, hscale, "hscale"); }
  N_Vector abstol =
      flag == ARK_SUCCESS && resize != NULL && it->tolerances.absolutes.count > 0
          ? resized_tolerances(it, ynew, resize, resize_data, &flag)
          : NULL;
  if (flag == ARK_SUCCESS) { flag = hbvm_resize(it, t0, ynew); }
  if (flag == ARK_SUCCESS && hscale > 0.0)
  {
    it->control.next *= hscale;
    if (!hbvm_is_forced(it, "HBVMStepSetFixedStep")) { it->options.fixed_step *= hscale; }
  }
  if (flag == ARK_SUCCESS && abstol != NULL)
  {
    flag = HBVMStepSVtolerances(mem, it->tolerances.relative, abstol);
  }
  hbvm_vector_free(&abstol);
  return flag;
}

int HBVMStepInit(void* mem)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = hbvm_prepare(it, false);
  if (flag != ARK_SUCCESS || it->stepper.last.h != 0.0) { return flag; }
  const Method method = hbvm_next_method(it);
  it->busy = true;
  const Fault fault = hbvm_stepper_select(&it->stepper, method.k, method.s);
  it->busy = false;
  return fault == FAULT_NONE
             ? ARK_SUCCESS
             : hbvm_report_fault(it, fault, it->stepper.now.t, 0.0, false);
}
