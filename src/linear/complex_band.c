/* Gaussian elimination with partial pivoting on complex dense and band matrices.
 *
 * LAPACK is not used. Its builds with 32- and 64-bit integers export the same names, as
 * do those of the BLAS that it calls, so a library that brings its own into a program
 * cannot tell which routines it will get, and may break the program's calls too. */

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "linear/complex_lu.h"

/* Columns eliminated in one pass over the rest of the matrix: they stay in the cache. */
#define PANEL 32

/* Each matrix holds U with its diagonal inverted, and under it the multipliers, which
 * later exchanges of rows leave where they are. */
typedef struct
{
  Band band; /* the real part of mode 0. Its imaginary part follows, then the next mode */
  sunindextype width; /* the upper bandwidth of U */
  sunindextype* pivots;
  sunrealtype* spare; /* for a side without an imaginary part */
} Factors;

/* A column or a right-hand side, indexed by row. */
typedef struct
{
  sunrealtype* re;
  sunrealtype* im;
} Column;

static void destroy(void* state)
{
  Factors* const lu = state;
  free(lu->band.data);
  free(lu->pivots);
  free(lu->spare);
  free(lu);
}

static void* create(const Jacobian* jacobian, SUNLinearSolver solver, int modes)
{
  (void)solver;
  Band band = hbvm_band_of(jacobian->matrix);
  const size_t n = (size_t)band.n;
  const size_t reach = (size_t)band.lower + (size_t)band.upper;
  const size_t width = reach < n ? reach : n - 1;
  size_t height = n;
  if (hbvm_matrix_kind(jacobian->matrix) == SUNMATRIX_BAND)
  {
    height = width + (size_t)band.lower + 1;
    band.offset = width;
    band.ld = height - 1;
  }
  Factors* const lu = n <= SIZE_MAX / height ? calloc(1, sizeof(Factors)) : NULL;
  if (lu == NULL) { return NULL; }
  band.size = n * height;
  band.data = hbvm_calloc(band.size, 2 * sizeof(sunrealtype) * (size_t)modes);
  *lu = (Factors){band, (sunindextype)width,
                  hbvm_calloc(n, sizeof(sunindextype) * (size_t)modes),
                  hbvm_calloc(n, sizeof(sunrealtype))};
  if (lu->band.data != NULL && lu->pivots != NULL && lu->spare != NULL) { return lu; }
  destroy(lu);
  return NULL;
}

/* The factors of one mode alone. */
static Factors mode_of(const Factors* lu, int mode)
{
  Factors one = *lu;
  one.band.data += 2 * lu->band.size * (size_t)mode;
  one.pivots += (size_t)lu->band.n * (size_t)mode;
  return one;
}

static inline Column column_of(const Factors* lu, sunindextype j)
{
  sunrealtype* const re = hbvm_band_entry(&lu->band, 0, j);
  return (Column){re, re + lu->band.size};
}

static inline void exchange(Column x, sunindextype i, sunindextype j)
{
  const sunrealtype re = x.re[i];
  const sunrealtype im = x.im[i];
  x.re[i] = x.re[j];
  x.im[i] = x.im[j];
  x.re[j] = re;
  x.im[j] = im;
}

static inline void multiply(Column x, sunindextype i, sunrealtype re, sunrealtype im)
{
  const sunrealtype real = x.re[i] * re - x.im[i] * im;
  x.im[i] = x.re[i] * im + x.im[i] * re;
  x.re[i] = real;
}

/* x -= x[k] a, in the rows from first up to end. */
static inline void subtract(Column x, sunindextype k, Column a, sunindextype first,
                            sunindextype end)
{
  const sunrealtype re = x.re[k];
  const sunrealtype im = x.im[k];
  if (re == 0.0 && im == 0.0) { return; }
  for (sunindextype i = first; i < end; i++)
  {
    const sunrealtype a_re = a.re[i];
    const sunrealtype a_im = a.im[i];
    x.re[i] -= a_re * re - a_im * im;
    x.im[i] -= a_re * im + a_im * re;
  }
}

/* Applies the steps of the elimination from first up to end to x. */
static void eliminate(const Factors* lu, sunindextype first, sunindextype end, Column x)
{
  for (sunindextype k = first; k < end; k++)
  {
    if (lu->pivots[k] != k) { exchange(x, k, lu->pivots[k]); }
    subtract(x, k, column_of(lu, k), k + 1, hbvm_band_last(&lu->band, k) + 1);
  }
}

/* The first row of column j of U, but not above row least. */
static sunindextype top_of(const Factors* lu, sunindextype j, sunindextype least)
{
  return j - least > lu->width ? j - lu->width : least;
}

/* Chooses the pivot of column k and forms its multipliers. False if there is none. */
static bool pivot(const Factors* lu, sunindextype k)
{
  const Column a = column_of(lu, k);
  const sunindextype last = hbvm_band_last(&lu->band, k);
  sunrealtype largest = 0.0;
  for (sunindextype i = k; i <= last; i++)
  {
    const sunrealtype size = fabs(a.re[i]) + fabs(a.im[i]);
    if (size > largest)
    {
      largest = size;
      lu->pivots[k] = i;
    }
  }
  if (largest == 0.0) { return false; }
  exchange(a, k, lu->pivots[k]);
  /* Scaled, so that the square of the modulus cannot overflow. */
  const sunrealtype re = a.re[k] / largest;
  const sunrealtype im = a.im[k] / largest;
  const sunrealtype scale = 1.0 / (largest * (re * re + im * im));
  a.re[k] = scale * re;
  a.im[k] = -scale * im;
  for (sunindextype i = k + 1; i <= last; i++) { multiply(a, i, a.re[k], a.im[k]); }
  return true;
}

static bool factor_mode(const Factors* lu)
{
  const sunindextype n = lu->band.n;
  for (sunindextype first = 0, end = 0; first < n; first = end)
  {
    end = n - first > PANEL ? first + PANEL : n;
    for (sunindextype j = first; j < n && j - end < lu->width; j++)
    {
      eliminate(lu, top_of(lu, j, first), j < end ? j : end, column_of(lu, j));
      if (j < end && !pivot(lu, j)) { return false; }
    }
  }
  return true;
}

static Fault factor(void* state, const ModeMatrices* matrices)
{
  for (int mode = 0; mode < matrices->count; mode++)
  {
    const Factors lu = mode_of(state, mode);
    const sunrealtype* const c = matrices->factor[mode];
    Band part = lu.band;
    hbvm_assemble_band(matrices->assembly, 1.0, c[0], &part);
    part.data += part.size;
    hbvm_assemble_band(matrices->assembly, 0.0, c[1], &part);
    const Flush flush = hbvm_flush_begin(matrices->may_flush);
    const bool regular = factor_mode(&lu);
    hbvm_flush_end(flush);
    if (!regular) { return FAULT_SINGULAR; }
  }
  return FAULT_NONE;
}

static void solve(void* state, const Side* sides, int count)
{
  for (const Side* side = sides; side < sides + count; side++)
  {
    const Factors lu = mode_of(state, side->matrix);
    const Column x = {side->re, side->im != NULL ? side->im : lu.spare};
    for (sunindextype i = 0; side->im == NULL && i < lu.band.n; i++) { x.im[i] = 0.0; }
    eliminate(&lu, 0, lu.band.n, x);
    for (sunindextype j = lu.band.n - 1; j >= 0; j--)
    {
      const Column u = column_of(&lu, j);
      multiply(x, j, u.re[j], u.im[j]);
      subtract(x, j, u, top_of(&lu, j, 0), j);
    }
  }
}

static sunrealtype fill(const void* state)
{
  const Factors* const lu = state;
  return (sunrealtype)lu->band.size / (sunrealtype)lu->band.n;
}

const ComplexLU* hbvm_complex_band(void)
{
  static const ComplexLU routines = {create, destroy, factor, solve, fill};
  return &routines;
}
