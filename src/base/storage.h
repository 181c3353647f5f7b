/* One view of dense and band matrices, one of sparse matrices, and arrays of indices. */

#ifndef HBVM_STORAGE_H
#define HBVM_STORAGE_H

#include "base/compat.h"

/* Entry (i,j), for j - upper <= i <= j + lower, is data[offset + j * ld + i]. */
typedef struct
{
  sunrealtype* data;
  size_t size; /* entries stored */
  size_t offset;
  size_t ld;
  sunindextype n;
  sunindextype upper;
  sunindextype lower;
} Band;

/* Line j, a column of a CSC matrix or a row of a CSR one, has the entries from
 * starts[j] up to starts[j + 1]. */
typedef struct
{
  sunindextype n;
  sunindextype room;
  bool by_rows;
  sunindextype* starts;
  sunindextype* indices;
  sunrealtype* values;
} Sparse;

SUNMatrix_ID hbvm_matrix_kind(SUNMatrix A);

/* Whether A is of a kind whose entries the library can reach: dense, band or sparse. */
bool hbvm_matrix_is_open(SUNMatrix A);

/* Whether A has Clone, Destroy, Copy and ScaleAddI, which turn a Jacobian into Sigma. */
bool hbvm_matrix_has_arithmetic(SUNMatrix A);

/* Whether A is a sparse matrix that stores no entry. */
bool hbvm_matrix_lacks_pattern(SUNMatrix A);

/* SUNMatClone, which crashes when the clone fails; and SUNMatDestroy, for NULL too. */
SUNMatrix hbvm_matrix_clone(SUNMatrix A);
void hbvm_matrix_free(SUNMatrix* A);

/* The reals and the indices that an open matrix holds; else zeros. */
void hbvm_matrix_space(SUNMatrix A, long int* reals, long int* indices);

/* The shape of an open matrix. */
void hbvm_matrix_shape(SUNMatrix A, sunindextype* rows, sunindextype* columns);

/* The view of a dense or band matrix, and that of a sparse one. */
Band hbvm_band_of(SUNMatrix A);
Sparse hbvm_sparse_of(SUNMatrix A);

/* Checks the starts and indices of a sparse matrix. If one is wrong, returns false and
 * names it in detail. */
#define HBVM_DETAIL_SIZE 200
bool hbvm_sparse_check(const Sparse* sparse, char* detail);

/* y = A x. */
void hbvm_sparse_multiply(const Sparse* A, const sunrealtype* x, sunrealtype* y);

/* count zeros, with room for one more; NULL when memory has run out. */
sunindextype* hbvm_indices_alloc(size_t count);

/* A stable counting sort of count items by key[item] < keys. from lists the items, or is
 * NULL for 0, 1, ...; starts gets keys + 1 offsets into sorted. */
void hbvm_indices_sort(sunindextype count, const sunindextype* from,
                       const sunindextype* key, sunindextype keys, sunindextype* starts,
                       sunindextype* sorted);

static inline sunrealtype* hbvm_band_entry(const Band* band, sunindextype i,
                                           sunindextype j)
{
  return band->data + band->offset + (size_t)j * band->ld + (size_t)i;
}

static inline sunindextype hbvm_band_first(const Band* band, sunindextype j)
{
  return j > band->upper ? j - band->upper : 0;
}

static inline sunindextype hbvm_band_last(const Band* band, sunindextype j)
{
  return band->lower < band->n - j ? j + band->lower : band->n - 1;
}

#endif
