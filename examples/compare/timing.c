/* Medians of interleaved runs, so that a change in the machine's speed falls on all
 * alike. */

#include "contest.h"
#include <math.h>
#include <stdlib.h>

/* One sample is the mean of as many runs as fill this time. */
static const double shortest_sample = 2e-3;

/* A run longer than this is timed once. */
static const double longest_repeated = 30;

static int ascending(const void* a, const void* b)
{
  return (*(const double*)a > *(const double*)b) -
         (*(const double*)a < *(const double*)b);
}

static bool sample(const Bench* bench, const Trial* trial, double* seconds)
{
  double total = 0;
  int runs = 0;
  for (; total < shortest_sample; runs++)
  {
    double error = 0;
    total += trial_time(bench, trial, &error);
    if (!(error <= trial->error + 0.01 * bench->c.target))
    {
      char label[LABEL_SIZE];
      config_label(&trial->config, trial->setting, label);
      fprintf(stderr, "%s, %s: the error is %g step by step but %g in one call.\n",
              bench->c.name, label, trial->error, error);
      return false;
    }
  }
  *seconds = total / runs;
  return true;
}

/* samples holds `repeats` timings of each finalist. */
static void rank(Row* row, double* samples, int repeats)
{
  const Finalists timed = row->best;
  row->best.count = 0;
  for (int i = 0; i < timed.count; i++, samples += repeats)
  {
    Trial trial = timed.at[i];
    qsort(samples, (size_t)repeats, sizeof *samples, ascending);
    trial.seconds = (samples[repeats / 2] + samples[(repeats - 1) / 2]) / 2;
    if (i == 0 || trial.seconds < row->best.at[0].seconds)
    {
      row->spread =
          (samples[repeats - 1 - repeats / 4] - samples[repeats / 4]) / trial.seconds;
    }
    finalists_add(&row->best, &trial);
  }
  if (repeats == 1 || row->best.at[0].seconds > longest_repeated) { row->spread = NAN; }
}

bool contest_time(Contest* contest, int repeats)
{
  const size_t per_row = (size_t)MAX_FINALISTS * (size_t)repeats;
  double* samples = calloc(ROWS * per_row, sizeof *samples);
  bool good = samples != NULL;
  for (int round = 0; good && round < repeats; round++)
  {
    for (size_t r = 0; r < ROWS; r++)
    {
      Finalists* best = &contest->rows[r].best;
      /* Long runs have been ranked well enough by the search. */
      if (best->count > 1 && best->at[0].seconds > 0.2) { best->count = 1; }
      for (int i = 0; good && i < best->count; i++)
      {
        double* first = &samples[r * per_row + (size_t)i * (size_t)repeats];
        if (round > 0 && *first > longest_repeated) { first[round] = *first; }
        else { good = sample(&contest->bench, &best->at[i], &first[round]); }
      }
    }
  }
  for (size_t r = 0; good && r < ROWS; r++)
  {
    rank(&contest->rows[r], &samples[r * per_row], repeats);
  }
  free(samples);
  return good;
}
