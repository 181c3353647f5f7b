/* ARKODE's ERKStep: every table of order 2 or more, at fixed and adaptive steps. */

#include "stepper.h"
#include <arkode/arkode_erkstep.h>

static const StepperApi api = {ARK_API(ERKStep)};

static void seeds(const Case* c, Configs* list)
{
  for (int order = 9; order >= 2; order--)
  {
    for (int id = ARKODE_MIN_ERK_NUM; id <= ARKODE_MAX_ERK_NUM; id++)
    {
      /* An adaptive step on a coarse lattice says nothing of stability on the fine one.
       */
      stepper_add_table(list, (Config){.family = ERK, .method = id, .order = order},
                        ARKodeButcherTable_LoadERK((ARKODE_ERKTableID)id),
                        c->coarse.m == 0);
    }
  }
}

static void neighbours(const Case* c, Config config, Configs* list)
{
  config.fused = !config.fused;
  configs_add(list, config);
}

static bool start(Run* run)
{
  run->mem = ERKStepCreate(run->problem.inlined->rhs, 0, run->y, run->sunctx);
  return stepper_configure_explicit(run, &api) &&
         !ARK_NAME(ERKStep, SetMaxHnilWarns)(run->mem, -1) &&
         !ERKStepSetTableNum(run->mem, (ARKODE_ERKTableID)run->config.method);
}

const Family erk_family = {"ERKStep", "erk",           NULL,
                           seeds,     neighbours,      stepper_name_table,
                           start,     stepper_advance, stepper_finish};
