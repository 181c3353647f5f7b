#include "linear/quotients.h"

#include <math.h>
#include <string.h>

typedef struct
{
  const sunrealtype* y;
  const sunrealtype* fy;
  sunrealtype* moved;
  sunrealtype* f_moved;
  sunrealtype* increment;
} Arrays;

static sunrealtype quotient(const Arrays* a, sunindextype i, sunindextype j)
{
  return (a->f_moved[i] - a->fy[i]) / a->increment[j];
}

static Fault fill_band(Point* point, const Arrays* a, const Band* J)
{
  const size_t n = (size_t)J->n;
  const size_t width = (size_t)J->upper + (size_t)J->lower + 1;
  for (size_t group = 0; group < width && group < n; group++)
  {
    for (size_t j = group; j < n; j += width) { a->moved[j] += a->increment[j]; }
    const Fault fault = hbvm_point_call(point, NULL, point->tmp[0], point->tmp[1]);
    if (fault != FAULT_NONE) { return fault; }
    for (size_t column = group; column < n; column += width)
    {
      const sunindextype j = (sunindextype)column;
      a->moved[j] = a->y[j];
      for (sunindextype i = hbvm_band_first(J, j); i <= hbvm_band_last(J, j); i++)
      {
        *hbvm_band_entry(J, i, j) = quotient(a, i, j);
      }
    }
  }
  return FAULT_NONE;
}

static Fault fill_sparse(Point* point, const Arrays* a, const Colouring* colouring,
                         const Sparse* J)
{
  const Sparse* const pattern = &colouring->matrix;
  memcpy(J->starts, pattern->starts, ((size_t)J->n + 1) * sizeof(sunindextype));
  memcpy(J->indices, pattern->indices, (size_t)pattern->room * sizeof(sunindextype));
  for (sunindextype colour = 0; colour < colouring->colours; colour++)
  {
    const sunindextype* const first = colouring->columns + colouring->starts[colour];
    const sunindextype* const end = colouring->columns + colouring->starts[colour + 1];
    for (const sunindextype* j = first; j < end; j++)
    {
      a->moved[*j] += a->increment[*j];
    }
    const Fault fault = hbvm_point_call(point, NULL, point->tmp[0], point->tmp[1]);
    if (fault != FAULT_NONE) { return fault; }
    for (const sunindextype* j = first; j < end; j++)
    {
      a->moved[*j] = a->y[*j];
      for (sunindextype e = J->starts[*j]; e < J->starts[*j + 1]; e++)
      {
        J->values[e] = quotient(a, J->indices[e], *j);
      }
    }
  }
  return FAULT_NONE;
}

Fault hbvm_quotients_fill(Point* point, const Stages* state, sunrealtype h,
                          const Colouring* colouring, SUNMatrix J)
{
  /* Just enough for f to feel the increment of an entry that happens to be near zero. */
  hbvm_point_sizes(point, state, 1e-3 * h, 1e-4, point->tmp[2]);
  N_VScale(1.0, point->y, point->tmp[0]);
  const Arrays arrays = {N_VGetArrayPointer(point->y), N_VGetArrayPointer(point->fy),
                         N_VGetArrayPointer(point->tmp[0]),
                         N_VGetArrayPointer(point->tmp[1]),
                         N_VGetArrayPointer(point->tmp[2])};
  /* Each increment is one that y + increment represents exactly. */
  const sunindextype n = (sunindextype)point->problem->space.length;
  for (sunindextype j = 0; j < n; j++)
  {
    arrays.increment[j] =
        (arrays.y[j] + sqrt(HBVM_EPS) * arrays.increment[j]) - arrays.y[j];
  }
  if (hbvm_matrix_kind(J) == SUNMATRIX_SPARSE)
  {
    const Sparse sparse = hbvm_sparse_of(J);
    return fill_sparse(point, &arrays, colouring, &sparse);
  }
  const Band band = hbvm_band_of(J);
  return fill_band(point, &arrays, &band);
}
