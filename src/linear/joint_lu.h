/* The sparse factors of several complex matrices that share a pattern and pivots, stored
 * entry by entry. A sparse triangular solve is one long chain of dependent operations;
 * solving the matrices side by side fills its waits, and reads the indices once. */

#ifndef HBVM_JOINT_LU_H
#define HBVM_JOINT_LU_H

#include "linear/storage.h"
#include "stages/stages.h"

/* A triangular factor by columns, as KLU exports it: the diagonal is the first entry of
 * each column of L, and the last of each column of U. */
typedef struct
{
  sunindextype* starts;
  sunindextype* rows;
  sunrealtype* re;
  sunrealtype* im;
  sunrealtype* joint; /* off the diagonal: each entry for each matrix, complex */
} Triangle;

/* Row row_order[i] over scale[i], and column column_order[j], of a matrix are L U. */
typedef struct
{
  sunindextype n;
  int count; /* of matrices */
  Triangle lower;
  Triangle upper;
  sunindextype* row_order;
  sunindextype* column_order;
  sunrealtype* scale;
  sunrealtype* inverse_pivots; /* each for each matrix, complex */
} JointLU;

/* For factors with so many entries, diagonals included. False, leaving it empty, when
 * memory has run out. */
bool hbvm_joint_alloc(JointLU* lu, sunindextype n, sunindextype in_lower,
                      sunindextype in_upper, int count);
void hbvm_joint_free(JointLU* lu);

/* Takes the factors now in re, im and scale as those of one of the matrices. */
void hbvm_joint_store(const JointLU* lu, int matrix);

/* Solves with the matrices from first on, in place, as ComplexLU's solve does. work has
 * room for a complex vector for each. */
void hbvm_joint_solve(const JointLU* lu, int first, const Stages* block,
                      sunrealtype* work);

#endif
