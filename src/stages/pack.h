/* HBVM_PACK reals as one value: an AVX2 register where HBVM_PACK_AVX2 is defined, else
 * plain C that the compiler may vectorise. */

#ifndef HBVM_PACK_H
#define HBVM_PACK_H

#include <math.h>

#include "stages/kernels.h"

#ifdef HBVM_PACK_AVX2

#include <immintrin.h>

typedef __m256d Pack;

HBVM_INLINE Pack load(const sunrealtype* p) { return _mm256_load_pd(p); }
HBVM_INLINE void store(sunrealtype* p, Pack a) { _mm256_store_pd(p, a); }
HBVM_INLINE Pack splat(sunrealtype x) { return _mm256_set1_pd(x); }
HBVM_INLINE Pack add(Pack a, Pack b) { return _mm256_add_pd(a, b); }
HBVM_INLINE Pack subtract(Pack a, Pack b) { return _mm256_sub_pd(a, b); }
HBVM_INLINE Pack multiply(Pack a, Pack b) { return _mm256_mul_pd(a, b); }
HBVM_INLINE Pack divide(Pack a, Pack b) { return _mm256_div_pd(a, b); }
HBVM_INLINE Pack multiply_add(Pack a, Pack b, Pack c) { return _mm256_fmadd_pd(a, b, c); }
HBVM_INLINE Pack modulus(Pack a) { return _mm256_andnot_pd(splat(-0.0), a); }

/* a where b is not zero, else zero. */
HBVM_INLINE Pack where(Pack a, Pack b)
{
  return _mm256_and_pd(a, _mm256_cmp_pd(b, splat(0.0), _CMP_NEQ_UQ));
}

HBVM_INLINE Pack load_unaligned(const sunrealtype* p) { return _mm256_loadu_pd(p); }

/* out[i] = (a_i, b_i, 0, 0) */
HBVM_INLINE void transpose(Pack a, Pack b, Pack* out)
{
  const Pack even = _mm256_unpacklo_pd(a, b);
  const Pack odd = _mm256_unpackhi_pd(a, b);
  out[0] = _mm256_zextpd128_pd256(_mm256_castpd256_pd128(even));
  out[1] = _mm256_zextpd128_pd256(_mm256_castpd256_pd128(odd));
  out[2] = _mm256_zextpd128_pd256(_mm256_extractf128_pd(even, 1));
  out[3] = _mm256_zextpd128_pd256(_mm256_extractf128_pd(odd, 1));
}

HBVM_INLINE sunrealtype total(Pack a)
{
  const __m128d pair = _mm_add_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));
  return _mm_cvtsd_f64(_mm_add_sd(pair, _mm_unpackhi_pd(pair, pair)));
}

/* The totals of four packs, each rounded as by total. */
HBVM_INLINE Pack totals(Pack a, Pack b, Pack c, Pack d)
{
  return _mm256_hadd_pd(
      add(_mm256_permute2f128_pd(a, c, 0x21), _mm256_blend_pd(a, c, 0xC)),
      add(_mm256_permute2f128_pd(b, d, 0x21), _mm256_blend_pd(b, d, 0xC)));
}

/* Stores the first three entries, at any alignment. */
HBVM_INLINE void store_three(sunrealtype* p, Pack a)
{
  _mm_storeu_pd(p, _mm256_castpd256_pd128(a));
  _mm_store_sd(p + 2, _mm256_extractf128_pd(a, 1));
}

HBVM_INLINE void store_unaligned(sunrealtype* p, Pack a) { _mm256_storeu_pd(p, a); }

#else

typedef struct
{
  sunrealtype w, x, y, z;
} Pack;

HBVM_INLINE Pack load(const sunrealtype* p) { return (Pack){p[0], p[1], p[2], p[3]}; }

HBVM_INLINE void store(sunrealtype* p, Pack a)
{
  p[0] = a.w;
  p[1] = a.x;
  p[2] = a.y;
  p[3] = a.z;
}

HBVM_INLINE Pack splat(sunrealtype x) { return (Pack){x, x, x, x}; }
HBVM_INLINE Pack add(Pack a, Pack b)
{
  return (Pack){a.w + b.w, a.x + b.x, a.y + b.y, a.z + b.z};
}
HBVM_INLINE Pack subtract(Pack a, Pack b)
{
  return (Pack){a.w - b.w, a.x - b.x, a.y - b.y, a.z - b.z};
}
HBVM_INLINE Pack multiply(Pack a, Pack b)
{
  return (Pack){a.w * b.w, a.x * b.x, a.y * b.y, a.z * b.z};
}
HBVM_INLINE Pack divide(Pack a, Pack b)
{
  return (Pack){a.w / b.w, a.x / b.x, a.y / b.y, a.z / b.z};
}
HBVM_INLINE Pack multiply_add(Pack a, Pack b, Pack c) { return add(multiply(a, b), c); }
HBVM_INLINE Pack modulus(Pack a)
{
  return (Pack){fabs(a.w), fabs(a.x), fabs(a.y), fabs(a.z)};
}
HBVM_INLINE Pack where(Pack a, Pack b)
{
  return (Pack){b.w != 0.0 ? a.w : 0.0, b.x != 0.0 ? a.x : 0.0, b.y != 0.0 ? a.y : 0.0,
                b.z != 0.0 ? a.z : 0.0};
}

HBVM_INLINE Pack load_unaligned(const sunrealtype* p) { return load(p); }

HBVM_INLINE void transpose(Pack a, Pack b, Pack* out)
{
  out[0] = (Pack){a.w, b.w, 0.0, 0.0};
  out[1] = (Pack){a.x, b.x, 0.0, 0.0};
  out[2] = (Pack){a.y, b.y, 0.0, 0.0};
  out[3] = (Pack){a.z, b.z, 0.0, 0.0};
}

HBVM_INLINE sunrealtype total(Pack a) { return (a.w + a.y) + (a.x + a.z); }

HBVM_INLINE Pack totals(Pack a, Pack b, Pack c, Pack d)
{
  return (Pack){total(a), total(b), total(c), total(d)};
}

HBVM_INLINE void store_three(sunrealtype* p, Pack a)
{
  p[0] = a.w;
  p[1] = a.x;
  p[2] = a.y;
}

HBVM_INLINE void store_unaligned(sunrealtype* p, Pack a) { store(p, a); }

#endif

#endif
