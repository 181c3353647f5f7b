/* Forms a M + b G, where G is the Jacobian itself, or J times it when it is a Hessian. */

#ifndef HBVM_ASSEMBLE_H
#define HBVM_ASSEMBLE_H

#include "linear/jacobian.h"

/* What is summed. With neither masses nor entries, M = I. */
typedef struct
{
  SUNMatrix jacobian;        /* NULL for M alone */
  sunindextype half;         /* m when that is a Hessian, else 0 */
  const sunrealtype* masses; /* of a diagonal M */
  const Sparse* entries;     /* of any other */
  const Pattern* pattern;    /* of a sparse sum */
} Assembly;

/* For Sigma. A mass matrix has been listed. */
Assembly hbvm_assembly_of(const Jacobian* jacobian, const Problem* problem);

/* Whether the entries of M lie within the band; if not, detail names one that does not.
 */
bool hbvm_entries_fit_band(const Sparse* entries, const Band* band, char* detail);

/* Into band storage that both fit. */
void hbvm_assemble_band(const Assembly* assembly, sunrealtype a, sunrealtype b,
                        const Band* out);

/* Into every step-th value, in the order of the pattern. */
void hbvm_assemble_values(const Assembly* assembly, sunrealtype a, sunrealtype b,
                          sunrealtype* out, size_t step);

/* Into a dense, band or sparse matrix, of the Jacobian's kind. A sparse one grows if it
 * has to. */
Fault hbvm_assemble_matrix(const Assembly* assembly, sunrealtype a, sunrealtype b,
                           SUNMatrix A);

#endif
