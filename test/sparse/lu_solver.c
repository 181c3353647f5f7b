#include "lu_solver.h"
#include <stdlib.h>

static bool is_canonical(SUNMatrix A)
{
  const sunindextype* start = SM_INDEXPTRS_S(A);
  const sunindextype* index = SM_INDEXVALS_S(A);
  sunindextype diagonals = 0;
  for (sunindextype j = 0; j < SM_NP_S(A); j++)
  {
    for (sunindextype at = start[j]; at < start[j + 1]; at++)
    {
      if (at > start[j] && index[at] <= index[at - 1]) { return false; }
      diagonals += index[at] == j;
    }
  }
  return diagonals == SM_NP_S(A) && start[SM_NP_S(A)] <= SM_NNZ_S(A);
}

static SUNLinearSolver_Type get_type(SUNLinearSolver LS)
{
  return ((LuSolver*)LS->content)->type;
}

static int initialize(SUNLinearSolver LS)
{
  ((LuSolver*)LS->content)->initializations++;
  return 0;
}

static int factor(LuSolver* self)
{
  SUNMatCopy(self->sigma, self->factors);
  return SUNLinSolSetup(self->dense, self->factors);
}

static int setup(SUNLinearSolver LS, SUNMatrix A)
{
  LuSolver* self = LS->content;
  self->setups++;
  REQUIRE(A != NULL);
  if (SUNMatGetID(A) == SUNMATRIX_SPARSE) { CHECK(is_canonical(A)); }
  to_dense(A, self->sigma);
  return factor(self);
}

static int solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b, sunrealtype tol)
{
  LuSolver* self = LS->content;
  self->solves++;
  if (self->type == SUNLINEARSOLVER_MATRIX_EMBEDDED)
  {
    N_Vector y = NULL;
    CHECK_OK(HBVMStepGetCurrentState(self->run->mem, &y));
    fill_sigma(self->run, y, RUN_REAL(self->run, CurrentGamma), self->sigma);
    CHECK_OK(factor(self));
  }
  return SUNLinSolSolve(self->dense, self->factors, x, b, tol);
}

LuSolver* lu_attach(Run* run, SUNLinearSolver_Type type, SUNMatrix A)
{
  const sunindextype n = run_solver_size(run);
  LuSolver* self = malloc(sizeof *self);
  REQUIRE(self != NULL);
  *self = (LuSolver){
      .type = type, .run = run, .sigma = dense_matrix(n), .factors = dense_matrix(n)};
  self->dense = keep_solver(problem_create_solver(self->factors, test_context()));
  run->A = A;
  run->LS = keep_solver(SUNLinSolNewEmpty(test_context()));
  run->LS->content = self; /* SUNLinSolFree frees it */
  run->LS->ops->gettype = get_type;
  run->LS->ops->initialize = initialize;
  run->LS->ops->setup = setup;
  run->LS->ops->solve = solve;
  CHECK_OK(HBVMStepSetLinearSolver(run->mem, run->LS, A));
  return self;
}
