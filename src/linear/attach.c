/* Checking a linear solver and its matrix, which SUNDIALS may not do, and making room
 * for them. */

#include <sunmatrix/sunmatrix_band.h>

#include "linear/native.h"
#include "linear/sigma.h"

static bool say(char* detail, const char* text)
{
  (void)snprintf(detail, HBVM_DETAIL_SIZE, "%s", text);
  return true;
}

static bool band_is_unfit(bool is_turned, SUNLinearSolver solver, SUNMatrix A,
                          char* detail)
{
  const Band band = hbvm_band_of(A);
  const long long width = (long long)band.upper + band.lower;
  const long long needed = width < band.n ? width : band.n - 1;
  if (SM_SUBAND_B(A) < needed && SUNLinSolGetType(solver) == SUNLINEARSOLVER_DIRECT)
  {
    (void)snprintf(detail, HBVM_DETAIL_SIZE,
                   "the band matrix stores an upper bandwidth of %lld, and its factors "
                   "need %lld. Make it with SUNBandMatrix.",
                   (long long)SM_SUBAND_B(A), needed);
    return true;
  }
  if (is_turned && (band.upper < band.n / 2 || band.lower < band.n / 2))
  {
    return say(detail,
               "J times the Hessian couples q with p, so both bandwidths must be at "
               "least the length of q. Use a sparse matrix, or the separable form.");
  }
  return false;
}

bool hbvm_matrix_is_of_wrong_size(const Problem* problem, SUNMatrix A, char* detail)
{
  if (!hbvm_space_is_one_array(&problem->space))
  {
    return say(detail, "a dense, band or sparse matrix needs vectors that are one array "
                       "on one rank. Use such vectors, or products and a Krylov solver.");
  }
  sunindextype rows = 0;
  sunindextype columns = 0;
  hbvm_matrix_shape(A, &rows, &columns);
  const long long n = (long long)problem->space.length;
  if (rows == n && columns == n) { return false; }
  (void)snprintf(detail, HBVM_DETAIL_SIZE,
                 "the matrix is %lld x %lld. Make it, and the solver, %lld x %lld: the "
                 "length of %s.",
                 (long long)rows, (long long)columns, n, n,
                 problem->parts == 2 ? "q" : "y");
  return true;
}

/* is_turned: it is to hold J times a Hessian. */
static bool matrix_is_unfit(const Problem* problem, bool is_turned,
                            SUNLinearSolver solver, SUNMatrix A, char* detail)
{
  const SUNMatrix_ID kind = hbvm_matrix_kind(A);
  const SUNLinearSolver_ID id = hbvm_solver_id(solver);
  if (((id == SUNLINEARSOLVER_DENSE || id == SUNLINEARSOLVER_LAPACKDENSE) &&
       kind != SUNMATRIX_DENSE) ||
      ((id == SUNLINEARSOLVER_BAND || id == SUNLINEARSOLVER_LAPACKBAND) &&
       kind != SUNMATRIX_BAND) ||
      (id == SUNLINEARSOLVER_KLU && kind != SUNMATRIX_SPARSE))
  {
    return say(detail, "the matrix is not of the kind that this solver factors. Pass the "
                       "matrix that the solver was made with.");
  }
  if (!hbvm_matrix_is_open(A)) { return false; }
  if (hbvm_matrix_is_of_wrong_size(problem, A, detail)) { return true; }
  /* The dense and band solvers report their N pivots and two more integers. */
  long int reals = 0;
  long int integers = 0;
  if ((id == SUNLINEARSOLVER_DENSE || id == SUNLINEARSOLVER_BAND) &&
      solver->ops->space != NULL && solver->ops->space(solver, &reals, &integers) == 0 &&
      (sunrealtype)integers < problem->space.length + 2)
  {
    return say(detail,
               "the solver was made for a smaller matrix. Make it with this one.");
  }
  return kind == SUNMATRIX_BAND && band_is_unfit(is_turned, solver, A, detail);
}

static bool rejects(const Problem* problem, bool is_turned, SUNLinearSolver solver,
                    SUNMatrix A, char* detail)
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
  if (hbvm_space_hides_ranks(&problem->space))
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
    return matrix_is_unfit(problem, is_turned, solver, A, detail);
  }
}

bool hbvm_sigma_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix A,
                        char* detail)
{
  return rejects(problem, problem->form == FORM_HAMILTONIAN, solver, A, detail);
}

bool hbvm_mass_solver_rejects(const Problem* problem, SUNLinearSolver solver, SUNMatrix M,
                              char* detail)
{
  if (rejects(problem, false, solver, M, detail)) { return true; }
  if (M == NULL) { return false; }
  if (M->ops == NULL) { return say(detail, "M is no SUNMatrix. Pass one, or NULL."); }
  if (hbvm_matrix_is_open(M))
  {
    return hbvm_space_is_one_array(&problem->space) &&
           hbvm_matrix_is_of_wrong_size(problem, M, detail);
  }
  return SUNLinSolGetType(solver) == SUNLINEARSOLVER_DIRECT &&
         !(M->ops->clone && M->ops->copy && M->ops->destroy) &&
         say(detail,
             "a direct solver factors a copy of M, which lacks one of the operations "
             "Clone, Copy and Destroy. Add it.");
}

void hbvm_sigma_attach(Sigma* sigma, SUNLinearSolver solver, SUNMatrix A)
{
  char detail[HBVM_DETAIL_SIZE];
  sigma->solver = solver;
  sigma->type = solver != NULL ? SUNLinSolGetType(solver) : SUNLINEARSOLVER_DIRECT;
  sigma->attached = A != NULL && A->ops != NULL ? A : NULL;
  hbvm_sigma_release(sigma);
  hbvm_sigma_review_callbacks(sigma);
  if (solver == NULL) { return; }
  sigma->native = hbvm_solver_is_native(solver);
  sigma->spans =
      sigma->attached != NULL && hbvm_matrix_is_open(sigma->attached) &&
      !matrix_is_unfit(sigma->problem, sigma->problem->form == FORM_HAMILTONIAN, solver,
                       sigma->attached, detail);
  sigma->krylov.counts = (KrylovCounts){0};
  sigma->setups = 0;
  sigma->jacobian.evaluations = 0;
  sigma->point.evaluations = 0;
}

/* Why a mass matrix cannot go into the attached matrix; or NULL. */
static const char* mass_defect(const Sigma* sigma)
{
  const MassMatrix* const mass = &sigma->problem->mass_matrix;
  SUNMatrix A = sigma->attached;
  if (sigma->spans)
  {
    return hbvm_mass_can_list(mass)
               ? NULL
               : "Sigma is assembled from the entries of M, and there are too many "
                 "columns to "
                 "find by products. Use HBVMStepSetMassMatrix or HBVMStepSetMassFn, or a "
                 "Krylov solver.";
  }
  const bool can_add = !hbvm_matrix_is_open(A) && A->ops->scaleadd != NULL &&
                       mass->matrix != NULL &&
                       hbvm_matrix_kind(mass->matrix) == hbvm_matrix_kind(A);
  return can_add ? NULL
                 : "the mass matrix cannot be added to the solver's. Make the two of one "
                   "kind, "
                   "with the operation ScaleAdd, or form Sigma with HBVMStepSetLinSysFn.";
}

/* Why Sigma cannot be formed in the attached matrix; or NULL. */
static const char* matrix_defect(const Sigma* sigma)
{
  SUNMatrix A = sigma->attached;
  const Problem* const problem = sigma->problem;
  const Jacobian* const jacobian = &sigma->jacobian;
  if (hbvm_matrix_is_open(A) && !sigma->spans)
  {
    /* The block of one rank or of one subvector, say, for a preconditioner. */
    sunindextype rows = 0;
    sunindextype columns = 0;
    hbvm_matrix_shape(A, &rows, &columns);
    if (rows != columns || !hbvm_jacobian_has_callback(jacobian))
    {
      return "a matrix that does not act on the whole vector must be square, and needs "
             "HBVMStepSetJacFn or HBVMStepSetLinSysFn.";
    }
  }
  if (jacobian->linsys != NULL) { return NULL; }
  const char* const of_mass = problem->mass_matrix.present ? mass_defect(sigma) : NULL;
  if (of_mass != NULL) { return of_mass; }
  if (!sigma->spans && (problem->form == FORM_HAMILTONIAN || problem->mass.count > 0))
  {
    return "with a Hessian or with masses, Sigma can be formed only in a dense, band or "
           "sparse matrix that fits the problem. Form it yourself with "
           "HBVMStepSetLinSysFn.";
  }
  if (!hbvm_matrix_is_open(A) &&
      (!hbvm_matrix_has_arithmetic(A) ||
       (A->ops->zero == NULL && sigma->type == SUNLINEARSOLVER_DIRECT)))
  {
    return "the matrix lacks one of the operations Clone, Destroy, Zero, Copy and "
           "ScaleAddI. Add it, or form Sigma yourself with HBVMStepSetLinSysFn.";
  }
  return hbvm_jacobian_defect(jacobian, A);
}

const char* hbvm_sigma_defect(const Sigma* sigma)
{
  /* A matrix-free solver can do without its matrix, unless a preconditioner is to get
   * what a callback writes there. */
  const bool needed =
      sigma->matrix != NULL || (sigma->attached != NULL && sigma->krylov.psolve != NULL &&
                                hbvm_jacobian_has_callback(&sigma->jacobian));
  return needed ? matrix_defect(sigma) : NULL;
}

Fault hbvm_sigma_prepare(Sigma* sigma, int newton_s, const N_Vector* scratch)
{
  if (sigma->ready) { return FAULT_NONE; }
  if (sigma->attached != NULL && matrix_defect(sigma) == NULL)
  {
    sigma->matrix = sigma->attached;
  }
  if (sigma->matrix != NULL && sigma->jacobian.linsys != NULL)
  {
    hbvm_linsys_prepare(&sigma->linsys, sigma->jacobian.linsys, sigma->solver,
                        sigma->matrix);
  }
  Fault fault = FAULT_NONE;
  if (!hbvm_point_alloc(&sigma->point, sigma->problem, scratch) ||
      (sigma->matrix != NULL &&
       !hbvm_jacobian_alloc(&sigma->jacobian, sigma->problem, sigma->matrix, sigma->type,
                            newton_s > 0)) ||
      (newton_s > 0 &&
       !hbvm_modes_alloc(&sigma->modes, &sigma->jacobian, sigma->solver, newton_s)))
  {
    fault = FAULT_MEMORY;
  }
  else if (hbvm_sigma_uses_krylov(sigma))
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
  hbvm_joint_free(&sigma->klu.joint);
  hbvm_jacobian_release(&sigma->jacobian);
  hbvm_krylov_release(&sigma->krylov);
  hbvm_point_free(&sigma->point);
  hbvm_sigma_forget(sigma);
  sigma->matrix = hbvm_sigma_is_matrix_free(sigma) ? NULL : sigma->attached;
  sigma->formed = NULL;
  sigma->ready = false;
}
