#include "control/control.h"

#include <math.h>

#include "base/logarithm.h"

/* A rejected step wastes a whole solve, so the controller aims lower than ARKODE's. */
#define MARGIN 0.9
#define SAFETY 0.96

/* The most that the time scale is expected to fall in a step, as a logarithm. */
#define LOG_CHANGE_OF_PACE 2.0

/* The coefficients fall by about this ratio at the longest steps that pay. */
#define LONG_STEP_FALL 0.16

/* The contraction in a first-order sweep at which a shorter step is cheaper. */
#define CRAWL 0.45

/* ARKODE's limits on the growth of h, in any step and after the first. */
#define MAX_GROWTH   20.0
#define FIRST_GROWTH 1e4

/* The most past errors that a controller of SUNDIALS uses. */
#define CONTROLLER_HISTORY 2

ControlOptions hbvm_control_defaults(void)
{
  return (ControlOptions){.safety = SAFETY,
                          .bias = 1.5,
                          .min_reduction = 0.1,
                          .error_fail_growth = 0.3,
                          .solve_fail_growth = 0.25,
                          .small_error_fails = 2,
                          .max_error_fails = 7,
                          .max_solve_fails = 10};
}

void hbvm_control_reset_user(const Control* control)
{
#if HBVM_HAVE_ADAPT_CONTROLLER
  if (control->options.controller != NULL)
  {
    SUNAdaptController_Reset(control->options.controller);
  }
#else
  (void)control;
#endif
}

void hbvm_control_forget(Control* control)
{
  *control = (Control){
      .options = control->options, .next = control->next, .forecast = control->forecast};
  hbvm_control_reset_user(control);
}

sunrealtype hbvm_control_bound(const Control* control, sunrealtype h)
{
  if (control->options.max_step > 0.0) { h = hbvm_smaller(h, control->options.max_step); }
  return hbvm_larger(h, control->options.min_step);
}

bool hbvm_control_is_users(const Control* control)
{
#if HBVM_HAVE_ADAPT_CONTROLLER
  return control->options.controller != NULL;
#else
  (void)control;
  return false;
#endif
}

static int assumed_order(const Control* control, const Outcome* outcome)
{
  const long int adjusted =
      (long int)outcome->estimate.order + control->options.adjustment;
  return adjusted < 1 ? 1 : (int)(adjusted < 99 ? adjusted : 99);
}

/* The factor on h that the user's controller asks for; not positive if it fails. */
static sunrealtype ask_user(const Control* control, const Outcome* outcome, bool accepted)
{
#if HBVM_HAVE_ADAPT_CONTROLLER
  SUNAdaptController controller = control->options.controller;
  sunrealtype h = 0.0;
  if (SUNAdaptController_EstimateStep(controller, outcome->h,
                                      assumed_order(control, outcome), outcome->error,
                                      &h) != 0 ||
      (accepted &&
       SUNAdaptController_UpdateH(controller, outcome->h, outcome->error) != 0))
  {
    return 0.0;
  }
  /* An error of exactly 0, now or in their history, makes SUNDIALS' controllers return
   * 0, infinity or NaN. As in ARKODE, the limits on growth and reduction then decide. */
  if (!(h > 0.0) && (outcome->error == 0.0 || control->zero_error_memory > 0))
  {
    return isnan(h) ? INFINITY : DBL_MIN;
  }
  return h > 0.0 ? control->options.safety * h / outcome->h : 0.0;
#else
  (void)control;
  (void)outcome;
  (void)accepted;
  return 0.0;
#endif
}

/* The logarithm of the smooth error over the one aimed at, as if it went as h^(2s + 1).
 */
static sunrealtype log_excess(const Control* control, const Outcome* outcome,
                              sunrealtype log_error)
{
  const ControlOptions* const options = &control->options;
  return (2 * outcome->s + 1) *
         ((log_error + hbvm_log2(options->bias)) / (assumed_order(control, outcome) + 1) -
          hbvm_log2(MARGIN * options->safety));
}

/* By how much the time scale of the motion has fallen since the last step, as a
 * logarithm. It is expected to go on falling (Gustafsson). */
static sunrealtype log_trend(const Control* control, const Forecast* forecast)
{
  if (!control->has_time_scale) { return 0.0; }
  const sunrealtype change = forecast->log_time_scale - control->log_time_scale;
  return change < -LOG_CHANGE_OF_PACE ? -LOG_CHANGE_OF_PACE
                                      : (change < 0.0 ? change : 0.0);
}

/* The factor on h, up to limit. A kink makes an error that goes as h^2, and says nothing
 * of the smooth motion around it. */
static sunrealtype propose(Control* control, const Outcome* outcome,
                           const Freedom* freedom, bool accepted, sunrealtype limit)
{
  const sunrealtype log_error = hbvm_log2(hbvm_larger(outcome->estimate.smooth, 1e-200));
  const bool rough = outcome->estimate.is_rough;
  Forecast forecast = hbvm_forecast(outcome, log_excess(control, outcome, log_error));
  sunrealtype trend = 0.0;
  if (accepted)
  {
    const bool is_known = !rough && outcome->estimate.fall > HBVM_NOISE_FLOOR;
    const sunrealtype fall = is_known ? log_trend(control, &forecast) : 0.0;
    /* One dip is not worth two factorizations. */
    trend = freedom->factored && control->log_last_fall > -0.25 ? 0.0 : fall;
    control->log_last_fall = fall;
    control->has_time_scale = is_known;
    control->log_time_scale = forecast.log_time_scale;
    forecast.log_h += trend;
  }
  sunrealtype eta = limit;
  if (hbvm_control_is_users(control))
  {
    eta = hbvm_smaller(ask_user(control, outcome, accepted), limit);
  }
  else
  {
    const sunrealtype cheapest = trend + hbvm_log_cheapest(&forecast, outcome, freedom);
    eta = hbvm_smaller(eta, control->options.safety / SAFETY * hbvm_exp2(cheapest));
    if (outcome->estimate.rough > 0.0 && (rough || outcome->k >= freedom->most_k))
    {
      const sunrealtype excess = control->options.bias * outcome->estimate.rough;
      eta = hbvm_smaller(
          eta, MARGIN * pow(excess, rough && !accepted ? -0.5 : -1.0 / outcome->k));
    }
    const sunrealtype h = hbvm_choose_step(&forecast, outcome, freedom, eta * outcome->h);
    if (h < eta * outcome->h) { eta = hbvm_larger(h / outcome->h, DBL_MIN); }
  }
  if (accepted || !rough || control->forecast.s == 0) { control->forecast = forecast; }
  return eta;
}

/* Keeps the size, and so the factors, while little is to be gained; and when it must
 * shrink, shrinks it enough to last. */
static sunrealtype hold(Control* control, sunrealtype eta, bool factored)
{
  const ControlOptions* const options = &control->options;
  if (options->hold_to > 0.0)
  {
    return eta >= options->hold_from && eta <= options->hold_to ? 1.0 : eta;
  }
  if (!factored) { return eta; }
  if (eta >= MARGIN && eta <= (control->held < 10 ? 1.5 : 1.15))
  {
    if (control->held < 10) { control->held++; }
    return 1.0;
  }
  control->held = 0;
  return eta < 1.0 ? MARGIN * eta : eta;
}

/* A smooth stretch says nothing of what follows it, and a long step could pass over a
 * collision or a pulse with no stage near it. So h grows slowly once y moves by a good
 * part of itself in a step, or when there is no error to go by. A limit that the user has
 * set replaces all this. */
static sunrealtype growth_limit(const Control* control, const Outcome* outcome)
{
  const bool first = control->last_step == 0.0;
  const sunrealtype set =
      first ? control->options.first_growth : control->options.max_growth;
  if (set > 0.0) { return set; }
  const sunrealtype growth = hbvm_larger(3.0, 0.1 / (outcome->motion + DBL_MIN));
  return hbvm_smaller(growth,
                      first ? FIRST_GROWTH : (outcome->error < 1e-10 ? 4.0 : MAX_GROWTH));
}

/* A stiff mode that carries no energy does not show in a fixed-point iteration until it
 * has grown. So once the iteration has failed or crawled, h stays below a ceiling that
 * lifts slowly; unless a step of that size is too long for the motion itself, which the
 * forecast follows. */
static void move_ceiling(Control* control, const Outcome* outcome, const Freedom* freedom)
{
  const bool fixed_point = freedom->iteration == HBVM_ITER_FIXED_POINT;
  const sunrealtype rate =
      outcome->power == 2 ? sqrt(outcome->last_rate) : outcome->last_rate;
  if (fixed_point && rate > CRAWL)
  {
    control->ceiling = outcome->h * CRAWL / rate;
    control->ceiling_is_new = true;
  }
  else { control->ceiling *= fixed_point ? 1.01 : 1.05; }
  const bool is_explained =
      control->ceiling_is_new && !outcome->estimate.is_rough &&
      pow(outcome->estimate.tail, 1.0 / outcome->s) * control->ceiling >
          LONG_STEP_FALL * outcome->h;
  if (is_explained || control->ceiling > 1e3 * outcome->h) { control->ceiling = 0.0; }
  control->ceiling_is_new = false;
}

/* All that bounds the factor on h after an accepted step, but for its error and cost. */
static sunrealtype accepted_limit(const Control* control, const Outcome* outcome)
{
  sunrealtype limit = growth_limit(control, outcome);
  if (outcome->failures > 0) { limit = hbvm_smaller(limit, 1.0); }
  if (outcome->slow) { limit = hbvm_smaller(limit, 0.8); }
  if (control->ceiling > 0.0)
  {
    limit = hbvm_smaller(limit, control->ceiling / outcome->h);
  }
  const sunrealtype most = control->options.max_step;
  return most > 0.0 ? hbvm_smaller(limit, (1.0 + 4 * HBVM_EPS) * most / outcome->h)
                    : limit;
}

bool hbvm_control_accept(Control* control, const Outcome* outcome, const Freedom* freedom)
{
  const Forecast earlier = control->forecast;
  const bool cut_short = outcome->h < control->next;
  if (!cut_short) { move_ceiling(control, outcome, freedom); }
  const sunrealtype eta =
      propose(control, outcome, freedom, true,
              cut_short ? control->next / outcome->h : accepted_limit(control, outcome));
  if (!(eta > 0.0)) { return false; }
  if (outcome->error == 0.0) { control->zero_error_memory = CONTROLLER_HISTORY; }
  else if (control->zero_error_memory > 0) { control->zero_error_memory--; }
  /* A step cut short by the stop time says little, unless it asks for a smaller one. */
  if (cut_short && eta >= 1.0)
  {
    if (earlier.s != 0 && 4 * outcome->h < control->next) { control->forecast = earlier; }
    return true;
  }
  control->last_step = outcome->h;
  const bool keeps_factors = freedom->factored && control->forecast.s == outcome->s;
  control->next = hbvm_control_bound(
      control,
      outcome->h *
          hold(control, hbvm_larger(eta, control->options.min_reduction), keeps_factors));
  return true;
}

bool hbvm_control_reject(Control* control, const Outcome* outcome, const Freedom* freedom)
{
  const ControlOptions* const options = &control->options;
  sunrealtype eta = propose(control, outcome, freedom, false,
                            outcome->failures >= options->small_error_fails
                                ? hbvm_smaller(options->error_fail_growth, MARGIN)
                                : MARGIN);
  if (!(eta > 0.0)) { return false; }
  /* An error that outlasts several cuts does not follow the order. */
  if (outcome->failures > options->small_error_fails + 1) { eta = 0.0; }
  control->held = 0;
  control->next =
      hbvm_control_bound(control, outcome->h * hbvm_larger(eta, options->min_reduction));
  return true;
}

int hbvm_control_more_nodes(const Outcome* outcome, const Freedom* freedom)
{
  const Forecast forecast = hbvm_forecast(outcome, 0.0);
  Freedom same_s = *freedom;
  same_s.least_s = outcome->s;
  same_s.most_s = outcome->s;
  return hbvm_choose_method(&forecast, &same_s, outcome->h,
                            (Method){outcome->k + 2, outcome->s})
      .k;
}

void hbvm_control_after_failed_solve(Control* control, sunrealtype h, bool convergence)
{
  if (convergence)
  {
    control->ceiling = h / 2;
    control->ceiling_is_new = true;
  }
  control->held = 0;
  control->next = hbvm_control_bound(control, h * control->options.solve_fail_growth);
}
