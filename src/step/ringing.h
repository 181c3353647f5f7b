/* An old error in a stiff, decaying mode. Long steps carry it along undamped, and once
 * the solution has become small beside it, it sets the error estimate and holds h down.
 * One step that resolves the mode removes it, as the exact solution would. */

#ifndef HBVM_RINGING_H
#define HBVM_RINGING_H

#include "step/stepper.h"

/* For a trial step whose error has been estimated. If the slope at its end is mostly one
 * such mode, *h becomes the size of a step that damps it; else 0. Costs at most one call
 * of f. All ranks agree. */
Fault hbvm_ringing_find(Stepper* stepper, sunrealtype* h);

#endif
