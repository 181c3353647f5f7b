#include "linear/pattern.h"

#include <stdlib.h>
#include <string.h>

/* The entries of the Jacobian, the diagonal and the mass matrix, in Sigma's orientation.
 */
typedef struct
{
  sunindextype count; /* listed so far */
  bool by_rows;
  sunindextype* line;
  sunindextype* index;
  sunindextype* by_index;
  sunindextype* order;
} Entries;

static size_t bytes(sunindextype count) { return (size_t)count * sizeof(sunindextype); }

static bool is_same(const Sparse* seen, const Sparse* given)
{
  return seen->n == given->n && seen->by_rows == given->by_rows &&
         seen->room <= given->room &&
         memcmp(seen->starts, given->starts, bytes(seen->n) + bytes(1)) == 0 &&
         (seen->room == 0 ||
          memcmp(seen->indices, given->indices, bytes(seen->room)) == 0);
}

static bool is_known(const Sparse* seen, const Sparse* given)
{
  return given != NULL ? is_same(seen, given) : seen->n == 0;
}

static sunindextype count_of(const Sparse* given)
{
  return given != NULL ? given->starts[given->n] : 0;
}

static void list_entry(Entries* entries, sunindextype row, sunindextype column)
{
  entries->line[entries->count] = entries->by_rows ? row : column;
  entries->index[entries->count++] = entries->by_rows ? column : row;
}

/* Lists the entries, and keeps their pattern in seen. False when memory has run out. */
static bool list_entries(Entries* entries, const Sparse* given, sunindextype half,
                         Sparse* seen)
{
  if (given == NULL) { return true; }
  const sunindextype nnz = count_of(given);
  *seen = (Sparse){given->n,
                   nnz,
                   given->by_rows,
                   hbvm_indices_alloc((size_t)given->n),
                   hbvm_indices_alloc((size_t)nnz),
                   NULL};
  if (seen->starts == NULL || seen->indices == NULL) { return false; }
  memcpy(seen->starts, given->starts, bytes(given->n) + bytes(1));
  if (nnz > 0) { memcpy(seen->indices, given->indices, bytes(nnz)); }
  for (sunindextype j = 0; j < given->n; j++)
  {
    for (sunindextype e = given->starts[j]; e < given->starts[j + 1]; e++)
    {
      list_entry(entries, hbvm_turned_row(given->by_rows ? j : given->indices[e], half),
                 given->by_rows ? given->indices[e] : j);
    }
  }
  return true;
}

/* Sorts by index and then by line, and gives repeated entries one place. */
static void merge_entries(Pattern* pattern, const Entries* entries)
{
  Sparse* const sigma = &pattern->sigma;
  hbvm_indices_sort(entries->count, NULL, entries->index, sigma->n, sigma->starts,
                    entries->by_index);
  hbvm_indices_sort(entries->count, entries->by_index, entries->line, sigma->n,
                    sigma->starts, entries->order);
  sunindextype used = 0;
  for (sunindextype j = 0; j < sigma->n; j++)
  {
    const sunindextype first = sigma->starts[j];
    sigma->starts[j] = used;
    for (sunindextype at = first; at < sigma->starts[j + 1]; at++)
    {
      const sunindextype e = entries->order[at];
      if (at == first || sigma->indices[used - 1] != entries->index[e])
      {
        sigma->indices[used++] = entries->index[e];
      }
      pattern->place[e] = used - 1;
    }
  }
  sigma->starts[sigma->n] = used;
  sigma->room = used;
}

Fault hbvm_pattern_follow(Pattern* pattern, const Sparse* jacobian, const Sparse* mass,
                          bool by_rows, sunindextype half, char* detail)
{
  if (is_known(&pattern->seen, jacobian) && is_known(&pattern->seen_mass, mass))
  {
    return FAULT_NONE;
  }
  if (jacobian != NULL && !hbvm_sparse_check(jacobian, detail))
  {
    return FAULT_JAC_PATTERN;
  }
  const sunindextype n = jacobian != NULL ? jacobian->n : mass->n;
  const size_t count = (size_t)count_of(jacobian) + (size_t)n + (size_t)count_of(mass);
  if (count > (size_t)HBVM_INDEX_MAX)
  {
    (void)snprintf(
        detail, HBVM_DETAIL_SIZE,
        "with the diagonal and M it has more entries than a sunindextype counts");
    return FAULT_JAC_PATTERN;
  }

  hbvm_pattern_free(pattern);
  Entries entries = {0,
                     by_rows,
                     hbvm_indices_alloc(count),
                     hbvm_indices_alloc(count),
                     hbvm_indices_alloc(count),
                     hbvm_indices_alloc(count)};
  Pattern built = {.version = pattern->version};
  built.sigma = (Sparse){
      n, 0, by_rows, hbvm_indices_alloc((size_t)n), hbvm_indices_alloc(count), NULL};
  built.place = hbvm_indices_alloc(count);
  bool ok = entries.line && entries.index && entries.by_index && entries.order &&
            built.sigma.starts && built.sigma.indices && built.place &&
            list_entries(&entries, jacobian, half, &built.seen);
  for (sunindextype j = 0; ok && j < n; j++) { list_entry(&entries, j, j); }
  ok = ok && list_entries(&entries, mass, 0, &built.seen_mass);
  if (ok) { merge_entries(&built, &entries); }
  else { hbvm_pattern_free(&built); }
  *pattern = built;
  free(entries.line);
  free(entries.index);
  free(entries.by_index);
  free(entries.order);
  return ok ? FAULT_NONE : FAULT_MEMORY;
}

bool hbvm_pattern_is_tidy(const Pattern* pattern)
{
  return is_same(&pattern->seen, &pattern->sigma);
}

void hbvm_pattern_free(Pattern* pattern)
{
  free(pattern->sigma.starts);
  free(pattern->sigma.indices);
  free(pattern->seen.starts);
  free(pattern->seen.indices);
  free(pattern->seen_mass.starts);
  free(pattern->seen_mass.indices);
  free(pattern->place);
  *pattern = (Pattern){.version = pattern->version + 1};
}
