/* Solves with the mass matrix. They only ever precondition a residual that is formed by
 * products, so their errors do not reach the solution. All ranks agree on every fault. */

#ifndef HBVM_MASS_SOLVER_H
#define HBVM_MASS_SOLVER_H

#include "linear/pattern.h"
#include "linear/relative.h"
#include "problem/mass.h"

typedef struct
{
  MassMatrix* mass;
  SUNLinearSolver solver; /* NULL when none is attached */
  SUNMatrix attached;     /* the matrix that came with it, or NULL */
  ARKLsMassPrecSetupFn psetup;
  ARKLsMassPrecSolveFn psolve;
  sunrealtype eplifac;
  SUNMatrix own;   /* like that matrix: M as the solver factors it */
  Pattern pattern; /* of a sparse one */
  Habits habits;
  Stages work;
  bool is_connected;
  bool is_set_up;
  sunrealtype t;    /* of that set-up */
  bool scales_rows; /* in the solve in progress */
  Fault pending;    /* from a callback, during a solver's operation */
  long int setups;
  long int solves;
  KrylovCounts counts;
} MassSolver;

/* Frees what set-ups have made. The attachment, the callbacks and the counts stay. */
void hbvm_mass_solver_release(MassSolver* inverse);

/* Why the solver cannot be given M, with the cure; or NULL. */
const char* hbvm_mass_solver_defect(const MassSolver* inverse);

/* Sets up for M at t, unless that is done. */
Fault hbvm_mass_solver_setup(MassSolver* inverse, sunrealtype t);

/* The part of a residual that a solve may leave. */
sunrealtype hbvm_mass_solver_error(const MassSolver* inverse);

typedef enum
{
  SOLVE_ONCE,      /* by one call of the solver */
  SOLVE_FOR_SWEEP, /* with restarts, if that falls short */
  SOLVE_TO_ROUND_OFF
} Effort;

/* Solves for each vector in place. */
Fault hbvm_mass_solve(MassSolver* inverse, const Stages* block, Effort effort);

/* Measures an allocated M at t, and looks for a vector that it takes to zero. */
Fault hbvm_mass_examine(MassMatrix* mass, sunrealtype t);

#endif
