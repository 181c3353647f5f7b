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

/* Whether A's GetID is that of SUNDIALS' dense, band or sparse matrix. It is the only
 * operation of A that their direct solvers call. */
bool hbvm_matrix_id_is_native(SUNMatrix A);

/* Whether its set-up and solve are those of the dense solver, or of the band solver. */
bool hbvm_solver_is_native_lu(SUNLinearSolver solver);

/* That solve, in place and without an operation of a vector. */
void hbvm_native_lu_solve(SUNLinearSolver solver, SUNMatrix A, sunrealtype* b);

/* False if it takes no preconditioner, or was made with SUN_PREC_NONE. */
bool hbvm_solver_may_precondition(SUNLinearSolver solver);

#endif
