/* SUNDIALS' step-size controllers. */

#include "program.h"

#if HBVM_SUNDIALS_AT_LEAST(6, 7)
#include <sunadaptcontroller/sunadaptcontroller_imexgus.h>
#include <sunadaptcontroller/sunadaptcontroller_soderlind.h>

static void free_controller(void* C) { SUNAdaptController_Destroy(C); }

static void an_oscillator_may_rest_until_it_is_driven(void)
{
  SUNAdaptController (*const makers[])(SUNContext) = {
      SUNAdaptController_I,        SUNAdaptController_PI,     SUNAdaptController_PID,
      SUNAdaptController_ExpGus,   SUNAdaptController_ImpGus, SUNAdaptController_ImExGus,
      SUNAdaptController_Soderlind};
  FOR_EACH_SHAPE(shape)
  {
    for (int i = 0; i < COUNT(makers); i++)
    {
      check_label("%s, controller %d", shape_name(shape), i);
      SUNAdaptController C = check_defer(free_controller, makers[i](test_context()));
      Program* p = program_on(shape, VECTOR(0, 0));
      p->drive_from = 2;
      CHECK_OK(ARKStepSStolerances(p->mem, 1e-7, 1e-7));
      CHECK_OK(ARKStepSetMaxNumSteps(p->mem, 100000));
      CHECK_OK(ARKStepSetMaxStep(p->mem, 0.5));
      CHECK_OK(ARKStepSetAdaptController(p->mem, C));
      CHECK_OK(evolve(p, 5));
      /* With u = t - 2, q = u^4 - 12 u^2 + 24 - 24 cos u. */
      CHECK_NEAR(NV_Ith_S(p->y, 0), -3 - 24 * cos(3), 1e-4);
    }
  }
}

static sunrealtype bias_of(SUNAdaptController C)
{
  return ((SUNAdaptControllerContent_Soderlind)C->content)->bias;
}

static void a_bias_below_one_restores_the_controllers_own(void)
{
  SUNAdaptController C =
      check_defer(free_controller, SUNAdaptController_PI(test_context()));
  const sunrealtype own = bias_of(C);
  Program* p = program(GENERAL);
  CHECK_OK(ARKStepSetAdaptController(p->mem, C));
  CHECK_OK(ARKStepSetErrorBias(p->mem, 7));
  CHECK_EQUAL(bias_of(C), 7);
  CHECK_OK(ARKStepSetErrorBias(p->mem, 0.5));
  CHECK_EQUAL(bias_of(C), own);
  CHECK_OK(ARKStepSetAdaptController(p->mem, NULL));
  CHECK_OK(evolve(p, 1));
}

TEST_MAIN(TEST(an_oscillator_may_rest_until_it_is_driven),
          TEST(a_bias_below_one_restores_the_controllers_own))

#endif
