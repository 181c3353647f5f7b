#include "journey.h"

static const double outputs[] = {0.13, 0.17, 0.93, 0.96, 1.41, 1.75};

static int evolve(Rig* rig, double tout)
{
  if (!(rig->setup.with & WITH_SINGLE_STEPS))
  {
    return HBVMStepEvolve(rig->mem, tout, rig->y, &rig->t, ARK_NORMAL);
  }
  int flag = HBVMStepSetStopTime(rig->mem, tout);
  while (flag == ARK_SUCCESS)
  {
    flag = HBVMStepEvolve(rig->mem, tout, rig->y, &rig->t, ARK_ONE_STEP);
  }
  return flag == ARK_TSTOP_RETURN ? ARK_SUCCESS : flag;
}

bool journey_extend(Journey* journey, Rig* rig)
{
  if (rig->outputs == COUNT(outputs) || journey->count == COUNT(journey->event))
  {
    return false;
  }
  Event* event = &journey->event[journey->count++];
  *event = (Event){0};

  RIG_CALL(rig, event->flag, evolve(rig, outputs[rig->outputs]));
  event->t = rig->t;
  rig_read(rig->y, event->y);
  if (event->flag == ARK_ROOT_RETURN) { HBVMStepGetRootInfo(rig->mem, event->roots); }
  if (event->flag == ARK_SUCCESS) { rig->outputs++; }
  return event->flag >= 0;
}

Journey journey_of(Rig* rig)
{
  Journey journey = {0};
  while (journey_extend(&journey, rig)) {}
  return journey;
}

bool journey_check(const Journey* journey, const Journey* wanted, double tolerance)
{
  bool same = CHECK(wanted->count > 0) && CHECK_EQUAL(wanted->event[wanted->count - 1].t,
                                                      outputs[COUNT(outputs) - 1]);
  for (int i = 0; same && i < wanted->count && i < journey->count; i++)
  {
    const Event* event = &journey->event[i];
    const Event* want = &wanted->event[i];
    same = CHECK_EQUAL(event->flag, want->flag) && CHECK_AT_LEAST(event->flag, 0) &&
           CHECK_EQUAL(event->roots[0], want->roots[0]) &&
           CHECK_EQUAL(event->roots[1], want->roots[1]) &&
           CHECK_NEAR(event->t, want->t, tolerance) &&
           CHECK_AT_MOST(array_distance(COUNT(want->y), event->y, want->y), tolerance);
  }
  return same && CHECK_EQUAL(journey->count, wanted->count);
}

bool setup_listed(int index, Setup* setup)
{
  static const struct
  {
    Solver solver;
    int iteration, with;
  } list[] = {{SOLVER_NONE, HBVM_ITER_FIXED_POINT, 0},
              {SOLVER_NONE, HBVM_ITER_FIXED_POINT, WITH_MANYVECTOR},
              {SOLVER_DENSE, HBVM_ITER_BLENDED, 0},
              {SOLVER_DENSE, HBVM_ITER_BLENDED, WITH_LINSYS},
              {SOLVER_DENSE, HBVM_ITER_NEWTON, WITH_QUOTIENTS},
              {SOLVER_BAND, HBVM_ITER_BLENDED, WITH_QUOTIENTS},
              {SOLVER_BAND, HBVM_ITER_NEWTON, 0},
              {SOLVER_CSC, HBVM_ITER_BLENDED, 0},
              {SOLVER_CSC, HBVM_ITER_BLENDED, WITH_LINSYS},
              {SOLVER_CSC, HBVM_ITER_NEWTON, WITH_QUOTIENTS},
              {SOLVER_CSR, HBVM_ITER_BLENDED, WITH_QUOTIENTS},
              {SOLVER_CSR, HBVM_ITER_NEWTON, 0},
              {SOLVER_SPGMR, HBVM_ITER_BLENDED, WITH_PRECONDITIONER},
              {SOLVER_SPFGMR, HBVM_ITER_BLENDED, WITH_QUOTIENTS | WITH_MANYVECTOR},
              {SOLVER_SPBCGS, HBVM_ITER_BLENDED, WITH_JTIMES_RHS}};
  for (int i = 0; i < COUNT(list); i++)
  {
    if (!solver_exists(list[i].solver, list[i].iteration) || index-- > 0) { continue; }
    *setup = (Setup){
        .solver = list[i].solver, .iteration = list[i].iteration, .with = list[i].with};
    return true;
  }
  return false;
}

const char* setup_name(const Setup* setup)
{
  static const char* const iterations[] = {"default", "fixed point", "blended", "Newton"};
  static char name[100];
  snprintf(name, sizeof name, "%s, %s, %s, with %#x, (%d,%d), h = %.3g",
           form_names[setup->form], iterations[setup->iteration],
           solver_names[setup->solver], (unsigned)setup->with, setup->k, setup->s,
           setup->h);
  return name;
}
