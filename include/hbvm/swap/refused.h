/* Part of swap_arkode.h: the functions that HBVMStep cannot honour. Any use of one,
 * a call or its address, is a compile error. */

#ifndef HBVM_SWAP_REFUSED_H
#define HBVM_SWAP_REFUSED_H

#define HBVM_SWAP_PRAGMA(text) _Pragma(#text)
#define HBVM_SWAP_ERROR(text)  HBVM_SWAP_PRAGMA(GCC error text)

/* One error gives the name and one the reason. A compiler that skips the pragmas stops at
 * the undeclared name. */
#define HBVM_SWAP_REFUSE(name, why) \
  HBVM_SWAP_ERROR(#name) HBVM_SWAP_ERROR(why) name##_has_no_HBVM_counterpart

/* For a function that also takes the memory of MRIStep or another stepper. */
#ifdef HBVM_SWAP_REFUSE_AT_RUN_TIME
#define HBVM_SWAP_SHARED(name, why) hbvm_swap_##name
#else
#define HBVM_SWAP_SHARED(name, why) HBVM_SWAP_REFUSE(name, why)
#endif

#define HBVM_SWAP_MASS "HBVMStep has no mass matrix. Solve with it inside f."

#define ARKodeGetCurrentMassMatrix \
  HBVM_SWAP_SHARED(ARKodeGetCurrentMassMatrix, HBVM_SWAP_MASS)
#define ARKodeGetLastMassFlag  HBVM_SWAP_SHARED(ARKodeGetLastMassFlag, HBVM_SWAP_MASS)
#define ARKodeGetMassWorkSpace HBVM_SWAP_SHARED(ARKodeGetMassWorkSpace, HBVM_SWAP_MASS)
#define ARKodeGetNumMTSetups   HBVM_SWAP_SHARED(ARKodeGetNumMTSetups, HBVM_SWAP_MASS)
#define ARKodeGetNumMassConvFails \
  HBVM_SWAP_SHARED(ARKodeGetNumMassConvFails, HBVM_SWAP_MASS)
#define ARKodeGetNumMassIters HBVM_SWAP_SHARED(ARKodeGetNumMassIters, HBVM_SWAP_MASS)
#define ARKodeGetNumMassMult  HBVM_SWAP_SHARED(ARKodeGetNumMassMult, HBVM_SWAP_MASS)
#define ARKodeGetNumMassMultSetups \
  HBVM_SWAP_SHARED(ARKodeGetNumMassMultSetups, HBVM_SWAP_MASS)
#define ARKodeGetNumMassPrecEvals \
  HBVM_SWAP_SHARED(ARKodeGetNumMassPrecEvals, HBVM_SWAP_MASS)
#define ARKodeGetNumMassPrecSolves \
  HBVM_SWAP_SHARED(ARKodeGetNumMassPrecSolves, HBVM_SWAP_MASS)
#define ARKodeGetNumMassSetups HBVM_SWAP_SHARED(ARKodeGetNumMassSetups, HBVM_SWAP_MASS)
#define ARKodeGetNumMassSolves HBVM_SWAP_SHARED(ARKodeGetNumMassSolves, HBVM_SWAP_MASS)
#define ARKodeSetMassEpsLin    HBVM_SWAP_SHARED(ARKodeSetMassEpsLin, HBVM_SWAP_MASS)
#define ARKodeSetMassFn        HBVM_SWAP_SHARED(ARKodeSetMassFn, HBVM_SWAP_MASS)
#define ARKodeSetMassLSNormFactor \
  HBVM_SWAP_SHARED(ARKodeSetMassLSNormFactor, HBVM_SWAP_MASS)
#define ARKodeSetMassLinearSolver \
  HBVM_SWAP_SHARED(ARKodeSetMassLinearSolver, HBVM_SWAP_MASS)
#define ARKodeSetMassPreconditioner \
  HBVM_SWAP_SHARED(ARKodeSetMassPreconditioner, HBVM_SWAP_MASS)
#define ARKodeSetMassTimes HBVM_SWAP_SHARED(ARKodeSetMassTimes, HBVM_SWAP_MASS)
#define ARKStepGetCurrentMassMatrix \
  HBVM_SWAP_REFUSE(ARKStepGetCurrentMassMatrix, HBVM_SWAP_MASS)
#define ARKStepGetLastMassFlag  HBVM_SWAP_REFUSE(ARKStepGetLastMassFlag, HBVM_SWAP_MASS)
#define ARKStepGetMassWorkSpace HBVM_SWAP_REFUSE(ARKStepGetMassWorkSpace, HBVM_SWAP_MASS)
#define ARKStepGetNumMTSetups   HBVM_SWAP_REFUSE(ARKStepGetNumMTSetups, HBVM_SWAP_MASS)
#define ARKStepGetNumMassConvFails \
  HBVM_SWAP_REFUSE(ARKStepGetNumMassConvFails, HBVM_SWAP_MASS)
#define ARKStepGetNumMassIters HBVM_SWAP_REFUSE(ARKStepGetNumMassIters, HBVM_SWAP_MASS)
#define ARKStepGetNumMassMult  HBVM_SWAP_REFUSE(ARKStepGetNumMassMult, HBVM_SWAP_MASS)
#define ARKStepGetNumMassMultSetups \
  HBVM_SWAP_REFUSE(ARKStepGetNumMassMultSetups, HBVM_SWAP_MASS)
#define ARKStepGetNumMassPrecEvals \
  HBVM_SWAP_REFUSE(ARKStepGetNumMassPrecEvals, HBVM_SWAP_MASS)
#define ARKStepGetNumMassPrecSolves \
  HBVM_SWAP_REFUSE(ARKStepGetNumMassPrecSolves, HBVM_SWAP_MASS)
#define ARKStepGetNumMassSetups HBVM_SWAP_REFUSE(ARKStepGetNumMassSetups, HBVM_SWAP_MASS)
#define ARKStepGetNumMassSolves HBVM_SWAP_REFUSE(ARKStepGetNumMassSolves, HBVM_SWAP_MASS)
#define ARKStepSetMassEpsLin    HBVM_SWAP_REFUSE(ARKStepSetMassEpsLin, HBVM_SWAP_MASS)
#define ARKStepSetMassFn        HBVM_SWAP_REFUSE(ARKStepSetMassFn, HBVM_SWAP_MASS)
#define ARKStepSetMassLSNormFactor \
  HBVM_SWAP_REFUSE(ARKStepSetMassLSNormFactor, HBVM_SWAP_MASS)
#define ARKStepSetMassLinearSolver \
  HBVM_SWAP_REFUSE(ARKStepSetMassLinearSolver, HBVM_SWAP_MASS)
#define ARKStepSetMassPreconditioner \
  HBVM_SWAP_REFUSE(ARKStepSetMassPreconditioner, HBVM_SWAP_MASS)
#define ARKStepSetMassTimes HBVM_SWAP_REFUSE(ARKStepSetMassTimes, HBVM_SWAP_MASS)

#define HBVM_SWAP_RELAX "HBVMStep has no relaxation. It conserves a Hamiltonian without."

#define ARKodeGetNumRelaxBoundFails \
  HBVM_SWAP_SHARED(ARKodeGetNumRelaxBoundFails, HBVM_SWAP_RELAX)
#define ARKodeGetNumRelaxFails HBVM_SWAP_SHARED(ARKodeGetNumRelaxFails, HBVM_SWAP_RELAX)
#define ARKodeGetNumRelaxFnEvals \
  HBVM_SWAP_SHARED(ARKodeGetNumRelaxFnEvals, HBVM_SWAP_RELAX)
#define ARKodeGetNumRelaxJacEvals \
  HBVM_SWAP_SHARED(ARKodeGetNumRelaxJacEvals, HBVM_SWAP_RELAX)
#define ARKodeGetNumRelaxSolveFails \
  HBVM_SWAP_SHARED(ARKodeGetNumRelaxSolveFails, HBVM_SWAP_RELAX)
#define ARKodeGetNumRelaxSolveIters \
  HBVM_SWAP_SHARED(ARKodeGetNumRelaxSolveIters, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxEtaFail HBVM_SWAP_SHARED(ARKodeSetRelaxEtaFail, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxFn      HBVM_SWAP_SHARED(ARKodeSetRelaxFn, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxLowerBound \
  HBVM_SWAP_SHARED(ARKodeSetRelaxLowerBound, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxMaxFails HBVM_SWAP_SHARED(ARKodeSetRelaxMaxFails, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxMaxIters HBVM_SWAP_SHARED(ARKodeSetRelaxMaxIters, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxResTol   HBVM_SWAP_SHARED(ARKodeSetRelaxResTol, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxSolver   HBVM_SWAP_SHARED(ARKodeSetRelaxSolver, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxTol      HBVM_SWAP_SHARED(ARKodeSetRelaxTol, HBVM_SWAP_RELAX)
#define ARKodeSetRelaxUpperBound \
  HBVM_SWAP_SHARED(ARKodeSetRelaxUpperBound, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxBoundFails \
  HBVM_SWAP_REFUSE(ARKStepGetNumRelaxBoundFails, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxFails HBVM_SWAP_REFUSE(ARKStepGetNumRelaxFails, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxFnEvals \
  HBVM_SWAP_REFUSE(ARKStepGetNumRelaxFnEvals, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxJacEvals \
  HBVM_SWAP_REFUSE(ARKStepGetNumRelaxJacEvals, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxSolveFails \
  HBVM_SWAP_REFUSE(ARKStepGetNumRelaxSolveFails, HBVM_SWAP_RELAX)
#define ARKStepGetNumRelaxSolveIters \
  HBVM_SWAP_REFUSE(ARKStepGetNumRelaxSolveIters, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxEtaFail HBVM_SWAP_REFUSE(ARKStepSetRelaxEtaFail, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxFn      HBVM_SWAP_REFUSE(ARKStepSetRelaxFn, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxLowerBound \
  HBVM_SWAP_REFUSE(ARKStepSetRelaxLowerBound, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxMaxFails HBVM_SWAP_REFUSE(ARKStepSetRelaxMaxFails, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxMaxIters HBVM_SWAP_REFUSE(ARKStepSetRelaxMaxIters, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxResTol   HBVM_SWAP_REFUSE(ARKStepSetRelaxResTol, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxSolver   HBVM_SWAP_REFUSE(ARKStepSetRelaxSolver, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxTol      HBVM_SWAP_REFUSE(ARKStepSetRelaxTol, HBVM_SWAP_RELAX)
#define ARKStepSetRelaxUpperBound \
  HBVM_SWAP_REFUSE(ARKStepSetRelaxUpperBound, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxBoundFails \
  HBVM_SWAP_REFUSE(ERKStepGetNumRelaxBoundFails, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxFails HBVM_SWAP_REFUSE(ERKStepGetNumRelaxFails, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxFnEvals \
  HBVM_SWAP_REFUSE(ERKStepGetNumRelaxFnEvals, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxJacEvals \
  HBVM_SWAP_REFUSE(ERKStepGetNumRelaxJacEvals, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxSolveFails \
  HBVM_SWAP_REFUSE(ERKStepGetNumRelaxSolveFails, HBVM_SWAP_RELAX)
#define ERKStepGetNumRelaxSolveIters \
  HBVM_SWAP_REFUSE(ERKStepGetNumRelaxSolveIters, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxEtaFail HBVM_SWAP_REFUSE(ERKStepSetRelaxEtaFail, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxFn      HBVM_SWAP_REFUSE(ERKStepSetRelaxFn, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxLowerBound \
  HBVM_SWAP_REFUSE(ERKStepSetRelaxLowerBound, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxMaxFails HBVM_SWAP_REFUSE(ERKStepSetRelaxMaxFails, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxMaxIters HBVM_SWAP_REFUSE(ERKStepSetRelaxMaxIters, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxResTol   HBVM_SWAP_REFUSE(ERKStepSetRelaxResTol, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxSolver   HBVM_SWAP_REFUSE(ERKStepSetRelaxSolver, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxTol      HBVM_SWAP_REFUSE(ERKStepSetRelaxTol, HBVM_SWAP_RELAX)
#define ERKStepSetRelaxUpperBound \
  HBVM_SWAP_REFUSE(ERKStepSetRelaxUpperBound, HBVM_SWAP_RELAX)

#define HBVM_SWAP_RESIZE "HBVMStep keeps its size. Free it and create another."

#define ARKodeResize  HBVM_SWAP_SHARED(ARKodeResize, HBVM_SWAP_RESIZE)
#define ARKStepResize HBVM_SWAP_REFUSE(ARKStepResize, HBVM_SWAP_RESIZE)
#define ERKStepResize HBVM_SWAP_REFUSE(ERKStepResize, HBVM_SWAP_RESIZE)

#define HBVM_SWAP_TERM "HBVMStep cannot drop fe or fi. Pass NULL for it to ARKStepReInit."

#define ARKStepSetExplicit HBVM_SWAP_REFUSE(ARKStepSetExplicit, HBVM_SWAP_TERM)
#define ARKStepSetImplicit HBVM_SWAP_REFUSE(ARKStepSetImplicit, HBVM_SWAP_TERM)

#define HBVM_SWAP_STAGE "HBVMStep solves all stages at once, so none can be changed."

#define ARKodeComputeState HBVM_SWAP_SHARED(ARKodeComputeState, HBVM_SWAP_STAGE)
#define ARKodeSetNlsRhsFn  HBVM_SWAP_SHARED(ARKodeSetNlsRhsFn, HBVM_SWAP_STAGE)
#define ARKodeSetPostprocessStageFn \
  HBVM_SWAP_SHARED(ARKodeSetPostprocessStageFn, HBVM_SWAP_STAGE)
#define ARKStepComputeState HBVM_SWAP_REFUSE(ARKStepComputeState, HBVM_SWAP_STAGE)
#define ARKStepSetNlsRhsFn  HBVM_SWAP_REFUSE(ARKStepSetNlsRhsFn, HBVM_SWAP_STAGE)
#define ARKStepSetPostprocessStageFn \
  HBVM_SWAP_REFUSE(ARKStepSetPostprocessStageFn, HBVM_SWAP_STAGE)
#define ERKStepSetPostprocessStageFn \
  HBVM_SWAP_REFUSE(ERKStepSetPostprocessStageFn, HBVM_SWAP_STAGE)
#define SPRKStepSetPostprocessStageFn \
  HBVM_SWAP_REFUSE(SPRKStepSetPostprocessStageFn, HBVM_SWAP_STAGE)

#define HBVM_SWAP_TABLE "An HBVM has no SPRK table. See HBVMStepGetCurrentButcherTable."

#define SPRKStepGetCurrentMethod \
  HBVM_SWAP_REFUSE(SPRKStepGetCurrentMethod, HBVM_SWAP_TABLE)

#define HBVM_SWAP_ADJOINT "HBVMStep has no adjoint."

#define ARKodeSetAdjointCheckpointIndex \
  HBVM_SWAP_SHARED(ARKodeSetAdjointCheckpointIndex, HBVM_SWAP_ADJOINT)
#define ARKodeSetAdjointCheckpointScheme \
  HBVM_SWAP_SHARED(ARKodeSetAdjointCheckpointScheme, HBVM_SWAP_ADJOINT)
#define ARKStepCreateAdjointStepper \
  HBVM_SWAP_REFUSE(ARKStepCreateAdjointStepper, HBVM_SWAP_ADJOINT)
#define ERKStepCreateAdjointStepper \
  HBVM_SWAP_REFUSE(ERKStepCreateAdjointStepper, HBVM_SWAP_ADJOINT)

#define HBVM_SWAP_PREC "Use a band solver, or HBVMStepSetPreconditioner."

#define ARKBandPrecInit         HBVM_SWAP_SHARED(ARKBandPrecInit, HBVM_SWAP_PREC)
#define ARKBandPrecGetWorkSpace HBVM_SWAP_SHARED(ARKBandPrecGetWorkSpace, HBVM_SWAP_PREC)
#define ARKBandPrecGetNumRhsEvals \
  HBVM_SWAP_SHARED(ARKBandPrecGetNumRhsEvals, HBVM_SWAP_PREC)
#define ARKBBDPrecInit         HBVM_SWAP_SHARED(ARKBBDPrecInit, HBVM_SWAP_PREC)
#define ARKBBDPrecReInit       HBVM_SWAP_SHARED(ARKBBDPrecReInit, HBVM_SWAP_PREC)
#define ARKBBDPrecGetWorkSpace HBVM_SWAP_SHARED(ARKBBDPrecGetWorkSpace, HBVM_SWAP_PREC)
#define ARKBBDPrecGetNumGfnEvals \
  HBVM_SWAP_SHARED(ARKBBDPrecGetNumGfnEvals, HBVM_SWAP_PREC)

#define HBVM_SWAP_BRAID "HBVMStep does not run under XBraid."

#define ARKBraid_Create HBVM_SWAP_REFUSE(ARKBraid_Create, HBVM_SWAP_BRAID)

#endif
