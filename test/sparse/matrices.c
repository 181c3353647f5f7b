#include "matrices.h"

SUNMatrix dense_matrix(sunindextype n)
{
  return keep_matrix(SUNDenseMatrix(n, n, test_context()));
}

SUNMatrix sparse_matrix(sunindextype n, sunindextype room, int type)
{
  return keep_matrix(SUNSparseMatrix(n, n, room, type, test_context()));
}

static sunrealtype* element(SUNMatrix dense, SUNMatrix sparse, sunindextype outer,
                            sunindextype inner)
{
  return SM_SPARSETYPE_S(sparse) == CSR_MAT ? &SM_ELEMENT_D(dense, outer, inner)
                                            : &SM_ELEMENT_D(dense, inner, outer);
}

void to_dense(SUNMatrix A, SUNMatrix dense)
{
  const sunindextype n = SM_ROWS_D(dense);
  const SUNMatrix_ID id = SUNMatGetID(A);
  SUNMatZero(dense);
  if (id == SUNMATRIX_DENSE) { SUNMatCopy(A, dense); }
  for (sunindextype j = 0; j < n && id == SUNMATRIX_BAND; j++)
  {
    for (sunindextype i = j - SM_UBAND_B(A); i <= j + SM_LBAND_B(A); i++)
    {
      if (i >= 0 && i < n) { SM_ELEMENT_D(dense, i, j) = SM_ELEMENT_B(A, i, j); }
    }
  }
  for (sunindextype j = 0; j < n && id == SUNMATRIX_SPARSE; j++)
  {
    for (sunindextype at = SM_INDEXPTRS_S(A)[j]; at < SM_INDEXPTRS_S(A)[j + 1]; at++)
    {
      *element(dense, A, j, SM_INDEXVALS_S(A)[at]) += SM_DATA_S(A)[at];
    }
  }
}

sunrealtype matrix_distance(sunindextype n, SUNMatrix A, SUNMatrix B)
{
  SUNMatrix a = dense_matrix(n);
  SUNMatrix b = dense_matrix(n);
  to_dense(A, a);
  to_dense(B, b);
  return array_distance(n * n, SM_DATA_D(a), SM_DATA_D(b));
}

SUNMatrix jacobian_at(Run* run, N_Vector x, ProblemStorage storage)
{
  SUNMatrix J = run_matrix(run, storage);
  CHECK_OK(problem_jacobian_fn(run->form)(0, x, NULL, J, run, NULL, NULL, NULL));
  return J;
}

void fill_sigma(Run* run, N_Vector x, sunrealtype gamma, SUNMatrix sigma)
{
  const bool separable = run->form == FORM_SEPARABLE;
  SUNMatZero(sigma);
  problem_jacobian_fn(separable ? FORM_SEPARABLE : FORM_GENERAL)(0, x, NULL, sigma, run,
                                                                 NULL, NULL, NULL);
  SUNMatScaleAddI(-gamma, sigma);
  for (sunindextype i = 0; separable && run->problem.masses && i < run->problem.m; i++)
  {
    SM_ELEMENT_D(sigma, i, i) += run->problem.masses[i] - 1;
  }
}

static bool is_stored(int style, sunindextype n, sunindextype i, sunindextype j,
                      sunrealtype value)
{
  if ((style & EMPTY_COLUMN) && (i == 3 || j == 3)) { return false; }
  return value != 0 || ((style & WITH_DIAGONAL) && i == j) ||
         ((style & WITH_CORNERS) && i + j == n - 1 && i * j == 0);
}

/* Writes what fits, and returns the room that all of it needs. */
static sunindextype write_entries(SUNMatrix dense, int style, SUNMatrix sparse)
{
  const sunindextype n = SM_ROWS_D(dense);
  const int copies = style & REPEATED ? 2 : 1;
  sunindextype count = 0;
  for (sunindextype outer = 0; outer < n; outer++)
  {
    SM_INDEXPTRS_S(sparse)[outer] = count;
    for (sunindextype turn = 0; turn < copies * n; turn++)
    {
      const sunindextype inner = style & UNSORTED ? (outer + 2 * n - turn) % n : turn % n;
      const sunrealtype value = *element(dense, sparse, outer, inner);
      if (!is_stored(style, n, outer, inner, value)) { continue; }
      if (count < SM_NNZ_S(sparse))
      {
        SM_INDEXVALS_S(sparse)[count] = inner;
        SM_DATA_S(sparse)[count] = value / copies;
      }
      count++;
    }
  }
  SM_INDEXPTRS_S(sparse)[n] = count;
  return count;
}

int to_sparse(SUNMatrix dense, int style, SUNMatrix sparse)
{
  const sunindextype room = write_entries(dense, style, sparse);
  if (!(style & REALLOCATED)) { return room <= SM_NNZ_S(sparse) ? 0 : -1; }
  if (SUNSparseMatrix_Reallocate(sparse, room) != 0) { return -1; }
  write_entries(dense, style, sparse);
  return 0;
}
