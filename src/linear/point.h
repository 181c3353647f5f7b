/* The point at which the problem is linearised, with the vectors that ARKODE's linear
 * callbacks expect. */

#ifndef HBVM_POINT_H
#define HBVM_POINT_H

#include "problem/problem.h"

typedef struct
{
  Problem* problem;
  sunrealtype t;
  Stages block; /* owns y, fy and tmp[2] */
  N_Vector y;
  N_Vector fy; /* the constructor's callback at y */
  N_Vector tmp[3];
  long int evaluations;
} Point;

/* False when memory has run out. The two scratch vectors become tmp[0] and tmp[1]. */
bool hbvm_point_alloc(Point* point, Problem* problem, const N_Vector* scratch);
void hbvm_point_free(Point* point);

/* Moves to a state, and evaluates fy there if asked to. All ranks agree on the fault. */
Fault hbvm_point_move(Point* point, sunrealtype t, const Stages* state, bool evaluate);

/* Calls f, or the problem's callback for NULL, at the point's time. */
Fault hbvm_point_call(Point* point, ARKRhsFn f, N_Vector y, N_Vector out);

/* The size of each entry of y in its own units: |y|, the way that it goes in a time dt,
 * and a share of its neighbours' mean size, so that none is near zero. Needs fy, and
 * overwrites tmp[0]. */
void hbvm_point_sizes(const Point* point, const Stages* state, sunrealtype dt,
                      sunrealtype share, N_Vector sizes);

/* In a first-order form, adds how far each entry would go in dt if the others were moved
 * by their sizes: a momentum that is zero at an equilibrium gets a size that way. Calls
 * f once, and overwrites tmp[0] and tmp[1]. All ranks agree on the fault. */
Fault hbvm_point_add_response(Point* point, sunrealtype dt, sunrealtype share,
                              N_Vector sizes);

#endif
