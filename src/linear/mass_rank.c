/* Whether a mass matrix is singular. The sweeps never solve with it, so they would go on
 * with a DAE in silence.
 *
 * For any approximate solver S, z <- z - S M z takes z to zero if M is regular, and else
 * to a null vector. GMRES on the scaled rows settles that in a few dozen products for the
 * mass matrices of finite elements. Only when it does not is M factored, for inverse
 * iteration. */

#include <math.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include "linear/klu_names.h"
#include "linear/mass_solver.h"
#include "stages/vectors.h"

#define KRYLOV_VECTORS 20
#define MOST_PASSES    10
#define INVERSE_PASSES 2

/* A scattered vector has far more than this part of itself along any null vector. */
#define VANISHED 1e-8

/* M z, with its rows scaled, is no more than rounding if it is this far below z. */
#define ROUNDING (256 * HBVM_EPS)

/* Takes z from the first vector of work, and leaves M z in the second. */
static Fault try_null_vector(const MassSolver* inverse, const Stages* work,
                             sunrealtype* residual)
{
  MassMatrix* const mass = inverse->mass;
  const Stages z = hbvm_stages_slice(work, 0, 1);
  const Stages product = hbvm_stages_slice(work, 1, 1);
  const Fault fault =
      hbvm_space_agree(mass->space, hbvm_mass_times(mass, inverse->t, &product, &z));
  if (fault != FAULT_NONE) { return fault; }
  *residual = hbvm_stages_norm_2(&product, &mass->inverse_size);
  if (*residual > ROUNDING * hbvm_stages_norm_2(&z, NULL)) { return FAULT_NONE; }
  (void)snprintf(mass->detail, HBVM_DETAIL_SIZE,
                 "its rows are dependent, to working precision");
  return FAULT_MASS_SINGULAR;
}

static Fault descend(MassSolver* inverse, const Stages* work, bool* is_regular)
{
  const Stages z = hbvm_stages_slice(work, 0, 1);
  const Stages product = hbvm_stages_slice(work, 1, 1);
  const sunrealtype first = hbvm_stages_norm_2(&z, NULL);
  sunrealtype last = INFINITY;
  for (int pass = 0; pass < MOST_PASSES && !*is_regular; pass++)
  {
    sunrealtype residual = 0.0;
    Fault fault = try_null_vector(inverse, work, &residual);
    if (fault != FAULT_NONE || !(residual < 0.1 * last)) { return fault; }
    last = residual;
    fault = hbvm_mass_solve(inverse, &product, SOLVE_ONCE);
    if (fault != FAULT_NONE)
    {
      return fault == FAULT_MASS_SOLVE_REFUSED ? FAULT_NONE : fault;
    }
    hbvm_stages_add(&z, -1.0, &product);
    *is_regular = hbvm_stages_norm_2(&z, NULL) <= VANISHED * first;
  }
  return FAULT_NONE;
}

static Fault iterate_inversely(MassSolver* inverse, const Stages* work)
{
  const Stages z = hbvm_stages_slice(work, 0, 1);
  Fault fault = FAULT_NONE;
  for (int pass = 0; pass < INVERSE_PASSES && fault == FAULT_NONE; pass++)
  {
    sunrealtype residual = 0.0;
    N_VScale(1.0 / hbvm_stages_norm_2(&z, NULL), z.vector[0], z.vector[0]);
    N_VDiv(z.vector[0], inverse->mass->inverse_size.vector[0], z.vector[0]);
    fault = hbvm_mass_solve(inverse, &z, SOLVE_ONCE);
    if (fault == FAULT_NONE) { fault = try_null_vector(inverse, work, &residual); }
  }
  return fault;
}

/* Frees the solver, which is NULL if memory has run out. */
static Fault try_solver(MassMatrix* mass, sunrealtype t, SUNLinearSolver solver,
                        SUNMatrix M, bool* is_regular)
{
  MassSolver inverse = {.mass = mass, .solver = solver, .attached = M, .eplifac = 1e-3};
  Stages work = {0};
  const bool built = solver != NULL && hbvm_stages_alloc(&work, mass->space, 2);
  Fault fault = hbvm_space_agree(mass->space, built ? FAULT_NONE : FAULT_MEMORY);
  if (fault == FAULT_NONE) { fault = hbvm_mass_solver_setup(&inverse, t); }
  if (built && fault == FAULT_NONE)
  {
    const Stages z = hbvm_stages_slice(&work, 0, 1);
    hbvm_mass_scatter(mass, &z);
    fault = M == NULL ? descend(&inverse, &work, is_regular)
                      : iterate_inversely(&inverse, &work);
  }
  if (solver != NULL) { SUNLinSolFree(solver); }
  hbvm_mass_solver_release(&inverse);
  hbvm_stages_free(&work);
  return fault;
}

/* The user's band matrix may lack the room for factors. */
static Fault try_factors(MassMatrix* mass, sunrealtype t, bool* is_regular)
{
  N_Vector model = mass->work.vector[0];
  SUNContext sunctx = model->sunctx;
  SUNMatrix M = mass->matrix;
  switch (hbvm_matrix_kind(M))
  {
  case SUNMATRIX_DENSE:
    return try_solver(mass, t, SUNLinSol_Dense(model, M, sunctx), M, is_regular);
  case SUNMATRIX_BAND:
  {
    const Band band = hbvm_band_of(M);
    M = SUNBandMatrix(band.n, band.upper, band.lower, sunctx);
    const Fault fault = try_solver(
        mass, t, M != NULL ? SUNLinSol_Band(model, M, sunctx) : NULL, M, is_regular);
    hbvm_matrix_free(&M);
    return fault;
  }
  default:
#ifdef HBVM_HAVE_KLU
    return try_solver(mass, t, SUNLinSol_KLU(model, M, sunctx), M, is_regular);
#else
    return FAULT_NONE;
#endif
  }
}

Fault hbvm_mass_examine(MassMatrix* mass, sunrealtype t)
{
  N_Vector model = mass->work.vector[0];
  const Space* const space = mass->space;
  const bool allows_gmres = space->offers.dot_product && space->offers.product &&
                            !hbvm_space_hides_ranks(space);
  bool is_regular = false;
  Fault fault = hbvm_mass_measure(mass, t);
  if (fault == FAULT_NONE && allows_gmres)
  {
    SUNLinearSolver gmres =
        SUNLinSol_SPGMR(model, SUN_PREC_NONE, KRYLOV_VECTORS, model->sunctx);
    fault = try_solver(mass, t, gmres, NULL, &is_regular);
  }
  if (fault == FAULT_NONE && !is_regular && hbvm_mass_spans(mass->space, mass->matrix) &&
      hbvm_vector_is_flat(model))
  {
    fault = try_factors(mass, t, &is_regular);
  }
  mass->is_regular = fault == FAULT_NONE;
  return fault;
}
