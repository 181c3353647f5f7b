/* The error weights, and the sign constraints on y. */

#ifndef HBVM_TOLERANCES_H
#define HBVM_TOLERANCES_H

#include "step/state.h"

typedef struct
{
  sunrealtype relative;
  sunrealtype absolute;
  Stages absolutes; /* like y; empty for the scalar */
  ARKEwtFn function;
  bool in_function; /* it is running */
  bool may_vanish;  /* some absolute tolerance is 0 */
} Tolerances;

/* Writes the weights of a state to parts; or, if that is NULL, to out. A weight function
 * works from y to out, two vectors like y, in either case. False when it fails, or when
 * the weights are not all positive and finite, on any rank. */
bool hbvm_tolerances_weigh(Tolerances* tolerances, const Problem* problem,
                           const State* state, const Stages* parts, N_Vector y,
                           N_Vector out);

/* The same from the weight function, for a state that y holds already. */
bool hbvm_tolerances_call(Tolerances* tolerances, const Problem* problem, N_Vector y,
                          N_Vector out);

/* The factor, at most 0.9, on a step from one state to another that keeps the
 * constraints; 1 if the step keeps them already. work is two vectors. */
sunrealtype hbvm_constraints_factor(const Stages* constraints, const State* from,
                                    const State* to, N_Vector* work);

#endif
