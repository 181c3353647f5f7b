/* The jobs of arithmetic.h by N_Vector operations, for vectors that have no host array,
 * or operations of their own. */

#ifndef HBVM_FALLBACK_H
#define HBVM_FALLBACK_H

#include "stages/arithmetic.h"

void hbvm_fallback_mix(const Mix* job);
void hbvm_fallback_expand(const Expand* job);
void hbvm_fallback_advance(const Advance* job, sunrealtype* sums);
void hbvm_fallback_correct(const Correct* job, sunrealtype* sums);
void hbvm_fallback_norms(const Norms* job, sunrealtype* sums);
void hbvm_fallback_sizes(const Sizes* job, sunrealtype* sums);
void hbvm_fallback_dots(const Dots* job, sunrealtype* sums);

#endif
