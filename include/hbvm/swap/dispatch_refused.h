/* Part of swap_arkode.h: with HBVM_SWAP_REFUSE_AT_RUN_TIME, a function that other
 * steppers share reaches ARKODE with their memory and fails with ours. */

#ifndef HBVM_SWAP_DISPATCH_REFUSED_H
#define HBVM_SWAP_DISPATCH_REFUSED_H

#include <hbvm/swap/adapters.h>
#include <hbvm/swap/signature.h>

#define HBVM_SWAP_THEIRS_ONLY(theirs, n, ...)                                    \
  static inline int hbvm_swap_##theirs HBVM_SWAP_PARAMS_##n(__VA_ARGS__)         \
  {                                                                              \
    if (!HBVMStepOwnsMemory(mem)) { return theirs HBVM_SWAP_ARGS_##n; }          \
    return HBVMStepReportError(mem, #theirs,                                     \
                               "HBVMStep has no counterpart. Remove the call."); \
  }

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

HBVM_SWAP_THEIRS_ONLY(ARKBandPrecInit, 3, sunindextype, sunindextype, sunindextype)
HBVM_SWAP_THEIRS_ONLY(ARKBandPrecGetWorkSpace, 2, long int*, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKBandPrecGetNumRhsEvals, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKBBDPrecInit, 8, sunindextype, sunindextype, sunindextype,
                      sunindextype, sunindextype, sunrealtype, ARKLocalFn, ARKCommFn)
HBVM_SWAP_THEIRS_ONLY(ARKBBDPrecReInit, 3, sunindextype, sunindextype, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKBBDPrecGetWorkSpace, 2, long int*, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKBBDPrecGetNumGfnEvals, 1, long int*)

#if HBVM_SUNDIALS_AT_LEAST(7, 1)
HBVM_SWAP_THEIRS_ONLY(ARKodeComputeState, 2, N_Vector, N_Vector)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetCurrentMassMatrix, 1, SUNMatrix*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetLastMassFlag, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetMassWorkSpace, 2, long int*, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMTSetups, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassConvFails, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassIters, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassMult, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassMultSetups, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassPrecEvals, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassPrecSolves, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassSetups, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumMassSolves, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxBoundFails, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxFails, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxFnEvals, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxJacEvals, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxSolveFails, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeGetNumRelaxSolveIters, 1, long int*)
HBVM_SWAP_THEIRS_ONLY(ARKodeResize, 5, N_Vector, sunrealtype, sunrealtype, ARKVecResizeFn,
                      void*)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassEpsLin, 1, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassFn, 1, ARKLsMassFn)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassLSNormFactor, 1, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassLinearSolver, 3, SUNLinearSolver, SUNMatrix,
                      sunbooleantype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassPreconditioner, 2, ARKLsMassPrecSetupFn,
                      ARKLsMassPrecSolveFn)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetMassTimes, 3, ARKLsMassTimesSetupFn, ARKLsMassTimesVecFn,
                      void*)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetNlsRhsFn, 1, ARKRhsFn)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetPostprocessStageFn, 1, ARKPostProcessFn)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxEtaFail, 1, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxFn, 2, ARKRelaxFn, ARKRelaxJacFn)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxLowerBound, 1, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxMaxFails, 1, int)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxMaxIters, 1, int)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxResTol, 1, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxSolver, 1, ARKRelaxSolver)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxTol, 2, sunrealtype, sunrealtype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetRelaxUpperBound, 1, sunrealtype)
#endif

#if HBVM_SUNDIALS_AT_LEAST(7, 3)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetAdjointCheckpointIndex, 1, suncountertype)
HBVM_SWAP_THEIRS_ONLY(ARKodeSetAdjointCheckpointScheme, 1, SUNAdjointCheckpointScheme)
#endif

#pragma GCC diagnostic pop

#endif
