#include "adapters/inner.h"

int hbvm_inner_reach(Integrator* it, sunrealtype tout, N_Vector y)
{
  int flag = hbvm_check_number(it, tout, "tout");
  if (flag == ARK_SUCCESS)
  {
    flag = hbvm_check_vector(it, y, it->problem.whole, "the outer integrator's y");
  }
  if (flag != ARK_SUCCESS) { return flag; }
  sunrealtype t = it->stepper.now.t;
  if (fabs(tout - t) <= hbvm_time_rounding(t, 0.0))
  {
    hbvm_problem_join(&it->problem, &it->stepper.now.block, y);
    return ARK_SUCCESS;
  }
  hbvm_set_direction(it, tout - t);
  it->run.has_stop_time = true;
  it->run.stop_time = tout;
  hbvm_report_hold(&it->reporter);
  do {
    flag = hbvm_evolve(it, tout, y, &t, ARK_NORMAL);
  } while (flag == ARK_ROOT_RETURN);
  it->run.has_stop_time = false;
  return hbvm_report_release(&it->reporter, flag < 0 ? flag : ARK_SUCCESS);
}

/* Turns the slope in ydot into the derivative. */
static Fault divide_by_mass(Integrator* it, sunrealtype t, N_Vector ydot)
{
  Problem* const problem = &it->problem;
  MassSolver* const inverse = &it->sigma.mass_solver;
  const Stages slope = hbvm_stages_slice(&it->stepper.trial.block, 0, 1);
  N_Vector part = hbvm_problem_part(problem, ydot, problem->parts - 1);
  it->stepper.holds_side_step = false;
  N_VScale(1.0, part, slope.vector[0]);
  Fault fault = hbvm_mass_solver_setup(inverse, t);
  if (fault == FAULT_NONE)
  {
    fault = hbvm_mass_solve(inverse, &slope, SOLVE_TO_ROUND_OFF);
  }
  N_VScale(1.0, slope.vector[0], part);
  return fault;
}

int hbvm_inner_derivative(Integrator* it, sunrealtype t, N_Vector y, N_Vector ydot)
{
  int flag = hbvm_check_vector(it, y, it->problem.whole, "the outer integrator's y");
  if (flag == ARK_SUCCESS)
  {
    flag = hbvm_check_vector(it, ydot, it->problem.whole, "the outer integrator's f");
  }
  const bool has_mass = it->problem.mass_matrix.present;
  if (flag == ARK_SUCCESS && has_mass) { flag = hbvm_prepare_mass(it, true); }
  if (flag != ARK_SUCCESS) { return flag; }
  it->busy = true;
  Fault fault = hbvm_problem_derivative(&it->problem, t, y, ydot);
  if (fault == FAULT_NONE && has_mass) { fault = divide_by_mass(it, t, ydot); }
  it->busy = false;
  return fault == FAULT_NONE ? ARK_SUCCESS : hbvm_report_fault(it, fault, t, 0.0, false);
}

int hbvm_inner_set_forcing(Integrator* it, const Forcing* forcing)
{
  for (int i = 0; i < forcing->count; i++)
  {
    const int flag =
        hbvm_check_vector(it, forcing->terms != NULL ? forcing->terms[i] : NULL,
                          it->problem.whole, "the forcing");
    if (flag != ARK_SUCCESS) { return flag; }
  }
  it->problem.forcing = forcing->count > 0 ? *forcing : (Forcing){0};
  /* The last step solved another equation, and can no longer be taken in part. */
  hbvm_drop_last_step(it);
  return ARK_SUCCESS;
}
