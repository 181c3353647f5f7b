/* The N_Vector operations that ARKODE does not demand. Where a vector lacks one, it is
 * made of those that ARKODE does, and all arguments must be vectors of the space. */

#ifndef HBVM_OPERATIONS_H
#define HBVM_OPERATIONS_H

#include "stages/space.h"

/* Learns the length, and the scale of WrmsNorm, for hbvm_space_init. */
void hbvm_space_calibrate(Space* space);

/* N_VL1Norm. With no DotProd either, the length times the r.m.s., which bounds it. */
sunrealtype hbvm_space_norm_1(const Space* space, N_Vector v);

/* That norm per entry. */
sunrealtype hbvm_space_mean(const Space* space, N_Vector v);

/* N_VProd and N_VAddConst. */
void hbvm_space_multiply(const Space* space, N_Vector a, N_Vector b, N_Vector out);
void hbvm_space_add_constant(const Space* space, N_Vector v, sunrealtype c, N_Vector out);

/* Whether all entries are above zero, or else at least zero, where they are finite. */
bool hbvm_space_is_positive(const Space* space, N_Vector v, bool strictly);

/* Whether all entries are finite, even if their sum is not. work may be v. */
bool hbvm_space_is_finite(const Space* space, N_Vector v, N_Vector work);

#endif
