#include "control/choice.h"

#include <math.h>

#include "base/logarithm.h"

/* The quadrature error in a step's energy is about the square of the k-th coefficient,
 * over the size of f. Its sign may be steady, so it must lie far below round-off, and
 * further still in a long run. */
#define ENERGY_AIM 3e-10

/* A step whose k-th coefficient is this far above that is solved again. */
#define ENERGY_MISS 5.0

/* If no k will do, the step is cut, so many times at most. */
#define MOST_CUTS 3

/* Coefficients that level off this far below f may be its noise. */
#define HIGHEST_NOISE 1e-6

/* The part of the tolerances that the top coefficients of a smooth f may take. */
#define ROUGH_AIM 0.2

/* The most that s rises at once: its error is then known only by extrapolation. */
#define MOST_RISE 3

/* A higher s costs a fixed-point step no calls, and a rejection does. So s is chosen for
 * an error this far below the aim, as a logarithm. */
#define LOG_MARGIN 3.0

/* Sweeps to round-off cost least when the s-th coefficient is this far below f, as a
 * logarithm. s goes this part of the way there. */
#define LOG_SMALL_TAIL   (-24.0)
#define TOWARDS_CHEAPEST 0.35

/* The coefficients up to k may fall this much more slowly than those up to s, likewise.
 */
#define CONVEXITY 1.0

/* The model of a fixed-point step's work: the guess has an error of this order in h, and
 * the rest of a step costs as much as so many calls. h moves to the least work with this
 * gain, or faster from beyond that gap, but not to a contraction slower than the last. */
#define GUESS_ORDER      2.0
#define FIXED_COST       6.0
#define DAMPING          0.7
#define LOG_SLOWEST_RATE (-2.0)
#define NEAR_CHEAPEST    0.5

/* With a linear solver: the sweeps grow as these powers of s, a solve counts as half a
 * call of f, and the rest of a step as so many calls. */
#define NEWTON_EXPONENT  0.3
#define BLENDED_EXPONENT 1.2
#define STEP_OVERHEAD    20.0

/* With a linear solver, steps whose coefficients fall more slowly than this, as a
 * logarithm, take more sweeps than their length is worth, unless Newton's contract
 * faster than that. */
#define LOG_IMPLICIT_FALL (-3.1)
#define LOG_FAST_RATE     (-4.0)

static sunrealtype energy_aim(const Outcome* outcome)
{
  return outcome->is_late ? ENERGY_AIM / 4 : ENERGY_AIM;
}

static bool misses_energy(const Outcome* outcome)
{
  return outcome->conserves && outcome->estimate.top > ENERGY_MISS * energy_aim(outcome);
}

bool hbvm_needs_more_nodes(const Outcome* outcome, const Freedom* freedom)
{
  return outcome->k < freedom->most_k &&
         (misses_energy(outcome) || outcome->estimate.rough > 1.0) &&
         !outcome->estimate.is_rough;
}

/* Coefficients that hardly fall at all look like a kink's, but may as well be those of a
 * smooth f in a step that is far too long. One cut tells. */
bool hbvm_needs_shorter_step(const Outcome* outcome, const Freedom* freedom)
{
  const Estimate* const found = &outcome->estimate;
  if (freedom->most_k == 0 || !misses_energy(outcome)) { return false; }
  return found->is_rough ? found->is_flat && outcome->cuts == 0
                         : outcome->cuts < MOST_CUTS;
}

/* Noise that is too weak to cost energy may still hold the steps down. */
sunrealtype hbvm_suspected_noise(const Outcome* outcome)
{
  const Estimate* const found = &outcome->estimate;
  if (found->is_rough && outcome->conserves && found->top > ENERGY_AIM)
  {
    return found->top;
  }
  return outcome->is_late && found->order == outcome->s && found->smooth > 1e-2 &&
                 found->fall < HIGHEST_NOISE
             ? found->fall
             : 0.0;
}

/* Far below the aim the top coefficients may be rounding errors that f has magnified. */
static bool top_is_smooth(const Estimate* found)
{
  return found->top > 1e-3 * ENERGY_AIM && !found->is_rough;
}

/* The mean fall of the coefficients of the smooth part of f. */
static sunrealtype log_fall_of(const Outcome* outcome, sunrealtype to_tail)
{
  const Estimate* const found = &outcome->estimate;
  if (found->top < 0.0) { return to_tail; }
  const sunrealtype to_top = hbvm_log2(hbvm_larger(found->top, HBVM_EPS)) / outcome->k;
  return hbvm_smaller(to_top, top_is_smooth(found) ? to_tail + CONVEXITY : to_tail);
}

Forecast hbvm_forecast(const Outcome* outcome, sunrealtype log_excess)
{
  const Estimate* const found = &outcome->estimate;
  sunrealtype aim = outcome->conserves ? energy_aim(outcome) : 1e-2;
  if (found->rough * aim > ROUGH_AIM * found->top && found->top > HBVM_NOISE_FLOOR)
  {
    aim = ROUGH_AIM * found->top / found->rough;
  }
  const sunrealtype to_tail = hbvm_log2(hbvm_larger(found->tail, HBVM_EPS)) / outcome->s;
  const sunrealtype log_h = hbvm_log2(outcome->h);
  return (Forecast){
      .s = outcome->s,
      .log_h = log_h,
      .log_time_scale =
          log_h - hbvm_log2(hbvm_larger(found->fall, HBVM_EPS)) / outcome->s,
      .log_error = log_excess,
      .log_decay =
          hbvm_log2(hbvm_larger(1e-4, hbvm_smaller(found->decay, HBVM_SLOWEST_DECAY))),
      .log_fall = hbvm_smaller(log_fall_of(outcome, to_tail), -0.5),
      .log_tail =
          outcome->stops_early || found->is_rough ? 0.0 : hbvm_smaller(to_tail, -0.5),
      .log_aim = hbvm_log2(aim)};
}

/* The work in a fixed-point step is k calls in each of n sweeps. Each grows with h, k as
 * the coefficients fall more slowly and n as the contraction weakens. The work for each
 * unit of time is least where their logarithmic derivatives add up to about 1. */
sunrealtype hbvm_log_cheapest(const Forecast* forecast, const Outcome* outcome,
                              const Freedom* freedom)
{
  if (freedom->iteration != HBVM_ITER_FIXED_POINT || outcome->rate == 0.0)
  {
    return INFINITY;
  }
  const sunrealtype per_log = 1.0 / log(2.0);
  const int n = outcome->sweeps;
  /* Two sweeps are needed in any case, and may be more than enough. */
  const sunrealtype log_rate = hbvm_log2(outcome->rate);
  const sunrealtype of_sweeps =
      (n > 2 ? GUESS_ORDER + outcome->power * (n - 1) : 1.0) / (-log_rate * n);
  const sunrealtype of_nodes = hbvm_smaller(0.5, -1.0 / forecast->log_fall);
  const sunrealtype calls = n * outcome->k;
  const sunrealtype growth =
      per_log * (of_sweeps + of_nodes) * calls / (calls + FIXED_COST);
  const sunrealtype gap = -hbvm_log2(growth);
  const sunrealtype way =
      hbvm_smaller(DAMPING * gap + 2 * hbvm_larger(0.0, gap - NEAR_CHEAPEST),
                   hbvm_larger(0.0, LOG_SLOWEST_RATE - log_rate) / outcome->power);
  /* The rate may be measured near round-off. On a grid, that seldom shows in h. */
  return (int)(16 * hbvm_larger(-1.0, way) + 16.5) / 16.0 - 1.0;
}

/* Each further coefficient gains the square of the decay, which is in proportion to h. */
static sunrealtype log_error_at(const Forecast* forecast, int s, sunrealtype log_factor)
{
  return forecast->log_error + 2 * (s - forecast->s) * forecast->log_decay +
         (2 * s + 1) * log_factor;
}

static sunrealtype log_longest(const Forecast* forecast, int s)
{
  return -log_error_at(forecast, s, 0.0) / (2 * s + 1);
}

static sunrealtype nodes_at(const Forecast* forecast, int s, sunrealtype log_factor)
{
  return hbvm_larger(s + 2, forecast->log_aim /
                                hbvm_smaller(forecast->log_fall + log_factor, -0.1));
}

static int highest_s(const Forecast* forecast, const Freedom* freedom)
{
  return forecast->s + MOST_RISE < freedom->most_s ? forecast->s + MOST_RISE
                                                   : freedom->most_s;
}

/* The work in a step with a linear solver, in calls of f. */
static sunrealtype implicit_work(const Forecast* forecast, const Outcome* outcome,
                                 const Freedom* freedom, int s, sunrealtype log_factor)
{
  const bool newton = freedom->iteration == HBVM_ITER_NEWTON;
  const sunrealtype sweeps =
      (outcome->sweeps + 1) * hbvm_exp2(hbvm_log2((sunrealtype)s / outcome->s) *
                                        (newton ? NEWTON_EXPONENT : BLENDED_EXPONENT));
  const sunrealtype solves = newton ? s : 2 * s;
  return sweeps * (nodes_at(forecast, s, log_factor) + solves / 2) + STEP_OVERHEAD;
}

/* A new s costs a factorization, so it must gain this much, as a logarithm. */
#define WORTH_A_CHANGE 0.15

static int best_implicit_s(const Forecast* forecast, const Outcome* outcome,
                           const Freedom* freedom, sunrealtype log_limit)
{
  int best = forecast->s;
  sunrealtype least = INFINITY;
  const int lowest = forecast->s > freedom->least_s ? forecast->s - 1 : freedom->least_s;
  for (int s = lowest; s <= highest_s(forecast, freedom); s++)
  {
    const sunrealtype log_factor = hbvm_smaller(log_longest(forecast, s), log_limit);
    const sunrealtype cost =
        hbvm_log2(implicit_work(forecast, outcome, freedom, s, log_factor)) - log_factor +
        (s != forecast->s ? WORTH_A_CHANGE : 0.0);
    if (cost < least)
    {
      least = cost;
      best = s;
    }
  }
  return best;
}

/* The top coefficients come from the nonlinear part of f. The most nodes must cope with
 * them, and so must an iteration that has one Jacobian for the whole step. */
static sunrealtype log_nonlinear_limit(const Forecast* forecast, const Outcome* outcome,
                                       const Freedom* freedom)
{
  const Estimate* const found = &outcome->estimate;
  if (freedom->most_k == 0 || found->is_rough) { return INFINITY; }
  if (freedom->iteration != HBVM_ITER_FIXED_POINT && found->top > HBVM_NOISE_FLOOR)
  {
    const sunrealtype by_rate =
        freedom->iteration == HBVM_ITER_NEWTON
            ? (LOG_FAST_RATE - hbvm_log2(outcome->rate + 1e-10)) / 2
            : -INFINITY;
    return hbvm_larger(hbvm_larger(-0.5, by_rate),
                       LOG_IMPLICIT_FALL - forecast->log_fall);
  }
  return top_is_smooth(found)
             ? hbvm_larger(-1.0, forecast->log_aim / freedom->most_k - forecast->log_fall)
             : INFINITY;
}

sunrealtype hbvm_choose_step(Forecast* forecast, const Outcome* outcome,
                             const Freedom* freedom, sunrealtype limit)
{
  const sunrealtype log_given = hbvm_log2(limit) - forecast->log_h;
  const sunrealtype log_limit =
      hbvm_smaller(log_given, log_nonlinear_limit(forecast, outcome, freedom));
  int s = highest_s(forecast, freedom);
  if (freedom->iteration != HBVM_ITER_FIXED_POINT && freedom->least_s < freedom->most_s)
  {
    s = best_implicit_s(forecast, outcome, freedom, log_limit);
    forecast->log_error = log_error_at(forecast, s, 0.0);
    forecast->s = s;
  }
  const sunrealtype log_factor = hbvm_smaller(log_longest(forecast, s), log_limit);
  return log_factor < log_given
             ? hbvm_smaller(limit, hbvm_exp2(forecast->log_h + log_factor))
             : limit;
}

/* The least s that meets the tolerances with a margin. The last sweeps to round-off
 * contract in proportion to 1/s, so there s goes part of the way on to the one that is
 * cheapest for them: not all of it, or the error would no longer follow the tolerances.
 * On a stiff problem it does not follow them anyway.
 */
static int fixed_point_s(const Forecast* forecast, const Freedom* freedom,
                         sunrealtype log_factor)
{
  const sunrealtype gain = hbvm_larger(0.5, -2 * (forecast->log_decay + log_factor));
  sunrealtype wanted =
      forecast->s + (log_error_at(forecast, forecast->s, log_factor) + LOG_MARGIN) / gain;
  if (forecast->log_tail < 0.0)
  {
    const sunrealtype cheapest =
        LOG_SMALL_TAIL / hbvm_smaller(forecast->log_tail + log_factor, -2.0);
    wanted += (freedom->is_stiff ? 1.0 : TOWARDS_CHEAPEST) *
              hbvm_larger(0.0, cheapest - wanted);
  }
  const int s = 1 + (int)(hbvm_smaller(hbvm_larger(wanted, freedom->least_s),
                                       highest_s(forecast, freedom)) -
                          1e-9);
  /* Where s alone sets k, which is even, the next s comes for the same calls. */
  return s % 2 == 1 && s < freedom->most_s && nodes_at(forecast, s, log_factor) == s + 2
             ? s + 1
             : s;
}

Method hbvm_choose_method(const Forecast* forecast, const Freedom* freedom, sunrealtype h,
                          Method given)
{
  if (forecast->s == 0 || freedom->most_k == 0) { return given; }
  const sunrealtype log_factor = hbvm_log2(h) - forecast->log_h;
  const bool s_is_free = freedom->least_s < freedom->most_s;
  int s = given.s;
  if (s_is_free)
  {
    s = freedom->iteration == HBVM_ITER_FIXED_POINT
            ? fixed_point_s(forecast, freedom, log_factor)
        : forecast->s < freedom->most_s ? forecast->s
                                        : freedom->most_s;
  }
  const sunrealtype nodes =
      hbvm_smaller(nodes_at(forecast, s, log_factor), freedom->most_k);
  const int k = ((int)(nodes - 1e-9) / 2 + 1) * 2;
  return (Method){!s_is_free && k < given.k ? given.k : k, s};
}
