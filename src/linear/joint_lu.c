/* Making the factors; joint_solve.c uses them. */

#include "linear/joint_lu.h"

#include <stdlib.h>

#include "base/memory.h"
#include "linear/pair.h"

bool hbvm_joint_alloc(JointLU* lu, sunindextype n, sunindextype in_lower,
                      sunindextype in_upper, int complex_matrices)
{
  const size_t size = (size_t)n;
  const size_t entries = (size_t)in_lower + (size_t)in_upper;
  const bool is_complex = complex_matrices > 0;
  /* The gap keeps the matrices from meeting in the same sets of the cache. */
  const size_t spacing = is_complex ? 2 * entries + 72 : entries;
  *lu = (JointLU){
      .n = n,
      .is_complex = is_complex,
      .entries = entries,
      .spacing = spacing,
      .lower = {hbvm_indices_alloc(size), hbvm_indices_alloc((size_t)in_lower), 0},
      .upper = {hbvm_indices_alloc(size), hbvm_indices_alloc((size_t)in_upper),
                (size_t)in_lower},
      .row_order = hbvm_indices_alloc(size),
      .column_order = hbvm_indices_alloc(size),
      .row_place = hbvm_indices_alloc(is_complex ? size : 0),
      .scale = hbvm_calloc(size, sizeof(sunrealtype)),
      .values = hbvm_calloc(spacing, sizeof(sunrealtype) *
                                         (size_t)(is_complex ? complex_matrices : 1)),
      .work = hbvm_calloc(size, sizeof(Pair) * HBVM_MAX_SIDES)};
  const bool ok = lu->lower.starts && lu->lower.rows && lu->upper.starts &&
                  lu->upper.rows && lu->row_order && lu->column_order && lu->row_place &&
                  lu->scale && lu->values && lu->work;
  if (!ok) { hbvm_joint_free(lu); }
  return ok;
}

void hbvm_joint_free(JointLU* lu)
{
  free(lu->lower.starts);
  free(lu->lower.rows);
  free(lu->upper.starts);
  free(lu->upper.rows);
  free(lu->row_order);
  free(lu->column_order);
  free(lu->row_place);
  free(lu->scale);
  free(lu->values);
  free(lu->work);
  *lu = (JointLU){0};
}

/* KLU's diagonal is the first entry of each column of L, and the last of each of U. With
 * the scales R, its matrix is (R L R^-1) (R U). */
static void adopt_real_entries(const JointLU* lu)
{
  const Triangle L = lu->lower;
  const Triangle U = lu->upper;
  sunrealtype* const lower = lu->values;
  sunrealtype* const upper = lu->values + U.offset;
  sunrealtype* const inverse_pivots = upper - lu->n;
  for (sunindextype j = 0; j < lu->n; j++)
  {
    for (sunindextype e = L.starts[j] + 1; e < L.starts[j + 1]; e++)
    {
      lower[e - j - 1] = lower[e] * (lu->scale[L.rows[e]] / lu->scale[j]);
    }
  }
  for (sunindextype j = 0; j < lu->n; j++)
  {
    const sunindextype pivot = U.starts[j + 1] - 1;
    inverse_pivots[j] = 1.0 / (lu->scale[j] * upper[pivot]);
    for (sunindextype e = U.starts[j]; e < pivot; e++)
    {
      upper[e - j] = upper[e] * (lu->scale[U.rows[e]] * inverse_pivots[j]);
    }
  }
}

static void drop_diagonal(const Triangle* t, sunindextype n)
{
  sunindextype kept = 0;
  for (sunindextype j = 0, e = 0; j < n; j++)
  {
    for (; e < t->starts[j + 1]; e++)
    {
      if (t->rows[e] != j) { t->rows[kept++] = t->rows[e]; }
    }
    t->starts[j + 1] = kept;
  }
}

void hbvm_joint_adopt(const JointLU* lu)
{
  if (lu->is_complex)
  {
    for (sunindextype i = 0; i < lu->n; i++) { lu->row_place[lu->row_order[i]] = i; }
  }
  else { adopt_real_entries(lu); }
  drop_diagonal(&lu->lower, lu->n);
  drop_diagonal(&lu->upper, lu->n);
}

static sunrealtype larger(sunrealtype a, sunrealtype b) { return a > b ? a : b; }

/* The growth is measured in rows of size 1, so that their units do not matter. */
static void scale_rows(const JointLU* lu, const Pencil* pencil)
{
  const Sparse* const G = &pencil->G;
  sunrealtype factor = 0.0;
  for (int i = 0; i < pencil->count; i++)
  {
    factor = larger(factor, size_of(pair_at(pencil->factor[i])));
  }
  for (sunindextype i = 0; i < lu->n; i++) { lu->scale[i] = DBL_MIN; }
  for (sunindextype e = 0; e < G->starts[lu->n]; e++)
  {
    sunrealtype* const scale = lu->scale + lu->row_place[G->indices[e]];
    *scale = larger(*scale, larger(fabs(pencil->M[e]), factor * fabs(G->values[e])));
  }
  for (sunindextype i = 0; i < lu->n; i++) { lu->scale[i] = 1.0 / lu->scale[i]; }
}

/* Entry i of the column in hand, for each of count matrices. */
HBVM_INLINE sunrealtype* column_entry(size_t count, const JointLU* lu, sunindextype i)
{
  return lu->work + 2 * count * (size_t)i;
}

HBVM_INLINE Pair take(sunrealtype* p)
{
  const Pair a = pair_at(p);
  put_pair(p, (Pair){0.0, 0.0});
  return a;
}

/* Spreads column j over the work array, and finds its largest entry. */
HBVM_INLINE void spread(size_t count, const JointLU* lu, const Pencil* pencil,
                        sunindextype j, sunrealtype* largest)
{
  const Sparse* const G = &pencil->G;
  const sunindextype column = lu->column_order[j];
  for (sunindextype e = G->starts[column]; e < G->starts[column + 1]; e++)
  {
    const sunindextype i = lu->row_place[G->indices[e]];
    if (lu->is_symmetric && i > j) { continue; }
    const Pair mass = {pencil->M[e], 0.0};
    const sunrealtype g = G->values[e];
    const sunrealtype scale = lu->scale[i];
    HBVM_UNROLL
    for (size_t c = 0; c < count; c++)
    {
      const Pair a = plus(mass, scaled(g, pair_at(pencil->factor[c])));
      put_pair(column_entry(count, lu, i) + 2 * c, a);
      largest[c] = larger(largest[c], scale * size_of(a));
    }
  }
}

/* Takes entry f of L, times u, from the column in hand. */
HBVM_INLINE void subtract(size_t count, const JointLU* lu, sunindextype f, const Pair* u)
{
  sunrealtype* const to = column_entry(count, lu, lu->lower.rows[f]);
  HBVM_UNROLL
  for (size_t c = 0; c < count; c++)
  {
    const Pair l = pair_at(lu->values + c * lu->spacing + 2 * (size_t)f);
    put_pair(to + 2 * c, minus(pair_at(to + 2 * c), times(l, u[c])));
  }
}

/* With symmetry, column k of L is known only above row j. Its entry there is u over its
 * pivot, and the rest is not needed: half the work. */
HBVM_INLINE void subtract_symmetric(size_t count, const JointLU* lu, sunindextype k,
                                    sunindextype j, const Pair* u)
{
  sunindextype f = lu->lower.starts[k];
  for (; lu->lower.rows[f] < j; f++) { subtract(count, lu, f, u); }
  HBVM_UNROLL
  for (size_t c = 0; c < count; c++)
  {
    sunrealtype* const values = lu->values + c * lu->spacing;
    const Pair inverse = pair_at(values + 2 * (lu->upper.offset - (size_t)(lu->n - k)));
    put_pair(values + 2 * (size_t)f, times(u[c], inverse));
  }
  subtract(count, lu, f, u);
}

/* Forms column j of U D, whose rows are listed in an order that allows it. */
HBVM_INLINE void eliminate(size_t count, const JointLU* lu, sunindextype j,
                           sunrealtype* largest)
{
  const Triangle* const L = &lu->lower;
  const Triangle* const U = &lu->upper;
  for (sunindextype e = U->starts[j]; e < U->starts[j + 1]; e++)
  {
    const sunindextype k = U->rows[e];
    Pair u[HBVM_MAX_SIDES];
    HBVM_UNROLL
    for (size_t c = 0; c < count; c++)
    {
      u[c] = take(column_entry(count, lu, k) + 2 * c);
      put_pair(lu->values + c * lu->spacing + 2 * (U->offset + (size_t)e), u[c]);
      largest[c] = larger(largest[c], lu->scale[k] * size_of(u[c]));
    }
    if (lu->is_symmetric)
    {
      subtract_symmetric(count, lu, k, j, u);
      continue;
    }
    for (sunindextype f = L->starts[k]; f < L->starts[k + 1]; f++)
    {
      subtract(count, lu, f, u);
    }
  }
}

/* Divides column j of L and of U by the pivots. */
HBVM_INLINE void divide(size_t count, const JointLU* lu, sunindextype j,
                        const Pair* inverse)
{
  const Triangle* const L = &lu->lower;
  const Triangle* const U = &lu->upper;
  for (sunindextype e = L->starts[j]; e < L->starts[j + 1] && !lu->is_symmetric; e++)
  {
    sunrealtype* const from = column_entry(count, lu, L->rows[e]);
    HBVM_UNROLL
    for (size_t c = 0; c < count; c++)
    {
      put_pair(lu->values + c * lu->spacing + 2 * (size_t)e,
               times(take(from + 2 * c), inverse[c]));
    }
  }
  for (sunindextype e = U->starts[j]; e < U->starts[j + 1]; e++)
  {
    HBVM_UNROLL
    for (size_t c = 0; c < count; c++)
    {
      sunrealtype* const u = lu->values + c * lu->spacing + 2 * (U->offset + (size_t)e);
      put_pair(u, times(pair_at(u), inverse[c]));
    }
  }
}

/* count is a constant at each call. */
HBVM_INLINE void factor(size_t count, const JointLU* lu, const Pencil* pencil,
                        sunrealtype* rgrowth)
{
  sunrealtype* const inverse_pivots = lu->values + 2 * (lu->upper.offset - (size_t)lu->n);
  for (size_t c = 0; c < count; c++) { rgrowth[c] = 1.0; }
  for (sunindextype j = 0; j < lu->n; j++)
  {
    sunrealtype before[HBVM_MAX_SIDES] = {0.0};
    sunrealtype after[HBVM_MAX_SIDES] = {0.0};
    Pair inverse[HBVM_MAX_SIDES];
    spread(count, lu, pencil, j, before);
    eliminate(count, lu, j, after);
    HBVM_UNROLL
    for (size_t c = 0; c < count; c++)
    {
      const Pair pivot = take(column_entry(count, lu, j) + 2 * c);
      const sunrealtype size = size_of(pivot);
      const sunrealtype largest = larger(after[c], lu->scale[j] * size);
      const bool usable = size > 0.0 && size <= DBL_MAX;
      if (!usable) { rgrowth[c] = 0.0; }
      else if (before[c] < rgrowth[c] * largest) { rgrowth[c] = before[c] / largest; }
      /* Scaled, so that the square of the modulus cannot overflow. */
      const sunrealtype per_size = 1.0 / (usable ? size : 1.0);
      const Pair unit = usable ? scaled(per_size, pivot) : (Pair){1.0, 0.0};
      inverse[c] =
          scaled(per_size / (re_of(unit) * re_of(unit) + im_of(unit) * im_of(unit)),
                 (Pair){re_of(unit), -im_of(unit)});
      put_pair(inverse_pivots + c * lu->spacing + 2 * (size_t)j, inverse[c]);
    }
    divide(count, lu, j, inverse);
  }
}

void hbvm_joint_factor(const JointLU* lu, const Pencil* pencil, sunrealtype* rgrowth)
{
  scale_rows(lu, pencil);
  switch (pencil->count)
  {
  case 1: factor(1, lu, pencil, rgrowth); break;
  case 2: factor(2, lu, pencil, rgrowth); break;
  case 3: factor(3, lu, pencil, rgrowth); break;
  case 4: factor(4, lu, pencil, rgrowth); break;
  case 5: factor(5, lu, pencil, rgrowth); break;
  default: factor(HBVM_MAX_SIDES, lu, pencil, rgrowth); break;
  }
}
