/* Substitution with joint factors. The sides are read on the way down and written on the
 * way up, where the chain of dependent operations leaves time for it. */

#include "linear/joint_lu.h"
#include "linear/pair.h"

_Static_assert(HBVM_MAX_SIDES == 6,
               "the switches here and in joint_lu.c list the counts");

/* Constants at each call. */
typedef struct
{
  size_t count;
  bool is_complex;
} Shape;

/* Entry e of a matrix, times x. */
HBVM_INLINE Pair product(Shape shape, const sunrealtype* matrix, size_t e, Pair x)
{
  return shape.is_complex ? times(pair_at(matrix + 2 * e), x) : scaled(matrix[e], x);
}

/* Column j of a factor, times x, leaves the rows that it reaches. The row that is solved
 * next gets its share in carry, which is quicker than by way of memory. */
HBVM_INLINE void eliminate(Shape shape, const Triangle* t, size_t j, size_t next,
                           const sunrealtype* const* matrix, const Pair* x, Pair* carry,
                           sunrealtype* restrict work)
{
  HBVM_UNROLL
  for (size_t c = 0; c < shape.count; c++) { carry[c] = (Pair){0.0, 0.0}; }
  const size_t end = (size_t)t->starts[j + 1];
  for (size_t e = (size_t)t->starts[j]; e < end; e++)
  {
    const size_t row = (size_t)t->rows[e];
    if (row == next)
    {
      HBVM_UNROLL
      for (size_t c = 0; c < shape.count; c++)
      {
        carry[c] = product(shape, matrix[c], t->offset + e, x[c]);
      }
      continue;
    }
    sunrealtype* const to = work + 2 * shape.count * row;
    HBVM_UNROLL
    for (size_t c = 0; c < shape.count; c++)
    {
      put_pair(to + 2 * c, minus(pair_at(to + 2 * c),
                                 product(shape, matrix[c], t->offset + e, x[c])));
    }
  }
}

HBVM_INLINE void substitute(Shape shape, const JointLU* lu, const Side* sides,
                            sunrealtype* restrict work)
{
  const Triangle L = {lu->lower.starts, lu->lower.rows, 0};
  const Triangle U = lu->upper;
  const size_t n = (size_t)lu->n;
  const sunrealtype* matrix[HBVM_MAX_SIDES];
  Pair x[HBVM_MAX_SIDES];
  Pair carry[HBVM_MAX_SIDES];
  HBVM_UNROLL
  for (size_t c = 0; c < shape.count; c++)
  {
    carry[c] = (Pair){0.0, 0.0};
    matrix[c] =
        lu->values + (shape.is_complex ? lu->spacing * (size_t)sides[c].matrix : 0);
  }
  for (size_t j = 0; j < n; j++)
  {
    const sunindextype i = lu->row_order[j];
    sunrealtype* const b = work + 2 * shape.count * j;
    HBVM_UNROLL
    for (size_t c = 0; c < shape.count; c++)
    {
      x[c] = plus(pair_at(b + 2 * c),
                  (Pair){sides[c].re[i], sides[c].im != NULL ? sides[c].im[i] : 0.0});
      x[c] = minus(x[c], carry[c]);
      put_pair(b + 2 * c, x[c]);
    }
    eliminate(shape, &L, j, j + 1, matrix, x, carry, work);
  }
  for (size_t j = n; j-- > 0;)
  {
    const sunindextype i = lu->column_order[j];
    sunrealtype* const b = work + 2 * shape.count * j;
    HBVM_UNROLL
    for (size_t c = 0; c < shape.count; c++)
    {
      x[c] = minus(pair_at(b + 2 * c), carry[c]);
      put_pair(b + 2 * c, (Pair){0.0, 0.0});
    }
    eliminate(shape, &U, j, j - 1, matrix, x, carry, work);
    HBVM_UNROLL
    for (size_t c = 0; c < shape.count; c++)
    {
      const Pair solution = product(shape, matrix[c], U.offset - n + j, x[c]);
      sides[c].re[i] = re_of(solution);
      if (sides[c].im != NULL) { sides[c].im[i] = im_of(solution); }
    }
  }
}

HBVM_INLINE void solve(bool is_complex, const JointLU* lu, const Side* sides, int count)
{
  switch (count)
  {
  case 1: substitute((Shape){1, is_complex}, lu, sides, lu->work); break;
  case 2: substitute((Shape){2, is_complex}, lu, sides, lu->work); break;
  case 3: substitute((Shape){3, is_complex}, lu, sides, lu->work); break;
  case 4: substitute((Shape){4, is_complex}, lu, sides, lu->work); break;
  case 5: substitute((Shape){5, is_complex}, lu, sides, lu->work); break;
  default: substitute((Shape){HBVM_MAX_SIDES, is_complex}, lu, sides, lu->work); break;
  }
}

void hbvm_joint_solve(const JointLU* lu, const Side* sides, int count)
{
  if (lu->is_complex) { solve(true, lu, sides, count); }
  else { solve(false, lu, sides, count); }
}
