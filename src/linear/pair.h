/* Two reals as one value, in one register where the compiler offers that: a complex
 * number, or an entry of two real vectors. */

#ifndef HBVM_PAIR_H
#define HBVM_PAIR_H

#include <math.h>
#include <string.h>

#include "base/compat.h"

#if defined(__GNUC__)

typedef sunrealtype Pair __attribute__((vector_size(2 * sizeof(sunrealtype))));

HBVM_INLINE sunrealtype re_of(Pair a) { return a[0]; }
HBVM_INLINE sunrealtype im_of(Pair a) { return a[1]; }
HBVM_INLINE Pair plus(Pair a, Pair b) { return a + b; }
HBVM_INLINE Pair minus(Pair a, Pair b) { return a - b; }
HBVM_INLINE Pair scaled(sunrealtype c, Pair a) { return c * a; }

#else

typedef struct
{
  sunrealtype re, im;
} Pair;

HBVM_INLINE sunrealtype re_of(Pair a) { return a.re; }
HBVM_INLINE sunrealtype im_of(Pair a) { return a.im; }
HBVM_INLINE Pair plus(Pair a, Pair b) { return (Pair){a.re + b.re, a.im + b.im}; }
HBVM_INLINE Pair minus(Pair a, Pair b) { return (Pair){a.re - b.re, a.im - b.im}; }
HBVM_INLINE Pair scaled(sunrealtype c, Pair a) { return (Pair){c * a.re, c * a.im}; }

#endif

HBVM_INLINE Pair pair_at(const sunrealtype* p)
{
  Pair a;
  memcpy(&a, p, sizeof a);
  return a;
}

HBVM_INLINE void put_pair(sunrealtype* p, Pair a)
{
  p[0] = re_of(a);
  p[1] = im_of(a);
}

/* The complex product. */
HBVM_INLINE Pair times(Pair a, Pair b)
{
  return plus(scaled(re_of(a), b), scaled(im_of(a), (Pair){-im_of(b), re_of(b)}));
}

HBVM_INLINE sunrealtype size_of(Pair a) { return fabs(re_of(a)) + fabs(im_of(a)); }

#endif
