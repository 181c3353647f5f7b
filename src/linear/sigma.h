/* The matrix Sigma = M - gamma G of the blended iteration, gamma = (rho h)^power, behind
 * the user's linear solver; or Newton's matrices in its place. All ranks agree on every
 * fault. */

#ifndef HBVM_SIGMA_H
#define HBVM_SIGMA_H

#include "linear/krylov.h"
#include "linear/modes.h"

typedef struct
{
  Problem* problem;
  SUNLinearSolver solver; /* NULL when none is attached */
  SUNMatrix matrix;       /* NULL for a matrix-free solver */
  SUNLinearSolver_Type type;
  Point point;
  Jacobian jacobian;
  Krylov krylov;
  Modes modes;         /* in use when it has a count */
  bool ready;          /* prepared for the present solver and callbacks */
  long int analysed;   /* the pattern version that the solver has seen */
  sunrealtype rgrowth; /* of KLU's pivots */
  sunrealtype h;       /* of the set-up in place; 0 when there is none */
  sunrealtype gamma;
  long int setups;
} Sigma;

static inline bool hbvm_sigma_is_iterative(const Sigma* sigma)
{
  return sigma->type == SUNLINEARSOLVER_ITERATIVE ||
         sigma->type == SUNLINEARSOLVER_MATRIX_ITERATIVE;
}

/* Why solver and A cannot serve the problem, in detail; false if they can. */
bool hbvm_sigma_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix A,
                        char* detail);

/* Takes a checked solver, or NULL. */
void hbvm_sigma_attach(Sigma* sigma, SUNLinearSolver solver, SUNMatrix A);

/* Why the solver, the matrix and the callbacks do not make a whole, with the cure; or
 * NULL. */
const char* hbvm_sigma_defect(const Sigma* sigma);

/* Allocates for blending, or for Newton with this basis. It borrows two scratch vectors,
 * which any of the functions below may overwrite. */
Fault hbvm_sigma_prepare(Sigma* sigma, const Basis* newton, const N_Vector* scratch);

/* Frees what prepare made. The attachment and the callbacks stay. */
void hbvm_sigma_release(Sigma* sigma);

/* Makes the next set-up choose its ordering and pivots as a new object would. */
void hbvm_sigma_forget(Sigma* sigma);

/* Evaluates the Jacobian where state stands before a step h; or, matrix-free, moves the
 * point of the products there. */
Fault hbvm_sigma_linearise(Sigma* sigma, sunrealtype t, const Stages* state,
                           sunrealtype h);

/* Factors for the step h, or sets up the preconditioner. fresh: the point is new. */
Fault hbvm_sigma_setup(Sigma* sigma, const Basis* basis, sunrealtype h, bool fresh);

/* Roughly how many sweeps the factoring in the last, successful, set-up was worth. */
sunrealtype hbvm_sigma_setup_cost(const Sigma* sigma, const Basis* basis);

/* Changes the h of a matrix-free Sigma, and leaves the preconditioner as it is. */
void hbvm_sigma_retune(Sigma* sigma, const Basis* basis, sunrealtype h);

/* Applies theta = M Sigma^-1 to each vector. With Newton, the real part of the mode
 * nearest the real axis stands in: like theta, it passes what is not stiff. */
Fault hbvm_sigma_solve(Sigma* sigma, const Stages* block);

/* Applies M (M - mu G)^-1 to each mode of a block in the basis of modes. */
void hbvm_sigma_solve_modes(const Sigma* sigma, const Stages* block);

#endif
