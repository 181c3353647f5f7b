/* Finds the first sign change of g in an interval of time. */

#ifndef HBVM_ROOTS_H
#define HBVM_ROOTS_H

#include "base/compat.h"

typedef struct
{
  ARKRootFn g;
  int count;
  int* direction; /* owns the storage of found too */
  int* found;
  sunrealtype* values; /* owns the three arrays below */
  sunrealtype* low;    /* g at t_low */
  sunrealtype* high;
  sunrealtype* middle;
  sunrealtype t_low; /* the search has come this far */
  bool started;      /* low is known */
  bool pending;      /* the root at t_low has not reached the user yet */
  bool declared;     /* RootInit has been called, if only with a count of 0 */
  bool quiet;        /* no warning about a component that stays zero */
  long int evaluations;
} Roots;

/* Writes g at a time in the last step, on the cheap interpolant if rough will do. Returns
 * an ARK_* flag, and reports a failure. */
typedef int (*RootProbe)(void* context, sunrealtype t, bool rough, sunrealtype* g);

typedef struct
{
  RootProbe probe;
  void* context;
  sunrealtype t_high;
  sunrealtype resolution; /* in time */
  sunrealtype start;      /* of the step */
  sunrealtype h;
  int pieces; /* of the step, each too short to hold two roots of a smooth motion */
} RootSearch;

/* False, with nothing changed, when memory has run out. */
bool hbvm_roots_init(Roots* roots, int count, ARKRootFn g);
void hbvm_roots_free(Roots* roots);

/* Searches from t_low to t_high, and moves t_low on: to the far side of the first root,
 * with ARK_ROOT_RETURN, or else to t_high. Passes a probe's failure on. */
int hbvm_roots_search(Roots* roots, const RootSearch* search);

#endif
