/* Part of swap_arkode.h: where each SPRKStep function goes. See also refused.h. */

#ifndef HBVM_SWAP_SPRKSTEP_H
#define HBVM_SWAP_SPRKSTEP_H

#include <hbvm/swap/adapters.h>

#define SPRKStepCreate                HBVMStepCreatePartitioned
#define SPRKStepEvolve                HBVMStepEvolve
#define SPRKStepFree                  HBVMStepFree
#define SPRKStepGetCurrentState       HBVMStepGetCurrentState
#define SPRKStepGetCurrentStep        HBVMStepGetCurrentStep
#define SPRKStepGetCurrentTime        HBVMStepGetCurrentTime
#define SPRKStepGetDky                HBVMStepGetDky
#define SPRKStepGetLastStep           HBVMStepGetLastStep
#define SPRKStepGetNumRhsEvals        hbvm_swap_rhs_evals
#define SPRKStepGetNumStepAttempts    HBVMStepGetNumStepAttempts
#define SPRKStepGetNumSteps           HBVMStepGetNumSteps
#define SPRKStepGetReturnFlagName     HBVMStepGetReturnFlagName
#define SPRKStepGetRootInfo           HBVMStepGetRootInfo
#define SPRKStepGetStepStats          HBVMStepGetStepStats
#define SPRKStepGetUserData           HBVMStepGetUserData
#define SPRKStepPrintAllStats         HBVMStepPrintAllStats
#define SPRKStepReInit                HBVMStepReInitPartitioned
#define SPRKStepReset                 HBVMStepReset
#define SPRKStepRootInit              HBVMStepRootInit
#define SPRKStepSetDefaults           HBVMStepSetDefaults
#define SPRKStepSetErrFile            HBVMStepSetErrFile
#define SPRKStepSetErrHandlerFn       HBVMStepSetErrHandlerFn
#define SPRKStepSetFixedStep          HBVMStepSetFixedStep
#define SPRKStepSetInterpolantDegree  HBVMStepSetInterpolantDegree
#define SPRKStepSetInterpolantType    HBVMStepSetInterpolantType
#define SPRKStepSetMaxNumSteps        HBVMStepSetMaxNumSteps
#define SPRKStepSetMethod             hbvm_swap_sprk_table
#define SPRKStepSetMethodName         HBVMStepSetMethodName
#define SPRKStepSetNoInactiveRootWarn HBVMStepSetNoInactiveRootWarn
#define SPRKStepSetOrder              HBVMStepSetOrder
#define SPRKStepSetPostprocessStepFn  HBVMStepSetPostprocessStepFn
#define SPRKStepSetRootDirection      hbvm_swap_root_direction
#define SPRKStepSetStopTime           HBVMStepSetStopTime
#define SPRKStepSetUseCompensatedSums HBVMStepSetUseCompensatedSums
#define SPRKStepSetUserData           HBVMStepSetUserData
#define SPRKStepWriteParameters       HBVMStepWriteParameters

#endif
