/* What a mass matrix holds: its entries, and the sizes of its rows. */

#include "problem/mass_entries.h"

#include <math.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "stages/operations.h"

/* A measure of a row that is below this part of another is not believed. */
#define CANCELLED 0.1

/* The least size of a row whose entries are out of sight, as a part of the mean. */
#define LEAST_SHARE 1e-2

/* Appends the nonzeros among the rows first to last of column j. */
static bool append(MassMatrix* mass, sunindextype j, const sunrealtype* column,
                   sunindextype first, sunindextype last)
{
  const sunindextype n = (sunindextype)mass->space->length;
  if (mass->listed == NULL)
  {
    mass->listed = SUNSparseMatrix(n, n, n, CSC_MAT, mass->space->model->sunctx);
    if (mass->listed == NULL) { return false; }
  }
  Sparse list = hbvm_sparse_of(mass->listed);
  sunindextype used = list.starts[j];
  if (list.room - used <= last - first)
  {
    if (list.room > HBVM_INDEX_MAX / 2 ||
        SUNSparseMatrix_Reallocate(mass->listed, 2 * list.room) != 0)
    {
      return false;
    }
    list = hbvm_sparse_of(mass->listed);
    if (list.indices == NULL || list.values == NULL)
    {
      hbvm_matrix_free(&mass->listed);
      return false;
    }
  }
  for (sunindextype i = first; i <= last; i++)
  {
    if (column[i] == 0.0) { continue; }
    list.indices[used] = i;
    list.values[used++] = column[i];
  }
  list.starts[j + 1] = used;
  return true;
}

static Fault adopt(MassMatrix* mass, SUNMatrix sparse)
{
  const Sparse entries = hbvm_sparse_of(sparse);
  if (!hbvm_sparse_check(&entries, mass->detail)) { return FAULT_MASS_MALFORMED; }
  for (sunindextype e = 0; e < entries.starts[entries.n]; e++)
  {
    if (!isfinite(entries.values[e])) { return FAULT_MASS_NOT_FINITE; }
  }
  mass->entries = entries;
  return FAULT_NONE;
}

Fault hbvm_mass_read_entries(MassMatrix* mass)
{
  if (hbvm_matrix_kind(mass->matrix) == SUNMATRIX_SPARSE)
  {
    return adopt(mass, mass->matrix);
  }
  const Band band = hbvm_band_of(mass->matrix);
  for (sunindextype j = 0; j < band.n; j++)
  {
    if (!append(mass, j, hbvm_band_entry(&band, 0, j), hbvm_band_first(&band, j),
                hbvm_band_last(&band, j)))
    {
      return FAULT_MEMORY;
    }
  }
  return adopt(mass, mass->listed);
}

bool hbvm_mass_can_list(const MassMatrix* mass)
{
  return hbvm_mass_spans(mass->space, mass->matrix) ||
         (hbvm_space_is_one_array(mass->space) &&
          mass->space->length <= HBVM_MOST_PROBED_COLUMNS);
}

Fault hbvm_mass_list(MassMatrix* mass, sunrealtype t)
{
  Fault fault = hbvm_mass_move(mass, t);
  if (fault != FAULT_NONE || mass->entries.n > 0) { return fault; }
  const sunindextype n = (sunindextype)mass->space->length;
  N_Vector unit = mass->work.vector[0];
  N_Vector column = mass->work.vector[1];
  for (sunindextype j = 0; j < n; j++)
  {
    N_VConst(0.0, unit);
    N_VGetArrayPointer(unit)[j] = 1.0;
    fault = hbvm_mass_times_vector(mass, t, column, unit);
    if (fault != FAULT_NONE) { return fault; }
    if (!append(mass, j, N_VGetArrayPointer(column), 0, n - 1)) { return FAULT_MEMORY; }
  }
  return adopt(mass, mass->listed);
}

/* How many entries of a vector of the space this rank can reach; -1 if they are hidden.
 */
static sunindextype reach(const MassMatrix* mass)
{
  const Space* const space = mass->space;
  if (space->kernels != NULL) { return (sunindextype)space->local; }
  return hbvm_mass_spans(space, mass->matrix) ? (sunindextype)space->length : -1;
}

static sunrealtype* entries_of(const Stages* row)
{
  return row->data != NULL ? row->data : N_VGetArrayPointer(row->vector[0]);
}

void hbvm_mass_scatter(const MassMatrix* mass, const Stages* row)
{
  N_VConst(1.0, row->vector[0]);
  const sunindextype n = reach(mass);
  if (n < 0) { return; }
  sunrealtype* const x = entries_of(row);
  uint64_t state = 1;
  for (sunindextype i = 0; i < n; i++)
  {
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    x[i] = ldexp((sunrealtype)(state >> 11U), -52) - 1.0;
  }
}

/* The diagonal entry, which has the row's own units whatever those of the other unknowns.
 * Where an entry is far above the geometric mean of its two diagonal entries, as it is in
 * no definite matrix, the row takes the sum of its moduli. */
static void size_by_entries(const MassMatrix* mass, sunrealtype* size)
{
  const Sparse* const M = &mass->entries;
  sunrealtype* const diagonal = N_VGetArrayPointer(mass->work.vector[0]);
  sunrealtype* const sums = N_VGetArrayPointer(mass->work.vector[2]);
  for (sunindextype j = 0; j < M->n; j++) { diagonal[j] = sums[j] = 0.0; }
  for (sunindextype j = 0; j < M->n; j++)
  {
    for (sunindextype e = M->starts[j]; e < M->starts[j + 1]; e++)
    {
      sums[M->by_rows ? j : M->indices[e]] += fabs(M->values[e]);
      if (M->indices[e] == j) { diagonal[j] += M->values[e]; }
    }
    size[j] = fabs(diagonal[j]);
    diagonal[j] = sqrt(size[j]);
  }
  for (sunindextype j = 0; j < M->n; j++)
  {
    for (sunindextype e = M->starts[j]; e < M->starts[j + 1]; e++)
    {
      const sunindextype row = M->by_rows ? j : M->indices[e];
      if (CANCELLED * fabs(M->values[e]) > diagonal[j] * diagonal[M->indices[e]])
      {
        size[row] = sums[row];
      }
    }
  }
}

/* The sum of the row: its lumped mass. That may cancel, as at the vertices of quadratic
 * triangles, and then its products with scattered numbers stand in. */
static Fault size_by_products(MassMatrix* mass, const Stages* size)
{
  const Space* const space = mass->space;
  const Stages probe = hbvm_stages_slice(&mass->work, 0, 1);
  const Stages product = hbvm_stages_slice(&mass->work, 2, 1);
  const sunindextype n = reach(mass);
  N_Vector sizes = size->vector[0];
  N_VConst(1.0, probe.vector[0]);
  Fault fault = hbvm_space_agree(space, hbvm_mass_times(mass, mass->t, size, &probe));
  hbvm_mass_scatter(mass, &probe);
  if (fault == FAULT_NONE)
  {
    fault = hbvm_space_agree(space, hbvm_mass_times(mass, mass->t, &product, &probe));
  }
  if (fault != FAULT_NONE) { return fault; }
  if (!hbvm_stages_finite(size) || !hbvm_stages_finite(&product))
  {
    return FAULT_MASS_NOT_FINITE;
  }
  N_VAbs(sizes, sizes);
  if (n < 0)
  {
    hbvm_space_add_constant(space, sizes, LEAST_SHARE * hbvm_space_mean(space, sizes),
                            sizes);
  }
  for (sunindextype i = 0; i < n; i++)
  {
    entries_of(size)[i] =
        fmax(entries_of(size)[i], CANCELLED * fabs(entries_of(&product)[i]));
  }
  return FAULT_NONE;
}

static Fault find_zero_row(MassMatrix* mass, const Stages* size)
{
  const sunindextype n = reach(mass);
  const sunrealtype* const sizes = n > 0 ? entries_of(size) : NULL;
  (void)snprintf(mass->detail, HBVM_DETAIL_SIZE, "%s",
                 n >= 0 ? "a row is zero" : "it takes a vector of ones to zero");
  if (n < 0 && hbvm_space_mean(mass->space, size->vector[0]) == 0.0)
  {
    return FAULT_MASS_SINGULAR;
  }
  for (sunindextype i = 0; i < n; i++)
  {
    if (sizes[i] >= DBL_MIN) { continue; }
    (void)snprintf(mass->detail, HBVM_DETAIL_SIZE, "row %lld%s is zero", (long long)i,
                   mass->space->distributed ? " of this rank" : "");
    return FAULT_MASS_SINGULAR;
  }
  return FAULT_NONE;
}

Fault hbvm_mass_measure(MassMatrix* mass, sunrealtype t)
{
  const Stages size = hbvm_stages_slice(&mass->work, 1, 1);
  Fault fault = hbvm_mass_move(mass, t);
  if (fault != FAULT_NONE) { return fault; }
  if (hbvm_mass_spans(mass->space, mass->matrix))
  {
    size_by_entries(mass, entries_of(&size));
  }
  else { fault = size_by_products(mass, &size); }
  if (fault == FAULT_NONE)
  {
    fault = hbvm_space_agree(mass->space, find_zero_row(mass, &size));
  }
  if (fault != FAULT_NONE) { return fault; }
  N_VInv(size.vector[0], mass->inverse_size.vector[0]);
  mass->is_measured = true;
  return FAULT_NONE;
}
