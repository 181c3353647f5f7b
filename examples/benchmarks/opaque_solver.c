#include "opaque_solver.h"
#include "bench.h"

static SUNLinearSolver_Type get_type(SUNLinearSolver S) { return SUNLINEARSOLVER_DIRECT; }

static SUNLinearSolver_ID get_id(SUNLinearSolver S) { return SUNLINEARSOLVER_CUSTOM; }

static int initialize(SUNLinearSolver S) { return SUNLinSolInitialize(S->content); }

static int setup(SUNLinearSolver S, SUNMatrix A) { return SUNLinSolSetup(S->content, A); }

static int solve(SUNLinearSolver S, SUNMatrix A, N_Vector x, N_Vector b, sunrealtype tol)
{
  return SUNLinSolSolve(S->content, A, x, b, tol);
}

static int release(SUNLinearSolver S)
{
  const int flag = SUNLinSolFree(S->content);
  SUNLinSolFreeEmpty(S);
  return flag;
}

SUNLinearSolver opaque_solver(SUNLinearSolver inner)
{
  SUNLinearSolver S = SUNLinSolNewEmpty(inner->sunctx);
  REQUIRE(S);
  S->content = inner;
  S->ops->gettype = get_type;
  S->ops->getid = get_id;
  S->ops->initialize = initialize;
  S->ops->setup = setup;
  S->ops->solve = solve;
  S->ops->free = release;
  return S;
}
