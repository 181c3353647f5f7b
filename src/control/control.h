/* The step-size controller: numbers only. Sizes here are positive. */

#ifndef HBVM_CONTROL_H
#define HBVM_CONTROL_H

#include "control/choice.h"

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
  sunrealtype last_step; /* accepted; 0 when there is none */
  bool has_time_scale;   /* of the motion in that step */
  sunrealtype log_time_scale;
  sunrealtype log_last_fall; /* of that scale, from the step before */
  sunrealtype ceiling; /* set by a failed or slow solve, and slowly lifted; 0: none */
  bool ceiling_is_new;
  int held;              /* steps for which the size has stayed */
  int zero_error_memory; /* steps for which a past error of 0 may still count */
  Forecast forecast;
} Control;

ControlOptions hbvm_control_defaults(void);

/* Forgets the steps so far, and keeps the size and the method to try. */
void hbvm_control_forget(Control* control);

/* Forgets only what the user's controller, if any, has seen. */
void hbvm_control_reset_user(const Control* control);

/* The k with which to solve a step again whose quadrature fell short. */
int hbvm_control_more_nodes(const Outcome* outcome, const Freedom* freedom);

bool hbvm_control_is_users(const Control* control);

/* h within the user's bounds. */
sunrealtype hbvm_control_bound(const Control* control, sunrealtype h);

/* Each sets the next size. False when the user's controller fails. */
bool hbvm_control_accept(Control* control, const Outcome* outcome,
                         const Freedom* freedom);
bool hbvm_control_reject(Control* control, const Outcome* outcome,
                         const Freedom* freedom);

void hbvm_control_after_failed_solve(Control* control, sunrealtype h, bool convergence);

#endif
