#include "step/stop.h"

#include "base/logarithm.h"

/* An error left in every step has a steady sign, and so adds up faster than rounding
 * errors do. It has to be this far below them. */
#define TARGET (0.02 * HBVM_EPS)

#define PROGRESS   0.8 /* a correction this much below the best so far */
#define DIVERGENCE 1e8

/* Levels that are round-off in any problem. */
#define PLAIN_OVERALL   (8 * HBVM_EPS)
#define PLAIN_ENTRYWISE (64 * HBVM_EPS)
#define VANISHING       (1e-3 * HBVM_EPS)

/* A stall of so many sweeps above round-off may be the noise of f. */
#define STAGNATION_SWEEPS 3

/* A system with more entries than this nearly always has some that are negligible, such
 * as the tails of a wave, and their stiff modes converge far more slowly than the rest.
 * There the small entries get more sweeps only while those gain them much. */
#define FEW_ENTRIES 64

static bool is_quiet(const Level* level, const Noise* noise)
{
  const sunrealtype highest =
      noise->of_f > 0.0 ? HBVM_HIGHEST_STAGNATION : HBVM_HIGHEST_ROUND_OFF;
  return level->overall <= hbvm_larger(PLAIN_OVERALL,
                                       hbvm_smaller(4 * noise->level.overall, highest)) &&
         level->entrywise <= hbvm_larger(PLAIN_ENTRYWISE, 8 * noise->level.entrywise);
}

/* Whether the corrections still to come add up to less than the target. Once noise
 * hides them, they go on falling at the rate last seen above it. */
static bool forecast_is_met(Progress* p, sunrealtype entrywise, bool quiet)
{
  if (p->sweeps == 1) { return false; }
  const sunrealtype ratio = entrywise / p->last_entrywise;
  const sunrealtype rate = hbvm_larger(hbvm_larger(ratio, p->last_ratio), p->least_rate);
  p->last_ratio = ratio;
  if (quiet && p->sweeps > 2 && p->forecast * p->rate < entrywise * rate)
  {
    p->forecast *= p->rate;
  }
  else
  {
    p->rate = rate;
    p->forecast = entrywise * rate;
  }
  return p->forecast <= TARGET * (1.0 - p->rate);
}

static void track_stall(Progress* p, sunrealtype change, const Level* level, bool quiet)
{
  const bool overall = p->sweeps == 1 ||
                       (change < PROGRESS * p->best_change && level->overall > VANISHING);
  const bool entrywise =
      p->sweeps == 1 || level->entrywise < PROGRESS * p->best_entrywise;
  if (overall) { p->best_change = change; }
  if (entrywise) { p->best_entrywise = level->entrywise; }
  if (overall || entrywise)
  {
    if (!quiet && p->stall > p->longest_stall) { p->longest_stall = p->stall; }
    p->stall = 0;
    p->peak = (Level){0.0, 0.0};
  }
  else { p->stall++; }
  p->peak.overall = hbvm_larger(p->peak.overall, level->overall);
  p->peak.entrywise = hbvm_larger(p->peak.entrywise, level->entrywise);
}

/* A stall above the known noise is a pause in the descent, a slow divergence or a new
 * level of noise. Only the last lasts, stays low and does not grow. */
static Verdict judge_long_stall(Progress* p)
{
  const int patience = 4 + p->s / 2 + 2 * p->longest_stall;
  if (2 * p->stall <= patience) { p->early_peak = p->peak.overall; }
  if (p->peak.overall > HBVM_HIGHEST_ROUND_OFF &&
      p->peak.overall < HBVM_HIGHEST_STAGNATION &&
      p->stall == (p->has_stagnated ? patience + 1 : STAGNATION_SWEEPS))
  {
    p->has_stagnated = true;
    return VERDICT_STAGNANT;
  }
  if (p->stall < patience) { return VERDICT_GO_ON; }
  if (p->peak.overall <= HBVM_HIGHEST_ROUND_OFF &&
      p->peak.overall <= hbvm_larger(2 * p->early_peak, PLAIN_OVERALL))
  {
    p->noise->level = p->peak;
    return VERDICT_CONVERGED;
  }
  if (p->stall == patience || p->stall == 2 * patience)
  {
    p->early_peak = p->peak.overall;
  }
  if (p->stall < 3 * patience + 2 * p->s) { return VERDICT_GO_ON; }
  return p->last_change > p->first_change ? VERDICT_DIVERGED : VERDICT_STALLED;
}

static bool small_entries_are_catching_up(Progress* p, sunrealtype mean,
                                          sunrealtype relative)
{
  const bool fast = mean < 0.2 * p->last_mean;
  p->last_mean = mean;
  return fast && mean > 100 * hbvm_larger(relative, HBVM_EPS);
}

/* Large entries that have settled must not hide small ones that never will. Only a
 * correction that is dying away, as it does on its way to an exact zero, is set against
 * the whole. */
static sunrealtype overall_level(Progress* p, const sunrealtype* sums)
{
  const sunrealtype change = sums[SUM_CHANGE];
  const sunrealtype whole = p->state_size + sums[SUM_GAMMA];
  p->active[p->sweeps & 3] = sums[SUM_ACTIVE];
  const bool dying = change < VANISHING * whole && change < 0.01 * p->first_change &&
                     change < p->best_change;
  const sunrealtype active = hbvm_larger(hbvm_larger(p->active[0], p->active[1]),
                                         hbvm_larger(p->active[2], p->active[3]));
  return change / ((dying ? whole : active) + DBL_MIN);
}

Verdict hbvm_stop_judge(Progress* p, const sunrealtype* sums)
{
  const sunrealtype change = sums[SUM_CHANGE];
  if (change == 0.0) { return VERDICT_CONVERGED; }
  /* From a state at rest, some entries move only in the second or third sweep. */
  if (++p->sweeps <= 3) { p->first_change = hbvm_larger(p->first_change, change); }
  p->growing = p->sweeps > 1 && change > p->last_change;
  p->last_change = change;
  const bool few = FEW_ENTRIES * p->per_entry >= 1.0;
  const sunrealtype mean = sums[SUM_RATIOS] * p->per_entry;
  const sunrealtype relative =
      change / (sums[SUM_GAMMA] + change + HBVM_AT_REST * p->state_size);
  const Level level = {overall_level(p, sums),
                       few ? hbvm_larger(mean, relative) : relative};
  if (level.overall > HBVM_HIGHEST_ROUND_OFF && change > DIVERGENCE * p->first_change)
  {
    return VERDICT_DIVERGED;
  }

  const bool quiet = is_quiet(&level, p->noise);
  const bool met = forecast_is_met(p, level.entrywise, quiet);
  p->last_entrywise = level.entrywise;
  track_stall(p, change, &level, quiet);
  if (quiet && ++p->quiet_sweeps < p->least_quiet) { return VERDICT_GO_ON; }
  if (!few && small_entries_are_catching_up(p, mean, relative)) { return VERDICT_GO_ON; }
  if ((met && (quiet || p->least_quiet == 0)) || (quiet && p->stall > p->longest_stall))
  {
    /* A level of noise that no longer shows is slowly forgotten. */
    Level* const noise = &p->noise->level;
    if (level.overall < noise->overall) { noise->overall *= 0.98; }
    if (level.entrywise < noise->entrywise) { noise->entrywise *= 0.98; }
    return VERDICT_CONVERGED;
  }
  return judge_long_stall(p);
}
