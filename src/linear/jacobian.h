/* The Jacobian as a matrix: as the user writes it, so the Hessian in Hamiltonian form.
 * With a linsys callback the matrix is scratch, and the pattern is that of Sigma. */

#ifndef HBVM_JACOBIAN_H
#define HBVM_JACOBIAN_H

#include "linear/colouring.h"
#include "linear/pattern.h"
#include "linear/point.h"

typedef struct
{
  ARKLsJacFn jac;
  ARKLsLinSysFn linsys;
  bool linsys_is_plain; /* it is an HBVMPlainLinSysFn, and must be called as one */
  Colouring colouring;
  SUNMatrix matrix;
  SUNMatrix attached; /* the solver's matrix A */
  SUNLinearSolver_Type solver_type;
  bool keeps_pattern; /* jac writes only the values of a sparse matrix */
  Pattern pattern;
  const Sparse* mass;  /* the entries of a mass matrix, if Sigma is assembled from them */
  bool by_rows;        /* the orientation of a sparse Sigma */
  sunindextype half;   /* m when the matrix is a Hessian, else 0 */
  sunrealtype largest; /* entry of the open matrix that was checked last */
  long int evaluations;
  char detail[HBVM_DETAIL_SIZE]; /* what FAULT_JAC_PATTERN found */
} Jacobian;

static inline bool hbvm_jacobian_has_callback(const Jacobian* jacobian)
{
  return jacobian->jac != NULL || jacobian->linsys != NULL;
}

/* Why no Jacobian can be had for the matrix A, with the cure; NULL if one can. */
const char* hbvm_jacobian_defect(const Jacobian* jacobian, SUNMatrix A);

/* Makes the matrix that goes with A; Newton factors by columns whatever A is. False when
 * memory has run out. */
bool hbvm_jacobian_alloc(Jacobian* jacobian, const Problem* problem, SUNMatrix A,
                         SUNLinearSolver_Type solver_type, bool newton);

/* Frees the matrix and its pattern, and keeps the callbacks and the colouring. */
void hbvm_jacobian_release(Jacobian* jacobian);

/* The reals and the indices that the matrix and its pattern hold. */
void hbvm_jacobian_space(const Jacobian* jacobian, long int* reals, long int* indices);

/* Evaluates and checks the matrix at the point, where state stands before a step h. */
Fault hbvm_jacobian_evaluate(Jacobian* jacobian, Point* point, const Stages* state,
                             sunrealtype h);

/* Checks the entries of J, which a callback has written, and follows its pattern. */
Fault hbvm_jacobian_check(Jacobian* jacobian, SUNMatrix J);

#endif
