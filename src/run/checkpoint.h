/* Checkpoints. docs/checkpoints.md gives the format. Users keep them between releases,
 * so a change to what is stored needs a new format, and a reader for the old one. */

#ifndef HBVM_CHECKPOINT_H
#define HBVM_CHECKPOINT_H

#include "run/integrator.h"

#define HBVM_CHECKPOINT_NUMBERS 58

int hbvm_checkpoint_vectors(const Integrator* it);

/* Each takes arrays of those sizes, and returns an ARK_* flag. */
int hbvm_checkpoint_save(Integrator* it, N_Vector* vectors, sunrealtype* numbers);
int hbvm_checkpoint_load(Integrator* it, N_Vector* vectors, const sunrealtype* numbers);

#endif
