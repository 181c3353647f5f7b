/* What a mass matrix holds: its entries, and the sizes of its rows. */

#include "problem/mass_entries.h"

#include <math.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "stages/operations.h"

/* A row whose sum is below this part of another of its products has cancelled. */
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

bool hbvm_mass_scatter(const MassMatrix* mass, const Stages* row)
{
  N_VConst(1.0, row->vector[0]);
  const sunindextype n = reach(mass);
  if (n < 0) { return false; }
  sunrealtype* const x = entries_of(row);
  uint64_t state = 1;
  for (sunindextype i = 0; i < n; i++)
  {
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    x[i] = ldexp((sunrealtype)(state >> 11U), -52) - 1.0;
  }
  return true;
}

/* The sum of a row may cancel, as at the vertices of quadratic triangles. A row that also
 * takes scattered numbers to zero is zero. */
static Fault mend_cancelled(MassMatrix* mass, const Stages* sums, const Stages* others)
{
  sunrealtype* const size = entries_of(sums);
  const sunrealtype* const other = entries_of(others);
  const sunindextype n = reach(mass);
  for (sunindextype i = 0; i < n; i++)
  {
    size[i] = fmax(size[i], CANCELLED * fabs(other[i]));
    if (size[i] >= DBL_MIN) { continue; }
    (void)snprintf(mass->detail, HBVM_DETAIL_SIZE, "row %lld%s is zero", (long long)i,
                   mass->space->distributed ? " of this rank" : "");
    return FAULT_MASS_SINGULAR;
  }
  return FAULT_NONE;
}

/* The size of a row is its sum: the lumped mass. */
Fault hbvm_mass_measure(MassMatrix* mass, sunrealtype t)
{
  const Space* const space = mass->space;
  const Stages probe = hbvm_stages_slice(&mass->work, 0, 1);
  const Stages products = hbvm_stages_slice(&mass->work, 1, 2);
  const Stages sums = hbvm_stages_slice(&products, 0, 1);
  const Stages others = hbvm_stages_slice(&products, 1, 1);
  Fault fault = hbvm_mass_move(mass, t);
  if (fault != FAULT_NONE) { return fault; }
  N_VConst(1.0, probe.vector[0]);
  fault = hbvm_space_agree(space, hbvm_mass_times(mass, t, &sums, &probe));
  const bool is_in_sight = hbvm_mass_scatter(mass, &probe);
  if (fault == FAULT_NONE)
  {
    fault = hbvm_space_agree(space, hbvm_mass_times(mass, t, &others, &probe));
  }
  if (fault != FAULT_NONE) { return fault; }
  if (!hbvm_stages_finite(&products)) { return FAULT_MASS_NOT_FINITE; }
  N_Vector size = sums.vector[0];
  N_VAbs(size, size);
  (void)snprintf(mass->detail, HBVM_DETAIL_SIZE, "%s",
                 is_in_sight ? "a row is zero" : "it takes a vector of ones to zero");
  if (is_in_sight) { fault = mend_cancelled(mass, &sums, &others); }
  else
  {
    const sunrealtype mean = hbvm_space_mean(space, size);
    hbvm_space_add_constant(space, size, LEAST_SHARE * mean, size);
    if (mean == 0.0) { fault = FAULT_MASS_SINGULAR; }
  }
  fault = hbvm_space_agree(space, fault);
  if (fault != FAULT_NONE) { return fault; }
  N_VInv(size, mass->inverse_size.vector[0]);
  mass->is_measured = true;
  return FAULT_NONE;
}
