/* What became of a step: all that the choice of the next one may depend on. */

#ifndef HBVM_OUTCOME_H
#define HBVM_OUTCOME_H

#include "step/trend.h"

/* What the run leaves to choose, and what the choice costs. */
typedef struct
{
  int least_s;
  int most_s;
  int most_k;    /* 0 if k is fixed */
  int iteration; /* HBVM_ITER_*, not the default */
  bool factored; /* a change of h costs a factorization */
  bool is_stiff; /* a slow iteration, and not the error, holds h down */
} Freedom;

typedef struct
{
  sunrealtype h;
  int k;
  int s;
  sunrealtype error; /* the larger of the estimate's two */
  Estimate estimate;
  sunrealtype motion;    /* the change in y, as a part of y */
  int failures;          /* of any kind, in this step so far */
  int cuts;              /* those for the energy */
  int sweeps;            /* that made progress */
  sunrealtype rate;      /* of those; 0 if unknown */
  sunrealtype last_rate; /* of the last few; 0 if there were only a few */
  int power;             /* of h in those rates */
  bool is_late;          /* in a long run */
  bool stops_early;      /* the iteration, where it can */
  bool conserves;        /* the iteration did not give up the energy */
  bool slow;             /* it came near its limit */
} Outcome;

#endif
