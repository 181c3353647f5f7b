#include "control/control.h"

#include <math.h>

/* A rejected step wastes a whole solve, so the controller aims lower than ARKODE's. */
#define MARGIN 0.9

/* ARKODE's limits on the growth of h, in any step and after the first. */
#define MAX_GROWTH   20.0
#define FIRST_GROWTH 1e4

/* The most past errors that a controller of SUNDIALS uses. */
#define CONTROLLER_HISTORY 2

ControlOptions hbvm_control_defaults(void)
{
  return (ControlOptions){.safety = 0.96,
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
  *control = (Control){.options = control->options, .next = control->next};
  hbvm_control_reset_user(control);
}

sunrealtype hbvm_control_bound(const Control* control, sunrealtype h)
{
  if (control->options.max_step > 0.0) { h = fmin(h, control->options.max_step); }
  return fmax(h, control->options.min_step);
}

/* The factor on h that the error asks for; not positive if the user's controller fails.
 * Where the right step has been shrinking, it is expected to go on (Gustafsson). */
static sunrealtype propose(const Control* control, const Outcome* outcome, bool accepted)
{
  const ControlOptions* const options = &control->options;
  const long int adjusted = (long int)outcome->order + options->adjustment;
  const int order = adjusted < 1 ? 1 : (int)(adjusted < 99 ? adjusted : 99);
#if HBVM_HAVE_ADAPT_CONTROLLER
  if (options->controller != NULL)
  {
    sunrealtype h = 0.0;
    if (SUNAdaptController_EstimateStep(options->controller, outcome->h, order,
                                        outcome->error, &h) != 0 ||
        (accepted && SUNAdaptController_UpdateH(options->controller, outcome->h,
                                                outcome->error) != 0))
    {
      return 0.0;
    }
    /* An error of exactly 0, now or in their history, makes SUNDIALS' controllers return
     * 0, infinity or NaN. As in ARKODE, the limits on growth and reduction then decide.
     */
    if (!(h > 0.0) && (outcome->error == 0.0 || control->zero_error_memory > 0))
    {
      return isnan(h) ? INFINITY : DBL_MIN;
    }
    return options->safety * h / outcome->h;
  }
#endif
  const sunrealtype exponent = 1.0 / (order + 1);
  const sunrealtype error = outcome->error;
  if (error == 0.0) { return INFINITY; }
  sunrealtype eta = MARGIN * options->safety * pow(options->bias * error, -exponent);
  if (accepted && control->last_error > 1e-4 * pow(MARGIN, order))
  {
    eta *= fmax(0.5, fmin(1.0, outcome->h / control->last_step *
                                   pow(control->last_error / error, exponent)));
  }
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
  const sunrealtype growth = fmax(3.0, 0.1 / (outcome->motion + DBL_MIN));
  return fmin(growth, first ? FIRST_GROWTH : (outcome->error < 1e-10 ? 4.0 : MAX_GROWTH));
}

bool hbvm_control_accept(Control* control, const Outcome* outcome)
{
  const ControlOptions* const options = &control->options;
  sunrealtype eta = propose(control, outcome, true);
  if (!(eta > 0.0)) { return false; }
  if (outcome->error == 0.0) { control->zero_error_memory = CONTROLLER_HISTORY; }
  else if (control->zero_error_memory > 0) { control->zero_error_memory--; }
  /* A step cut short by the stop time says little, unless it asks for a smaller one. */
  if (outcome->h < control->next && eta >= 1.0) { return true; }

  eta = fmin(eta, growth_limit(control, outcome));
  if (outcome->failures > 0) { eta = fmin(eta, 1.0); }
  if (outcome->slow) { eta = fmin(eta, 0.8); }
  if (control->ceiling > 0.0)
  {
    control->ceiling =
        control->ceiling < 1e3 * outcome->h ? 1.05 * control->ceiling : 0.0;
    if (control->ceiling > 0.0) { eta = fmin(eta, control->ceiling / outcome->h); }
  }
  control->last_step = outcome->h;
  control->last_error = outcome->error;
  control->next = hbvm_control_bound(
      control,
      outcome->h * hold(control, fmax(eta, options->min_reduction), outcome->factored));
  return true;
}

bool hbvm_control_reject(Control* control, const Outcome* outcome)
{
  const ControlOptions* const options = &control->options;
  sunrealtype eta = propose(control, outcome, false);
  if (!(eta > 0.0)) { return false; }
  eta = fmin(eta, outcome->failures >= options->small_error_fails
                      ? options->error_fail_growth
                      : MARGIN);
  /* An error that outlasts several cuts does not follow the order. */
  if (outcome->failures > options->small_error_fails + 1) { eta = 0.0; }
  control->held = 0;
  control->next =
      hbvm_control_bound(control, outcome->h * fmax(eta, options->min_reduction));
  return true;
}

void hbvm_control_after_failed_solve(Control* control, sunrealtype h, bool convergence)
{
  if (convergence) { control->ceiling = h / 2; }
  control->held = 0;
  control->next = hbvm_control_bound(control, h * control->options.solve_fail_growth);
}
