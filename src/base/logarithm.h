/* Logarithms and powers to base 2, to about four digits: enough to choose a step by. They
 * take a third of the time of the C library's, and are the same with any. */

#ifndef HBVM_LOGARITHM_H
#define HBVM_LOGARITHM_H

#include <string.h>

#include "base/compat.h"

/* Unlike fmax and fmin, these compile to one instruction. */
static inline sunrealtype hbvm_larger(sunrealtype a, sunrealtype b)
{
  return a > b ? a : b;
}
static inline sunrealtype hbvm_smaller(sunrealtype a, sunrealtype b)
{
  return a < b ? a : b;
}

/* For x >= 0. It is continuous, exact at powers of 2, and finite at 0 and infinity. */
static inline sunrealtype hbvm_log2(sunrealtype x)
{
  uint64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  const sunrealtype exponent = (int)(bits >> 52U) - 1023;
  bits = (bits & UINT64_C(0xFFFFFFFFFFFFF)) | UINT64_C(0x3FF0000000000000);
  memcpy(&x, &bits, sizeof x);
  const sunrealtype f = x - 1.0;
  return (exponent + f) +
         (f * (1.0 - f)) * ((0.43807325 - 0.23669342 * f) + 0.08030730 * (f * f));
}

/* The power is kept within 2^-1000 and 2^1000. */
static inline sunrealtype hbvm_exp2(sunrealtype x)
{
  const sunrealtype shifted = hbvm_smaller(hbvm_larger(x, -1000.0), 1000.0) + 1023.0;
  const int64_t whole = (int64_t)shifted;
  const sunrealtype f = shifted - (sunrealtype)whole;
  const uint64_t bits = (uint64_t)whole << 52U;
  memcpy(&x, &bits, sizeof x);
  return x * ((1.0 + f) - (f * (1.0 - f)) * (0.30410988 + 0.07924493 * f));
}

#endif
