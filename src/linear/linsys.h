/* Sigma as the user's linsys function writes it, into the attached matrix A.
 *
 * ARKODE hands A over untouched, so a function may leave alone a pattern or entries that
 * were set once. HBVMStep also serves functions that count on zeros, and add to them or
 * skip them. The first set-up tells the two apart, by calling the function twice. */

#ifndef HBVM_LINSYS_H
#define HBVM_LINSYS_H

#include "linear/jacobian.h"

typedef enum
{
  HANDOVER_UNKNOWN,
  HANDOVER_UNTOUCHED,
  HANDOVER_ZEROED
} Handover;

/* What has been learnt of one function with one matrix. */
typedef struct
{
  ARKLsLinSysFn function;
  SUNMatrix matrix;
  Handover handover;
} LinSys;

/* The arguments of one set-up. */
typedef struct
{
  Jacobian* jacobian; /* its matrix is scratch like A, or NULL if A is not open */
  const Point* point;
  sunrealtype gamma;
  bool fresh;     /* the point is new */
  long int calls; /* of the function; set on return */
} LinSysCall;

/* Starts on a function, a solver and its matrix. What is known of them is kept. */
void hbvm_linsys_prepare(LinSys* linsys, ARKLsLinSysFn function, SUNLinearSolver solver,
                         SUNMatrix A);

/* Has the function fill A, and checks it. *sigma becomes the matrix for the solver: A, or
 * a sorted copy of it if its pattern needs one. All ranks agree on the fault. */
Fault hbvm_linsys_fill(LinSys* linsys, LinSysCall* call, SUNMatrix* sigma);

/* To be called after the solver's set-up. Factors left in A are of no use to the
 * function, which gets zeros from then on. */
void hbvm_linsys_after_setup(LinSys* linsys, const Jacobian* jacobian);

#endif
