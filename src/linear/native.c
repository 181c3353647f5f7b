#include "linear/native.h"

#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spfgmr.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunlinsol/sunlinsol_sptfqmr.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "linear/klu_names.h"

SUNLinearSolver_ID hbvm_solver_id(SUNLinearSolver solver)
{
  return solver->ops->getid != NULL ? SUNLinSolGetID(solver) : SUNLINEARSOLVER_CUSTOM;
}

bool hbvm_solver_is_native(SUNLinearSolver solver)
{
  const struct _generic_SUNLinearSolver_Ops* const ops = solver->ops;
#ifdef HBVM_HAVE_KLU
  if (ops->solve == SUNLinSolSolve_KLU) { return true; }
#endif
  return ops->solve == SUNLinSolSolve_Dense || ops->solve == SUNLinSolSolve_Band ||
         ops->solve == SUNLinSolSolve_SPGMR || ops->solve == SUNLinSolSolve_SPFGMR ||
         ops->solve == SUNLinSolSolve_SPBCGS || ops->solve == SUNLinSolSolve_SPTFQMR ||
         ops->solve == SUNLinSolSolve_PCG;
}

bool hbvm_solver_factors_in_place(SUNLinearSolver solver)
{
  const SUNLinearSolver_ID id = hbvm_solver_id(solver);
  return id == SUNLINEARSOLVER_DENSE || id == SUNLINEARSOLVER_LAPACKDENSE ||
         id == SUNLINEARSOLVER_BAND || id == SUNLINEARSOLVER_LAPACKBAND;
}

bool hbvm_matrix_id_is_native(SUNMatrix A)
{
  return A->ops->getid == SUNMatGetID_Dense || A->ops->getid == SUNMatGetID_Band ||
         A->ops->getid == SUNMatGetID_Sparse;
}

bool hbvm_solver_is_native_lu(SUNLinearSolver solver)
{
  const struct _generic_SUNLinearSolver_Ops* const ops = solver->ops;
  return (ops->setup == SUNLinSolSetup_Dense && ops->solve == SUNLinSolSolve_Dense) ||
         (ops->setup == SUNLinSolSetup_Band && ops->solve == SUNLinSolSolve_Band);
}

void hbvm_native_lu_solve(SUNLinearSolver solver, SUNMatrix A, sunrealtype* b)
{
  if (solver->ops->solve == SUNLinSolSolve_Dense)
  {
    SUNDlsMat_denseGETRS(SM_COLS_D(A), SM_ROWS_D(A),
                         ((SUNLinearSolverContent_Dense)solver->content)->pivots, b);
    return;
  }
  SUNDlsMat_bandGBTRS(SM_COLS_B(A), SM_COLUMNS_B(A), SM_SUBAND_B(A), SM_LBAND_B(A),
                      ((SUNLinearSolverContent_Band)solver->content)->pivots, b);
}

bool hbvm_solver_may_precondition(SUNLinearSolver solver)
{
  const struct _generic_SUNLinearSolver_Ops* const ops = solver->ops;
  int side = ops->setpreconditioner != NULL ? SUN_PREC_BOTH : SUN_PREC_NONE;
  if (ops->setpreconditioner == SUNLinSolSetPreconditioner_SPGMR)
  {
    side = ((SUNLinearSolverContent_SPGMR)solver->content)->pretype;
  }
  else if (ops->setpreconditioner == SUNLinSolSetPreconditioner_SPFGMR)
  {
    side = ((SUNLinearSolverContent_SPFGMR)solver->content)->pretype;
  }
  else if (ops->setpreconditioner == SUNLinSolSetPreconditioner_SPBCGS)
  {
    side = ((SUNLinearSolverContent_SPBCGS)solver->content)->pretype;
  }
  else if (ops->setpreconditioner == SUNLinSolSetPreconditioner_SPTFQMR)
  {
    side = ((SUNLinearSolverContent_SPTFQMR)solver->content)->pretype;
  }
  else if (ops->setpreconditioner == SUNLinSolSetPreconditioner_PCG)
  {
    side = ((SUNLinearSolverContent_PCG)solver->content)->pretype;
  }
  return side != SUN_PREC_NONE;
}
