/* The Jacobian of the constructor's callback by forward differences. */

#ifndef HBVM_QUOTIENTS_H
#define HBVM_QUOTIENTS_H

#include "linear/colouring.h"
#include "linear/point.h"

/* Fills J at the point, whose tmp[2] holds the sizes of y's entries. J is dense or band,
 * or a CSC matrix with room for the colouring's pattern. */
Fault hbvm_quotients_fill(Point* point, const Colouring* colouring, SUNMatrix J);

#endif
