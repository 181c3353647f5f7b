/* The peers on a problem with a mass matrix, M q'' = force(q). */

#ifndef COMPARE_MASS_H
#define COMPARE_MASS_H

#include "family.h"

/* Factors M, and gives SPRKStep's first right-hand side, v' = M^-1 force(q). NULL on
 * failure. */
ARKRhsFn mass_create_kick(Run* run);
/* Gives ARKStep diag(I,M), a solver for that, and one for its Newton systems. */
bool mass_attach_solvers(Run* run);
/* Frees run->mass, which may be NULL. */
void mass_free(Run* run);

#endif
