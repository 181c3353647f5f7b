/* The Jacobian of the constructor's callback by forward differences. */

#ifndef HBVM_QUOTIENTS_H
#define HBVM_QUOTIENTS_H

#include "linear/colouring.h"
#include "linear/point.h"

/* Fills J at the point, where state stands before a step h. J is dense or band, or a CSC
 * matrix with room for the colouring's pattern. */
Fault hbvm_quotients_fill(Point* point, const Stages* state, sunrealtype h,
                          const Colouring* colouring, SUNMatrix J);

#endif
