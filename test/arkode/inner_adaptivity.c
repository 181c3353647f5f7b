/* An adaptive MRIStep around HBVMStep, which needs SUNDIALS 7.2. */

#include "multirate.h"

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
#include <sunadaptcontroller/sunadaptcontroller_mrihtol.h>

static void destroy_controller(void* C) { SUNAdaptController_Destroy(C); }

static SUNAdaptController keep_controller(SUNAdaptController C)
{
  return check_defer(destroy_controller, C);
}

static void* adaptive_around(Run* run, sunrealtype tol)
{
  void* mem =
      mristep(hbvm_inner(run->mem), slow_driven, VECTOR(1, 0), ARKODE_MRI_GARK_ERK45a, 0);
  CHECK_OK(ARKodeSStolerances(mem, tol, tol));
  return mem;
}

static N_Vector reference(void)
{
  static Problem spring;
  spring = fast_spring(false);
  return solution_at(mristep(tight_inner(&spring), slow_driven, VECTOR(1, 0),
                             ARKODE_MRI_GARK_ERK45a, 5e-4),
                     1);
}

/* The inner reltol starts far too loose, and only the controller can tighten it. */
static void the_controller_sets_the_inner_tolerance(void)
{
  N_Vector want = reference();
  FOR_EACH_FORM(form)
  {
    for (int type = HBVM_ACCUMERROR_MAX; type <= HBVM_ACCUMERROR_AVG; type++)
    {
      Run* run = run_create(fast_spring(false), form);
      CHECK_OK(HBVMStepSStolerances(run->mem, 0.1, 1e-12));
      CHECK_OK(HBVMStepSetOrder(run->mem, 4));
      CHECK_OK(HBVMStepSetAccumulatedErrorType(run->mem, type));
      SUNAdaptController C = keep_controller(SUNAdaptController_MRIHTol(
          keep_controller(SUNAdaptController_I(test_context())),
          keep_controller(SUNAdaptController_I(test_context())), test_context()));
      void* mem = adaptive_around(run, 1e-7);
      CHECK_OK(ARKodeSetAdaptController(mem, C));
      CHECK_AT_MOST(vector_distance(solution_at(mem, 1), want), 1e-5);

      N_Vector weights = vector_filled(2, 0);
      CHECK_OK(HBVMStepGetErrWeights(run->mem, weights));
      CHECK_AT_LEAST(N_VMin(weights), 1e6);
      CHECK_BETWEEN(RUN_REAL(run, AccumulatedError), 1e-16, 1e-6);
    }
  }
}

/* Too long a fast step for the fixed-point iteration, unless the slow step cuts it. */
static void a_failed_solve_shortens_the_slow_step(void)
{
  Run* run = run_fixed(fast_spring(false), FORM_GENERAL, 8, 4, 100);
  void* mem = adaptive_around(run, 1e-7);
  CHECK_OK(ARKodeSetInitStep(mem, 50));
  CHECK_AT_MOST(vector_distance(solution_at(mem, 1), reference()), 1e-4);
  CHECK_AT_LEAST(get_count(MRIStepGetNumInnerStepperFails, mem), 1);
}

TEST_MAIN(TEST(the_controller_sets_the_inner_tolerance),
          TEST(a_failed_solve_shortens_the_slow_step))
#endif
