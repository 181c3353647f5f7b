/* CVODE: BDF and Adams with Newton's iteration, and Adams with fixed-point iteration. */

#include "stepper.h"

#ifdef HAVE_CVODE

#include <cvode/cvode.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

static const StepperApi api = {.set_user_data = CVodeSetUserData,
                               .set_max_steps = CVodeSetMaxNumSteps,
                               .set_stop_time = CVodeSetStopTime,
                               .destroy = CVodeFree,
                               .evolve = CVode,
                               .scalar_tolerances = CVodeSStolerances,
                               .vector_tolerances = CVodeSVtolerances,
                               .set_err_file = BEFORE_7(CVodeSetErrFile)};

static void seeds(const Case* c, Configs* list)
{
  Config config = {.family = CVODE,
                   .order = 12,
                   .adaptive = true,
                   .adams = true,
                   .iteration = HBVM_ITER_FIXED_POINT};
  if (c->coarse.m == 0) { configs_add(list, config); }
  config.iteration = HBVM_ITER_NEWTON;
  config.solver = first_solver(c);
  configs_add(list, config);
  config.adams = false;
  config.order = 5;
  configs_add(list, config);
}

static void neighbours(const Case* c, Config config, Configs* list)
{
  configs_add_solver_variants(list, c, config);
  config.fused = !config.fused;
  configs_add(list, config);
}

static void name_method(const Config* config, char* name, size_t size)
{
  snprintf(name, size, "%s", config->adams ? "Adams" : "BDF");
}

static bool start(Run* run)
{
  const Config* config = &run->config;
  void* mem = CVodeCreate(config->adams ? CV_ADAMS : CV_BDF, run->sunctx);
  run->mem = mem;
  run->api = &api;
  if (mem == NULL || CVodeInit(mem, run->problem.inlined->rhs, 0, run->y) ||
      !stepper_configure(run, &api) || CVodeSetMaxHnilWarns(mem, -1))
  {
    return false;
  }
  if (config->solver == NO_SOLVER)
  {
    run->NLS = SUNNonlinSol_FixedPoint(run->y, 0, run->sunctx);
    return run->NLS && !CVodeSetNonlinearSolver(mem, run->NLS);
  }
  return stepper_create_solver(run, FORM_GENERAL) &&
         !(CVodeSetLinearSolver(mem, run->LS, run->A) ||
           CVodeSetJacFn(mem, problem_jacobian_fn(FORM_GENERAL)) ||
           CVodeSetJacEvalFrequency(mem, config->jacobian) ||
           CVodeSetLSetupFrequency(mem, config->jacobian));
}

const Family cvode_family = {"CVODE", "cvode",         absent_without_solver,
                             seeds,   neighbours,      name_method,
                             start,   stepper_advance, stepper_finish};

#else

static const char* absent(const Case* c) { return "this SUNDIALS has no CVODE"; }

const Family cvode_family = {.name = "CVODE", .option = "cvode", .absent = absent};

#endif
