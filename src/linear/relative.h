/* Solving with a user's SUNLinearSolver to a relative tolerance. */

#ifndef HBVM_RELATIVE_H
#define HBVM_RELATIVE_H

#include "stages/stages.h"

typedef struct
{
  long int iterations;
  long int misses;
  long int products;
  long int product_setups;
  long int preconditioner_evaluations;
  long int preconditioner_solves;
} KrylovCounts;

/* What is known of how a solver behaves. */
typedef struct
{
  const Space* space;
  bool native;     /* it is one of SUNDIALS' own */
  bool tests_late; /* it iterates before it first looks at its residual */
  Stages copy;     /* of b, for a solver that may overwrite it */
} Habits;

typedef struct
{
  SUNLinearSolver solver;
  SUNMatrix A;
  Habits* habits;
  KrylovCounts* counts;
  bool is_preconditioned;
  sunrealtype reduction; /* of the residual */
  const Stages* scale;   /* that the solver was given, or NULL */
  N_Vector x;            /* scratch */
  sunrealtype
      left; /* the most of a residual that a native solver has left by falling short */
  int flag; /* of the solver's last call, on this rank */
} System;

/* False when memory has run out. */
bool hbvm_habits_init(Habits* habits, SUNLinearSolver solver, Space* space);

/* Whether the rows of a system may be scaled: not if the user preconditions it as it is,
 * or the solver needs its symmetry or its matrix. */
bool hbvm_system_allows_scaling(const System* system);

/* Solves for each vector in place. */
Fault hbvm_system_solve(System* system, const Stages* block);

/* For a callback of the solver: keeps a fault in *pending, and returns the solver's flag.
 * One rank must not leave the solver's reductions to the others, so with MPI out is
 * zeroed and the solver carries on. */
int hbvm_system_note(const Space* space, Fault* pending, Fault fault, N_Vector out);

#endif
