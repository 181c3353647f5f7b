#include "linear/symmetry.h"

#include <math.h>
#include <stdlib.h>

/* Entries that were summed in another order differ by about this part of themselves. */
#define ASSEMBLY_ROUNDING (64 * HBVM_EPS)

/* The mirror images of a row's entries come up in order as the columns go by. */
bool hbvm_is_symmetric(const Sparse* pattern, const sunrealtype* values,
                       sunindextype* work)
{
  sunindextype* const next = work;
  for (sunindextype j = 0; j < pattern->n; j++) { next[j] = pattern->starts[j]; }
  for (sunindextype j = 0; j < pattern->n; j++)
  {
    sunrealtype largest = 0.0;
    sunrealtype difference = 0.0;
    for (sunindextype e = pattern->starts[j]; e < pattern->starts[j + 1]; e++)
    {
      const sunindextype i = pattern->indices[e];
      const sunindextype image = next[i]++;
      if (image == pattern->starts[i + 1] || pattern->indices[image] != j)
      {
        return false;
      }
      if (values == NULL) { continue; }
      largest = fmax(largest, fabs(values[e]));
      difference = fmax(difference, fabs(values[e] - values[image]));
    }
    if (difference > ASSEMBLY_ROUNDING * largest) { return false; }
  }
  return true;
}

/* The elimination tree of the reordered pattern, as far as it has been built. */
typedef struct
{
  const Sparse* pattern;
  const sunindextype* order;
  sunindextype* place; /* the inverse of order */
  sunindextype* parent;
  sunindextype* visited; /* last, from this row */
  sunindextype* cursor;  /* for each column of L */
} Tree;

/* Row j of L has an entry wherever the tree leads from one of the matrix up to j. Each
 * goes to its column's cursor in rows, or is only counted if that is NULL. */
static void walk_rows(const Tree* tree, sunindextype* rows)
{
  const Sparse* const pattern = tree->pattern;
  for (sunindextype j = 0; j < pattern->n; j++)
  {
    const sunindextype column = tree->order[j];
    tree->parent[j] = -1;
    tree->visited[j] = j;
    for (sunindextype e = pattern->starts[column]; e < pattern->starts[column + 1]; e++)
    {
      for (sunindextype k = tree->place[pattern->indices[e]];
           k < j && tree->visited[k] != j; k = tree->parent[k])
      {
        if (tree->parent[k] < 0) { tree->parent[k] = j; }
        tree->visited[k] = j;
        if (rows != NULL) { rows[tree->cursor[k]] = j; }
        tree->cursor[k]++;
      }
    }
  }
}

static void transpose(const JointLU* lu, sunindextype* cursor)
{
  const Triangle L = lu->lower;
  const Triangle U = lu->upper;
  for (sunindextype f = 0; f < L.starts[lu->n]; f++) { U.starts[L.rows[f] + 1]++; }
  for (sunindextype j = 0; j < lu->n; j++)
  {
    cursor[j] = U.starts[j];
    U.starts[j + 1] += U.starts[j];
  }
  for (sunindextype k = 0; k < lu->n; k++)
  {
    for (sunindextype f = L.starts[k]; f < L.starts[k + 1]; f++)
    {
      U.rows[cursor[L.rows[f]]++] = k;
    }
  }
}

static bool find_patterns(JointLU* lu, const Tree* tree, int matrices)
{
  const sunindextype n = tree->pattern->n;
  for (sunindextype j = 0; j < n; j++) { tree->place[tree->order[j]] = j; }
  walk_rows(tree, NULL);
  sunindextype entries = n;
  for (sunindextype j = 0; j < n; j++)
  {
    if (tree->cursor[j] > HBVM_INDEX_MAX - entries) { return false; }
    entries += tree->cursor[j];
  }
  if (!hbvm_joint_alloc(lu, n, entries, entries, matrices)) { return false; }
  for (sunindextype j = 0; j < n; j++)
  {
    lu->lower.starts[j + 1] = lu->lower.starts[j] + tree->cursor[j];
    tree->cursor[j] = lu->lower.starts[j];
    lu->row_order[j] = lu->column_order[j] = tree->order[j];
    lu->row_place[j] = tree->place[j];
  }
  walk_rows(tree, lu->lower.rows);
  transpose(lu, tree->cursor);
  lu->is_symmetric = true;
  return true;
}

bool hbvm_joint_analyse_symmetric(JointLU* lu, const Sparse* pattern,
                                  const sunindextype* order, int matrices)
{
  const size_t n = (size_t)pattern->n;
  sunindextype* const work = hbvm_indices_alloc(4 * n);
  hbvm_joint_free(lu);
  const bool ok = work != NULL && find_patterns(lu,
                                                &(Tree){pattern, order, work, work + n,
                                                        work + 2 * n, work + 3 * n},
                                                matrices);
  free(work);
  return ok;
}
