/* A block of vectors of one space. On the host they are views of one array, padded with
 * zeros to whole packs. */

#ifndef HBVM_STAGES_H
#define HBVM_STAGES_H

#include "stages/space.h"

typedef struct
{
  Space* space;
  N_Vector* vector;
  sunrealtype* data; /* NULL on the N_Vector path */
  int count;
} Stages;

/* Allocates count zero vectors, unless the block holds some already. False when memory
 * has run out, and the block is then empty. */
bool hbvm_stages_alloc(Stages* block, Space* space, int count);

/* For a whole block, or an empty one; never for a slice. */
void hbvm_stages_free(Stages* block);

/* A borrowed part of a block. */
static inline Stages hbvm_stages_slice(const Stages* block, int first, int count)
{
  sunrealtype* const data =
      block->data != NULL ? block->data + (size_t)first * block->space->stride : NULL;
  return (Stages){block->space, block->vector + first, data, count};
}

static inline void hbvm_stages_swap(Stages* a, Stages* b)
{
  const Stages kept = *a;
  *a = *b;
  *b = kept;
}

void hbvm_stages_zero(const Stages* block);
void hbvm_stages_copy(const Stages* to, const Stages* from);

/* to = base + factor from, and the same with to as the base. */
void hbvm_stages_sum(const Stages* to, const Stages* base, sunrealtype factor,
                     const Stages* from);
static inline void hbvm_stages_add(const Stages* to, sunrealtype factor,
                                   const Stages* from)
{
  hbvm_stages_sum(to, to, factor, from);
}

/* Multiplies each vector by the one vector of factor, entry by entry. An empty factor
 * stands for ones. */
void hbvm_stages_weigh(const Stages* block, const Stages* factor);

/* The 2-norm of one vector under a weight, which may be NULL, over all ranks. */
sunrealtype hbvm_stages_norm_2(const Stages* row, const Stages* weight);

/* Whether every entry on every rank is finite. */
bool hbvm_stages_finite(const Stages* block);

#endif
