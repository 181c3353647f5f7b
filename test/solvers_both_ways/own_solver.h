/* A user's own solver of any type, with the habits that such solvers have. */

#ifndef HBVM_TEST_OWN_SOLVER_H
#define HBVM_TEST_OWN_SOLVER_H

#include "ways.h"

/* Any sum of these. */
enum
{
  TESTS_LATE = 1,    /* iterates once before it looks at the residual */
  SILENT_EXIT = 2,   /* leaves ResNorm as it was when b is below the tolerance */
  WEAK_NORM = 4,     /* its norm is a thousandth of the 2-norm */
  HAS_FLOOR = 8,     /* takes a residual below 1e-9 for zero, whatever the tolerance */
  SPOILS_B = 16,     /* uses b as scratch */
  SPOILS_A = 32,     /* its set-up leaves the factors in a dense A */
  DOES_NOTHING = 64, /* returns success at once */
  MULTIPLIES = 128   /* takes products and a preconditioner, whatever its type */
};

/* A direct one eliminates. The others minimise the residual along one direction after
 * another: the preconditioner's if there is one, else that of perturbed factors. */
typedef struct
{
  SUNLinearSolver_Type type;
  int habits;
  Run* run;
  SUNMatrix sigma, factors; /* dense; a matrix that is not open is read from sigma */
  SUNLinearSolver dense;
  N_Vector r, z, w;
  void *product_data, *preconditioner_data;
  SUNATimesFn atimes;
  SUNPSetupFn psetup;
  SUNPSolveFn psolve;
  SUNMatrix seen; /* by the last set-up */
  sunrealtype norm;
  int last_iterations;
  long initializations, setups, iterations;
} OwnSolver;

OwnSolver* own_attach(Run* run, SUNLinearSolver_Type type, int habits, SUNMatrix A);

/* A preconditioner that factors Sigma. It is the run's data. */
typedef struct
{
  SUNMatrix factors;
  SUNLinearSolver dense;
  bool reads_matrix; /* takes Sigma from the run's A, and checks it */
  long setups, fresh_setups, solves;
} Preconditioner;

Preconditioner* preconditioner_attach(Run* run, bool reads_matrix);

#endif
