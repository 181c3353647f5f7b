/* One short run for many tests: outputs between steps, several to a step, and roots.
 * It is for models with at most two masses. */

#ifndef HBVM_TEST_JOURNEY_H
#define HBVM_TEST_JOURNEY_H

#include "rig.h"

/* One return from HBVMStepEvolve. */
typedef struct
{
  int flag;
  int roots[2];
  double t, y[4];
} Event;

typedef struct
{
  int count;
  Event event[16];
} Journey;

/* Adds the next event. False when the journey is over, or has failed. */
bool journey_extend(Journey* journey, Rig* rig);
/* What is left of the rig's journey. */
Journey journey_of(Rig* rig);
/* Checks that a journey had the flags and the roots of the wanted one, which must be
 * whole, and its times and states to within the tolerance. */
bool journey_check(const Journey* journey, const Journey* wanted, double tolerance);

/* Setups with every solver, iteration and source of the Jacobian in this build, and
 * nothing else filled in. False when index is past the last. */
bool setup_listed(int index, Setup* setup);
/* Text for check_label, valid until the next call. */
const char* setup_name(const Setup* setup);

#endif
