/* Part of swap_arkode.h: the ARKode* names of SUNDIALS 7.1 and later go to dispatch.h. */

#ifndef HBVM_SWAP_UNIFIED_H
#define HBVM_SWAP_UNIFIED_H

#define ARKodeClearStopTime             hbvm_swap_ARKodeClearStopTime
#define ARKodeEvolve                    hbvm_swap_ARKodeEvolve
#define ARKodeFree                      hbvm_swap_ARKodeFree
#define ARKodeGetActualInitStep         hbvm_swap_ARKodeGetActualInitStep
#define ARKodeGetCurrentGamma           hbvm_swap_ARKodeGetCurrentGamma
#define ARKodeGetCurrentState           hbvm_swap_ARKodeGetCurrentState
#define ARKodeGetCurrentStep            hbvm_swap_ARKodeGetCurrentStep
#define ARKodeGetCurrentTime            hbvm_swap_ARKodeGetCurrentTime
#define ARKodeGetDky                    hbvm_swap_ARKodeGetDky
#define ARKodeGetErrWeights             hbvm_swap_ARKodeGetErrWeights
#define ARKodeGetEstLocalErrors         hbvm_swap_ARKodeGetEstLocalErrors
#define ARKodeGetJac                    hbvm_swap_ARKodeGetJac
#define ARKodeGetJacNumSteps            hbvm_swap_ARKodeGetJacNumSteps
#define ARKodeGetJacTime                hbvm_swap_ARKodeGetJacTime
#define ARKodeGetLastLinFlag            hbvm_swap_ARKodeGetLastLinFlag
#define ARKodeGetLastStep               hbvm_swap_ARKodeGetLastStep
#define ARKodeGetLinWorkSpace           hbvm_swap_ARKodeGetLinWorkSpace
#define ARKodeGetNonlinSolvStats        hbvm_swap_ARKodeGetNonlinSolvStats
#define ARKodeGetNonlinearSystemData    hbvm_swap_ARKodeGetNonlinearSystemData
#define ARKodeGetNumAccSteps            hbvm_swap_ARKodeGetNumAccSteps
#define ARKodeGetNumConstrFails         hbvm_swap_ARKodeGetNumConstrFails
#define ARKodeGetNumErrTestFails        hbvm_swap_ARKodeGetNumErrTestFails
#define ARKodeGetNumExpSteps            hbvm_swap_ARKodeGetNumExpSteps
#define ARKodeGetNumGEvals              hbvm_swap_ARKodeGetNumGEvals
#define ARKodeGetNumJTSetupEvals        hbvm_swap_ARKodeGetNumJTSetupEvals
#define ARKodeGetNumJacEvals            hbvm_swap_ARKodeGetNumJacEvals
#define ARKodeGetNumJtimesEvals         hbvm_swap_ARKodeGetNumJtimesEvals
#define ARKodeGetNumLinConvFails        hbvm_swap_ARKodeGetNumLinConvFails
#define ARKodeGetNumLinIters            hbvm_swap_ARKodeGetNumLinIters
#define ARKodeGetNumLinRhsEvals         hbvm_swap_ARKodeGetNumLinRhsEvals
#define ARKodeGetNumLinSolvSetups       hbvm_swap_ARKodeGetNumLinSolvSetups
#define ARKodeGetNumNonlinSolvConvFails hbvm_swap_ARKodeGetNumNonlinSolvConvFails
#define ARKodeGetNumNonlinSolvIters     hbvm_swap_ARKodeGetNumNonlinSolvIters
#define ARKodeGetNumPrecEvals           hbvm_swap_ARKodeGetNumPrecEvals
#define ARKodeGetNumPrecSolves          hbvm_swap_ARKodeGetNumPrecSolves
#define ARKodeGetNumStepAttempts        hbvm_swap_ARKodeGetNumStepAttempts
#define ARKodeGetNumStepSolveFails      hbvm_swap_ARKodeGetNumStepSolveFails
#define ARKodeGetNumSteps               hbvm_swap_ARKodeGetNumSteps
#define ARKodeGetResWeights             hbvm_swap_ARKodeGetResWeights
#define ARKodeGetRootInfo               hbvm_swap_ARKodeGetRootInfo
#define ARKodeGetStepStats              hbvm_swap_ARKodeGetStepStats
#define ARKodeGetTolScaleFactor         hbvm_swap_ARKodeGetTolScaleFactor
#define ARKodeGetUserData               hbvm_swap_ARKodeGetUserData
#define ARKodeGetWorkSpace              hbvm_swap_ARKodeGetWorkSpace
#define ARKodePrintAllStats             hbvm_swap_ARKodePrintAllStats
#define ARKodePrintMem                  hbvm_swap_ARKodePrintMem
#define ARKodeResFtolerance             hbvm_swap_ARKodeResFtolerance
#define ARKodeResStolerance             hbvm_swap_ARKodeResStolerance
#define ARKodeResVtolerance             hbvm_swap_ARKodeResVtolerance
#define ARKodeReset                     hbvm_swap_ARKodeReset
#define ARKodeRootInit                  hbvm_swap_ARKodeRootInit
#define ARKodeSStolerances              hbvm_swap_ARKodeSStolerances
#define ARKodeSVtolerances              hbvm_swap_ARKodeSVtolerances
#define ARKodeSetAdaptController        hbvm_swap_ARKodeSetAdaptController
#define ARKodeSetAdaptivityAdjustment   hbvm_swap_ARKodeSetAdaptivityAdjustment
#define ARKodeSetAutonomous             hbvm_swap_ARKodeSetAutonomous
#define ARKodeSetCFLFraction            hbvm_swap_ARKodeSetCFLFraction
#define ARKodeSetConstraints            hbvm_swap_ARKodeSetConstraints
#define ARKodeSetDeduceImplicitRhs      hbvm_swap_ARKodeSetDeduceImplicitRhs
#define ARKodeSetDefaults               hbvm_swap_ARKodeSetDefaults
#define ARKodeSetDeltaGammaMax          hbvm_swap_ARKodeSetDeltaGammaMax
#define ARKodeSetEpsLin                 hbvm_swap_ARKodeSetEpsLin
#define ARKodeSetErrorBias              hbvm_swap_ARKodeSetErrorBias
#define ARKodeSetFixedStep              hbvm_swap_ARKodeSetFixedStep
#define ARKodeSetFixedStepBounds        hbvm_swap_ARKodeSetFixedStepBounds
#define ARKodeSetInitStep               hbvm_swap_ARKodeSetInitStep
#define ARKodeSetInterpolantDegree      hbvm_swap_ARKodeSetInterpolantDegree
#define ARKodeSetInterpolantType        hbvm_swap_ARKodeSetInterpolantType
#define ARKodeSetInterpolateStopTime    hbvm_swap_ARKodeSetInterpolateStopTime
#define ARKodeSetJacEvalFrequency       hbvm_swap_ARKodeSetJacEvalFrequency
#define ARKodeSetJacFn                  hbvm_swap_ARKodeSetJacFn
#define ARKodeSetJacTimes               hbvm_swap_ARKodeSetJacTimes
#define ARKodeSetJacTimesRhsFn          hbvm_swap_ARKodeSetJacTimesRhsFn
#define ARKodeSetLSNormFactor           hbvm_swap_ARKodeSetLSNormFactor
#define ARKodeSetLSetupFrequency        hbvm_swap_ARKodeSetLSetupFrequency
#define ARKodeSetLinSysFn               hbvm_swap_ARKodeSetLinSysFn
#define ARKodeSetLinear                 hbvm_swap_ARKodeSetLinear
#define ARKodeSetLinearSolutionScaling  hbvm_swap_ARKodeSetLinearSolutionScaling
#define ARKodeSetLinearSolver           hbvm_swap_ARKodeSetLinearSolver
#define ARKodeSetMaxCFailGrowth         hbvm_swap_ARKodeSetMaxCFailGrowth
#define ARKodeSetMaxConvFails           hbvm_swap_ARKodeSetMaxConvFails
#define ARKodeSetMaxEFailGrowth         hbvm_swap_ARKodeSetMaxEFailGrowth
#define ARKodeSetMaxErrTestFails        hbvm_swap_ARKodeSetMaxErrTestFails
#define ARKodeSetMaxFirstGrowth         hbvm_swap_ARKodeSetMaxFirstGrowth
#define ARKodeSetMaxGrowth              hbvm_swap_ARKodeSetMaxGrowth
#define ARKodeSetMaxHnilWarns           hbvm_swap_ARKodeSetMaxHnilWarns
#define ARKodeSetMaxNonlinIters         hbvm_swap_ARKodeSetMaxNonlinIters
#define ARKodeSetMaxNumConstrFails      hbvm_swap_ARKodeSetMaxNumConstrFails
#define ARKodeSetMaxNumSteps            hbvm_swap_ARKodeSetMaxNumSteps
#define ARKodeSetMaxStep                hbvm_swap_ARKodeSetMaxStep
#define ARKodeSetMinReduction           hbvm_swap_ARKodeSetMinReduction
#define ARKodeSetMinStep                hbvm_swap_ARKodeSetMinStep
#define ARKodeSetNoInactiveRootWarn     hbvm_swap_ARKodeSetNoInactiveRootWarn
#define ARKodeSetNonlinCRDown           hbvm_swap_ARKodeSetNonlinCRDown
#define ARKodeSetNonlinConvCoef         hbvm_swap_ARKodeSetNonlinConvCoef
#define ARKodeSetNonlinRDiv             hbvm_swap_ARKodeSetNonlinRDiv
#define ARKodeSetNonlinear              hbvm_swap_ARKodeSetNonlinear
#define ARKodeSetNonlinearSolver        hbvm_swap_ARKodeSetNonlinearSolver
#define ARKodeSetOrder                  hbvm_swap_ARKodeSetOrder
#define ARKodeSetPostprocessStepFn      hbvm_swap_ARKodeSetPostprocessStepFn
#define ARKodeSetPreconditioner         hbvm_swap_ARKodeSetPreconditioner
#define ARKodeSetPredictorMethod        hbvm_swap_ARKodeSetPredictorMethod
#define ARKodeSetRootDirection          hbvm_swap_ARKodeSetRootDirection
#define ARKodeSetSafetyFactor           hbvm_swap_ARKodeSetSafetyFactor
#define ARKodeSetSmallNumEFails         hbvm_swap_ARKodeSetSmallNumEFails
#define ARKodeSetStabilityFn            hbvm_swap_ARKodeSetStabilityFn
#define ARKodeSetStagePredictFn         hbvm_swap_ARKodeSetStagePredictFn
#define ARKodeSetStopTime               hbvm_swap_ARKodeSetStopTime
#define ARKodeSetUserData               hbvm_swap_ARKodeSetUserData
#define ARKodeWFtolerances              hbvm_swap_ARKodeWFtolerances
#define ARKodeWriteParameters           hbvm_swap_ARKodeWriteParameters

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
#define ARKodeCreateMRIStepInnerStepper hbvm_swap_ARKodeCreateMRIStepInnerStepper
#define ARKodeCreateSUNStepper          hbvm_swap_ARKodeCreateSUNStepper
#define ARKodeGetAccumulatedError       hbvm_swap_ARKodeGetAccumulatedError
#define ARKodeGetNumRhsEvals            hbvm_swap_ARKodeGetNumRhsEvals
#define ARKodeGetStepDirection          hbvm_swap_ARKodeGetStepDirection
#define ARKodeResetAccumulatedError     hbvm_swap_ARKodeResetAccumulatedError
#define ARKodeSetAccumulatedErrorType   hbvm_swap_ARKodeSetAccumulatedErrorType
#define ARKodeSetStepDirection          hbvm_swap_ARKodeSetStepDirection
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 3)
#define ARKodeSetAdaptControllerByName hbvm_swap_ARKodeSetAdaptControllerByName
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 4)
#define ARKodeSetUseCompensatedSums hbvm_swap_ARKodeSetUseCompensatedSums
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 5)
#define ARKodeSetOptions hbvm_swap_ARKodeSetOptions
#endif

#endif
