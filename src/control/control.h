/* The step-size controller: numbers only. Sizes here are positive. */

#ifndef HBVM_CONTROL_H
#define HBVM_CONTROL_H

#include "base/compat.h"

typedef struct
{
  sunrealtype min_step;
  sunrealtype max_step; /* 0: none */
  sunrealtype safety;
  sunrealtype bias;
  sunrealtype max_growth; /* 0, here and in the next: the default */
  sunrealtype first_growth;
  sunrealtype min_reduction;
  sunrealtype error_fail_growth;
  sunrealtype solve_fail_growth;
  sunrealtype hold_from; /* hold_to = 0: the default band */
  sunrealtype hold_to;
  int small_error_fails;
  int max_error_fails;
  int max_solve_fails;
  int adjustment;
#if HBVM_HAVE_ADAPT_CONTROLLER
  SUNAdaptController controller;
#endif
} ControlOptions;

typedef struct
{
  ControlOptions options;
  sunrealtype next;      /* the step to try; 0 until there is one */
  sunrealtype last_step; /* accepted, and its error; 0 when there is none */
  sunrealtype last_error;
  sunrealtype ceiling;   /* set by a failed solve, and slowly lifted; 0: none */
  int held;              /* steps for which the size has stayed */
  int zero_error_memory; /* steps for which a past error of 0 may still count */
} Control;

/* What became of a step. */
typedef struct
{
  sunrealtype h;
  sunrealtype error;
  int order;
  sunrealtype motion; /* the change in y, as a part of y */
  int failures;       /* of any kind, in this step so far */
  bool factored;      /* a change of size costs a factorization */
  bool slow;          /* the iteration came near its limit */
} Outcome;

ControlOptions hbvm_control_defaults(void);

/* Forgets the steps so far, and keeps the size to try. */
void hbvm_control_forget(Control* control);

/* Forgets only what the user's controller, if any, has seen. */
void hbvm_control_reset_user(const Control* control);

/* h within the user's bounds. */
sunrealtype hbvm_control_bound(const Control* control, sunrealtype h);

/* Each sets the next size. False when the user's controller fails. */
bool hbvm_control_accept(Control* control, const Outcome* outcome);
bool hbvm_control_reject(Control* control, const Outcome* outcome);

void hbvm_control_after_failed_solve(Control* control, sunrealtype h, bool convergence);

#endif
