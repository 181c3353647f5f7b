#include "linear/pattern.h"

#include <stdlib.h>
#include <string.h>

/* The entries of the Jacobian and then the diagonal, in Sigma's orientation. */
typedef struct
{
  sunindextype count;
  sunindextype* line;
  sunindextype* index;
  sunindextype* by_index;
  sunindextype* order;
} Entries;

static size_t bytes(sunindextype count) { return (size_t)count * sizeof(sunindextype); }

static bool is_known(const Pattern* pattern, const Sparse* jacobian)
{
  const Sparse* const seen = &pattern->seen;
  return pattern->place != NULL && seen->room <= jacobian->room &&
         memcmp(seen->starts, jacobian->starts, bytes(seen->n) + bytes(1)) == 0 &&
         (seen->room == 0 ||
          memcmp(seen->indices, jacobian->indices, bytes(seen->room)) == 0);
}

static void list_entries(const Entries* entries, const Sparse* jacobian, bool by_rows,
                         sunindextype half)
{
  sunindextype* const row = by_rows ? entries->line : entries->index;
  sunindextype* const column = by_rows ? entries->index : entries->line;
  const sunindextype nnz = entries->count - jacobian->n;
  for (sunindextype j = 0; j < jacobian->n; j++)
  {
    for (sunindextype e = jacobian->starts[j]; e < jacobian->starts[j + 1]; e++)
    {
      row[e] = hbvm_turned_row(jacobian->by_rows ? j : jacobian->indices[e], half);
      column[e] = jacobian->by_rows ? jacobian->indices[e] : j;
    }
    row[nnz + j] = j;
    column[nnz + j] = j;
  }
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

Fault hbvm_pattern_follow(Pattern* pattern, const Sparse* jacobian, bool by_rows,
                          sunindextype half, char* detail)
{
  if (is_known(pattern, jacobian)) { return FAULT_NONE; }
  if (!hbvm_sparse_check(jacobian, detail)) { return FAULT_JAC_PATTERN; }
  const sunindextype n = jacobian->n;
  const sunindextype nnz = jacobian->starts[n];
  if (nnz > HBVM_INDEX_MAX - n)
  {
    (void)snprintf(detail, HBVM_DETAIL_SIZE,
                   "with the diagonal it has more entries than a sunindextype counts");
    return FAULT_JAC_PATTERN;
  }

  hbvm_pattern_free(pattern);
  const size_t count = (size_t)nnz + (size_t)n;
  const Entries entries = {nnz + n, hbvm_indices_alloc(count), hbvm_indices_alloc(count),
                           hbvm_indices_alloc(count), hbvm_indices_alloc(count)};
  pattern->sigma = (Sparse){
      n, 0, by_rows, hbvm_indices_alloc((size_t)n), hbvm_indices_alloc(count), NULL};
  pattern->seen = (Sparse){n,
                           nnz,
                           jacobian->by_rows,
                           hbvm_indices_alloc((size_t)n),
                           hbvm_indices_alloc((size_t)nnz),
                           NULL};
  pattern->place = hbvm_indices_alloc(count);
  const bool ok = entries.line && entries.index && entries.by_index && entries.order &&
                  pattern->sigma.starts && pattern->sigma.indices &&
                  pattern->seen.starts && pattern->seen.indices && pattern->place;
  if (ok)
  {
    memcpy(pattern->seen.starts, jacobian->starts, bytes(n) + bytes(1));
    if (nnz > 0) { memcpy(pattern->seen.indices, jacobian->indices, bytes(nnz)); }
    list_entries(&entries, jacobian, by_rows, half);
    merge_entries(pattern, &entries);
  }
  else { hbvm_pattern_free(pattern); }
  free(entries.line);
  free(entries.index);
  free(entries.by_index);
  free(entries.order);
  return ok ? FAULT_NONE : FAULT_MEMORY;
}

bool hbvm_pattern_is_tidy(const Pattern* pattern)
{
  return pattern->sigma.by_rows == pattern->seen.by_rows &&
         is_known(pattern, &pattern->sigma);
}

void hbvm_pattern_free(Pattern* pattern)
{
  free(pattern->sigma.starts);
  free(pattern->sigma.indices);
  free(pattern->seen.starts);
  free(pattern->seen.indices);
  free(pattern->place);
  *pattern = (Pattern){.version = pattern->version + 1};
}
