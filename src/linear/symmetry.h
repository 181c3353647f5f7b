/* What a symmetric sparse matrix saves: its factors need no search for pivots, and each
 * is the transpose of the other. */

#ifndef HBVM_SYMMETRY_H
#define HBVM_SYMMETRY_H

#include "linear/joint_lu.h"

/* Whether a sorted pattern with its diagonal is symmetric, and the values too unless they
 * are NULL. work has room for n indices. */
bool hbvm_is_symmetric(const Sparse* pattern, const sunrealtype* values,
                       sunindextype* work);

/* Allocates factors with diagonal pivots in the given order, for so many complex
 * matrices, and finds their patterns. False, leaving them empty, when memory has run out.
 */
bool hbvm_joint_analyse_symmetric(JointLU* lu, const Sparse* pattern,
                                  const sunindextype* order, int matrices);

#endif
