/* The q and the p of a vector y = (q,p), without copying. */

#ifndef HBVM_HALVES_H
#define HBVM_HALVES_H

#include "stages/stages.h"

typedef struct
{
  N_Vector view[2];    /* re-pointed at the halves of a flat vector */
  sunindextype length; /* of each of those */
  N_Vector spare;      /* like q, for turning a ManyVector */
} Halves;

/* Why y is no pair (q,p), as a clause that follows its name; NULL if it is one. */
const char* hbvm_halves_defect(N_Vector y);

/* For vectors like y. False when memory has run out. */
bool hbvm_halves_init(Halves* halves, N_Vector y, bool will_turn);
void hbvm_halves_free(Halves* halves);

/* q (which = 0) or p (1) of y, valid until the next call for that half. */
N_Vector hbvm_halves_get(const Halves* halves, N_Vector y, int which);

/* (a,b) becomes (b,-a): the product with the symplectic matrix J. */
void hbvm_halves_turn(const Halves* halves, N_Vector y);

/* The same for each vector of a block of whole y. to may be from. */
void hbvm_halves_turn_block(const Halves* halves, const Stages* to, const Stages* from);

#endif
