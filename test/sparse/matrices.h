/* Jacobians as dense matrices, and as the sparse ones that users write. */

#ifndef HBVM_TEST_MATRICES_H
#define HBVM_TEST_MATRICES_H

#include "run.h"
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

/* Zero matrices that last until the test ends. type is CSC_MAT or CSR_MAT. */
SUNMatrix dense_matrix(sunindextype n);
SUNMatrix sparse_matrix(sunindextype n, sunindextype room, int type);

/* Copies a dense, band or sparse matrix. Repeated entries add up. */
void to_dense(SUNMatrix A, SUNMatrix dense);
/* The largest difference between two matrices of any kind, of size n. */
sunrealtype matrix_distance(sunindextype n, SUNMatrix A, SUNMatrix B);

/* The Jacobian that the run's constructor names, at x, in a new matrix of that storage.
 */
SUNMatrix jacobian_at(Run* run, N_Vector x, ProblemStorage storage);
/* Sigma = M - gamma G at x, in a dense matrix. */
void fill_sigma(Run* run, N_Vector x, sunrealtype gamma, SUNMatrix sigma);

/* How to_sparse writes; any sum of these. */
enum
{
  WITH_DIAGONAL = 1, /* zeros there are stored */
  UNSORTED = 2,
  REPEATED = 4,      /* each entry comes as two halves */
  EMPTY_COLUMN = 8,  /* row and column 3 are left out */
  WITH_CORNERS = 16, /* zeros at (0, n-1) and (n-1, 0) are stored */
  REALLOCATED = 32   /* the matrix is given exactly the room it needs */
};

/* Writes the nonzeros of dense to a CSC or CSR matrix. Returns -1 if it has no room. */
int to_sparse(SUNMatrix dense, int style, SUNMatrix sparse);

#endif
