#include "base/storage.h"

#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "base/memory.h"

SUNMatrix_ID hbvm_matrix_kind(SUNMatrix A)
{
  return A != NULL && A->ops->getid != NULL ? SUNMatGetID(A) : SUNMATRIX_CUSTOM;
}

bool hbvm_matrix_is_open(SUNMatrix A)
{
  const SUNMatrix_ID kind = hbvm_matrix_kind(A);
  return kind == SUNMATRIX_DENSE || kind == SUNMATRIX_BAND || kind == SUNMATRIX_SPARSE;
}

bool hbvm_matrix_has_arithmetic(SUNMatrix A)
{
  return A->ops->clone && A->ops->destroy && A->ops->copy && A->ops->scaleaddi;
}

bool hbvm_matrix_lacks_pattern(SUNMatrix A)
{
  return hbvm_matrix_kind(A) == SUNMATRIX_SPARSE && SM_INDEXPTRS_S(A)[SM_NP_S(A)] == 0;
}

SUNMatrix hbvm_matrix_clone(SUNMatrix A)
{
  SUNMatrix clone = A->ops->clone(A);
  if (clone != NULL) { clone->sunctx = A->sunctx; }
  return clone;
}

void hbvm_matrix_free(SUNMatrix* A)
{
  if (*A != NULL) { SUNMatDestroy(*A); }
  *A = NULL;
}

void hbvm_matrix_space(SUNMatrix A, long int* reals, long int* indices)
{
  *reals = 0;
  *indices = 0;
  if (hbvm_matrix_kind(A) == SUNMATRIX_SPARSE)
  {
    *reals = SM_NNZ_S(A);
    *indices = SM_NNZ_S(A) + SM_NP_S(A) + 1L;
  }
  else if (hbvm_matrix_is_open(A)) { *reals = (long int)hbvm_band_of(A).size; }
}

void hbvm_matrix_shape(SUNMatrix A, sunindextype* rows, sunindextype* columns)
{
  switch (hbvm_matrix_kind(A))
  {
  case SUNMATRIX_DENSE:
    *rows = SM_ROWS_D(A);
    *columns = SM_COLUMNS_D(A);
    break;
  case SUNMATRIX_BAND:
    *rows = SM_ROWS_B(A);
    *columns = SM_COLUMNS_B(A);
    break;
  default:
    *rows = SM_ROWS_S(A);
    *columns = SM_COLUMNS_S(A);
    break;
  }
}

Band hbvm_band_of(SUNMatrix A)
{
  if (hbvm_matrix_kind(A) == SUNMATRIX_DENSE)
  {
    const sunindextype n = SM_ROWS_D(A);
    return (Band){SM_DATA_D(A), (size_t)n * (size_t)n, 0, (size_t)n, n, n - 1, n - 1};
  }
  const sunindextype n = SM_ROWS_B(A);
  const size_t height = (size_t)SM_LDIM_B(A);
  return (Band){SM_DATA_B(A),  (size_t)n * height, (size_t)SM_SUBAND_B(A), height - 1, n,
                SM_UBAND_B(A), SM_LBAND_B(A)};
}

Sparse hbvm_sparse_of(SUNMatrix A)
{
  return (Sparse){SM_NP_S(A),        SM_NNZ_S(A),       SM_SPARSETYPE_S(A) == CSR_MAT,
                  SM_INDEXPTRS_S(A), SM_INDEXVALS_S(A), SM_DATA_S(A)};
}

bool hbvm_sparse_check(const Sparse* sparse, char* detail)
{
  const sunindextype* const starts = sparse->starts;
  for (sunindextype j = 0; j <= sparse->n; j++)
  {
    const sunindextype least = j > 0 ? starts[j - 1] : 0;
    const sunindextype most = j > 0 ? sparse->room : 0;
    if (starts[j] >= least && starts[j] <= most) { continue; }
    (void)snprintf(detail, HBVM_DETAIL_SIZE,
                   "index pointer %lld is %lld, outside %lld to %lld", (long long)j,
                   (long long)starts[j], (long long)least, (long long)most);
    return false;
  }
  for (sunindextype j = 0; j < sparse->n; j++)
  {
    for (sunindextype e = starts[j]; e < starts[j + 1]; e++)
    {
      if (sparse->indices[e] >= 0 && sparse->indices[e] < sparse->n) { continue; }
      (void)snprintf(detail, HBVM_DETAIL_SIZE,
                     "entry %lld, in %s %lld, has the %s index %lld, outside 0 to %lld",
                     (long long)e, sparse->by_rows ? "row" : "column", (long long)j,
                     sparse->by_rows ? "column" : "row", (long long)sparse->indices[e],
                     (long long)sparse->n - 1);
      return false;
    }
  }
  return true;
}

void hbvm_sparse_multiply(const Sparse* A, const sunrealtype* x, sunrealtype* y)
{
  for (sunindextype j = 0; j < A->n && A->by_rows; j++)
  {
    sunrealtype sum = 0.0;
    for (sunindextype e = A->starts[j]; e < A->starts[j + 1]; e++)
    {
      sum += A->values[e] * x[A->indices[e]];
    }
    y[j] = sum;
  }
  if (A->by_rows) { return; }
  for (sunindextype i = 0; i < A->n; i++) { y[i] = 0.0; }
  for (sunindextype j = 0; j < A->n; j++)
  {
    const sunrealtype factor = x[j];
    for (sunindextype e = A->starts[j]; e < A->starts[j + 1]; e++)
    {
      y[A->indices[e]] += A->values[e] * factor;
    }
  }
}

sunindextype* hbvm_indices_alloc(size_t count)
{
  return hbvm_calloc(count + 1, sizeof(sunindextype));
}

void hbvm_indices_sort(sunindextype count, const sunindextype* from,
                       const sunindextype* key, sunindextype keys, sunindextype* starts,
                       sunindextype* sorted)
{
  for (sunindextype j = 0; j < keys; j++) { starts[j] = 0; }
  for (sunindextype e = 0; e < count; e++) { starts[key[e]]++; }
  for (sunindextype j = 1; j < keys; j++) { starts[j] += starts[j - 1]; }
  starts[keys] = count;
  for (sunindextype e = count - 1; e >= 0; e--)
  {
    const sunindextype item = from != NULL ? from[e] : e;
    sorted[--starts[key[item]]] = item;
  }
}
