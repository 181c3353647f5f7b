/* Takes steps of a given size. A step is tried into the trial state, so that the last
 * good state stands until the run accepts it. All ranks agree on every fault. */

#ifndef HBVM_STEPPER_H
#define HBVM_STEPPER_H

#include "step/polynomial.h"
#include "step/refresh.h"
#include "step/solver.h"

/* 0 stands for the default throughout. */
typedef struct
{
  bool zero_guess;
  int max_sweeps;
  sunrealtype fraction;
} StepOptions;

typedef struct
{
  long int steps;
  long int sweeps;
  long int failed_solves;
} StepCounts;

/* A step that the run asks for. */
typedef struct
{
  sunrealtype h;
  int rung;
  bool can_shrink; /* a failure may be left to a smaller step */
  bool lands;      /* on the time below, which is t + h but for rounding */
  sunrealtype t_end;
} Attempt;

typedef struct
{
  Problem* problem;
  Sigma* sigma;
  StepOptions options;
  Solver solver;
  Refresh refresh;
  Level noise;
  Stages weights; /* of the error norm, like y; the run keeps them up to date */
  State before;   /* the start of the last step */
  State now;
  State trial;
  Polynomial last;
  Attempt attempt; /* that led to the trial state, with its sweeps and norms */
  int sweeps;
  sunrealtype norms[HBVM_MAX_S];
  bool holds_side_step; /* in the trial state */
  StepCounts counts;
} Stepper;

/* False when memory has run out; the caller then frees. */
bool hbvm_stepper_init(Stepper* stepper, Problem* problem, Sigma* sigma);
void hbvm_stepper_free(Stepper* stepper);

/* Builds what the plan needs, unless it is there. After a fault the old plan stands. */
Fault hbvm_stepper_prepare(Stepper* stepper, const Plan* plan);

/* Makes (t,y) the current state. False, with nothing changed, if y is not finite. */
bool hbvm_stepper_start(Stepper* stepper, sunrealtype t, N_Vector y);

/* The limit on the sweeps of one solve. */
int hbvm_stepper_max_sweeps(const Stepper* stepper, bool can_shrink);

/* Tries a step from now. If it fails with an old Jacobian, or cannot shrink, it is tried
 * again with a fresh Jacobian and the zero guess. */
Fault hbvm_stepper_attempt(Stepper* stepper, const Attempt* attempt);

/* Solves the step just tried on another rung, starting from its solution. */
Fault hbvm_stepper_redo(Stepper* stepper, int rung);

/* How far the step just tried moved y, or q, as a part of its size. */
sunrealtype hbvm_stepper_motion(const Stepper* stepper);

void hbvm_stepper_accept(Stepper* stepper);

/* A step to a time t in the last step, into the trial state. Nothing that
 * later steps depend on changes. */
Fault hbvm_stepper_side_step(Stepper* stepper, sunrealtype t);

/* The order-th derivative of the interpolant at t, into the trial state's parts. */
void hbvm_stepper_interpolate(Stepper* stepper, sunrealtype t, int order);

#endif
