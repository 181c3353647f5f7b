/* The Jacobian as a matrix: as the user writes it, so the Hessian in Hamiltonian form.
 * With a linsys callback the matrix is the user's own Sigma. */

#ifndef HBVM_JACOBIAN_H
#define HBVM_JACOBIAN_H

#include "linear/colouring.h"
#include "linear/pattern.h"
#include "linear/point.h"

typedef struct
{
  ARKLsJacFn jac;
  ARKLsLinSysFn linsys;
  Colouring colouring;
  SUNMatrix matrix;
  Pattern pattern;
  bool by_rows;      /* the orientation of a sparse Sigma */
  sunindextype half; /* m when the matrix is a Hessian, else 0 */
  long int evaluations;
  char detail[HBVM_DETAIL_SIZE]; /* what FAULT_JAC_PATTERN found */
} Jacobian;

/* Why no Jacobian can be had for the matrix A, with the cure; NULL if one can. */
const char* hbvm_jacobian_defect(const Jacobian* jacobian, SUNMatrix A);

/* Makes the matrix that goes with A; Newton factors by columns whatever A is. False when
 * memory has run out. */
bool hbvm_jacobian_alloc(Jacobian* jacobian, const Problem* problem, SUNMatrix A,
                         bool newton);

/* Frees the matrix and its pattern, and keeps the callbacks and the colouring. */
void hbvm_jacobian_release(Jacobian* jacobian);

/* The reals and the indices that the matrix and its pattern hold. */
void hbvm_jacobian_space(const Jacobian* jacobian, long int* reals, long int* indices);

/* Evaluates and checks the matrix at the point, where state stands before a step h. */
Fault hbvm_jacobian_evaluate(Jacobian* jacobian, Point* point, const Stages* state,
                             sunrealtype h);

/* The same through linsys. fresh tells it that the point is new. */
Fault hbvm_jacobian_call_linsys(Jacobian* jacobian, const Point* point, sunrealtype gamma,
                                bool fresh);

#endif
