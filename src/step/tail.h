/* The Legendre coefficients of f along the trial step that lie beyond gamma. */

#ifndef HBVM_TAIL_H
#define HBVM_TAIL_H

#include "step/stepper.h"

#define MOST_TAIL_ROWS (TAIL_ROWS + HBVM_TOP_ROWS)

/* As many of those that hbvm_tail_rows lists as there are rows, in the units of a
 * residual. The fault is this rank's. */
Fault hbvm_tail_find(const Stepper* stepper, const Stages* rows);

/* Takes the stiff modes out of the rows, and leaves in stiff the error in those modes. */
Fault hbvm_tail_filter(const Solver* solver, const Stages* rows, const Stages* stiff);

#endif
