/* What all the numeric options share: their defaults, and the refusal of NaN. */

#include "run.h"
#include <string.h>

typedef struct
{
  int (*set)(void* mem, sunrealtype value);
  sunrealtype other;    /* a value that is not the default */
  sunrealtype standard; /* the default, as the header gives it */
} RealOption;

typedef struct
{
  int (*set)(void* mem, int value);
  int other, standard;
} IntOption;

static const RealOption real_options[] = {
    {HBVMStepSetFixedStep, 0.01, 0},        {HBVMStepSetInitStep, 0.01, 0},
    {HBVMStepSetMinStep, 1e-3, -1},         {HBVMStepSetMaxStep, 0.02, -1},
    {HBVMStepSetSafetyFactor, 0.5, 0.96},   {HBVMStepSetErrorBias, 3, 1.5},
    {HBVMStepSetMaxGrowth, 2, 1},           {HBVMStepSetMaxFirstGrowth, 2, 1},
    {HBVMStepSetMinReduction, 0.5, 0.1},    {HBVMStepSetMaxEFailGrowth, 0.6, 0.3},
    {HBVMStepSetMaxCFailGrowth, 0.5, 0.25}, {HBVMStepSetCFLFraction, 0.1, 0.5},
    {HBVMStepSetNonlinConvCoef, 0.1, -1},   {HBVMStepSetDeltaGammaMax, 0.5, 0},
    {HBVMStepSetEpsLin, 0.5, 0.05}};

static const IntOption int_options[] = {
    {HBVMStepSetMaxErrTestFails, 3, 7},
    {HBVMStepSetMaxConvFails, 3, 10},
    {HBVMStepSetSmallNumEFails, 5, 2},
    {HBVMStepSetMaxNumConstrFails, 3, 10},
    {HBVMStepSetAdaptivityAdjustment, -1, 0},
    {HBVMStepSetMaxNonlinIters, 77, -1},
    {HBVMStepSetLSetupFrequency, 3, 0},
    {HBVMStepSetOrder, 4, 8},
    {HBVMStepSetOutputMode, HBVM_OUTPUT_INTERPOLATE, HBVM_OUTPUT_CONSERVE},
    {HBVMStepSetIteration, HBVM_ITER_FIXED_POINT, HBVM_ITER_DEFAULT}};

static Run* chain(void)
{
  Run* run = run_create(problem_with_masses(problem_chain(4)), FORM_SEPARABLE);
  run_attach(run, SOLVER_DENSE);
  return run;
}

static const char* parameters(const Run* run)
{
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepWriteParameters(run->mem, file));
  return file_text(file);
}

static bool has_defaults(const Run* run)
{
  return strcmp(parameters(run), parameters(chain())) == 0;
}

static void check_runs_as_new(Run* run)
{
  Run* fresh = chain();
  CHECK_OK(run_to(fresh, 20));
  CHECK_OK(run_to(run, 20));
  CHECK_EQUAL(vector_distance(run->y, fresh->y), 0);
  CHECK_EQUAL(run->calls, fresh->calls);
}

static void each_real_option_is_kept_and_goes_back(void)
{
  for (int i = 0; i < COUNT(real_options); i++)
  {
    check_label("real option %d", i);
    const RealOption* option = &real_options[i];
    Run* run = chain();
    CHECK_REFUSED(option->set(run->mem, NAN), "");
    CHECK_OK(option->set(run->mem, option->standard));
    CHECK(has_defaults(run));
    CHECK_OK(option->set(run->mem, option->other));
    CHECK(!has_defaults(run));
    CHECK_OK(option->set(run->mem, 0));
    CHECK(has_defaults(run));
    check_runs_as_new(run);
  }
  void* mem = chain()->mem;
  CHECK_REFUSED(HBVMStepSetFixedStepBounds(mem, NAN, 2), "");
  CHECK_REFUSED(HBVMStepSetFixedStepBounds(mem, 0.5, NAN), "");
}

static void each_integer_option_is_kept_and_goes_back(void)
{
  for (int i = 0; i < COUNT(int_options); i++)
  {
    check_label("integer option %d", i);
    const IntOption* option = &int_options[i];
    Run* run = chain();
    CHECK_OK(option->set(run->mem, option->standard));
    CHECK(has_defaults(run));
    CHECK_OK(option->set(run->mem, option->other));
    CHECK(!has_defaults(run));
    CHECK_OK(option->set(run->mem, 0));
    CHECK(has_defaults(run));
  }
  CHECK_REFUSED(HBVMStepSetPredictorMethod(chain()->mem, 6), "");
}

static void set_defaults_restores_them_all_and_keeps_the_problem(void)
{
  Run* run = chain();
  for (int i = 0; i < COUNT(real_options); i++)
  {
    CHECK_OK(real_options[i].set(run->mem, real_options[i].other));
  }
  for (int i = 0; i < COUNT(int_options); i++)
  {
    CHECK_OK(int_options[i].set(run->mem, int_options[i].other));
  }
  CHECK_OK(HBVMStepSStolerances(run->mem, 1e-9, 1e-3));
  CHECK_OK(HBVMStepSetPredictorMethod(run->mem, 0));
  CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1));
  CHECK_OK(HBVMStepSetFixedStepBounds(run->mem, 0.5, 3));
  CHECK_OK(HBVMStepSetDefaults(run->mem));
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, -1));
  CHECK(has_defaults(run));
  CHECK_REFUSED(HBVMStepSetMethod(run->mem, 0, 0), "");
  check_runs_as_new(run);
}

static void options_with_nothing_to_change_change_nothing(void)
{
  Run* run = chain();
  CHECK_OK(HBVMStepSetUseCompensatedSums(run->mem, SUNFALSE));
  CHECK_OK(HBVMStepSetInterpolantType(run->mem, ARK_INTERP_LAGRANGE));
  CHECK_OK(HBVMStepSetInterpolantDegree(run->mem, 1));
  CHECK_OK(HBVMStepSetInterpolateStopTime(run->mem, SUNTRUE));
  CHECK_OK(HBVMStepSetMaxHnilWarns(run->mem, 1));
  CHECK_OK(HBVMStepSetAutonomous(run->mem, SUNTRUE));
  CHECK_OK(HBVMStepSetDeduceImplicitRhs(run->mem, SUNTRUE));
  CHECK_OK(HBVMStepSetNonlinCRDown(run->mem, 0.9));
  CHECK_OK(HBVMStepSetNonlinRDiv(run->mem, 1.1));
  CHECK_OK(HBVMStepSetLinearSolutionScaling(run->mem, SUNFALSE));
  CHECK_OK(HBVMStepSetLSNormFactor(run->mem, 5));
  check_runs_as_new(run);
}

TEST_MAIN(TEST(each_real_option_is_kept_and_goes_back),
          TEST(each_integer_option_is_kept_and_goes_back),
          TEST(set_defaults_restores_them_all_and_keeps_the_problem),
          TEST(options_with_nothing_to_change_change_nothing))
