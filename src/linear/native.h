/* Recognises SUNDIALS' own solvers, whose behaviour is known. Of any other, or of one
 * whose Solve was replaced, the library assumes only what ARKODE does. */

#ifndef HBVM_NATIVE_H
#define HBVM_NATIVE_H

#include "base/compat.h"

/* SUNLINEARSOLVER_CUSTOM for a solver that does not say. */
SUNLinearSolver_ID hbvm_solver_id(SUNLinearSolver solver);

/* Whether it is the dense, band or KLU solver, or one of the five Krylov solvers. */
bool hbvm_solver_is_native(SUNLinearSolver solver);

/* Whether it has the ID of a solver that leaves its factors in the matrix. */
bool hbvm_solver_factors_in_place(SUNLinearSolver solver);

/* False if it takes no preconditioner, or was made with SUN_PREC_NONE. */
bool hbvm_solver_may_precondition(SUNLinearSolver solver);

#endif
