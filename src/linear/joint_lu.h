/* The sparse factors of one real matrix, or of several complex ones that share a pattern
 * and pivots. A sparse elimination or solve is one long chain of dependent operations;
 * doing several side by side fills its waits, and reads the indices once. */

#ifndef HBVM_JOINT_LU_H
#define HBVM_JOINT_LU_H

#include "base/storage.h"
#include "linear/sides.h"

/* The pattern of a triangular factor by columns. */
typedef struct
{
  sunindextype* starts;
  sunindextype* rows;
  size_t offset; /* of its entries among those of a matrix */
} Triangle;

/* The rows row_order and the columns column_order of a matrix are L U D, where L and U
 * have unit diagonals. Each matrix holds L, then the inverse of D, then U. */
typedef struct
{
  sunindextype n;
  bool is_complex;
  bool is_symmetric; /* so are the matrices; and the columns of L and U are sorted */
  size_t entries;    /* of L and U, with their diagonals */
  size_t spacing;    /* of the matrices, in reals */
  Triangle lower;
  Triangle upper;
  sunindextype* row_order;
  sunindextype* column_order;
  sunindextype* row_place; /* the inverse of row_order, for complex matrices */
  sunrealtype* scale;      /* of the rows, in their new order */
  sunrealtype* values;
  sunrealtype* work; /* zero between calls */
} JointLU;

/* The matrices M + factor[i] G, for i < count. */
typedef struct
{
  Sparse G;             /* by columns */
  const sunrealtype* M; /* on the same pattern */
  const sunrealtype (*factor)[2];
  int count;
} Pencil;

/* For factors with so many entries, diagonals included: of up to so many complex
 * matrices, or with 0 of a real one. False, leaving it empty, when memory has run out. */
bool hbvm_joint_alloc(JointLU* lu, sunindextype n, sunindextype in_lower,
                      sunindextype in_upper, int complex_matrices);
void hbvm_joint_free(JointLU* lu);

/* Takes over what KLU has exported into the arrays: the orders, and triangles with their
 * diagonals. Of a real matrix it also takes the entries, and the scales of the rows. */
void hbvm_joint_adopt(const JointLU* lu);

/* Factors complex matrices with the adopted pivots. Each gets its reciprocal pivot
 * growth, which is 0 if a pivot vanishes. */
void hbvm_joint_factor(const JointLU* lu, const Pencil* pencil, sunrealtype* rgrowth);

/* Solves in place. With a real matrix, re and im of a side are any two vectors. */
void hbvm_joint_solve(const JointLU* lu, const Side* sides, int count);

#endif
