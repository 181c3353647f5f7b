/* When to evaluate the Jacobian again, and when to factor. */

#ifndef HBVM_REFRESH_H
#define HBVM_REFRESH_H

#include "linear/sigma.h"
#include "step/state.h"

/* 0 stands for the default throughout. */
typedef struct
{
  long int jacobian_steps;
  int setup_steps; /* negative: a set-up for every solve */
  sunrealtype gamma_change;
  bool linear;
  bool time_dependent;
} RefreshOptions;

typedef struct
{
  RefreshOptions options;
  bool has_jacobian;
  bool jacobian_due;
  bool pivots_due;
  long int jacobian_age; /* in steps */
  long int setup_age;
  long int jacobian_step; /* the steps taken before it */
  sunrealtype jacobian_time;
  sunrealtype h;     /* that the trajectory's factors are for */
  int s;             /* likewise */
  sunrealtype cost;  /* of a refresh, in sweeps */
  int fewest_sweeps; /* of a step with this Jacobian */
  int extra_sweeps;  /* beyond that, summed */
} Refresh;

/* Readies Sigma for a step h of the trajectory, which has taken steps so far. */
Fault hbvm_refresh_for_step(Refresh* refresh, Sigma* sigma, const Basis* basis,
                            const State* from, sunrealtype h, long int steps);

/* Readies it for a side step, in a way that the trajectory's next step undoes. */
Fault hbvm_refresh_for_side_step(Refresh* refresh, Sigma* sigma, const Basis* basis,
                                 const State* from, sunrealtype h);

/* Counts an accepted step. */
void hbvm_refresh_after_step(Refresh* refresh, int sweeps);

/* Makes the next step start as that of a new object does. */
void hbvm_refresh_everything(Refresh* refresh);

#endif
