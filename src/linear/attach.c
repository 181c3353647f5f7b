/* Checking a linear solver and its matrix, which SUNDIALS may not do, and making room
 * for them. */

#include <sunmatrix/sunmatrix_band.h>

#include "linear/sigma.h"

static bool say(char* detail, const char* text)
{
  (void)snprintf(detail, HBVM_DETAIL_SIZE, "%s", text);
  return true;
}

static bool band_is_unfit(const Problem* problem, SUNMatrix A, char* detail)
{
  const Band band = hbvm_band_of(A);
  const long long width = (long long)band.upper + band.lower;
  const long long needed = width < band.n ? width : band.n - 1;
  if (SM_SUBAND_B(A) < needed)
  {
    (void)snprintf(detail, HBVM_DETAIL_SIZE,
                   "the band matrix stores an upper bandwidth of %lld, and its factors "
                   "need %lld. Make it with SUNBandMatrix.",
                   (long long)SM_SUBAND_B(A), needed);
    return true;
  }
  if (problem->form == FORM_HAMILTONIAN &&
      (band.upper < band.n / 2 || band.lower < band.n / 2))
  {
    return say(detail,
               "J times the Hessian couples q with p, so both bandwidths must be at "
               "least the length of q. Use a sparse matrix, or the separable form.");
  }
  return false;
}

static bool matrix_is_unfit(const Problem* problem, SUNLinearSolver solver, SUNMatrix A,
                            char* detail)
{
  const SUNMatrix_ID kind = hbvm_matrix_kind(A);
  const SUNLinearSolver_ID id =
      solver->ops->getid != NULL ? SUNLinSolGetID(solver) : SUNLINEARSOLVER_CUSTOM;
  if (((id == SUNLINEARSOLVER_DENSE || id == SUNLINEARSOLVER_LAPACKDENSE) &&
       kind != SUNMATRIX_DENSE) ||
      ((id == SUNLINEARSOLVER_BAND || id == SUNLINEARSOLVER_LAPACKBAND) &&
       kind != SUNMATRIX_BAND) ||
      (id == SUNLINEARSOLVER_KLU && kind != SUNMATRIX_SPARSE))
  {
    return say(detail, "the matrix is not of the kind that this solver factors. Pass the "
                       "matrix that the solver was made with.");
  }
  if (!hbvm_matrix_is_open(A))
  {
    const struct _generic_SUNMatrix_Ops* const ops = A->ops;
    return (!ops->clone || !ops->destroy || !ops->zero || !ops->copy ||
            !ops->scaleaddi) &&
           say(detail, "the matrix lacks one of the operations Clone, Destroy, Zero, "
                       "Copy and ScaleAddI. Add it.");
  }
  const Space* const space = &problem->space;
  if (space->distributed || space->model->ops->nvgetarraypointer == NULL)
  {
    return say(detail, "a dense, band or sparse matrix needs vectors that are one array "
                       "on one rank. Use such vectors, or a Krylov solver.");
  }
  sunindextype rows = 0;
  sunindextype columns = 0;
  hbvm_matrix_shape(A, &rows, &columns);
  const long long n = N_VGetLength(space->model);
  if (rows != n || columns != n)
  {
    (void)snprintf(detail, HBVM_DETAIL_SIZE,
                   "the matrix is %lld x %lld. Make it, and the solver, %lld x %lld: the "
                   "length of %s.",
                   (long long)rows, (long long)columns, n, n,
                   problem->parts == 2 ? "q" : "y");
    return true;
  }
  /* The dense and band solvers report their N pivots and two more integers. */
  long int reals = 0;
  long int integers = 0;
  if ((id == SUNLINEARSOLVER_DENSE || id == SUNLINEARSOLVER_BAND) &&
      solver->ops->space != NULL && solver->ops->space(solver, &reals, &integers) == 0 &&
      integers < n + 2)
  {
    return say(detail,
               "the solver was made for a smaller matrix. Make it with this one.");
  }
  return kind == SUNMATRIX_BAND && band_is_unfit(problem, A, detail);
}

bool hbvm_sigma_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix A,
                        char* detail)
{
  if (solver == NULL)
  {
    return A != NULL &&
           say(detail, "LS is NULL. Pass the solver that goes with the matrix.");
  }
  if (solver->ops == NULL || solver->ops->gettype == NULL || solver->ops->solve == NULL)
  {
    return say(detail, "the solver lacks the operation GetType or Solve. Add it.");
  }
  if (problem->space.distributed &&
      problem->space.model->ops->nvdotprodmultiallreduce == NULL)
  {
    return say(detail, "q is a serial vector on each rank, so the solver would see no "
                       "other rank. Make q and p parallel or MPIPlusX vectors.");
  }
  switch (SUNLinSolGetType(solver))
  {
  case SUNLINEARSOLVER_ITERATIVE:
    return solver->ops->setatimes == NULL &&
           say(detail, "the iterative solver lacks the operation SetATimes. Add it.");
  case SUNLINEARSOLVER_MATRIX_EMBEDDED:
    return A != NULL &&
           say(detail, "a matrix-embedded solver takes no matrix. Pass NULL for A.");
  default:
    if (A == NULL || A->ops == NULL)
    {
      return say(detail, "this solver needs a matrix, and A is NULL. Pass the matrix "
                         "that it was made with.");
    }
    return matrix_is_unfit(problem, solver, A, detail);
  }
}

void hbvm_sigma_attach(Sigma* sigma, SUNLinearSolver solver, SUNMatrix A)
{
  hbvm_sigma_release(sigma);
  sigma->solver = solver;
  sigma->type = solver != NULL ? SUNLinSolGetType(solver) : SUNLINEARSOLVER_DIRECT;
  sigma->matrix = sigma->type == SUNLINEARSOLVER_ITERATIVE ? NULL : A;
}

const char* hbvm_sigma_defect(const Sigma* sigma)
{
  if (sigma->matrix == NULL) { return NULL; }
  const Problem* const problem = sigma->problem;
  if (!hbvm_matrix_is_open(sigma->matrix) && sigma->jacobian.linsys == NULL &&
      (problem->form == FORM_HAMILTONIAN || problem->mass.count > 0))
  {
    return "with a Hessian or with masses, Sigma can be formed only in a dense, band or "
           "sparse matrix. Form it yourself with HBVMStepSetLinSysFn.";
  }
  return hbvm_jacobian_defect(&sigma->jacobian, sigma->matrix);
}

Fault hbvm_sigma_prepare(Sigma* sigma, const Basis* newton, const N_Vector* scratch)
{
  if (sigma->ready) { return FAULT_NONE; }
  Fault fault = FAULT_NONE;
  if (!hbvm_point_alloc(&sigma->point, sigma->problem, scratch) ||
      (sigma->matrix != NULL && !hbvm_jacobian_alloc(&sigma->jacobian, sigma->problem,
                                                     sigma->matrix, newton != NULL)) ||
      (newton != NULL &&
       !hbvm_modes_alloc(&sigma->modes, &sigma->jacobian, sigma->solver, newton)))
  {
    fault = FAULT_MEMORY;
  }
  else if (hbvm_sigma_is_iterative(sigma))
  {
    fault = hbvm_krylov_connect(&sigma->krylov, &sigma->point, sigma->solver);
  }
  fault = hbvm_space_agree(&sigma->problem->space, fault);
  if (fault != FAULT_NONE) { hbvm_sigma_release(sigma); }
  sigma->ready = fault == FAULT_NONE;
  return fault;
}

void hbvm_sigma_release(Sigma* sigma)
{
  hbvm_modes_free(&sigma->modes);
  hbvm_jacobian_release(&sigma->jacobian);
  hbvm_krylov_release(&sigma->krylov);
  hbvm_point_free(&sigma->point);
  hbvm_sigma_forget(sigma);
  sigma->ready = false;
}
