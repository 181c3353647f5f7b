#include "linear/klu_real.h"

#include "base/storage.h"
#include "linear/klu_names.h"
#include "linear/native.h"

#ifdef HBVM_HAVE_KLU

bool hbvm_klu_is(SUNLinearSolver solver)
{
  const struct _generic_SUNLinearSolver_Ops* const ops = solver->ops;
  return ops->getid != NULL && SUNLinSolGetID(solver) == SUNLINEARSOLVER_KLU &&
         ops->setup == SUNLinSolSetup_KLU && ops->solve == SUNLinSolSolve_KLU;
}

static sunrealtype measure_rgrowth(SUNLinearSolverContent_KLU klu, const Sparse* a)
{
  return KLU_REAL(rgrowth)(a->starts, a->indices, a->values, klu->symbolic, klu->numeric,
                           &klu->common)
             ? klu->common.rgrowth
             : 0.0;
}

static Fault factor(SUNLinearSolver solver, SUNMatrix A, sunrealtype* rgrowth)
{
  SUNLinearSolverContent_KLU klu = solver->content;
  const Sparse a = hbvm_sparse_of(A);
  const bool first = klu->first_factorize != 0;
  bool factored = SUNLinSolSetup(solver, A) == 0;
  if (!first)
  {
    if (factored && hbvm_klu_pivots_hold(measure_rgrowth(klu, &a), *rgrowth))
    {
      return FAULT_NONE;
    }
    KLU_REAL(free_numeric)(&klu->numeric, &klu->common);
    klu->numeric =
        KLU_REAL(factor)(a.starts, a.indices, a.values, klu->symbolic, &klu->common);
    factored = klu->numeric != NULL;
  }
  if (factored)
  {
    *rgrowth = measure_rgrowth(klu, &a);
    return FAULT_NONE;
  }
  return klu->common.status == KLU_SINGULAR ? FAULT_SINGULAR : FAULT_MEMORY;
}

/* KLU's own solve takes four vectors at a time, and divides in every row. */
static Fault copy_factors(JointLU* joint, SUNLinearSolverContent_KLU klu, bool by_rows)
{
  sun_klu_numeric* const numeric = klu->numeric;
  const bool suits = !by_rows && numeric->nblocks == 1;
  if (!suits || joint->upper.offset != (size_t)numeric->lnz ||
      joint->entries != (size_t)numeric->lnz + (size_t)numeric->unz)
  {
    hbvm_joint_free(joint);
    if (!suits) { return FAULT_NONE; }
    if (!hbvm_joint_alloc(joint, numeric->n, numeric->lnz, numeric->unz, 0))
    {
      return FAULT_MEMORY;
    }
  }
  KLU_REAL(extract)
  (numeric, klu->symbolic, joint->lower.starts, joint->lower.rows, joint->values,
   joint->upper.starts, joint->upper.rows, joint->values + joint->upper.offset, NULL,
   NULL, NULL, joint->row_order, joint->column_order, joint->scale, NULL, &klu->common);
  hbvm_joint_adopt(joint);
  return FAULT_NONE;
}

Fault hbvm_klu_setup(RealKLU* own, SUNLinearSolver solver, SUNMatrix A)
{
  const Flush flush = hbvm_flush_begin(own->may_flush && hbvm_matrix_id_is_native(A));
  Fault fault = factor(solver, A, &own->rgrowth);
  if (fault == FAULT_NONE)
  {
    fault = copy_factors(&own->joint, solver->content, hbvm_sparse_of(A).by_rows);
  }
  hbvm_flush_end(flush);
  return fault;
}

static void solve_jointly(const RealKLU* own, const Stages* block)
{
  Side sides[HBVM_MAX_SIDES];
  for (int pair = 0; 2 * pair < block->count;)
  {
    int count = 0;
    while (count < HBVM_MAX_SIDES && 2 * pair < block->count)
    {
      sides[count++] = hbvm_side_of(block, pair++, 0);
    }
    const Flush flush =
        hbvm_flush_for_sides(own->may_flush, sides, count, (size_t)own->joint.n);
    hbvm_joint_solve(&own->joint, sides, count);
    hbvm_flush_end(flush);
  }
}

Fault hbvm_klu_solve(const RealKLU* own, SUNLinearSolver solver, SUNMatrix A,
                     const Stages* block)
{
  if (own->joint.values != NULL)
  {
    solve_jointly(own, block);
    return FAULT_NONE;
  }
  SUNLinearSolverContent_KLU klu = solver->content;
  const sunindextype stride = (sunindextype)block->space->stride;
  /* KLU multiplies its leading dimension by 4 in sunindextype. */
  const int at_once =
      block->space->stride <= (size_t)HBVM_INDEX_MAX / 4 ? block->count : 1;
  for (int i = 0; i < block->count; i += at_once)
  {
    sunrealtype* const b = hbvm_stages_slice(block, i, at_once).data;
    const sunindextype ld = at_once > 1 ? stride : SM_NP_S(A);
    bool may_flush = own->may_flush;
    for (size_t row = 0; row < (size_t)at_once && may_flush; row++)
    {
      may_flush = !hbvm_is_tiny(b + row * (size_t)ld, (size_t)SM_NP_S(A));
    }
    const Flush flush = hbvm_flush_begin(may_flush);
    const bool solved =
        klu->klu_solver(klu->symbolic, klu->numeric, ld, at_once, b, &klu->common) != 0;
    hbvm_flush_end(flush);
    if (!solved) { return FAULT_SOLVE_REFUSED; }
  }
  return FAULT_NONE;
}

#endif
