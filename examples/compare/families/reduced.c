#include "reduced.h"
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunmatrix/sunmatrix_sparse.h>

typedef struct
{
  SUNLinearSolver inner;
  SUNMatrix J;
  sunrealtype gamma;
  N_Vector b_q, x_v; /* have no arrays of their own */
} Reduced;

int reduced_assemble(SUNLinearSolver LS, SUNMatrix A, SUNMatrix M, SUNMatrix J,
                     sunrealtype gamma)
{
  Reduced* reduced = LS->content;
  reduced->J = J;
  reduced->gamma = gamma;
  if (SUNMatCopy(M, A)) { return -1; }
  for (sunindextype k = 0; k < SM_NNZ_S(M); k++)
  {
    SM_DATA_S(A)[k] -= gamma * gamma * SM_DATA_S(J)[k];
  }
  return 0;
}

static SUNLinearSolver_Type get_type(SUNLinearSolver LS)
{
  return SUNLINEARSOLVER_DIRECT;
}

static int setup(SUNLinearSolver LS, SUNMatrix A)
{
  return SUNLinSolSetup(((Reduced*)LS->content)->inner, A);
}

/* (M - gamma^2 J) x_v = b_v + gamma J b_q, and x_q = b_q + gamma x_v. */
static int solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b, sunrealtype tol)
{
  const Reduced* reduced = LS->content;
  const sunindextype m = NV_LENGTH_S(reduced->x_v);
  const sunrealtype* in = NV_DATA_S(b);
  sunrealtype* out = NV_DATA_S(x);
  NV_DATA_S(reduced->b_q) = NV_DATA_S(b);
  NV_DATA_S(reduced->x_v) = out + m;
  if (SUNMatMatvec(reduced->J, reduced->b_q, reduced->x_v)) { return -1; }
  for (sunindextype i = m; i < 2 * m; i++) { out[i] = in[i] + reduced->gamma * out[i]; }
  const int flag = SUNLinSolSolve(reduced->inner, A, reduced->x_v, reduced->x_v, tol);
  for (sunindextype i = 0; i < m; i++) { out[i] = in[i] + reduced->gamma * out[m + i]; }
  return flag;
}

static int destroy(SUNLinearSolver LS)
{
  Reduced* reduced = LS->content;
  SUNLinSolFree(reduced->inner);
  if (reduced->b_q) { N_VDestroy(reduced->b_q); }
  if (reduced->x_v) { N_VDestroy(reduced->x_v); }
  free(reduced);
  SUNLinSolFreeEmpty(LS);
  return 0;
}

SUNLinearSolver reduced_create(SUNLinearSolver inner, sunindextype m, SUNContext sunctx)
{
  SUNLinearSolver LS = SUNLinSolNewEmpty(sunctx);
  Reduced* reduced = LS ? malloc(sizeof *reduced) : NULL;
  if (reduced == NULL)
  {
    SUNLinSolFreeEmpty(LS);
    SUNLinSolFree(inner);
    return NULL;
  }
  *reduced = (Reduced){.inner = inner,
                       .b_q = N_VNewEmpty_Serial(m, sunctx),
                       .x_v = N_VNewEmpty_Serial(m, sunctx)};
  LS->content = reduced;
  LS->ops->gettype = get_type;
  LS->ops->setup = setup;
  LS->ops->solve = solve;
  LS->ops->free = destroy;
  if (reduced->b_q && reduced->x_v && !SUNLinSolInitialize(inner)) { return LS; }
  destroy(LS);
  return NULL;
}
