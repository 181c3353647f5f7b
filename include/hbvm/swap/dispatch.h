/* Part of swap_arkode.h: an ARKode* function serves every stepper, so each call asks
 * whose memory it was given. */

#ifndef HBVM_SWAP_DISPATCH_H
#define HBVM_SWAP_DISPATCH_H

#include <hbvm/swap/adapters.h>
#include <hbvm/swap/signature.h>

/* Defines hbvm_swap_<theirs>, with n parameters of the given types after mem. */
#define HBVM_SWAP_ROUTE(theirs, ours, n, ...)                            \
  static inline int hbvm_swap_##theirs HBVM_SWAP_PARAMS_##n(__VA_ARGS__) \
  {                                                                      \
    return HBVMStepOwnsMemory(mem) ? ours HBVM_SWAP_ARGS_##n             \
                                   : theirs HBVM_SWAP_ARGS_##n;          \
  }
#define HBVM_SWAP_SAME(name, n, ...) \
  HBVM_SWAP_ROUTE(ARKode##name, HBVMStep##name, n, __VA_ARGS__)

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#pragma GCC diagnostic ignored "-Wsign-conversion"

static inline void hbvm_swap_ARKodeFree(void** mem)
{
  if (mem) { HBVMStepOwnsMemory(*mem) ? HBVMStepFree(mem) : ARKodeFree(mem); }
}

static inline void hbvm_swap_ARKodePrintMem(void* mem, FILE* fp)
{
  HBVMStepOwnsMemory(mem) ? HBVMStepPrintMem(mem, fp) : ARKodePrintMem(mem, fp);
}

HBVM_SWAP_SAME(ClearStopTime, 0, void)
HBVM_SWAP_SAME(Evolve, 4, sunrealtype, N_Vector, sunrealtype*, int)
HBVM_SWAP_SAME(GetActualInitStep, 1, sunrealtype*)
HBVM_SWAP_SAME(GetCurrentGamma, 1, sunrealtype*)
HBVM_SWAP_SAME(GetCurrentState, 1, N_Vector*)
HBVM_SWAP_SAME(GetCurrentStep, 1, sunrealtype*)
HBVM_SWAP_SAME(GetCurrentTime, 1, sunrealtype*)
HBVM_SWAP_SAME(GetDky, 3, sunrealtype, int, N_Vector)
HBVM_SWAP_SAME(GetErrWeights, 1, N_Vector)
HBVM_SWAP_SAME(GetEstLocalErrors, 1, N_Vector)
HBVM_SWAP_SAME(GetJac, 1, SUNMatrix*)
HBVM_SWAP_SAME(GetJacNumSteps, 1, long int*)
HBVM_SWAP_SAME(GetJacTime, 1, sunrealtype*)
HBVM_SWAP_SAME(GetLastLinFlag, 1, long int*)
HBVM_SWAP_SAME(GetLastStep, 1, sunrealtype*)
HBVM_SWAP_SAME(GetLinWorkSpace, 2, long int*, long int*)
HBVM_SWAP_SAME(GetNonlinSolvStats, 2, long int*, long int*)
HBVM_SWAP_ROUTE(ARKodeGetNonlinearSystemData, hbvm_swap_system_data, 7, sunrealtype*,
                N_Vector*, N_Vector*, N_Vector*, sunrealtype*, N_Vector*, void**)
HBVM_SWAP_SAME(GetNumAccSteps, 1, long int*)
HBVM_SWAP_SAME(GetNumConstrFails, 1, long int*)
HBVM_SWAP_SAME(GetNumErrTestFails, 1, long int*)
HBVM_SWAP_SAME(GetNumExpSteps, 1, long int*)
HBVM_SWAP_SAME(GetNumGEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumJTSetupEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumJacEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumJtimesEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumLinConvFails, 1, long int*)
HBVM_SWAP_SAME(GetNumLinIters, 1, long int*)
HBVM_SWAP_SAME(GetNumLinRhsEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumLinSolvSetups, 1, long int*)
HBVM_SWAP_SAME(GetNumNonlinSolvConvFails, 1, long int*)
HBVM_SWAP_SAME(GetNumNonlinSolvIters, 1, long int*)
HBVM_SWAP_SAME(GetNumPrecEvals, 1, long int*)
HBVM_SWAP_SAME(GetNumPrecSolves, 1, long int*)
HBVM_SWAP_SAME(GetNumStepAttempts, 1, long int*)
HBVM_SWAP_SAME(GetNumStepSolveFails, 1, long int*)
HBVM_SWAP_SAME(GetNumSteps, 1, long int*)
HBVM_SWAP_ROUTE(ARKodeGetResWeights, HBVMStepGetErrWeights, 1, N_Vector)
HBVM_SWAP_SAME(GetRootInfo, 1, int*)
HBVM_SWAP_SAME(GetStepStats, 5, long int*, sunrealtype*, sunrealtype*, sunrealtype*,
               sunrealtype*)
HBVM_SWAP_SAME(GetTolScaleFactor, 1, sunrealtype*)
HBVM_SWAP_SAME(GetUserData, 1, void**)
HBVM_SWAP_SAME(GetWorkSpace, 2, long int*, long int*)
HBVM_SWAP_SAME(PrintAllStats, 2, FILE*, SUNOutputFormat)
HBVM_SWAP_ROUTE(ARKodeResFtolerance, hbvm_swap_ignore_weights, 1, ARKRwtFn)
HBVM_SWAP_ROUTE(ARKodeResStolerance, hbvm_swap_ignore_real, 1, sunrealtype)
HBVM_SWAP_ROUTE(ARKodeResVtolerance, hbvm_swap_ignore_vector, 1, N_Vector)
HBVM_SWAP_SAME(Reset, 2, sunrealtype, N_Vector)
HBVM_SWAP_SAME(RootInit, 2, int, ARKRootFn)
HBVM_SWAP_SAME(SStolerances, 2, sunrealtype, sunrealtype)
HBVM_SWAP_SAME(SVtolerances, 2, sunrealtype, N_Vector)
HBVM_SWAP_SAME(SetAdaptController, 1, SUNAdaptController)
HBVM_SWAP_SAME(SetAdaptivityAdjustment, 1, int)
HBVM_SWAP_SAME(SetAutonomous, 1, sunbooleantype)
HBVM_SWAP_SAME(SetCFLFraction, 1, sunrealtype)
HBVM_SWAP_SAME(SetConstraints, 1, N_Vector)
HBVM_SWAP_SAME(SetDeduceImplicitRhs, 1, sunbooleantype)
HBVM_SWAP_SAME(SetDefaults, 0, void)
HBVM_SWAP_SAME(SetDeltaGammaMax, 1, sunrealtype)
HBVM_SWAP_SAME(SetEpsLin, 1, sunrealtype)
HBVM_SWAP_SAME(SetErrorBias, 1, sunrealtype)
HBVM_SWAP_SAME(SetFixedStep, 1, sunrealtype)
HBVM_SWAP_SAME(SetFixedStepBounds, 2, sunrealtype, sunrealtype)
HBVM_SWAP_SAME(SetInitStep, 1, sunrealtype)
HBVM_SWAP_SAME(SetInterpolantDegree, 1, int)
HBVM_SWAP_SAME(SetInterpolantType, 1, int)
HBVM_SWAP_SAME(SetInterpolateStopTime, 1, sunbooleantype)
HBVM_SWAP_SAME(SetJacEvalFrequency, 1, long int)
HBVM_SWAP_SAME(SetJacFn, 1, ARKLsJacFn)
HBVM_SWAP_SAME(SetJacTimes, 2, ARKLsJacTimesSetupFn, ARKLsJacTimesVecFn)
HBVM_SWAP_SAME(SetJacTimesRhsFn, 1, ARKRhsFn)
HBVM_SWAP_SAME(SetLSNormFactor, 1, sunrealtype)
HBVM_SWAP_SAME(SetLSetupFrequency, 1, int)
HBVM_SWAP_SAME(SetLinSysFn, 1, ARKLsLinSysFn)
HBVM_SWAP_SAME(SetLinear, 1, int)
HBVM_SWAP_SAME(SetLinearSolutionScaling, 1, sunbooleantype)
HBVM_SWAP_SAME(SetLinearSolver, 2, SUNLinearSolver, SUNMatrix)
HBVM_SWAP_SAME(SetMaxCFailGrowth, 1, sunrealtype)
HBVM_SWAP_SAME(SetMaxConvFails, 1, int)
HBVM_SWAP_SAME(SetMaxEFailGrowth, 1, sunrealtype)
HBVM_SWAP_SAME(SetMaxErrTestFails, 1, int)
HBVM_SWAP_SAME(SetMaxFirstGrowth, 1, sunrealtype)
HBVM_SWAP_SAME(SetMaxGrowth, 1, sunrealtype)
HBVM_SWAP_SAME(SetMaxHnilWarns, 1, int)
HBVM_SWAP_SAME(SetMaxNonlinIters, 1, int)
HBVM_SWAP_SAME(SetMaxNumConstrFails, 1, int)
HBVM_SWAP_SAME(SetMaxNumSteps, 1, long int)
HBVM_SWAP_SAME(SetMaxStep, 1, sunrealtype)
HBVM_SWAP_SAME(SetMinReduction, 1, sunrealtype)
HBVM_SWAP_SAME(SetMinStep, 1, sunrealtype)
HBVM_SWAP_SAME(SetNoInactiveRootWarn, 0, void)
HBVM_SWAP_SAME(SetNonlinCRDown, 1, sunrealtype)
HBVM_SWAP_SAME(SetNonlinConvCoef, 1, sunrealtype)
HBVM_SWAP_SAME(SetNonlinRDiv, 1, sunrealtype)
HBVM_SWAP_SAME(SetNonlinear, 0, void)
HBVM_SWAP_ROUTE(ARKodeSetNonlinearSolver, hbvm_swap_ignore_solver, 1, SUNNonlinearSolver)
HBVM_SWAP_SAME(SetOrder, 1, int)
HBVM_SWAP_SAME(SetPostprocessStepFn, 1, ARKPostProcessFn)
HBVM_SWAP_SAME(SetPreconditioner, 2, ARKLsPrecSetupFn, ARKLsPrecSolveFn)
HBVM_SWAP_SAME(SetPredictorMethod, 1, int)
HBVM_SWAP_SAME(SetRootDirection, 1, int*)
HBVM_SWAP_SAME(SetSafetyFactor, 1, sunrealtype)
HBVM_SWAP_SAME(SetSmallNumEFails, 1, int)
HBVM_SWAP_SAME(SetStabilityFn, 2, ARKExpStabFn, void*)
HBVM_SWAP_ROUTE(ARKodeSetStagePredictFn, hbvm_swap_ignore_predictor, 1, ARKStagePredictFn)
HBVM_SWAP_SAME(SetStopTime, 1, sunrealtype)
HBVM_SWAP_SAME(SetUserData, 1, void*)
HBVM_SWAP_SAME(WFtolerances, 1, ARKEwtFn)
HBVM_SWAP_SAME(WriteParameters, 1, FILE*)

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
HBVM_SWAP_SAME(CreateMRIStepInnerStepper, 1, MRIStepInnerStepper*)
HBVM_SWAP_SAME(CreateSUNStepper, 1, SUNStepper*)
HBVM_SWAP_SAME(GetAccumulatedError, 1, sunrealtype*)
HBVM_SWAP_ROUTE(ARKodeGetNumRhsEvals, hbvm_swap_partition_evals, 2, int, long int*)
HBVM_SWAP_SAME(GetStepDirection, 1, sunrealtype*)
HBVM_SWAP_SAME(ResetAccumulatedError, 0, void)
HBVM_SWAP_SAME(SetAccumulatedErrorType, 1, ARKAccumError)
HBVM_SWAP_SAME(SetStepDirection, 1, sunrealtype)
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 3)
HBVM_SWAP_ROUTE(ARKodeSetAdaptControllerByName, hbvm_swap_ignore_name, 1, const char*)
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 4)
HBVM_SWAP_SAME(SetUseCompensatedSums, 1, sunbooleantype)
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 5)
HBVM_SWAP_ROUTE(ARKodeSetOptions, hbvm_swap_options, 4, const char*, const char*, int,
                char**)
#endif

#pragma GCC diagnostic pop

#endif
