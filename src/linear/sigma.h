/* The matrix Sigma = M - gamma G of the blended iteration, gamma = (rho h)^power, behind
 * the user's linear solver; or Newton's matrices in its place. All ranks agree on every
 * fault. */

#ifndef HBVM_SIGMA_H
#define HBVM_SIGMA_H

#include "linear/klu_real.h"
#include "linear/krylov.h"
#include "linear/linsys.h"
#include "linear/mass_solver.h"
#include "linear/modes.h"

/* The user's callbacks, in the groups that stay or go together. */
typedef enum
{
  ROLE_JACOBIAN,
  ROLE_LINSYS,
  ROLE_PRODUCTS,
  ROLE_PRECONDITIONER,
  ROLE_COUNT
} Role;

/* What a callback may assume of the attached matrix. */
typedef struct
{
  bool known;
  bool present;
  SUNMatrix_ID id;
  sunindextype upper; /* the bandwidths of a band matrix */
  sunindextype lower;
} MatrixKind;

typedef struct
{
  Problem* problem;
  SUNLinearSolver solver; /* NULL when none is attached */
  SUNMatrix attached;     /* the matrix that came with it, or NULL */
  SUNMatrix matrix;       /* that one, if Sigma is to be formed in it */
  SUNMatrix formed;       /* where the solver finds Sigma: there, or in a sorted copy */
  SUNLinearSolver_Type type;
  bool native;              /* one of SUNDIALS' own */
  bool has_products;        /* it takes an ATimes routine */
  bool has_preconditioning; /* it takes a preconditioner */
  bool spans;               /* the matrix is open, and acts on the vectors' one array */
  MatrixKind kind;
  MatrixKind meant[ROLE_COUNT]; /* the kind that each callback was given for */
  bool awaited[ROLE_COUNT];     /* since the solver came, no step and no such callback */
  Point point;
  Jacobian jacobian;
  LinSys linsys;
  Krylov krylov;
  RealKLU klu;
  MassSolver mass_solver; /* for the fixed-point iteration, which has no Sigma */
  Modes modes;            /* in use when it has a count */
  bool ready;             /* prepared for the present solver and callbacks */
  bool may_flush;         /* subnormal numbers, in a direct solver of SUNDIALS' own */
  long int analysed;      /* the pattern version that the solver has seen */
  sunrealtype h;          /* of the set-up in place; 0 when there is none */
  sunrealtype gamma;
  long int setups;
} Sigma;

/* Whether solves are only as accurate as their tolerance. */
static inline bool hbvm_sigma_is_iterative(const Sigma* sigma)
{
  return sigma->type != SUNLINEARSOLVER_DIRECT;
}

/* Whether the solver multiplies by Sigma without a matrix, so that it follows every step
 * without a set-up. A matrix then serves only the preconditioner. */
static inline bool hbvm_sigma_is_matrix_free(const Sigma* sigma)
{
  return sigma->type == SUNLINEARSOLVER_ITERATIVE ||
         sigma->type == SUNLINEARSOLVER_MATRIX_EMBEDDED;
}

/* Whether solves go through krylov.h: all but SUNDIALS' direct ones and Newton's. */
static inline bool hbvm_sigma_uses_krylov(const Sigma* sigma)
{
  return sigma->modes.count == 0 && (hbvm_sigma_is_iterative(sigma) || !sigma->native);
}

/* Why solver and A cannot serve the problem, in detail; false if they can. */
bool hbvm_sigma_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix A,
                        char* detail);

/* Why the mass solver and its matrix cannot serve it, likewise. */
bool hbvm_mass_solver_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix M,
                              char* detail);

/* Whether an open matrix is not of the size of the problem, likewise. */
bool hbvm_matrix_is_of_wrong_size(const Problem* problem, SUNMatrix A, char* detail);

/* Takes a checked solver, or NULL. A solver starts with counters at zero, and without the
 * callbacks that were meant for another kind. */
void hbvm_sigma_attach(Sigma* sigma, SUNLinearSolver solver, SUNMatrix A);

/* To be called when the user has set a callback. */
void hbvm_sigma_note_callback(Sigma* sigma, Role role);

/* Drops the callbacks that do not suit a new solver. */
void hbvm_sigma_review_callbacks(Sigma* sigma);

/* Ties the callbacks that the solver calls to its kind of matrix. */
void hbvm_sigma_bind_callbacks(Sigma* sigma);

/* Why the solver, the matrix and the callbacks do not make a whole, with the cure; or
 * NULL. */
const char* hbvm_sigma_defect(const Sigma* sigma);

/* Allocates for Newton with any s up to newton_s, or with 0 for blending. It borrows two
 * scratch vectors, which any of the functions below may overwrite. */
Fault hbvm_sigma_prepare(Sigma* sigma, int newton_s, const N_Vector* scratch);

/* Frees what prepare made. The attachment and the callbacks stay. */
void hbvm_sigma_release(Sigma* sigma);

/* Makes the next set-up choose its ordering and pivots as a new object would. */
void hbvm_sigma_forget(Sigma* sigma);

/* Moves the point of the products to where state stands before a step h. */
Fault hbvm_sigma_follow(Sigma* sigma, sunrealtype t, const Stages* state, sunrealtype h);

/* The same, and evaluates the Jacobian there if there is a matrix for it. */
Fault hbvm_sigma_linearise(Sigma* sigma, sunrealtype t, const Stages* state,
                           sunrealtype h);

/* Factors for the step h, or sets up the preconditioner. fresh: the point is new. */
Fault hbvm_sigma_setup(Sigma* sigma, const Basis* basis, sunrealtype h, bool fresh);

/* Roughly how many sweeps the factoring in the last, successful, set-up was worth. */
sunrealtype hbvm_sigma_setup_cost(const Sigma* sigma, const Basis* basis);

/* Changes the h of a matrix-free Sigma, and leaves the preconditioner as it is. */
void hbvm_sigma_retune(Sigma* sigma, const Basis* basis, sunrealtype h);

/* Turns each residual into a correction: by Sigma^-1, and then by diagonal masses, since
 * gamma holds forces with those. With Newton, the real part of the mode nearest the real
 * axis stands in: like Sigma, it passes what is not stiff. */
Fault hbvm_sigma_solve(Sigma* sigma, const Stages* block);

/* Turns each correction back into the units of a residual, by a mass matrix. */
Fault hbvm_sigma_restore_units(Sigma* sigma, const Stages* block);

/* The two together: theta, which filters the stiff modes out of vectors like gamma. */
Fault hbvm_sigma_filter(Sigma* sigma, const Stages* block);

/* hbvm_sigma_solve with M - mu G, for each mode of a block in the basis of modes. */
void hbvm_sigma_solve_modes(const Sigma* sigma, const Stages* block);

#endif
