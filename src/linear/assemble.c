#include "linear/assemble.h"

#include <string.h>
#include <sunmatrix/sunmatrix_sparse.h>

static sunrealtype diagonal_entry(const Assembly* assembly, const sunrealtype* masses,
                                  sunindextype j)
{
  return masses != NULL ? assembly->diagonal * masses[j] : assembly->diagonal;
}

void hbvm_assemble_band(const Assembly* assembly, const Band* out)
{
  const Band J = hbvm_band_of(assembly->jacobian->matrix);
  const sunindextype half = assembly->jacobian->half;
  const sunrealtype* const masses = hbvm_masses_of(assembly->mass);
  for (size_t i = 0; i < out->size; i++) { out->data[i] = 0.0; }
  for (sunindextype j = 0; j < J.n; j++)
  {
    for (sunindextype i = hbvm_band_first(&J, j); i <= hbvm_band_last(&J, j); i++)
    {
      const sunrealtype value = assembly->factor * *hbvm_band_entry(&J, i, j);
      if (value != 0.0)
      {
        *hbvm_band_entry(out, hbvm_turned_row(i, half), j) = i < half ? -value : value;
      }
    }
    *hbvm_band_entry(out, j, j) += diagonal_entry(assembly, masses, j);
  }
}

void hbvm_assemble_values(const Assembly* assembly, sunrealtype* out, size_t step)
{
  const Sparse J = hbvm_sparse_of(assembly->jacobian->matrix);
  const Pattern* const pattern = &assembly->jacobian->pattern;
  const sunindextype* const diagonal = pattern->place + pattern->seen.room;
  const sunindextype half = assembly->jacobian->half;
  const sunrealtype* const masses = hbvm_masses_of(assembly->mass);
  for (size_t i = 0; i < (size_t)pattern->sigma.room; i++) { out[step * i] = 0.0; }
  for (sunindextype j = 0; j < J.n; j++)
  {
    for (sunindextype e = J.starts[j]; e < J.starts[j + 1]; e++)
    {
      const sunrealtype value = assembly->factor * J.values[e];
      out[step * (size_t)pattern->place[e]] +=
          (J.by_rows ? j : J.indices[e]) < half ? -value : value;
    }
  }
  for (sunindextype j = 0; j < J.n; j++)
  {
    out[step * (size_t)diagonal[j]] += diagonal_entry(assembly, masses, j);
  }
}

static Fault assemble_sparse(const Assembly* assembly, SUNMatrix A)
{
  const Sparse* const sigma = &assembly->jacobian->pattern.sigma;
  if (hbvm_sparse_of(A).room < sigma->room &&
      SUNSparseMatrix_Reallocate(A, sigma->room) != 0)
  {
    return FAULT_MEMORY;
  }
  const Sparse out = hbvm_sparse_of(A);
  if (out.indices == NULL || out.values == NULL) { return FAULT_MEMORY; }
  memcpy(out.starts, sigma->starts, ((size_t)sigma->n + 1) * sizeof(sunindextype));
  memcpy(out.indices, sigma->indices, (size_t)sigma->room * sizeof(sunindextype));
  hbvm_assemble_values(assembly, out.values, 1);
  return FAULT_NONE;
}

Fault hbvm_assemble_matrix(const Assembly* assembly, SUNMatrix A)
{
  if (hbvm_matrix_kind(A) == SUNMATRIX_SPARSE) { return assemble_sparse(assembly, A); }
  if (hbvm_matrix_is_open(A))
  {
    const Band out = hbvm_band_of(A);
    hbvm_assemble_band(assembly, &out);
    return FAULT_NONE;
  }
  /* Another kind of matrix comes with M = I and no Hessian. */
  int flag = SUNMatCopy(assembly->jacobian->matrix, A);
  if (flag == 0) { flag = SUNMatScaleAddI(assembly->factor, A); }
  return flag == 0 ? FAULT_NONE : FAULT_SETUP_FATAL;
}
