/* The product of a small matrix with a block of stages, blocked for registers and cache:
 * the core of the kernels. */

#ifndef HBVM_PRODUCT_H
#define HBVM_PRODUCT_H

#include "method/coefficients.h"
#include "stages/pack.h"
#include "stages/stages.h"

/* A product keeps up to BAND rows of its result in registers, and works through TILE
 * entries at a time, so that each band after the first finds its input in cache. */
#define BAND 12
#define TILE 256

/* Calls rows_fn(entries, count, job, first, begin, end) for each band. The first two are
 * constants at each call, so the loops over them unroll. entries is 1 or 2 for vectors
 * of that length, else 0. */
#define BAND_CASE(count, rows_fn, entries)           \
  case count:                                        \
    rows_fn(entries, count, job, first, begin, end); \
    break
#define FOR_EACH_BAND(rows_fn, entries)                                    \
  for (int first = 0, count = 0; first < job->matrix.rows; first += count) \
  {                                                                        \
    count = band_size(job->matrix.rows - first);                           \
    switch (count)                                                         \
    {                                                                      \
      BAND_CASE(1, rows_fn, entries);                                      \
      BAND_CASE(2, rows_fn, entries);                                      \
      BAND_CASE(3, rows_fn, entries);                                      \
      BAND_CASE(4, rows_fn, entries);                                      \
      BAND_CASE(5, rows_fn, entries);                                      \
      BAND_CASE(6, rows_fn, entries);                                      \
      BAND_CASE(7, rows_fn, entries);                                      \
      BAND_CASE(8, rows_fn, entries);                                      \
      BAND_CASE(9, rows_fn, entries);                                      \
      BAND_CASE(10, rows_fn, entries);                                     \
      BAND_CASE(11, rows_fn, entries);                                     \
    default: rows_fn(entries, BAND, job, first, begin, end); break;        \
    }                                                                      \
  }

/* Defines the kernel name from rows_fn. */
#define PRODUCT_KERNEL(name, Job, rows_fn)                                               \
  HBVM_OUT_OF_LINE void name##_tile(const Job* job, size_t begin, size_t end)            \
  {                                                                                      \
    FOR_EACH_BAND(rows_fn, 0);                                                           \
  }                                                                                      \
  HBVM_OUT_OF_LINE void name##_narrow(const Job* job)                                    \
  {                                                                                      \
    const size_t begin = 0;                                                              \
    const size_t end = HBVM_PACK;                                                        \
    if (job->out->space->local == 1) { FOR_EACH_BAND(rows_fn, 1); }                      \
    else { FOR_EACH_BAND(rows_fn, 2); }                                                  \
  }                                                                                      \
  static void name(const void* untyped, size_t begin, size_t end, sunrealtype* sums)     \
  {                                                                                      \
    const Job* const job = untyped;                                                      \
    (void)sums;                                                                          \
    if (job->out->space->local - 1 < 2)                                                  \
    {                                                                                    \
      name##_narrow(job);                                                                \
      return;                                                                            \
    }                                                                                    \
    for (; begin + TILE < end; begin += TILE) { name##_tile(job, begin, begin + TILE); } \
    name##_tile(job, begin, end);                                                        \
  }

HBVM_INLINE int band_size(int left)
{
  if (left <= BAND) { return left; }
  return left < 2 * BAND ? left / 2 : BAND;
}

HBVM_INLINE const sunrealtype* data_of(const Stages* block)
{
  return block != NULL ? block->data : NULL;
}

HBVM_INLINE Pack load_weight(const sunrealtype* w, size_t x)
{
  return w != NULL ? load(w + x) : splat(1.0);
}

/* The last column goes first: Legendre coefficients fall with their index. */
HBVM_INLINE void wide_product(int count, Pack* sum, const Coefficients* matrix, int first,
                              const sunrealtype* in, size_t stride)
{
  HBVM_UNROLL
  for (int i = 0; i < count; i++) { sum[i] = splat(0.0); }
  for (int j = matrix->columns - 1; j >= 0; j--)
  {
    const sunrealtype* const column = matrix->at + (ptrdiff_t)j * matrix->ld + first;
    const Pack term = load(in + (size_t)j * stride);
    HBVM_UNROLL
    for (int i = 0; i < count; i++)
    {
      sum[i] = multiply_add(splat(column[i]), term, sum[i]);
    }
  }
}

/* Where the pack r of count >= 4 rows starts: the last overlaps the one before. */
HBVM_INLINE int pack_start(int count, int r)
{
  return (r + 1) * HBVM_PACK <= count ? r * HBVM_PACK : count - HBVM_PACK;
}

/* The same sums for vectors of one or two entries, with the packs laid across the rows.
 */
HBVM_INLINE void narrow_product(int entries, int count, Pack* sum,
                                const Coefficients* matrix, int first,
                                const sunrealtype* in)
{
  const int packs = (count + HBVM_PACK - 1) / HBVM_PACK;
  Pack across[2][BAND / HBVM_PACK];
  HBVM_UNROLL
  for (int r = 0; r < packs; r++) { across[0][r] = across[1][r] = splat(0.0); }
  for (int j = matrix->columns - 1; j >= 0; j--)
  {
    const sunrealtype* const column = matrix->at + (ptrdiff_t)j * matrix->ld + first;
    const sunrealtype* const term = in + (ptrdiff_t)j * HBVM_PACK;
    HBVM_UNROLL
    for (int r = 0; r < packs; r++)
    {
      const Pack factors = load_unaligned(column + pack_start(count, r));
      across[0][r] = multiply_add(factors, splat(term[0]), across[0][r]);
      if (entries == 2)
      {
        across[1][r] = multiply_add(factors, splat(term[1]), across[1][r]);
      }
    }
  }
  HBVM_UNROLL
  for (int r = 0; r < packs; r++)
  {
    transpose(across[0][r], across[1][r], sum + pack_start(count, r));
  }
}

/* sum[i], i < count, is row first + i of the matrix times the packs at in. */
HBVM_INLINE void product(int entries, int count, Pack* sum, const Coefficients* matrix,
                         int first, const sunrealtype* in, size_t stride)
{
  if (entries > 0 && count >= HBVM_PACK)
  {
    narrow_product(entries, count, sum, matrix, first, in);
  }
  else { wide_product(count, sum, matrix, first, in, stride); }
}

#endif
