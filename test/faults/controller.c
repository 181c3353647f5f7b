/* The user's step-size controller fails, in each way and at each of its calls. */

#include "rig/journey.h"
#include <stdlib.h>

#if HBVM_SUNDIALS_AT_LEAST(6, 7)

typedef struct
{
  long calls, fail_at;
  int flag;
  sunrealtype factor; /* on the step that it then proposes */
  int reports;
} Plan;

static SUNAdaptController_Type get_type(SUNAdaptController C)
{
  return SUN_ADAPTCONTROLLER_H;
}

static int estimate(SUNAdaptController C, sunrealtype h, int p, sunrealtype error,
                    sunrealtype* next)
{
  Plan* plan = C->content;
  *next = h * fmin(5, 0.8 * pow(error, -1.0 / (p + 1)));
  if (++plan->calls != plan->fail_at) { return 0; }
  *next *= plan->factor;
  return plan->flag;
}

static bool after_call(Rig* rig, int flag)
{
  Plan* plan = rig->data;
  if (flag >= 0 || plan->reports++ > 0) { return false; }
  messages = rig->messages;
  check_error(CHECK_SITE("Evolve"), flag, ARK_CONTROLLER_ERR, "controller");
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, rig->mem), rig->t);
  CHECK_NEAR(model_energy(&rig->model, NV_DATA_S(rig->y)),
             model_energy(&rig->model, rig->model.start), 1e-15);
  return true;
}

static Journey travel(Plan* plan)
{
  const Model model = model_pair();
  Rig* rig = rig_create(
      &model,
      (Setup){.solver = SOLVER_NONE, .with = WITH_ROOTS, .s = 3, .tolerance = 1e-7});
  SUNAdaptController C = SUNAdaptController_NewEmpty(rig->sunctx);
  REQUIRE(C != NULL);
  C->content = plan;
  C->ops->gettype = get_type;
  C->ops->estimatestep = estimate;
  rig->again = after_call;
  rig->data = plan;
  CHECK_OK(HBVMStepSetAdaptController(rig->mem, C));
  CHECK_OK(HBVMStepSetInitStep(rig->mem, 1)); /* which the error test rejects */
  const Journey journey = journey_of(rig);
  CHECK_AT_LEAST(get_count(HBVMStepGetNumErrTestFails, rig->mem), 1);
  free(C->ops);
  free(C);
  rig_close(rig);
  return journey;
}

static void each_call_fails(void)
{
  const Plan ways[] = {{.flag = -1, .factor = 1},
                       {.flag = 1, .factor = 1},
                       {.factor = NAN},
                       {.factor = 0},
                       {.factor = -1}};
  Plan clean = {0};
  const Journey wanted = travel(&clean);
  for (long i = 0; i < COUNT(ways) * clean.calls; i++)
  {
    Plan plan = ways[i % COUNT(ways)];
    plan.fail_at = 1 + i / COUNT(ways);
    check_label("flag %d and factor %g at call %ld", plan.flag, plan.factor,
                plan.fail_at);
    const Journey journey = travel(&plan);
    journey_check(&journey, &wanted, 1e-13);
    CHECK_EQUAL(plan.reports, 1);
  }
}

TEST_MAIN(TEST(each_call_fails))

#endif
