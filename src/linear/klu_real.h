/* What SUNDIALS' KLU solver can do beyond the SUNLinearSolver interface. */

#ifndef HBVM_KLU_REAL_H
#define HBVM_KLU_REAL_H

#include "base/fault.h"
#include "linear/joint_lu.h"

typedef struct
{
  sunrealtype rgrowth; /* when the pivots were new */
  bool may_flush;      /* subnormal numbers, in factoring and solving */
  JointLU joint; /* a copy of the factors, if they are one block by columns; else empty */
} RealKLU;

#ifdef HBVM_HAVE_KLU

/* True for SUNDIALS' KLU solver with its own set-up and solve. */
bool hbvm_klu_is(SUNLinearSolver solver);

/* SUNLinSolSetup, with new pivots, on the same analysis, if the old ones have gone
 * stale. */
Fault hbvm_klu_setup(RealKLU* own, SUNLinearSolver solver, SUNMatrix A);

/* Solves for every vector of a host block, in place, side by side. */
Fault hbvm_klu_solve(const RealKLU* own, SUNLinearSolver solver, SUNMatrix A,
                     const Stages* block);

#endif

#endif
