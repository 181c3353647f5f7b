/* The rounding noise of f itself, measured by fourth differences along the step. */

#ifndef HBVM_NOISE_H
#define HBVM_NOISE_H

#include "step/solver.h"

typedef struct
{
  sunrealtype size;     /* of the noise in one call, in the norm of a sweep's residual */
  sunrealtype relative; /* that, over the size of f */
  sunrealtype
      weighted; /* what it does to the end of the step; infinite without weights */
} Roughness;

/* Calls f 15 times, and overwrites the first point, slope and residual. All ranks agree
 * on the fault. */
Fault hbvm_noise_measure(Solver* solver, const Task* task, Roughness* found);

#endif
