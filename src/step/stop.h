/* The stopping rule: tells from the sizes of the corrections when an iteration has
 * reached round-off, and when it never will. docs/method.md gives the reasoning. */

#ifndef HBVM_STOP_H
#define HBVM_STOP_H

#include "stages/arithmetic.h"

/* The highest relative correction that can be round-off, and that can be the noise of f.
 */
#define HBVM_HIGHEST_ROUND_OFF  (1048576 * HBVM_EPS)
#define HBVM_HIGHEST_STAGNATION 1e-2

/* The top coefficients that a noise causes lie within this factor of it. */
#define HBVM_NOISE_SPREAD 30.0

/* A correction in two measures, both free of units. */
typedef struct
{
  sunrealtype overall;   /* against the entries that still change: large ones dominate */
  sunrealtype entrywise; /* each entry against its own gamma: small ones count alike */
} Level;

/* What earlier solves have shown of the floor under the corrections. */
typedef struct
{
  Level level;      /* where they came to rest */
  sunrealtype of_f; /* the relative noise of f, once it has been measured; else 0 */
} Noise;

typedef struct
{
  /* Given. */
  sunrealtype state_size; /* the 1-norm of the state, in the units of gamma */
  sunrealtype per_entry;  /* 1 over the length */
  sunrealtype least_rate; /* that a forecast may assume */
  int least_quiet;        /* sweeps at round-off */
  int s;
  Noise* noise; /* kept up to date */
  /* Zero at the start. */
  int sweeps;
  int quiet_sweeps;
  int stall;         /* sweeps since the last progress */
  int longest_stall; /* that progress has followed */
  bool growing;
  bool has_stagnated;
  sunrealtype active[4]; /* the size of those entries in the last sweeps */
  sunrealtype first_change;
  sunrealtype best_change;
  sunrealtype last_change;
  sunrealtype best_entrywise;
  sunrealtype last_entrywise;
  sunrealtype last_mean;
  sunrealtype last_ratio;
  sunrealtype rate;
  sunrealtype forecast; /* of the next correction, were there no noise */
  sunrealtype early_peak;
  Level peak; /* over the present stall */
} Progress;

typedef enum
{
  VERDICT_GO_ON,
  VERDICT_CONVERGED,
  VERDICT_STAGNANT, /* above round-off, perhaps at the noise of f; else go on */
  VERDICT_DIVERGED,
  VERDICT_STALLED
} Verdict;

/* Judges one more sweep by the finite, global sums of its Correct job. */
Verdict hbvm_stop_judge(Progress* progress, const sunrealtype* sums);

#endif
