/* What the two plug-ins share: an integrator driven by another. Each function returns
 * an ARK_* flag, and reports a failure. */

#ifndef HBVM_INNER_H
#define HBVM_INNER_H

#include "api/api.h"

/* Integrates, in whichever direction it takes, exactly to tout and on through roots. */
int hbvm_inner_reach(Integrator* it, sunrealtype tout, N_Vector y);

/* y' without the forcing. */
int hbvm_inner_derivative(Integrator* it, sunrealtype t, N_Vector y, N_Vector ydot);

/* Adds a forcing to y', or removes it with a count of 0. The terms are borrowed. */
int hbvm_inner_set_forcing(Integrator* it, const Forcing* forcing);

#endif
