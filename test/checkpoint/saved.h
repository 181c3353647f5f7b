/* A checkpoint of a rig, in arrays of exactly its size, and as text. */

#ifndef HBVM_TEST_SAVED_H
#define HBVM_TEST_SAVED_H

#include <journey.h>

typedef struct
{
  int nvectors, nnumbers;
  N_Vector* vectors;
  sunrealtype* numbers;
} Saved;

/* Room for a checkpoint of the rig as it is now, filled with NaN. */
Saved saved_room(const Rig* rig);
Saved saved_from(const Rig* rig);
void saved_free(Saved* saved);
/* HBVMStepSetCheckpoint. The rig's messages are left in `messages`. */
int saved_restore(const Saved* saved, Rig* rig);

/* The two counts, the numbers, and each vector in turn, in hexadecimal floats. */
void saved_write(const Saved* saved, FILE* file);
/* Reads that into vectors like the rig's, with the counts that the file gives. */
Saved saved_read(const Rig* rig, FILE* file);

#endif
