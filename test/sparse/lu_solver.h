/* A user's own SUNLinearSolver: it copies any matrix to a dense one and solves with that.
 */

#ifndef HBVM_TEST_LU_SOLVER_H
#define HBVM_TEST_LU_SOLVER_H

#include "matrices.h"

typedef struct
{
  SUNLinearSolver_Type type;
  Run* run;
  SUNMatrix sigma; /* the matrix of the last set-up */
  SUNMatrix factors;
  SUNLinearSolver dense;
  long initializations, setups, solves;
} LuSolver;

/* Attaches one of that type to the run, with A. A matrix-embedded one forms Sigma itself.
 * It checks that each sparse matrix it is given is sorted and has its diagonal. */
LuSolver* lu_attach(Run* run, SUNLinearSolver_Type type, SUNMatrix A);

#endif
