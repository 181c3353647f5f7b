#include "run/roots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool hbvm_roots_init(Roots* roots, int count, ARKRootFn g)
{
  Roots made = {.g = g,
                .count = count,
                .declared = true,
                .quiet = roots->quiet,
                .evaluations = roots->evaluations};
  if (count > 0)
  {
    const size_t n = (size_t)count;
    made.direction = calloc(n, 2 * sizeof(int));
    made.values = calloc(n, 3 * sizeof(sunrealtype));
    if (made.direction == NULL || made.values == NULL)
    {
      hbvm_roots_free(&made);
      return false;
    }
    made.found = made.direction + n;
    made.low = made.values;
    made.high = made.low + n;
    made.middle = made.high + n;
    /* As in ARKODE, directions last while the count does. */
    if (count == roots->count)
    {
      memcpy(made.direction, roots->direction, n * sizeof(int));
    }
  }
  hbvm_roots_free(roots);
  *roots = made;
  return true;
}

void hbvm_roots_free(Roots* roots)
{
  free(roots->direction);
  free(roots->values);
}

static void swap(sunrealtype** a, sunrealtype** b)
{
  sunrealtype* const kept = *a;
  *a = *b;
  *b = kept;
}

/* 1 or -1 if component i has risen or fallen to zero or past it, and that is wanted. */
static int crossing(const Roots* roots, const sunrealtype* g, int i)
{
  const int way =
      (roots->low[i] < 0.0 && g[i] >= 0.0) - (roots->low[i] > 0.0 && g[i] <= 0.0);
  return way * roots->direction[i] >= 0 ? way : 0;
}

/* The component that, on straight lines, crosses first on the way to g; -1 if none. */
static int first_crossing(const Roots* roots, const sunrealtype* g)
{
  int first = -1;
  sunrealtype earliest = 2.0;
  for (int i = 0; i < roots->count; i++)
  {
    if (crossing(roots, g, i) == 0) { continue; }
    const sunrealtype place = roots->low[i] / (roots->low[i] - g[i]);
    if (first < 0 || place < earliest)
    {
      earliest = place;
      first = i;
    }
  }
  return first;
}

/* Narrows [t_low, *t_high] round the first root, by false position with the weight of
 * Anderson and Bjorck on the end that stays, and by halving when that is slow. */
static int narrow(Roots* roots, const RootSearch* search, sunrealtype* t_high)
{
  sunrealtype weight[2] = {1.0, 1.0}; /* of the low and the high end */
  sunrealtype earlier_width = INFINITY;
  for (int pass = 1, moved = -1; fabs(*t_high - roots->t_low) > search->resolution;
       pass++)
  {
    const int i = first_crossing(roots, roots->high);
    const sunrealtype width = fabs(*t_high - roots->t_low);
    const sunrealtype low = weight[0] * roots->low[i];
    sunrealtype place = low / (low - weight[1] * roots->high[i]);
    if (pass % 6 == 0)
    {
      if (width > earlier_width / 2) { place = 0.5; }
      earlier_width = width;
    }
    const sunrealtype margin = search->resolution / (2 * width);
    const sunrealtype t =
        roots->t_low + fmin(fmax(place, margin), 1.0 - margin) * (*t_high - roots->t_low);
    const int flag = search->probe(search->context, t, false, roots->middle);
    if (flag != ARK_SUCCESS) { return flag; }

    const int end = first_crossing(roots, roots->middle) >= 0;
    sunrealtype** const values = end ? &roots->high : &roots->low;
    const sunrealtype gain = 1.0 - roots->middle[i] / (*values)[i];
    if (end == moved) { weight[!end] *= gain > 0.0 && gain <= 1.0 ? gain : 0.5; }
    weight[end] = 1.0;
    moved = end;
    swap(values, &roots->middle);
    *(end ? t_high : &roots->t_low) = t;
    /* A component that was zero at the low end may have no crossing left to find. */
    if (first_crossing(roots, roots->high) < 0) { break; }
  }
  return ARK_SUCCESS;
}

static bool has_zero(const Roots* roots)
{
  for (int i = 0; i < roots->count; i++)
  {
    if (roots->low[i] == 0.0) { return true; }
  }
  return false;
}

/* Wanted or not: after an unwanted one the next change is a wanted one. */
static bool sign_changes(const Roots* roots, const sunrealtype* g)
{
  for (int i = 0; i < roots->count; i++)
  {
    if ((roots->low[i] < 0.0 && g[i] > 0.0) || (roots->low[i] > 0.0 && g[i] < 0.0))
    {
      return true;
    }
  }
  return false;
}

/* Searches up to t_high in one piece. */
static int search_to(Roots* roots, const RootSearch* search, sunrealtype t_high)
{
  int flag = search->probe(search->context, t_high, false, roots->high);
  if (flag == ARK_SUCCESS && first_crossing(roots, roots->high) >= 0)
  {
    flag = narrow(roots, search, &t_high);
    if (flag == ARK_SUCCESS && first_crossing(roots, roots->high) >= 0)
    {
      for (int i = 0; i < roots->count; i++)
      {
        roots->found[i] = crossing(roots, roots->high, i);
      }
      flag = ARK_ROOT_RETURN;
    }
  }
  if (flag < 0) { return flag; }
  swap(&roots->low, &roots->high);
  roots->t_low = t_high;
  return flag;
}

/* A step of high order may span several roots. Rough looks inside it say where to stop.
 */
static int search_pieces(Roots* roots, const RootSearch* search)
{
  for (int piece = 1; piece < search->pieces; piece++)
  {
    const sunrealtype t = search->start + search->h * piece / search->pieces;
    if ((t - roots->t_low) / search->h < 0.01 / search->pieces) { continue; }
    if ((search->t_high - t) / search->h <= 0.0) { break; }
    int flag = search->probe(search->context, t, true, roots->middle);
    if (flag == ARK_SUCCESS && sign_changes(roots, roots->middle))
    {
      flag = search_to(roots, search, t);
    }
    if (flag != ARK_SUCCESS) { return flag; }
  }
  return search_to(roots, search, search->t_high);
}

int hbvm_roots_search(Roots* roots, const RootSearch* search)
{
  const sunrealtype span = search->t_high - roots->t_low;
  const sunrealtype nudge = fmin(8 * search->resolution, fabs(search->h) / 4);
  if (fabs(span) <= (roots->started ? 0.0 : 2 * nudge)) { return ARK_SUCCESS; }

  /* A run that restarts at an event is a little to one side of it. The signs are taken
   * just after the start, so that crossing back is not a new root. */
  if (!roots->started)
  {
    const sunrealtype t = roots->t_low + copysign(nudge, span);
    const int flag = search->probe(search->context, t, false, roots->low);
    if (flag != ARK_SUCCESS) { return flag; }
    roots->t_low = t;
    roots->started = true;
  }
  /* A component that is zero gets its sign early on, so that its next root counts. */
  if (has_zero(roots) && fabs(span) > 100 * nudge)
  {
    const int flag = search_to(roots, search, roots->t_low + span / 32);
    if (flag != ARK_SUCCESS) { return flag; }
  }
  return search_pieces(roots, search);
}
