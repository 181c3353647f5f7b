#include "linear/colouring.h"

#include <stdlib.h>

static bool allocate(Sparse* matrix, sunindextype n, sunindextype room)
{
  *matrix = (Sparse){.n = n,
                     .starts = hbvm_indices_alloc((size_t)n),
                     .indices = hbvm_indices_alloc((size_t)room)};
  return matrix->starts != NULL && matrix->indices != NULL;
}

static void release(const Sparse* matrix)
{
  free(matrix->starts);
  free(matrix->indices);
}

/* The same pattern in the other orientation, sorted and without repeats. line and order
 * are work arrays as long as the entries. */
static void transpose(Sparse* to, const Sparse* from, sunindextype* line,
                      sunindextype* order)
{
  const sunindextype n = from->n;
  for (sunindextype j = 0; j < n; j++)
  {
    for (sunindextype e = from->starts[j]; e < from->starts[j + 1]; e++) { line[e] = j; }
  }
  hbvm_indices_sort(from->starts[n], NULL, from->indices, n, to->starts, order);
  to->room = 0;
  for (sunindextype i = 0; i < n; i++)
  {
    const sunindextype first = to->starts[i];
    to->starts[i] = to->room;
    for (sunindextype at = first; at < to->starts[i + 1]; at++)
    {
      if (at == first || line[order[at]] != line[order[at - 1]])
      {
        to->indices[to->room++] = line[order[at]];
      }
    }
  }
  to->starts[n] = to->room;
}

/* Greedy: each column takes the least colour that no earlier column in its rows has.
 * barred[c] = j + 1 marks colour c as taken for column j. */
static sunindextype paint(const Sparse* columns, const Sparse* rows, sunindextype* colour,
                          sunindextype* barred)
{
  sunindextype colours = 0;
  for (sunindextype j = 0; j < columns->n; j++)
  {
    for (sunindextype e = columns->starts[j]; e < columns->starts[j + 1]; e++)
    {
      const sunindextype i = columns->indices[e];
      for (sunindextype at = rows->starts[i]; rows->indices[at] < j; at++)
      {
        barred[colour[rows->indices[at]]] = j + 1;
      }
    }
    while (barred[colour[j]] == j + 1) { colour[j]++; }
    if (colour[j] == colours) { colours++; }
  }
  return colours;
}

bool hbvm_colouring_init(Colouring* colouring, const Sparse* pattern)
{
  const sunindextype n = pattern->n;
  const sunindextype nnz = pattern->starts[n];
  *colouring = (Colouring){.starts = hbvm_indices_alloc((size_t)n),
                           .columns = hbvm_indices_alloc((size_t)n)};
  sunindextype* const line = hbvm_indices_alloc((size_t)nnz);
  sunindextype* const order = hbvm_indices_alloc((size_t)nnz);
  sunindextype* const colour = hbvm_indices_alloc((size_t)n);
  sunindextype* const barred = hbvm_indices_alloc((size_t)n);
  Sparse* const columns = &colouring->matrix;
  Sparse rows = {0};
  const bool ok = allocate(columns, n, nnz) && allocate(&rows, n, nnz) &&
                  colouring->starts && colouring->columns && line && order && colour &&
                  barred;
  if (ok)
  {
    Sparse* const other = pattern->by_rows ? columns : &rows;
    transpose(other, pattern, line, order);
    transpose(pattern->by_rows ? &rows : columns, other, line, order);
    colouring->colours = paint(columns, &rows, colour, barred);
    hbvm_indices_sort(n, NULL, colour, colouring->colours, colouring->starts,
                      colouring->columns);
  }
  else { hbvm_colouring_free(colouring); }
  release(&rows);
  free(line);
  free(order);
  free(colour);
  free(barred);
  return ok;
}

void hbvm_colouring_free(Colouring* colouring)
{
  release(&colouring->matrix);
  free(colouring->starts);
  free(colouring->columns);
  *colouring = (Colouring){0};
}
