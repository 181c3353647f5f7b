/* Sigma for an iterative solver, or for any of the user's own: its products,
 * its preconditioner and its scaling. */

#ifndef HBVM_KRYLOV_H
#define HBVM_KRYLOV_H

#include "linear/point.h"
#include "linear/relative.h"

typedef struct
{
  ARKLsJacTimesSetupFn jtsetup;
  ARKLsJacTimesVecFn jtimes;
  ARKRhsFn jtimes_rhs;
  ARKLsPrecSetupFn psetup;
  ARKLsPrecSolveFn psolve;
  sunrealtype eplifac;
  Point* point;
  sunrealtype gamma;
  sunrealtype reduction; /* of the residual in a solve, over eplifac */
  Stages scale;          /* 1 over the size of each entry of y */
  Habits habits;
  sunrealtype left; /* as in System, over the solves since it was last zeroed */
  bool multiplies;  /* it takes products */
  bool scaled;      /* the solver works in that scale */
  bool fresh;       /* the preconditioner is to evaluate its Jacobian data anew */
  bool per_mass;    /* the solve in progress has its rows divided by the masses */
  Fault pending;    /* from a callback, during a solver's operation */
  KrylovCounts counts;
} Krylov;

/* Gives the solver its product and preconditioner routines, and its scaling. */
Fault hbvm_krylov_connect(Krylov* krylov, Point* point, SUNLinearSolver solver);

/* Frees what connecting made. The callbacks stay. */
void hbvm_krylov_release(Krylov* krylov);

/* Follows the point to where state stands before a step h. */
Fault hbvm_krylov_linearise(Krylov* krylov, const Stages* state, sunrealtype h);

/* Solves for each vector in place. All ranks agree on the fault. */
Fault hbvm_krylov_solve(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A,
                        const Stages* block);

#endif
