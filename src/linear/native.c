#include "linear/native.h"

#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spfgmr.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunlinsol/sunlinsol_sptfqmr.h>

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
