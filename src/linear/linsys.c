#include "linear/linsys.h"

#include <math.h>

#include "linear/assemble.h"
#include "linear/native.h"

/* Two results of the function that agree this closely differ only by rounding. */
#define SAME_RESULT (64 * HBVM_EPS)

/* A summary of an open matrix that does not depend on how its entries are stored. */
typedef struct
{
  sunrealtype weighted_sum;
  sunrealtype size;
} Digest;

static void add_entry(Digest* digest, sunindextype i, sunindextype j, sunrealtype value)
{
  digest->weighted_sum +=
      value / (1.0 + (sunrealtype)(i % 7) / 7 + (sunrealtype)(j % 11));
  digest->size += fabs(value);
}

static Digest digest_of(SUNMatrix A)
{
  Digest digest = {0.0, 0.0};
  if (hbvm_matrix_kind(A) == SUNMATRIX_SPARSE)
  {
    const Sparse a = hbvm_sparse_of(A);
    for (sunindextype j = 0; j < a.n; j++)
    {
      for (sunindextype e = a.starts[j]; e < a.starts[j + 1]; e++)
      {
        add_entry(&digest, a.indices[e], j, a.values[e]);
      }
    }
    return digest;
  }
  const Band a = hbvm_band_of(A);
  for (sunindextype j = 0; j < a.n; j++)
  {
    for (sunindextype i = hbvm_band_first(&a, j); i <= hbvm_band_last(&a, j); i++)
    {
      add_entry(&digest, i, j, *hbvm_band_entry(&a, i, j));
    }
  }
  return digest;
}

static bool are_alike(SUNMatrix A, SUNMatrix B)
{
  const Digest a = digest_of(A);
  const Digest b = digest_of(B);
  return fabs(a.weighted_sum - b.weighted_sum) <= SAME_RESULT * a.size;
}

static bool is_blank(SUNMatrix A)
{
  return hbvm_matrix_kind(A) == SUNMATRIX_SPARSE ? hbvm_matrix_lacks_pattern(A)
                                                 : digest_of(A).size == 0.0;
}

void hbvm_linsys_prepare(LinSys* linsys, ARKLsLinSysFn function, SUNLinearSolver solver,
                         SUNMatrix A)
{
  if (linsys->function != function || linsys->matrix != A)
  {
    *linsys = (LinSys){function, A, HANDOVER_UNKNOWN};
  }
  if (SUNLinSolGetType(solver) == SUNLINEARSOLVER_ITERATIVE)
  {
    linsys->handover = HANDOVER_UNTOUCHED;
  }
  else if (!hbvm_matrix_is_open(A))
  {
    /* There is no looking into it. One that has just what linsys needs is left alone. */
    linsys->handover = hbvm_matrix_has_arithmetic(A) && A->ops->zero != NULL
                           ? HANDOVER_ZEROED
                           : HANDOVER_UNTOUCHED;
  }
  else if (hbvm_solver_factors_in_place(solver)) { linsys->handover = HANDOVER_ZEROED; }
}

static Fault call_once(const LinSys* linsys, LinSysCall* call, bool zeroed)
{
  const Point* const point = call->point;
  SUNMatrix A = linsys->matrix;
  if (zeroed && SUNMatZero(A) != 0) { return FAULT_SETUP_FATAL; }
  const bool jok = !call->fresh || call->calls > 0;
  sunbooleantype evaluated = SUNFALSE;
  call->calls++;
  const HBVMPlainLinSysFn plain = (HBVMPlainLinSysFn)(void (*)(void))linsys->function;
  const int flag =
      call->jacobian->linsys_is_plain
          ? plain(point->t, point->y, point->fy, A, jok, &evaluated, call->gamma,
                  point->problem->user_data, point->tmp[0], point->tmp[1], point->tmp[2])
          : linsys->function(point->t, point->y, point->fy, A,
                             point->problem->mass_matrix.matrix, jok, &evaluated,
                             call->gamma, point->problem->user_data, point->tmp[0],
                             point->tmp[1], point->tmp[2]);
  if (evaluated) { call->jacobian->evaluations++; }
  return flag != 0 ? hbvm_fault_from_flag(flag, FAULT_JAC_FATAL, FAULT_JAC_REFUSED)
                   : hbvm_jacobian_check(call->jacobian, A);
}

/* A came blank. The function gets zeros if it writes the same matrix on them again.
 * One that writes no pattern this time is looking for its own, and may well fail. */
static Fault learn_on_blank(LinSys* linsys, LinSysCall* call)
{
  SUNMatrix A = linsys->matrix;
  SUNMatrix first = call->jacobian->matrix;
  const Fault fault = call_once(linsys, call, true);
  if (fault != FAULT_NONE && !hbvm_matrix_lacks_pattern(A)) { return fault; }
  if (fault == FAULT_NONE && are_alike(first, A))
  {
    linsys->handover = HANDOVER_ZEROED;
    return FAULT_NONE;
  }
  if (SUNMatCopy(first, A) != 0) { return FAULT_MEMORY; }
  linsys->handover = HANDOVER_UNTOUCHED;
  return hbvm_jacobian_check(call->jacobian, A);
}

/* A came filled. It stays untouched, unless the function adds to what it finds. */
static Fault learn_on_filled(LinSys* linsys, LinSysCall* call)
{
  const Fault fault = call_once(linsys, call, false);
  if (fault != FAULT_NONE) { return fault; }
  const bool adds = !are_alike(call->jacobian->matrix, linsys->matrix);
  linsys->handover = adds ? HANDOVER_ZEROED : HANDOVER_UNTOUCHED;
  return adds ? call_once(linsys, call, true) : FAULT_NONE;
}

static Fault learn(LinSys* linsys, LinSysCall* call)
{
  SUNMatrix A = linsys->matrix;
  const bool blank = is_blank(A);
  Fault fault = call_once(linsys, call, blank);
  if (fault == FAULT_NONE && SUNMatCopy(A, call->jacobian->matrix) != 0)
  {
    fault = FAULT_MEMORY;
  }
  if (fault == FAULT_NONE)
  {
    fault = blank ? learn_on_blank(linsys, call) : learn_on_filled(linsys, call);
  }
  /* The next try starts as this one did. */
  if (blank && linsys->handover == HANDOVER_UNKNOWN) { (void)SUNMatZero(A); }
  return fault;
}

static bool is_watched(const LinSys* linsys, const Jacobian* jacobian)
{
  return linsys->handover == HANDOVER_UNTOUCHED && jacobian->matrix != NULL &&
         hbvm_matrix_kind(jacobian->matrix) != SUNMATRIX_SPARSE;
}

Fault hbvm_linsys_fill(LinSys* linsys, LinSysCall* call, SUNMatrix* sigma)
{
  const Jacobian* const jacobian = call->jacobian;
  SUNMatrix A = linsys->matrix;
  Fault fault = linsys->handover == HANDOVER_UNKNOWN
                    ? learn(linsys, call)
                    : call_once(linsys, call, linsys->handover == HANDOVER_ZEROED);
  *sigma = A;
  if (fault == FAULT_NONE && hbvm_matrix_kind(A) == SUNMATRIX_SPARSE &&
      !hbvm_pattern_is_tidy(&jacobian->pattern))
  {
    *sigma = jacobian->matrix;
    fault = hbvm_assemble_matrix(
        &(Assembly){.jacobian = A, .pattern = &jacobian->pattern}, 0.0, 1.0, *sigma);
  }
  else if (fault == FAULT_NONE && is_watched(linsys, jacobian) &&
           SUNMatCopy(A, jacobian->matrix) != 0)
  {
    fault = FAULT_MEMORY;
  }
  return hbvm_space_agree(&call->point->problem->space, fault);
}

void hbvm_linsys_after_setup(LinSys* linsys, const Jacobian* jacobian)
{
  if (is_watched(linsys, jacobian) && !are_alike(jacobian->matrix, linsys->matrix))
  {
    linsys->handover = HANDOVER_ZEROED;
  }
}
