#include "contest.h"
#include "profile.h"
#include "reference.h"
#include <math.h>
#include <stdlib.h>

/* Gives the bench its reference, which the caller frees through *owned. */
static bool prepare(Bench* bench, bool check, sunrealtype** owned,
                    char origin[LABEL_SIZE])
{
  if (bench->c.metric == ENERGY_ERROR) { return true; }
  *owned = reference_create(bench, check, origin);
  bench->c.reference = *owned;
  if (*owned == NULL)
  {
    fprintf(stderr, "%s has no reference solution: %s\n", bench->c.name, origin);
  }
  return *owned != NULL;
}

bool contest_run(Contest* contest, const Options* options)
{
  Bench* bench = &contest->bench;
  const bool lattice = bench->c.coarse.m > 0;
  if (lattice && absent_without_solver(&bench->c))
  {
    open_row(contest, HBVM)->absent = absent_without_solver(&bench->c);
    return true;
  }
  Bench coarse = *bench;
  coarse.c.problem = bench->c.coarse;
  coarse.c.reference = NULL;
  coarse.c.target = fmax(bench->c.target, bench->c.coarse_target);
  sunrealtype* coarse_reference = NULL;
  fprintf(stderr, "[%4.0f s] %s: reference\n", cpu_seconds(), bench->c.name);
  const bool check = !any_chosen(options) && !options->aims_only && !options->earlier;
  bool good = (!lattice || prepare(&coarse, false, &coarse_reference, contest->origin)) &&
              prepare(bench, check, &contest->reference, contest->origin);
  if (good) { contest_fill(contest, lattice ? &coarse : NULL, options); }
  free(coarse_reference);
  fprintf(stderr, "[%4.0f s] %s: timing\n", cpu_seconds(), bench->c.name);
  const int usual = lattice || bench->quick ? 3 : 11;
  good = good && contest_time(contest, options->repeats ? options->repeats : usual);
  for (int i = 0; good && !options->aims_only && i < ROWS; i++)
  {
    Row* row = &contest->rows[i];
    if (row->best.count > 0 && row->best.at[0].config.family == HBVM &&
        !row->best.at[0].config.threads)
    {
      row->overhead = overhead_share(bench, &row->best.at[0]);
    }
  }
  return good;
}
