#include "linear/assemble.h"

#include <string.h>
#include <sunmatrix/sunmatrix_sparse.h>

Assembly hbvm_assembly_of(const Jacobian* jacobian, const Problem* problem)
{
  return (Assembly){jacobian->matrix, jacobian->half,
                    problem->mass.count > 0 ? N_VGetArrayPointer(problem->mass.vector[0])
                                            : NULL,
                    jacobian->mass, &jacobian->pattern};
}

bool hbvm_entries_fit_band(const Sparse* entries, const Band* band, char* detail)
{
  for (sunindextype line = 0; line < entries->n; line++)
  {
    for (sunindextype e = entries->starts[line]; e < entries->starts[line + 1]; e++)
    {
      const sunindextype i = entries->by_rows ? line : entries->indices[e];
      const sunindextype j = entries->by_rows ? entries->indices[e] : line;
      if (entries->values[e] == 0.0 ||
          (i >= hbvm_band_first(band, j) && i <= hbvm_band_last(band, j)))
      {
        continue;
      }
      (void)snprintf(detail, HBVM_DETAIL_SIZE,
                     "its entry (%lld,%lld) lies outside the band of the solver's matrix",
                     (long long)i, (long long)j);
      return false;
    }
  }
  return true;
}

static sunrealtype diagonal_entry(const Assembly* assembly, sunrealtype a, sunindextype j)
{
  return assembly->masses != NULL ? a * assembly->masses[j] : a;
}

static void add_mass_to_band(const Assembly* assembly, sunrealtype a, const Band* out)
{
  const Sparse* const M = assembly->entries;
  for (sunindextype j = 0; j < out->n && M == NULL; j++)
  {
    *hbvm_band_entry(out, j, j) += diagonal_entry(assembly, a, j);
  }
  for (sunindextype j = 0; j < out->n && M != NULL; j++)
  {
    for (sunindextype e = M->starts[j]; e < M->starts[j + 1]; e++)
    {
      if (M->values[e] == 0.0) { continue; }
      const sunindextype i = M->indices[e];
      *hbvm_band_entry(out, M->by_rows ? j : i, M->by_rows ? i : j) += a * M->values[e];
    }
  }
}

void hbvm_assemble_band(const Assembly* assembly, sunrealtype a, sunrealtype b,
                        const Band* out)
{
  const Band J = b != 0.0 ? hbvm_band_of(assembly->jacobian) : (Band){0};
  const sunindextype half = assembly->half;
  for (size_t i = 0; i < out->size; i++) { out->data[i] = 0.0; }
  for (sunindextype j = 0; j < J.n; j++)
  {
    for (sunindextype i = hbvm_band_first(&J, j); i <= hbvm_band_last(&J, j); i++)
    {
      const sunrealtype value = b * *hbvm_band_entry(&J, i, j);
      if (value != 0.0)
      {
        *hbvm_band_entry(out, hbvm_turned_row(i, half), j) = i < half ? -value : value;
      }
    }
  }
  if (a != 0.0) { add_mass_to_band(assembly, a, out); }
}

static void add_mass_to_values(const Assembly* assembly, sunrealtype a, sunrealtype* out,
                               size_t step)
{
  const Pattern* const pattern = assembly->pattern;
  const sunindextype n = pattern->sigma.n;
  const sunindextype* const diagonal = pattern->place + pattern->seen.room;
  for (sunindextype j = 0; j < n && assembly->entries == NULL; j++)
  {
    out[step * (size_t)diagonal[j]] += diagonal_entry(assembly, a, j);
  }
  for (sunindextype e = 0; e < pattern->seen_mass.room && assembly->entries != NULL; e++)
  {
    out[step * (size_t)diagonal[n + e]] += a * assembly->entries->values[e];
  }
}

void hbvm_assemble_values(const Assembly* assembly, sunrealtype a, sunrealtype b,
                          sunrealtype* out, size_t step)
{
  const Sparse J = b != 0.0 ? hbvm_sparse_of(assembly->jacobian) : (Sparse){0};
  const Pattern* const pattern = assembly->pattern;
  for (size_t i = 0; i < (size_t)pattern->sigma.room; i++) { out[step * i] = 0.0; }
  for (sunindextype j = 0; j < J.n; j++)
  {
    for (sunindextype e = J.starts[j]; e < J.starts[j + 1]; e++)
    {
      const sunrealtype value = b * J.values[e];
      out[step * (size_t)pattern->place[e]] +=
          (J.by_rows ? j : J.indices[e]) < assembly->half ? -value : value;
    }
  }
  if (a != 0.0) { add_mass_to_values(assembly, a, out, step); }
}

Fault hbvm_assemble_matrix(const Assembly* assembly, sunrealtype a, sunrealtype b,
                           SUNMatrix A)
{
  if (hbvm_matrix_kind(A) != SUNMATRIX_SPARSE)
  {
    const Band out = hbvm_band_of(A);
    hbvm_assemble_band(assembly, a, b, &out);
    return FAULT_NONE;
  }
  const Sparse* const sigma = &assembly->pattern->sigma;
  if (hbvm_sparse_of(A).room < sigma->room &&
      SUNSparseMatrix_Reallocate(A, sigma->room) != 0)
  {
    return FAULT_MEMORY;
  }
  const Sparse out = hbvm_sparse_of(A);
  if (out.indices == NULL || out.values == NULL) { return FAULT_MEMORY; }
  memcpy(out.starts, sigma->starts, ((size_t)sigma->n + 1) * sizeof(sunindextype));
  memcpy(out.indices, sigma->indices, (size_t)sigma->room * sizeof(sunindextype));
  hbvm_assemble_values(assembly, a, b, out.values, 1);
  return FAULT_NONE;
}
