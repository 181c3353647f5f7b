/* Counts a peer's calls of f, in a run that is not timed. */

#ifndef COMPARE_COUNTING_H
#define COMPARE_COUNTING_H

#include "family.h"

/* Before the family starts: each call of the right-hand side, or of SPRKStep's force,
 * then adds to run->evaluations. */
void count_calls(Run* run);

#endif
