#include "linear/joint_lu.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

static sunrealtype* reals(size_t count, int each)
{
  return hbvm_calloc(count + 1, (size_t)each * sizeof(sunrealtype));
}

static bool triangle_alloc(Triangle* t, size_t n, size_t entries, int count)
{
  *t = (Triangle){hbvm_indices_alloc(n), hbvm_indices_alloc(entries), reals(entries, 1),
                  reals(entries, 1), reals(entries - n, 2 * count)};
  return t->starts && t->rows && t->re && t->im && t->joint;
}

static void triangle_free(const Triangle* t)
{
  free(t->starts);
  free(t->rows);
  free(t->re);
  free(t->im);
  free(t->joint);
}

bool hbvm_joint_alloc(JointLU* lu, sunindextype n, sunindextype in_lower,
                      sunindextype in_upper, int count)
{
  const size_t size = (size_t)n;
  *lu = (JointLU){.n = n,
                  .count = count,
                  .row_order = hbvm_indices_alloc(size),
                  .column_order = hbvm_indices_alloc(size),
                  .scale = reals(size, 1),
                  .inverse_pivots = reals(size, 2 * count)};
  const bool ok = triangle_alloc(&lu->lower, size, (size_t)in_lower, count) &&
                  triangle_alloc(&lu->upper, size, (size_t)in_upper, count) &&
                  lu->row_order && lu->column_order && lu->scale && lu->inverse_pivots;
  if (!ok) { hbvm_joint_free(lu); }
  return ok;
}

void hbvm_joint_free(JointLU* lu)
{
  triangle_free(&lu->lower);
  triangle_free(&lu->upper);
  free(lu->row_order);
  free(lu->column_order);
  free(lu->scale);
  free(lu->inverse_pivots);
  *lu = (JointLU){0};
}

static void put(sunrealtype* to, sunrealtype factor, sunrealtype re, sunrealtype im)
{
  to[0] = factor * re;
  to[1] = factor * im;
}

/* With the scales R, the matrix is (R L R^-1) (R U). */
void hbvm_joint_store(const JointLU* lu, int matrix)
{
  const Triangle* const L = &lu->lower;
  const Triangle* const U = &lu->upper;
  const size_t width = 2 * (size_t)lu->count;
  const size_t lane = 2 * (size_t)matrix;
  for (sunindextype j = 0; j < lu->n; j++)
  {
    const sunrealtype per_scale = 1.0 / lu->scale[j];
    for (sunindextype e = L->starts[j] + 1; e < L->starts[j + 1]; e++)
    {
      put(L->joint + (size_t)(e - j - 1) * width + lane,
          lu->scale[L->rows[e]] * per_scale, L->re[e], L->im[e]);
    }
    const sunindextype pivot = U->starts[j + 1] - 1;
    for (sunindextype e = U->starts[j]; e < pivot; e++)
    {
      put(U->joint + (size_t)(e - j) * width + lane, lu->scale[U->rows[e]], U->re[e],
          U->im[e]);
    }
    const sunrealtype per_size = 1.0 / (fabs(U->re[pivot]) + fabs(U->im[pivot]));
    const sunrealtype re = per_size * U->re[pivot];
    const sunrealtype im = per_size * U->im[pivot];
    put(lu->inverse_pivots + (size_t)j * width + lane,
        per_scale * per_size / (re * re + im * im), re, -im);
  }
}

/* One column of a factor times x, and i x, leaves the rows that it reaches. */
HBVM_INLINE void eliminate(size_t lanes, size_t width, const sunrealtype* restrict entry,
                           const sunindextype* row, const sunindextype* end,
                           const sunrealtype* restrict x, sunrealtype* restrict work)
{
  for (; row < end; row++, entry += width)
  {
    sunrealtype* const to = work + (size_t)*row * lanes;
    HBVM_UNROLL
    for (size_t c = 0; c < lanes; c += 2)
    {
      to[c] -= entry[c] * x[c] + entry[c + 1] * -x[c + 1];
      to[c + 1] -= entry[c] * x[c + 1] + entry[c + 1] * x[c];
    }
  }
}

/* lanes, twice the matrices solved, is a constant at each call. */
HBVM_INLINE void substitute(size_t lanes, const JointLU* lu, size_t lane,
                            sunrealtype* work)
{
  const Triangle L = lu->lower;
  const Triangle U = lu->upper;
  const size_t width = 2 * (size_t)lu->count;
  sunrealtype x[HBVM_MAX_NEWTON_S];
  for (sunindextype j = 0; j < lu->n; j++)
  {
    HBVM_UNROLL
    for (size_t c = 0; c < lanes; c++) { x[c] = work[(size_t)j * lanes + c]; }
    eliminate(lanes, width, L.joint + (size_t)(L.starts[j] - j) * width + lane,
              L.rows + L.starts[j] + 1, L.rows + L.starts[j + 1], x, work);
  }
  for (sunindextype j = lu->n - 1; j >= 0; j--)
  {
    sunrealtype* const b = work + (size_t)j * lanes;
    const sunrealtype* const d = lu->inverse_pivots + (size_t)j * width + lane;
    HBVM_UNROLL
    for (size_t c = 0; c < lanes; c += 2)
    {
      x[c] = d[c] * b[c] + d[c + 1] * -b[c + 1];
      x[c + 1] = d[c] * b[c + 1] + d[c + 1] * b[c];
    }
    HBVM_UNROLL
    for (size_t c = 0; c < lanes; c++) { b[c] = x[c]; }
    eliminate(lanes, width, U.joint + (size_t)(U.starts[j] - j) * width + lane,
              U.rows + U.starts[j], U.rows + U.starts[j + 1] - 1, x, work);
  }
}

void hbvm_joint_solve(const JointLU* lu, int first, const Stages* block,
                      sunrealtype* work)
{
  const size_t n = (size_t)lu->n;
  const size_t rows = (size_t)block->count;
  const size_t lanes = rows + rows % 2;
  const size_t lane = 2 * (size_t)first;
  sunrealtype* part[HBVM_MAX_NEWTON_S];
  for (size_t c = 0; c < rows; c++) { part[c] = N_VGetArrayPointer(block->vector[c]); }
  for (size_t j = 0; j < n; j++)
  {
    work[j * lanes + lanes - 1] = 0.0;
    for (size_t c = 0; c < rows; c++) { work[j * lanes + c] = part[c][lu->row_order[j]]; }
  }
  switch (lanes)
  {
  case 2: substitute(2, lu, lane, work); break;
  case 4: substitute(4, lu, lane, work); break;
  case 6: substitute(6, lu, lane, work); break;
  case 8: substitute(8, lu, lane, work); break;
  case 10: substitute(10, lu, lane, work); break;
  default: substitute(HBVM_MAX_NEWTON_S, lu, lane, work); break;
  }
  for (size_t j = 0; j < n; j++)
  {
    for (size_t c = 0; c < rows; c++)
    {
      part[c][lu->column_order[j]] = work[j * lanes + c];
    }
  }
}
