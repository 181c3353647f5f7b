/* Side steps: shorter steps from the start of the last one, to a time inside it. Nothing
 * that later steps depend on changes. */

#ifndef HBVM_SIDE_H
#define HBVM_SIDE_H

#include "step/stepper.h"

/* The solution at t, into the trial state. */
Fault hbvm_side_step(Stepper* stepper, sunrealtype t);

/* Whether the solver's gamma, for a part of the last step, is far from that step's own
 * polynomial, given its error and the tolerances. Overwrites the solver's points. */
bool hbvm_side_contradicts(const Stepper* stepper, const Solver* solver,
                           sunrealtype start, sunrealtype fraction);

/* The order-th derivative of the last step's polynomial at t, into the trial state. */
void hbvm_side_interpolate(Stepper* stepper, sunrealtype t, int order);

/* Whether a difference from the last step, of that sum of weighted squares, is far more
 * than the error of its polynomial. */
bool hbvm_side_is_far_off(const Stepper* stepper, sunrealtype square);

#endif
