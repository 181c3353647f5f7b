/* The choice of s and k, and of the h at which they cost least. Costs are counts of calls
 * and solves, never times, so that runs are reproducible. */

#ifndef HBVM_CHOICE_H
#define HBVM_CHOICE_H

#include "control/outcome.h"

typedef struct
{
  int k;
  int s;
} Method;

/* How the next step's errors are expected to depend on its s, k and h. Logarithms are to
 * base 2. */
typedef struct
{
  int s; /* 0 while there is no forecast */
  sunrealtype log_h;
  sunrealtype log_time_scale; /* of the motion in the step that it comes from */
  sunrealtype log_error;      /* at that s and h, over the error aimed at */
  sunrealtype log_decay;      /* of the coefficients near s */
  sunrealtype log_fall;       /* of those up to k, in the mean */
  sunrealtype log_tail; /* of those up to s, if the sweeps go to round-off; else 0 */
  sunrealtype log_aim;  /* for the k-th, over the size of f */
} Forecast;

/* Whether the top coefficients are too large for the energy, and a larger k would mend
 * that. */
bool hbvm_needs_more_nodes(const Outcome* outcome, const Freedom* freedom);

/* After that: whether they are still too large, and a shorter step would mend it. */
bool hbvm_needs_shorter_step(const Outcome* outcome, const Freedom* freedom);

/* The size of coefficients, over that of f, that may be its noise; 0 if none may. */
sunrealtype hbvm_suspected_noise(const Outcome* outcome);

/* From a step whose error is so many times the one aimed at. */
Forecast hbvm_forecast(const Outcome* outcome, sunrealtype log_excess);

/* The logarithm of the factor on h at which the work for each unit of time is least;
 * infinite where the work in a step is not known to grow with h. */
sunrealtype hbvm_log_cheapest(const Forecast* forecast, const Outcome* outcome,
                              const Freedom* freedom);

/* The longest h, up to limit, that the forecast allows with the best s. With a linear
 * solver that s goes into the forecast, and holds until the next one. */
sunrealtype hbvm_choose_step(Forecast* forecast, const Outcome* outcome,
                             const Freedom* freedom, sunrealtype limit);

/* The cheapest method for a step h. What is not free is as in given. */
Method hbvm_choose_method(const Forecast* forecast, const Freedom* freedom, sunrealtype h,
                          Method given);

#endif
