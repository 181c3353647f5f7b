/* Part of swap_arkode.h: where each ERKStep function goes. See also refused.h. */

#ifndef HBVM_SWAP_ERKSTEP_H
#define HBVM_SWAP_ERKSTEP_H

#include <hbvm/swap/adapters.h>

#define ERKStepClearStopTime           HBVMStepClearStopTime
#define ERKStepCreate                  HBVMStepCreate
#define ERKStepEvolve                  HBVMStepEvolve
#define ERKStepFree                    HBVMStepFree
#define ERKStepGetActualInitStep       HBVMStepGetActualInitStep
#define ERKStepGetCurrentButcherTable  HBVMStepGetCurrentButcherTable
#define ERKStepGetCurrentStep          HBVMStepGetCurrentStep
#define ERKStepGetCurrentTime          HBVMStepGetCurrentTime
#define ERKStepGetDky                  HBVMStepGetDky
#define ERKStepGetErrWeights           HBVMStepGetErrWeights
#define ERKStepGetEstLocalErrors       HBVMStepGetEstLocalErrors
#define ERKStepGetLastStep             HBVMStepGetLastStep
#define ERKStepGetNumAccSteps          HBVMStepGetNumAccSteps
#define ERKStepGetNumConstrFails       HBVMStepGetNumConstrFails
#define ERKStepGetNumErrTestFails      HBVMStepGetNumErrTestFails
#define ERKStepGetNumExpSteps          HBVMStepGetNumExpSteps
#define ERKStepGetNumGEvals            HBVMStepGetNumGEvals
#define ERKStepGetNumRhsEvals          HBVMStepGetNumRhsEvals
#define ERKStepGetNumStepAttempts      HBVMStepGetNumStepAttempts
#define ERKStepGetNumSteps             HBVMStepGetNumSteps
#define ERKStepGetReturnFlagName       HBVMStepGetReturnFlagName
#define ERKStepGetRootInfo             HBVMStepGetRootInfo
#define ERKStepGetStepStats            HBVMStepGetStepStats
#define ERKStepGetTimestepperStats     hbvm_swap_erk_stats
#define ERKStepGetTolScaleFactor       HBVMStepGetTolScaleFactor
#define ERKStepGetUserData             HBVMStepGetUserData
#define ERKStepGetWorkSpace            HBVMStepGetWorkSpace
#define ERKStepPrintAllStats           HBVMStepPrintAllStats
#define ERKStepPrintMem                HBVMStepPrintMem
#define ERKStepReInit                  HBVMStepReInit
#define ERKStepReset                   HBVMStepReset
#define ERKStepRootInit                HBVMStepRootInit
#define ERKStepSStolerances            HBVMStepSStolerances
#define ERKStepSVtolerances            HBVMStepSVtolerances
#define ERKStepSetAdaptController      HBVMStepSetAdaptController
#define ERKStepSetAdaptivityAdjustment HBVMStepSetAdaptivityAdjustment
#define ERKStepSetAdaptivityFn         hbvm_swap_ignore_adapt_fn
#define ERKStepSetAdaptivityMethod     hbvm_swap_ignore_adapt_method
#define ERKStepSetCFLFraction          HBVMStepSetCFLFraction
#define ERKStepSetConstraints          HBVMStepSetConstraints
#define ERKStepSetDefaults             HBVMStepSetDefaults
#define ERKStepSetDenseOrder           HBVMStepSetInterpolantDegree
#define ERKStepSetDiagnostics          hbvm_swap_ignore_file
#define ERKStepSetErrFile              HBVMStepSetErrFile
#define ERKStepSetErrHandlerFn         HBVMStepSetErrHandlerFn
#define ERKStepSetErrorBias            HBVMStepSetErrorBias
#define ERKStepSetFixedStep            HBVMStepSetFixedStep
#define ERKStepSetFixedStepBounds      HBVMStepSetFixedStepBounds
#define ERKStepSetInitStep             HBVMStepSetInitStep
#define ERKStepSetInterpolantDegree    HBVMStepSetInterpolantDegree
#define ERKStepSetInterpolantType      HBVMStepSetInterpolantType
#define ERKStepSetInterpolateStopTime  HBVMStepSetInterpolateStopTime
#define ERKStepSetMaxEFailGrowth       HBVMStepSetMaxEFailGrowth
#define ERKStepSetMaxErrTestFails      HBVMStepSetMaxErrTestFails
#define ERKStepSetMaxFirstGrowth       HBVMStepSetMaxFirstGrowth
#define ERKStepSetMaxGrowth            HBVMStepSetMaxGrowth
#define ERKStepSetMaxHnilWarns         HBVMStepSetMaxHnilWarns
#define ERKStepSetMaxNumConstrFails    HBVMStepSetMaxNumConstrFails
#define ERKStepSetMaxNumSteps          HBVMStepSetMaxNumSteps
#define ERKStepSetMaxStep              HBVMStepSetMaxStep
#define ERKStepSetMinReduction         HBVMStepSetMinReduction
#define ERKStepSetMinStep              HBVMStepSetMinStep
#define ERKStepSetNoInactiveRootWarn   HBVMStepSetNoInactiveRootWarn
#define ERKStepSetOrder                HBVMStepSetOrder
#define ERKStepSetPostprocessStepFn    HBVMStepSetPostprocessStepFn
#define ERKStepSetRootDirection        hbvm_swap_root_direction
#define ERKStepSetSafetyFactor         HBVMStepSetSafetyFactor
#define ERKStepSetSmallNumEFails       HBVMStepSetSmallNumEFails
#define ERKStepSetStabilityFn          HBVMStepSetStabilityFn
#define ERKStepSetStopTime             HBVMStepSetStopTime
#define ERKStepSetTable                hbvm_swap_table
#define ERKStepSetTableName            HBVMStepSetMethodName
#define ERKStepSetTableNum             hbvm_swap_table_num
#define ERKStepSetUserData             HBVMStepSetUserData
#define ERKStepWFtolerances            HBVMStepWFtolerances
#define ERKStepWriteButcher            hbvm_swap_write_table
#define ERKStepWriteParameters         HBVMStepWriteParameters

#endif
