/* HBVMStep as a SUNStepper, which needs SUNDIALS 7.2. The problem is q'' + 2c q' + q = 0
 * from (1,0), split into the oscillator and the damping. */

#include "multirate.h"

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
#include <arkode/arkode_erkstep.h>
#include <arkode/arkode_forcingstep.h>
#include <arkode/arkode_splittingstep.h>

static const sunrealtype c = 0.15;

static int damping(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = 0;
  NV_Ith_S(ydot, 1) = -2 * c * NV_Ith_S(y, 1);
  return 0;
}

static N_Vector exact(sunrealtype t)
{
  const sunrealtype w = sqrt(1 - c * c);
  return VECTOR(exp(-c * t) * (cos(w * t) + c / w * sin(w * t)),
                -exp(-c * t) * sin(w * t) / w);
}

static void destroy_stepper(void* object)
{
  SUNStepper stepper = object;
  SUNStepper_Destroy(&stepper);
}

static SUNStepper wrap(int (*create)(void* mem, SUNStepper* stepper), void* mem)
{
  SUNStepper stepper = NULL;
  CHECK_OK(create(mem, &stepper));
  return check_defer(destroy_stepper, stepper);
}

static SUNStepper damper(void)
{
  void* mem = keep_arkode(ERKStepCreate(damping, 0, VECTOR(1, 0), test_context()));
  CHECK_OK(ARKodeSStolerances(mem, 1e-13, 1e-13));
  return wrap(ARKodeCreateSUNStepper, mem);
}

static Run* oscillator(ProblemForm form, bool adaptive)
{
  return adaptive ? run_adaptive(problem_oscillator(), form, 1e-12)
                  : run_fixed(problem_oscillator(), form, 8, 4, 0.03);
}

static int note_backward_step(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  if (RUN_REAL(run, StepDirection) < 0) { *(bool*)run->data = true; }
  return 0;
}

static void* splitting(Run* run, int place, ARKODE_SplittingCoefficientsID id,
                       sunrealtype H)
{
  SUNStepper parts[2];
  parts[place] = wrap(HBVMStepCreateSUNStepper, run->mem);
  parts[1 - place] = damper();
  void* mem = keep_arkode(SplittingStepCreate(parts, 2, 0, VECTOR(1, 0), test_context()));
  SplittingStepCoefficients coefficients = SplittingStepCoefficients_LoadCoefficients(id);
  CHECK_OK(SplittingStepSetCoefficients(mem, coefficients));
  SplittingStepCoefficients_Destroy(&coefficients);
  CHECK_OK(ARKodeSetFixedStep(mem, H));
  return mem;
}

/* In each form, fixed and adaptive, as the first part and as the second. */
static void check_splitting(ARKODE_SplittingCoefficientsID id, int order)
{
  FOR_EACH_FORM(form)
  {
    for (int variant = 0; variant < 4; variant++)
    {
      check_label("%s, variant %d", form_names[form], variant);
      bool went_backward = false;
      sunrealtype errors[2];
      for (int i = 0; i < 2; i++)
      {
        Run* run = oscillator(form, variant & 1);
        run->hook = note_backward_step;
        run->data = &went_backward;
        void* mem = splitting(run, variant / 2, id, 0.125 / (1 + i));
        errors[i] = vector_distance(solution_at(mem, 4), exact(4));
      }
      CHECK_NEAR(log2(errors[0] / errors[1]), order, 0.1);
      CHECK_EQUAL(went_backward, order > 2);
    }
  }
}

static void strang_splitting(void) { check_splitting(ARKODE_SPLITTING_STRANG_2_2_2, 2); }

static void third_order_splitting(void)
{
  check_splitting(ARKODE_SPLITTING_SUZUKI_3_3_2, 3);
}

static N_Vector forcing_step(SUNStepper part, int place)
{
  SUNStepper other = damper();
  void* mem = keep_arkode(ForcingStepCreate(place ? other : part, place ? part : other, 0,
                                            VECTOR(1, 0), test_context()));
  CHECK_OK(ARKodeSetFixedStep(mem, 0.0625));
  return solution_at(mem, 4);
}

/* The second part is forced, and is not reset between steps. */
static void inside_forcing_step(void)
{
  FOR_EACH_FORM(form)
  {
    for (int variant = 0; variant < 4; variant++)
    {
      check_label("%s, variant %d", form_names[form], variant);
      Run* run = oscillator(form, variant & 1);
      SUNStepper theirs = wrap(ARKodeCreateSUNStepper, tight_arkstep(&run->problem));
      N_Vector y = forcing_step(wrap(HBVMStepCreateSUNStepper, run->mem), variant / 2);
      CHECK_AT_MOST(vector_distance(y, forcing_step(theirs, variant / 2)), 1e-10);
      CHECK_AT_MOST(vector_distance(y, exact(4)), 0.02);
    }
  }
}

static N_Vector multirate(MRIStepInnerStepper inner)
{
  return solution_at(
      mristep(inner, slow_driven, VECTOR(1, 0), ARKODE_MRI_GARK_ERK45a, 0.02), 0.507);
}

static void inside_mristep(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(fast_spring(true), form, 6, 3, 1.5e-3);
    MRIStepInnerStepper inner = NULL;
    CHECK_OK(MRIStepInnerStepper_CreateFromSUNStepper(
        wrap(HBVMStepCreateSUNStepper, run->mem), &inner));
    N_Vector want = multirate(tight_inner(&run->problem));
    CHECK_AT_MOST(vector_distance(multirate(keep_inner(inner)), want), 1e-9);
  }
}

static void single_operations(void)
{
  Run* run = oscillator(FORM_SEPARABLE, false);
  SUNStepper stepper = wrap(HBVMStepCreateSUNStepper, run->mem);
  N_Vector y = VECTOR(NAN, NAN);
  sunrealtype t = 0;
  int last = 0;
  CHECK_OK(SUNStepper_FullRhs(stepper, 0, VECTOR(2, 3), y, SUN_FULLRHS_OTHER));
  CHECK_EQUAL(vector_distance(y, VECTOR(3, -2)), 0);

  CHECK_OK(SUNStepper_Reset(stepper, 1, VECTOR(0, 1)));
  CHECK_OK(SUNStepper_OneStep(stepper, 5, y, &t));
  CHECK_NEAR(t, 1.03, 1e-15);
  CHECK_OK(SUNStepper_SetStopTime(stepper, 2));
  CHECK_OK(SUNStepper_Evolve(stepper, 5, y, &t));
  CHECK_OK(SUNStepper_GetLastFlag(stepper, &last));
  CHECK_EQUAL(last, ARK_TSTOP_RETURN);
  CHECK_AT_MOST(vector_distance(y, VECTOR(sin(1), cos(1))), 1e-14);
#if HBVM_SUNDIALS_AT_LEAST(7, 3)
  suncountertype steps = 0;
  CHECK_OK(SUNStepper_GetNumSteps(stepper, &steps));
  CHECK_EQUAL(steps, 34);
  CHECK_OK(SUNStepper_ReInit(stepper, 0, VECTOR(1, 0)));
  CHECK_EQUAL(RUN_COUNT(run, Steps), 0);
#endif
}

static int fail_late(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  return t > 1 ? -1 : 0;
}

static void a_failure_stops_the_outer_run(void)
{
  Run* run = oscillator(FORM_GENERAL, false);
  run->hook = fail_late;
  void* mem = splitting(run, 0, ARKODE_SPLITTING_STRANG_2_2_2, 0.125);
  CHECK_AT_MOST(ARKodeEvolve(mem, 4, run->y, &run->t, ARK_NORMAL), -1);
  CHECK_EQUAL(messages.code, ARK_RHSFUNC_FAIL);
  CHECK_EQUAL(run->t, 1);
}

static void bad_arguments(void)
{
  SUNStepper stepper = NULL;
  CHECK_FLAG(HBVMStepCreateSUNStepper(NULL, &stepper), ARK_MEM_NULL);
  CHECK_FLAG(HBVMStepCreateSUNStepper(oscillator(FORM_GENERAL, true)->mem, NULL),
             ARK_ILL_INPUT);
}

TEST_MAIN(TEST(strang_splitting), TEST(third_order_splitting), TEST(inside_forcing_step),
          TEST(inside_mristep), TEST(single_operations),
          TEST(a_failure_stops_the_outer_run), TEST(bad_arguments))
#endif
