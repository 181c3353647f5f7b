/* Which callbacks outlive a change of solver.
 *
 * ARKODE drops them all with the old solver. Here they may also be given before their
 * solver, so each remembers the kind of matrix that it was meant for, and is dropped when
 * it would be called with another. */

#include "linear/native.h"
#include "linear/sigma.h"

static MatrixKind kind_of(SUNMatrix A)
{
  MatrixKind kind = {.known = true, .present = A != NULL, .id = hbvm_matrix_kind(A)};
  if (kind.id == SUNMATRIX_BAND)
  {
    const Band band = hbvm_band_of(A);
    kind.upper = band.upper;
    kind.lower = band.lower;
  }
  return kind;
}

/* Whether what was written for one kind may be used with the other. */
static bool suits(const MatrixKind* meant, const MatrixKind* kind)
{
  return !meant->present || (kind->present && kind->id == meant->id &&
                             kind->upper >= meant->upper && kind->lower >= meant->lower);
}

static bool is_called(const Sigma* sigma, Role role)
{
  if (role == ROLE_JACOBIAN || role == ROLE_LINSYS) { return sigma->kind.present; }
  return role == ROLE_PRODUCTS ? sigma->has_products : sigma->has_preconditioning;
}

static void drop(Sigma* sigma, Role role)
{
  Krylov* const krylov = &sigma->krylov;
  switch (role)
  {
  case ROLE_JACOBIAN: sigma->jacobian.jac = NULL; break;
  case ROLE_LINSYS: sigma->jacobian.linsys = NULL; break;
  case ROLE_PRODUCTS:
    krylov->jtsetup = NULL;
    krylov->jtimes = NULL;
    krylov->jtimes_rhs = NULL;
    break;
  default:
    krylov->psetup = NULL;
    krylov->psolve = NULL;
    break;
  }
}

void hbvm_sigma_note_callback(Sigma* sigma, Role role)
{
  /* The first to follow a solver is for it. A later one may be for the next solver. */
  const bool for_this = is_called(sigma, role) && sigma->awaited[role];
  sigma->awaited[role] = false;
  sigma->meant[role] = for_this ? sigma->kind : (MatrixKind){0};
}

void hbvm_sigma_bind_callbacks(Sigma* sigma)
{
  for (Role role = ROLE_JACOBIAN; role < ROLE_COUNT; role++)
  {
    sigma->awaited[role] = false;
    if (is_called(sigma, role) && !sigma->meant[role].known)
    {
      sigma->meant[role] = sigma->kind;
    }
  }
}

void hbvm_sigma_review_callbacks(Sigma* sigma)
{
  SUNLinearSolver solver = sigma->solver;
  sigma->kind = kind_of(sigma->attached);
  sigma->has_products = solver != NULL && solver->ops->setatimes != NULL;
  sigma->has_preconditioning = solver != NULL && solver->ops->setpreconditioner != NULL;
  for (Role role = ROLE_JACOBIAN; role < ROLE_COUNT; role++)
  {
    if (is_called(sigma, role) && sigma->meant[role].known &&
        (!suits(&sigma->meant[role], &sigma->kind) ||
         (role == ROLE_PRECONDITIONER && !hbvm_solver_may_precondition(solver))))
    {
      drop(sigma, role);
    }
  }
  hbvm_sigma_bind_callbacks(sigma);
  for (Role role = ROLE_JACOBIAN; role < ROLE_COUNT; role++)
  {
    sigma->awaited[role] = true;
  }
}
