/* The user's hooks on the points at which f is evaluated. They work on a copy, since a
 * point may be the state itself, or the base of a difference quotient. */

#include "problem/problem.h"

bool hbvm_problem_set_hooks(Problem* problem, ARKPostProcessFn stage,
                            ARKPostProcessFn pre_rhs)
{
  PointHooks* const hooks = &problem->hooks;
  if (stage == NULL && pre_rhs == NULL) { hbvm_stages_free(&hooks->copy); }
  else if (!hbvm_stages_alloc(&hooks->copy, &problem->space, 1)) { return false; }
  hooks->stage = stage;
  hooks->pre_rhs = pre_rhs;
  return true;
}

Fault hbvm_problem_call_hooks(const Problem* problem, sunrealtype t, N_Vector* point)
{
  const PointHooks* const hooks = &problem->hooks;
  if (hooks->copy.count == 0) { return FAULT_NONE; }
  N_VScale(1.0, *point, hooks->copy.vector[0]);
  *point = hooks->copy.vector[0];
  Fault fault = FAULT_NONE;
  if (hooks->stage != NULL && hooks->stage(t, *point, problem->user_data) != 0)
  {
    fault = FAULT_STAGE_HOOK;
  }
  if (hooks->pre_rhs != NULL && !hbvm_space_stops_at(&problem->space, fault) &&
      hooks->pre_rhs(t, *point, problem->user_data) != 0)
  {
    fault = hbvm_fault_graver(fault, FAULT_PRE_RHS_HOOK);
  }
  return fault;
}
