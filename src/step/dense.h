/* Many outputs in one step. The step is cut into a few pieces, each of which is solved by
 * collocation of so high a degree that its polynomial is the exact solution to round-off
 * throughout. An output then costs no call of f, and still conserves the energy. */

#ifndef HBVM_DENSE_H
#define HBVM_DENSE_H

#include "step/stepper.h"

#define HBVM_MOST_PIECES 8

typedef struct
{
  Solver solver; /* built on first use */
  State start;   /* of the piece in hand */
  long int step; /* the stepper's count of changes when the rest was set */
  int pieces;    /* 0 while that is open; < 0 if this step is left to side steps */
  int in_hand;   /* the piece that the solver holds; < 0: none */
} Dense;

/* Takes up the last step, with none of its pieces solved. */
static inline void hbvm_dense_begin(Dense* dense, const Stepper* stepper, int pieces)
{
  dense->step = stepper->changes;
  dense->pieces = pieces;
  dense->in_hand = -1;
}

void hbvm_dense_free(Dense* dense);

/* The solution at t in the last step, into the trial state, if outputs that lie spacing
 * apart make that worth while, and the pieces can be solved. *found says whether.
 * With for_good, the first answer in a step holds for all of it. */
Fault hbvm_dense_output(Dense* dense, Stepper* stepper, sunrealtype t,
                        sunrealtype spacing, bool for_good, bool* found);

#endif
