/* Two reals as one value, in one register where the compiler offers that: a complex
 * number, or an entry of two real vectors. */

#ifndef HBVM_PAIR_H
#define HBVM_PAIR_H

#include <math.h>

#include "base/compat.h"

#if defined(__GNUC__)

typedef sunrealtype Pair __attribute__((vector_size(2 * sizeof(sunrealtype))));
typedef Pair StoredPair __attribute__((aligned(sizeof(sunrealtype)), may_alias));

HBVM_INLINE Pair pair_at(const sunrealtype* p) { return *(const StoredPair*)p; }
HBVM_INLINE void put_pair(sunrealtype* p, Pair a) { *(StoredPair*)p = a; }
HBVM_INLINE sunrealtype re_of(Pair a) { return a[0]; }
HBVM_INLINE sunrealtype im_of(Pair a) { return a[1]; }
HBVM_INLINE Pair plus(Pair a, Pair b) { return a + b; }
HBVM_INLINE Pair minus(Pair a, Pair b) { return a - b; }
HBVM_INLINE Pair scaled(sunrealtype c, Pair a) { return c * a; }
HBVM_INLINE Pair by_parts(Pair a, Pair b) { return a * b; }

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
HBVM_INLINE Pair by_parts(Pair a, Pair b) { return (Pair){a.re * b.re, a.im * b.im}; }
HBVM_INLINE Pair pair_at(const sunrealtype* p) { return (Pair){p[0], p[1]}; }

HBVM_INLINE void put_pair(sunrealtype* p, Pair a)
{
  p[0] = a.re;
  p[1] = a.im;
}

#endif

/* The complex product. It is cheapest where b stays the same for many a. */
HBVM_INLINE Pair times(Pair a, Pair b)
{
  const Pair turn = by_parts((Pair){im_of(b), im_of(b)}, (Pair){-1.0, 1.0});
  return plus(scaled(re_of(b), a), by_parts(turn, (Pair){im_of(a), re_of(a)}));
}

HBVM_INLINE sunrealtype size_of(Pair a) { return fabs(re_of(a)) + fabs(im_of(a)); }

#endif
