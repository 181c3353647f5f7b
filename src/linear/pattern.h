/* The sorted pattern of a sparse M - gamma G, and where each entry of G and M goes in it.
 * Building it takes O(nnz); it is rebuilt only when one of their patterns changes. */

#ifndef HBVM_PATTERN_H
#define HBVM_PATTERN_H

#include "base/fault.h"
#include "base/storage.h"

typedef struct
{
  Sparse sigma;        /* without values; room is the number of entries */
  Sparse seen;         /* the Jacobian's pattern, likewise */
  Sparse seen_mass;    /* that of a mass matrix */
  sunindextype* place; /* of each entry of the Jacobian, of the diagonal, and of M */
  long int version;    /* changes whenever a solver has to analyse anew */
} Pattern;

/* Follows the patterns of a Jacobian and of a checked mass matrix, one of which may be
 * NULL. by_rows is Sigma's orientation. With half = m > 0, the rows are those of J times
 * a 2m x 2m Hessian; with 0 they stay. A bad index is named in detail. */
Fault hbvm_pattern_follow(Pattern* pattern, const Sparse* jacobian, const Sparse* mass,
                          bool by_rows, sunindextype half, char* detail);

/* Whether the pattern followed is Sigma's already: sorted, whole and without repeats. */
bool hbvm_pattern_is_tidy(const Pattern* pattern);

/* Frees the arrays. The version goes on counting. */
void hbvm_pattern_free(Pattern* pattern);

/* The row of J S in which row i of S lands. Rows below half change sign on the way. */
static inline sunindextype hbvm_turned_row(sunindextype i, sunindextype half)
{
  return i < half ? i + half : i - half;
}

#endif
