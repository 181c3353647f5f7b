#include "operations.h"

static Rig* watched;
static struct _generic_SUNLinearSolver_Ops solver_ops;
static struct _generic_SUNMatrix_Ops matrix_ops;

static bool unmasked; /* while SUNDIALS' own routines work on a disguised matrix */

static int visit(int flag, Site site, sunrealtype* value)
{
  unmasked = false;
  return flag != 0 ? flag : rig_visit(watched, site, value);
}

static int set_atimes(SUNLinearSolver LS, void* data, SUNATimesFn atimes)
{
  return visit(solver_ops.setatimes(LS, data, atimes), SITE_CONNECT, NULL);
}

static int set_preconditioner(SUNLinearSolver LS, void* data, SUNPSetupFn psetup,
                              SUNPSolveFn psolve)
{
  return visit(solver_ops.setpreconditioner(LS, data, psetup, psolve), SITE_CONNECT,
               NULL);
}

static int set_scaling(SUNLinearSolver LS, N_Vector s1, N_Vector s2)
{
  return visit(solver_ops.setscalingvectors(LS, s1, s2), SITE_CONNECT, NULL);
}

static int set_zero_guess(SUNLinearSolver LS, sunbooleantype onoff)
{
  return visit(solver_ops.setzeroguess(LS, onoff), SITE_ZERO_GUESS, NULL);
}

static int initialize(SUNLinearSolver LS)
{
  return visit(solver_ops.initialize(LS), SITE_INITIALIZE, NULL);
}

static int setup(SUNLinearSolver LS, SUNMatrix A)
{
  unmasked = true;
  return visit(solver_ops.setup(LS, A), SITE_SETUP, NULL);
}

static int solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b, sunrealtype tol)
{
  unmasked = true;
  return visit(solver_ops.solve(LS, A, x, b, tol), SITE_SOLVE, rig_last(x));
}

static int zero(SUNMatrix A)
{
  unmasked = true;
  return visit(matrix_ops.zero(A), SITE_MATRIX_ZERO, NULL);
}

static int copy(SUNMatrix A, SUNMatrix B)
{
  unmasked = true;
  return visit(matrix_ops.copy(A, B), SITE_MATRIX_COPY, NULL);
}

static int scale_add_identity(sunrealtype c, SUNMatrix A)
{
  unmasked = true;
  return visit(matrix_ops.scaleaddi(c, A), SITE_MATRIX_SCALE, NULL);
}

static SUNMatrix_ID disguised_id(SUNMatrix A)
{
  return unmasked ? SUNMATRIX_DENSE : SUNMATRIX_CUSTOM;
}

static SUNMatrix clone(SUNMatrix A)
{
  unmasked = true;
  SUNMatrix B = matrix_ops.clone(A);
  unmasked = false;
  REQUIRE(B != NULL);
  *B->ops = *A->ops;
  return B;
}

void operations_intercept(Rig* rig)
{
  watched = rig;
  if (rig->A != NULL)
  {
    matrix_ops = *rig->A->ops;
    rig->A->ops->clone = clone;
    rig->A->ops->zero = zero;
  }
  if (rig->LS == NULL) { return; }
  struct _generic_SUNLinearSolver_Ops* ops = rig->LS->ops;
  solver_ops = *ops;
  ops->initialize = initialize;
  ops->setup = setup;
  ops->solve = solve;
  if (rig->A != NULL) { return; }
  ops->setatimes = set_atimes;
  ops->setpreconditioner = set_preconditioner;
  ops->setscalingvectors = set_scaling;
  ops->setzeroguess = set_zero_guess;
}

void operations_disguise(Rig* rig)
{
  const Setup* setup = &rig->setup;
  const bool plain = setup->form == FORM_GENERAL || setup->form == FORM_PARTITIONED;
  if (setup->solver != SOLVER_DENSE || setup->iteration != HBVM_ITER_BLENDED ||
      !(plain || setup->with & WITH_LINSYS))
  {
    return;
  }
  rig->LS->ops->getid = NULL;
  rig->A->ops->getid = disguised_id;
  rig->A->ops->copy = copy;
  rig->A->ops->scaleaddi = scale_add_identity;
}
