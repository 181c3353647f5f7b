/* The local error of the trial step, to the method's order 2s, from the decay of its
 * Legendre coefficients. It costs one call of f. docs/method.md derives it. */

#ifndef HBVM_ESTIMATE_H
#define HBVM_ESTIMATE_H

#include "step/stepper.h"

typedef struct
{
  Stages block;              /* three vectors, of which the two below share one */
  Stages tail;               /* the coefficients s and s + 1 of the slope */
  Stages ends;               /* the slopes at now and at the trial state */
  bool has_start;            /* the first of the ends is up to date */
  sunrealtype error;         /* in the weighted norm; the test is error <= 1 */
  int order;                 /* the error goes as h^(order + 1) */
  sunrealtype tail_to_error; /* scales the first of the tail to that norm; 0 if none */
} Estimator;

/* False when memory has run out. */
bool hbvm_estimator_alloc(Estimator* estimator, Space* space);
void hbvm_estimator_free(Estimator* estimator);

/* The time in which the solution changes by its own size, or by the tolerances if they
 * are larger; infinite if it is at rest. */
Fault hbvm_estimator_time_scale(Estimator* estimator, Stepper* stepper,
                                sunrealtype* time);

Fault hbvm_estimator_run(Estimator* estimator, Stepper* stepper);

/* The trial state is about to become now. */
void hbvm_estimator_advance(Estimator* estimator);

#endif
