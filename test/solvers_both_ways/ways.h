/* One program, run on ARKODE's implicit stepper and on HBVMStep.
 *
 *   FOR_EACH_WAY(way)
 *   {
 *     Run* run = way_start(way);
 *     CHECK_OK(CALL(run, SetLinearSolver, LS, A));
 *     way_check(run, way, 1.3);
 *   }
 */

#ifndef HBVM_TEST_WAYS_H
#define HBVM_TEST_WAYS_H

#include "matrices.h"
#include <arkode/arkode_arkstep.h>

/* 0 is ARKODE. Then comes each form with adaptive steps, then each with a fixed step that
 * is too long to converge on a wrong Sigma. */
typedef int Way;
#define WAY_ARKODE 0
#define WAY_COUNT  9

#define FOR_EACH_WAY(way) for (Way way = 0; (way) < WAY_COUNT; (way)++)

#if HBVM_SUNDIALS_AT_LEAST(7, 1)
#define ARK(name) ARKode##name
#else
#define ARK(name) ARKStep##name
#endif

/* GetJac, GetJacTime and GetJacNumSteps. */
#define ARKODE_SHOWS_JACOBIAN HBVM_SUNDIALS_AT_LEAST(6, 5)

/* The function of that name for the run's integrator, and a call of it. */
#define FUNCTION(run, name)  (HBVMStepOwnsMemory((run)->mem) ? HBVMStep##name : ARK(name))
#define CALL(run, name, ...) FUNCTION(run, name)((run)->mem, __VA_ARGS__)
#define COUNTER(run, name)   get_count(FUNCTION(run, GetNum##name), (run)->mem)

/* A chain with unequal masses at t = 0, with no solver. Labels the checks. */
Run* way_start(Way way);
/* ReInit at the start. */
void way_restart(Run* run);
/* Evolve to a time inside a step. Returns the flag. */
int way_evolve(Run* run);
/* Evolves, and holds the result and the work to those of the dense solver with the
 * analytic Jacobian. The iterations may be so many times as many. */
void way_check(Run* run, Way way, double allowance);

/* Attaches A and SUNDIALS' direct solver for it. */
void way_attach_direct(Run* run, SUNMatrix A);
/* Attaches SPGMR, with room for the whole space, and A. */
void way_attach_spgmr(Run* run, int side, SUNMatrix A);

/* Whether the run's Jacobian is df/dy, and Sigma = I - gamma J. */
bool way_is_plain(const Run* run);

#endif
