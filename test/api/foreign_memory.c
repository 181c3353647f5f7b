/* Every function refuses NULL, and the memory of another integrator, whatever else it is
 * given. */

#include "run.h"
#include <arkode/arkode_arkstep.h>

/* Calls HBVMStep<name> with mem and so many zeros. */
#define REFUSES_0(name)    CHECK_EQUAL(HBVMStep##name(mem), ARK_MEM_NULL)
#define REFUSES(name, ...) CHECK_EQUAL(HBVMStep##name(mem, __VA_ARGS__), ARK_MEM_NULL)
#define REFUSES_1(name)    REFUSES(name, 0)
#define REFUSES_2(name)    REFUSES(name, 0, 0)

static void check_setters(void* mem)
{
  REFUSES_1(SetStopTime);
  REFUSES_1(SetMaxNumSteps);
  REFUSES_1(SetOutputMode);
  REFUSES_1(SetUserData);
  REFUSES_1(SetPostprocessStepFn);
  REFUSES_1(SetErrFile);
  REFUSES_1(SetOrder);
  REFUSES_1(SetPolynomialDegree);
  REFUSES_1(SetMethodName);
  REFUSES_1(SetMasses);
  REFUSES_1(SetEnergyFn);
  REFUSES_1(SetBatchFn);
  REFUSES_1(SetNumThreads);
  REFUSES_1(SetKernels);
  REFUSES_1(SetFixedStep);
  REFUSES_1(SetStepDirection);
  REFUSES_1(SetInitStep);
  REFUSES_1(SetMinStep);
  REFUSES_1(SetMaxStep);
  REFUSES_1(SetMaxErrTestFails);
  REFUSES_1(SetMaxConvFails);
  REFUSES_1(SetSafetyFactor);
  REFUSES_1(SetErrorBias);
  REFUSES_1(SetMaxGrowth);
  REFUSES_1(SetMaxFirstGrowth);
  REFUSES_1(SetMinReduction);
  REFUSES_1(SetMaxEFailGrowth);
  REFUSES_1(SetSmallNumEFails);
  REFUSES_1(SetMaxCFailGrowth);
  REFUSES_1(SetCFLFraction);
  REFUSES_1(SetAdaptivityAdjustment);
  REFUSES_1(SetConstraints);
  REFUSES_1(SetMaxNumConstrFails);
  REFUSES_1(SetAccumulatedErrorType);
  REFUSES_1(SetIteration);
  REFUSES_1(SetPredictorMethod);
  REFUSES_1(SetMaxNonlinIters);
  REFUSES_1(SetNonlinConvCoef);
  REFUSES_1(SetJacFn);
  REFUSES_1(SetJacSparsity);
  REFUSES_1(SetLinSysFn);
  REFUSES_1(SetJacEvalFrequency);
  REFUSES_1(SetLSetupFrequency);
  REFUSES_1(SetDeltaGammaMax);
  REFUSES_1(SetLinear);
  REFUSES_1(SetJacTimesRhsFn);
  REFUSES_1(SetEpsLin);
  REFUSES_1(SetRootDirection);
  REFUSES_1(SetUseCompensatedSums);
  REFUSES_1(SetInterpolantType);
  REFUSES_1(SetInterpolantDegree);
  REFUSES_1(SetInterpolateStopTime);
  REFUSES_1(SetMaxHnilWarns);
  REFUSES_1(SetAutonomous);
  REFUSES_1(SetDeduceImplicitRhs);
  REFUSES_1(SetNonlinCRDown);
  REFUSES_1(SetNonlinRDiv);
  REFUSES_1(SetLinearSolutionScaling);
  REFUSES_1(SetLSNormFactor);
}

static void check_getters(void* mem)
{
  REFUSES_1(GetCurrentButcherTable);
  REFUSES_1(GetKernelName);
  REFUSES_1(GetStepDirection);
  REFUSES_1(GetAccumulatedError);
  REFUSES_1(GetRootInfo);
  REFUSES_1(GetCurrentTime);
  REFUSES_1(GetCurrentState);
  REFUSES_1(GetActualInitStep);
  REFUSES_1(GetLastStep);
  REFUSES_1(GetCurrentStep);
  REFUSES_1(GetErrWeights);
  REFUSES_1(GetEstLocalErrors);
  REFUSES_1(GetTolScaleFactor);
  REFUSES_1(GetUserData);
  REFUSES_1(GetNumTerms);
  REFUSES_1(GetCurrentGamma);
  REFUSES_1(GetJac);
  REFUSES_1(GetJacTime);
  REFUSES_1(GetJacNumSteps);
  REFUSES_1(GetLastLinFlag);
  REFUSES_1(GetNumSteps);
  REFUSES_1(GetNumStepAttempts);
  REFUSES_1(GetNumAccSteps);
  REFUSES_1(GetNumExpSteps);
  REFUSES_1(GetNumErrTestFails);
  REFUSES_1(GetNumConstrFails);
  REFUSES_1(GetNumStepSolveFails);
  REFUSES_1(GetNumEnergyRedos);
  REFUSES_1(GetNumRhsEvals);
  REFUSES_1(GetNumGEvals);
  REFUSES_1(GetNumNonlinSolvIters);
  REFUSES_1(GetNumNonlinSolvConvFails);
  REFUSES_1(GetNumLinSolvSetups);
  REFUSES_1(GetNumJacEvals);
  REFUSES_1(GetNumLinRhsEvals);
  REFUSES_1(GetNumLinIters);
  REFUSES_1(GetNumLinConvFails);
  REFUSES_1(GetNumPrecEvals);
  REFUSES_1(GetNumPrecSolves);
  REFUSES_1(GetNumJTSetupEvals);
  REFUSES_1(GetNumJtimesEvals);
}

static void check_the_rest(void* mem)
{
  REFUSES_0(ClearStopTime);
  REFUSES_0(SetDefaults);
  REFUSES_0(ResetAccumulatedError);
  REFUSES_0(SetNonlinear);
  REFUSES_0(SetNoInactiveRootWarn);
  REFUSES_1(WFtolerances);
  REFUSES_1(CreateMRIStepInnerStepper);
  REFUSES_1(WriteParameters);
  REFUSES_2(Reset);
  REFUSES_2(SetErrHandlerFn);
  REFUSES_2(SetMethod);
  REFUSES_2(SetTableName);
  REFUSES_2(SetTableNum);
  REFUSES_2(GetMethod);
  REFUSES_2(SStolerances);
  REFUSES_2(SVtolerances);
  REFUSES_2(ReportError);
  REFUSES_2(SetFixedStepBounds);
  REFUSES_2(SetStabilityFn);
  REFUSES_2(SetLinearSolver);
  REFUSES_2(SetJacTimes);
  REFUSES_2(SetPreconditioner);
  REFUSES_2(RootInit);
  REFUSES_2(GetCheckpointSize);
  REFUSES_2(GetEnergyError);
  REFUSES_2(GetNonlinSolvStats);
  REFUSES_2(GetWorkSpace);
  REFUSES_2(GetLinWorkSpace);
  REFUSES_2(PrintAllStats);
  REFUSES(ReInit, 0, 0, 0);
  REFUSES(GetDky, 0, 0, 0);
  REFUSES(ReInitPartitioned, 0, 0, 0, 0);
  REFUSES(Evolve, 0, 0, 0, 0);
  REFUSES(GetCheckpoint, 0, 0, 0, 0);
  REFUSES(SetCheckpoint, 0, 0, 0, 0);
  REFUSES(GetStepStats, 0, 0, 0, 0, 0);
#if HBVM_SUNDIALS_AT_LEAST(6, 7)
  REFUSES_1(SetAdaptController);
#endif
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
  REFUSES_1(CreateSUNStepper);
#endif
}

static void check_all(void* mem)
{
  CHECK(!HBVMStepOwnsMemory(mem));
  check_setters(mem);
  check_getters(mem);
  check_the_rest(mem);
  HBVMStepPrintMem(mem, stdout);
  HBVMStepFree(&mem);
}

static void null_memory(void)
{
  check_all(NULL);
  HBVMStepFree(NULL);
}

static void arksteps_memory(void)
{
  void* mem = ARKStepCreate(problem_rhs, NULL, 0, VECTOR(1, 0), test_context());
  REQUIRE(mem != NULL);
  check_all(mem);
#if HBVM_SUNDIALS_AT_LEAST(7, 1)
  ARKodeFree(&mem);
#else
  ARKStepFree(&mem);
#endif
}

static void free_clears_the_pointer(void)
{
  void* mem = HBVMStepCreate(problem_rhs, 0, VECTOR(1, 0), test_context());
  CHECK(HBVMStepOwnsMemory(mem));
  HBVMStepFree(&mem);
  CHECK(mem == NULL);
}

TEST_MAIN(TEST(null_memory), TEST(arksteps_memory), TEST(free_clears_the_pointer))
