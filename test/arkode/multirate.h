/* A stiff spring under a slow cubic force, for MRIStep. */

#ifndef HBVM_TEST_MULTIRATE_H
#define HBVM_TEST_MULTIRATE_H

#include "run.h"

/* An MRIStep or ARKStep function under the name that this SUNDIALS prefers. */
#if HBVM_SUNDIALS_AT_LEAST(7, 1)
#define MRI(name) ARKode##name
#define ARK(name) ARKode##name
#else
#define MRI(name) MRIStep##name
#define ARK(name) ARKStep##name
#endif

/* The fast part: p' = -100 q from (1,0), with a mass of 1, or of 4 if heavy. */
Problem fast_spring(bool heavy);
/* The slow part: (0, -q^3), or one that also moves q and depends on t. */
int slow_cubic(sunrealtype t, N_Vector y, N_Vector ydot, void* data);
int slow_driven(sunrealtype t, N_Vector y, N_Vector ydot, void* data);

/* What these make lasts until the test ends. */

/* Any ARKODE stepper's memory, from its constructor. */
void* keep_arkode(void* mem);
MRIStepInnerStepper keep_inner(MRIStepInnerStepper inner);
/* ARKStep on the problem, at tolerances near round-off. */
void* tight_arkstep(Problem* problem);
MRIStepInnerStepper tight_inner(Problem* problem);
MRIStepInnerStepper hbvm_inner(void* mem);

/* MRIStep from y0 at t = 0, with the slow step H, or adaptive if H is 0. */
void* mristep(MRIStepInnerStepper inner, ARKRhsFn slow, N_Vector y0,
              ARKODE_MRITableID table, sunrealtype H);
/* The solution of an ARKODE stepper at tout, in a new vector of length 2. */
N_Vector solution_at(void* mem, sunrealtype tout);

#endif
