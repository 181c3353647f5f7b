/* Right-hand sides as plain arrays, so that a solve calls no operation of a vector. */

#ifndef HBVM_SIDES_H
#define HBVM_SIDES_H

#include "base/subnormal.h"
#include "stages/stages.h"

/* The most that are solved at once. */
#define HBVM_MAX_SIDES ((HBVM_MAX_NEWTON_S + 1) / 2)

typedef struct
{
  sunrealtype* re;
  sunrealtype* im; /* NULL: zero on entry, and dropped on return */
  int matrix;
} Side;

/* Vectors 2i and 2i + 1 of a block, if it has the second. */
static inline Side hbvm_side_of(const Stages* block, int i, int matrix)
{
  return (Side){N_VGetArrayPointer(block->vector[2 * (size_t)i]),
                2 * i + 1 < block->count ? N_VGetArrayPointer(block->vector[2 * i + 1])
                                         : NULL,
                matrix};
}

/* Starts to flush, if the matrix allows it and no side is in tiny units. */
static inline Flush hbvm_flush_for_sides(bool allowed, const Side* sides, int count,
                                         size_t n)
{
  for (int i = 0; i < count && allowed; i++)
  {
    allowed = !hbvm_is_tiny(sides[i].re, n) && !hbvm_is_tiny(sides[i].im, n);
  }
  return hbvm_flush_begin(allowed);
}

#endif
