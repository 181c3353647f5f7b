#include "linear/jacobian.h"

#include <math.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "linear/quotients.h"

const char* hbvm_jacobian_defect(const Jacobian* jacobian, SUNMatrix A)
{
  if (hbvm_jacobian_has_callback(jacobian)) { return NULL; }
  if (!hbvm_matrix_is_open(A))
  {
    return "difference quotients need a dense, band or sparse matrix. Give the Jacobian "
           "with HBVMStepSetJacFn.";
  }
  if (hbvm_matrix_kind(A) == SUNMATRIX_SPARSE && jacobian->colouring.colours == 0)
  {
    return "a sparse matrix needs the Jacobian or its pattern. Call HBVMStepSetJacFn or "
           "HBVMStepSetJacSparsity.";
  }
  return NULL;
}

bool hbvm_jacobian_alloc(Jacobian* jacobian, const Problem* problem, SUNMatrix A,
                         SUNLinearSolver_Type solver_type, bool newton)
{
  const bool sparse = hbvm_matrix_kind(A) == SUNMATRIX_SPARSE;
  const bool hessian = problem->form == FORM_HAMILTONIAN && jacobian->linsys == NULL;
  const sunindextype n = (sunindextype)problem->space.length;
  jacobian->by_rows = sparse && !newton && hbvm_sparse_of(A).by_rows;
  jacobian->half = hessian ? n / 2 : 0;
  jacobian->attached = A;
  jacobian->solver_type = solver_type;
  jacobian->keeps_pattern = false;
  const bool assembles_mass =
      problem->mass_matrix.present && jacobian->linsys == NULL && hbvm_matrix_is_open(A);
  jacobian->mass = assembles_mass ? &problem->mass_matrix.entries : NULL;
  if (jacobian->linsys != NULL && !hbvm_matrix_is_open(A)) { return true; }
  if (sparse && !hbvm_jacobian_has_callback(jacobian))
  {
    const sunindextype nnz = jacobian->colouring.matrix.room;
    jacobian->matrix = SUNSparseMatrix(n, n, nnz > 0 ? nnz : 1, CSC_MAT, A->sunctx);
  }
  else { jacobian->matrix = hbvm_matrix_clone(A); }
  return jacobian->matrix != NULL;
}

void hbvm_jacobian_release(Jacobian* jacobian)
{
  hbvm_matrix_free(&jacobian->matrix);
  jacobian->mass = NULL;
  hbvm_pattern_free(&jacobian->pattern);
}

void hbvm_jacobian_space(const Jacobian* jacobian, long int* reals, long int* indices)
{
  const Pattern* const pattern = &jacobian->pattern;
  hbvm_matrix_space(jacobian->matrix, reals, indices);
  if (hbvm_matrix_kind(jacobian->matrix) == SUNMATRIX_SPARSE)
  {
    *indices += 4L * hbvm_sparse_of(jacobian->matrix).n + 2 + pattern->seen_mass.n +
                3L * (pattern->seen.room + pattern->seen_mass.room);
  }
}

static Fault check_values(Jacobian* jacobian, const sunrealtype* values, size_t count)
{
  sunrealtype largest = 0.0;
  for (size_t i = 0; i < count; i++)
  {
    if (fabs(values[i]) <= largest) { continue; }
    if (!isfinite(values[i])) { return FAULT_JAC_NOT_FINITE; }
    largest = fabs(values[i]);
  }
  jacobian->largest = largest;
  return FAULT_NONE;
}

/* J times the Hessian must fit the band too. */
static Fault check_turned_band(Jacobian* jacobian, const Band* band)
{
  for (sunindextype j = 0; j < band->n; j++)
  {
    for (sunindextype i = hbvm_band_first(band, j); i <= hbvm_band_last(band, j); i++)
    {
      const sunindextype row = hbvm_turned_row(i, jacobian->half);
      if (*hbvm_band_entry(band, i, j) == 0.0 ||
          (row >= hbvm_band_first(band, j) && row <= hbvm_band_last(band, j)))
      {
        continue;
      }
      (void)snprintf(jacobian->detail, HBVM_DETAIL_SIZE,
                     "entry (%lld,%lld) of the Hessian moves to row %lld of J times the "
                     "Hessian, outside the band",
                     (long long)i, (long long)j, (long long)row);
      return FAULT_JAC_PATTERN;
    }
  }
  return FAULT_NONE;
}

Fault hbvm_jacobian_check(Jacobian* jacobian, SUNMatrix J)
{
  if (!hbvm_matrix_is_open(J)) { return FAULT_NONE; }
  if (hbvm_matrix_kind(J) == SUNMATRIX_SPARSE)
  {
    const Sparse sparse = hbvm_sparse_of(J);
    const Fault fault =
        hbvm_pattern_follow(&jacobian->pattern, &sparse, jacobian->mass,
                            jacobian->by_rows, jacobian->half, jacobian->detail);
    return fault != FAULT_NONE
               ? fault
               : check_values(jacobian, sparse.values, (size_t)sparse.starts[sparse.n]);
  }
  const Band band = hbvm_band_of(J);
  const Fault fault = check_values(jacobian, band.data, band.size);
  if (fault != FAULT_NONE || jacobian->half == 0 ||
      hbvm_matrix_kind(J) == SUNMATRIX_DENSE)
  {
    return fault;
  }
  return check_turned_band(jacobian, &band);
}

static Fault call_jac(const Jacobian* jacobian, const Point* point, SUNMatrix J)
{
  const int flag =
      jacobian->jac(point->t, point->y, point->fy, J, point->problem->user_data,
                    point->tmp[0], point->tmp[1], point->tmp[2]);
  return hbvm_fault_from_flag(flag, FAULT_JAC_FATAL, FAULT_JAC_REFUSED);
}

/* A matrix of another kind may hold more than its clone, so jac gets A itself. */
static Fault fill_opaque(const Jacobian* jacobian, const Point* point)
{
  SUNMatrix A = jacobian->attached;
  const bool zeroed =
      jacobian->solver_type != SUNLINEARSOLVER_ITERATIVE && A->ops->zero != NULL;
  if (zeroed && SUNMatZero(A) != 0) { return FAULT_SETUP_FATAL; }
  const Fault fault = call_jac(jacobian, point, A);
  if (fault != FAULT_NONE) { return fault; }
  return SUNMatCopy(A, jacobian->matrix) == 0 ? FAULT_NONE : FAULT_SETUP_FATAL;
}

static Fault fill_values(const Jacobian* jacobian, const Point* point)
{
  const Sparse J = hbvm_sparse_of(jacobian->matrix);
  for (sunindextype e = 0; e < J.room; e++) { J.values[e] = 0.0; }
  return call_jac(jacobian, point, jacobian->matrix);
}

/* For a solver that is not direct, ARKODE leaves the pattern of a sparse A in place. A
 * function that writes none counts on that, and gets A's. */
static Fault fill_open(Jacobian* jacobian, const Point* point)
{
  SUNMatrix J = jacobian->matrix;
  if (jacobian->keeps_pattern) { return fill_values(jacobian, point); }
  if (SUNMatZero(J) != 0) { return FAULT_SETUP_FATAL; }
  const Fault fault = call_jac(jacobian, point, J);
  if (fault != FAULT_NONE || jacobian->solver_type == SUNLINEARSOLVER_DIRECT ||
      !hbvm_matrix_lacks_pattern(J) || hbvm_matrix_lacks_pattern(jacobian->attached))
  {
    return fault;
  }
  const Sparse A = hbvm_sparse_of(jacobian->attached);
  if (!hbvm_sparse_check(&A, jacobian->detail)) { return FAULT_JAC_PATTERN; }
  if (SUNMatCopy(jacobian->attached, J) != 0) { return FAULT_MEMORY; }
  jacobian->keeps_pattern = true;
  jacobian->evaluations++;
  return fill_values(jacobian, point);
}

Fault hbvm_jacobian_evaluate(Jacobian* jacobian, Point* point, const Stages* state,
                             sunrealtype h)
{
  SUNMatrix J = jacobian->matrix;
  jacobian->evaluations++;
  Fault fault = FAULT_SETUP_FATAL;
  if (jacobian->jac != NULL)
  {
    fault = hbvm_matrix_is_open(J) ? fill_open(jacobian, point)
                                   : fill_opaque(jacobian, point);
  }
  else if (SUNMatZero(J) == 0)
  {
    fault = hbvm_quotients_fill(point, state, h, &jacobian->colouring, J);
  }
  return hbvm_space_agree(&point->problem->space,
                          fault != FAULT_NONE ? fault : hbvm_jacobian_check(jacobian, J));
}
