/* Forms diagonal M + factor G from the Jacobian, where G is the Jacobian itself, or J
 * times it when it is a Hessian. */

#ifndef HBVM_ASSEMBLE_H
#define HBVM_ASSEMBLE_H

#include "linear/jacobian.h"

typedef struct
{
  const Jacobian* jacobian;
  const Stages* mass; /* empty for M = I */
  sunrealtype diagonal;
  sunrealtype factor;
} Assembly;

/* The diagonal of M; NULL for M = I. */
static inline const sunrealtype* hbvm_masses_of(const Stages* mass)
{
  return mass->count > 0 ? N_VGetArrayPointer(mass->vector[0]) : NULL;
}

/* Into band storage of the Jacobian's bandwidths. */
void hbvm_assemble_band(const Assembly* assembly, const Band* out);

/* Into every step-th value, in the order of the Jacobian's Pattern. */
void hbvm_assemble_values(const Assembly* assembly, sunrealtype* out, size_t step);

/* Into a matrix of the Jacobian's kind. A sparse one grows if it has to. */
Fault hbvm_assemble_matrix(const Assembly* assembly, SUNMatrix A);

#endif
