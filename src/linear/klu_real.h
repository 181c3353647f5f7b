/* What SUNDIALS' KLU solver can do beyond the SUNLinearSolver interface. */

#ifndef HBVM_KLU_REAL_H
#define HBVM_KLU_REAL_H

#include "base/fault.h"
#include "stages/stages.h"

#ifdef HBVM_HAVE_KLU

/* True for SUNDIALS' KLU solver with its own set-up and solve. */
bool hbvm_klu_is(SUNLinearSolver solver);

/* SUNLinSolSetup, with new pivots, on the same analysis, if the old ones have gone
 * stale. *rgrowth belongs to the pivots. */
Fault hbvm_klu_setup(SUNLinearSolver solver, SUNMatrix A, sunrealtype* rgrowth);

/* Solves for every vector of a host block, in place, in one call. */
Fault hbvm_klu_solve(SUNLinearSolver solver, SUNMatrix A, const Stages* block);

#endif

#endif
