/* Calling the user's hooks before and after a step. */

#include "run/integrator.h"
#include "stages/operations.h"

int hbvm_call_pre_step(Integrator* it, int attempt)
{
  const Problem* const problem = &it->problem;
  const State* const now = &it->stepper.now;
  N_Vector y = hbvm_problem_join(problem, &now->block, problem->whole);
  const int flag = it->hooks.pre_step(now->t, y, it->stepper.counts.steps, attempt,
                                      problem->user_data);
  if (!hbvm_space_any(&problem->space, flag != 0)) { return ARK_SUCCESS; }
  return hbvm_report(&it->reporter, HBVM_PRE_STEP_FLAG,
                     "at t = %g the pre-step function failed. Mend it.", now->t);
}

static bool differs_from_trial(const Integrator* it, N_Vector y)
{
  const Problem* const problem = &it->problem;
  const Space* const space = &problem->space;
  N_Vector difference = it->stepper.solver.points.vector[0];
  for (int i = 0; i < problem->parts; i++)
  {
    N_VLinearSum(1.0, hbvm_problem_part(problem, y, i), -1.0,
                 it->stepper.trial.block.vector[i], difference);
    if (hbvm_space_any(space, hbvm_space_norm_1(space, difference) != 0.0))
    {
      return true;
    }
  }
  return false;
}

/* A state that the user leaves as it was keeps its carry. */
int hbvm_call_step_hooks(Integrator* it, bool* changed)
{
  const Problem* const problem = &it->problem;
  const Hooks* const hooks = &it->hooks;
  State* const trial = &it->stepper.trial;
  N_Vector y = hbvm_problem_join(problem, &trial->block, problem->whole);
  it->run.shows_trial = true;
  const bool failed =
      hooks->postprocess != NULL &&
      hbvm_space_any(&problem->space,
                     hooks->postprocess(trial->t, y, problem->user_data) != 0);
  const bool post_step_failed =
      !failed && hooks->post_step != NULL &&
      hbvm_space_any(&problem->space,
                     hooks->post_step(trial->t, y, it->stepper.counts.steps,
                                      problem->user_data) != 0);
  it->run.shows_trial = false;
  if (post_step_failed)
  {
    return hbvm_report(&it->reporter, HBVM_POST_STEP_FLAG,
                       "at t = %g the post-step function failed. Mend it.", trial->t);
  }
  *changed = !failed && differs_from_trial(it, y);
  if (!failed && (!*changed || hbvm_state_load(trial, problem, y)))
  {
    return ARK_SUCCESS;
  }
  return hbvm_report(&it->reporter, ARK_POSTPROCESS_STEP_FAIL,
                     "at t = %g the postprocessing function failed, or left NaN or an "
                     "infinite value. Mend it.",
                     trial->t);
}
