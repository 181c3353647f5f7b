/* ARKStep sees diag(I,M) y' = (v, force). With J = dforce/dq its Newton matrix is
 *
 *   A = [ I, -gamma I; -gamma J, M ],
 *
 * which is assembled here in O(nnz): SUNDIALS' sparse SUNMatScaleAdd takes O(m^2). */

#include "mass.h"
#include "reduced.h"
#include "stepper.h"
#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <sunmatrix/sunmatrix_sparse.h>

#define ARK(name) ARK_NAME(ARKStep, name)

struct Mass
{
  SUNMatrix M, J;
  SUNMatrix block_M; /* diag(I,M) */
  SUNLinearSolver LS;
  N_Vector half; /* has no array of its own */
};

static struct Mass* create(Run* run)
{
  run->mass = calloc(1, sizeof *run->mass);
  if (run->mass == NULL) { return NULL; }
  run->mass->M = problem_create_mass_matrix(&run->problem, run->sunctx);
  return run->mass->M ? run->mass : NULL;
}

void mass_free(Run* run)
{
  struct Mass* mass = run->mass;
  if (mass == NULL) { return; }
  if (mass->LS) { SUNLinSolFree(mass->LS); }
  if (mass->half) { N_VDestroy(mass->half); }
  const SUNMatrix matrices[] = {mass->M, mass->J, mass->block_M};
  for (int i = 0; i < 3; i++)
  {
    if (matrices[i]) { SUNMatDestroy(matrices[i]); }
  }
  free(mass);
}

static int kick(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  const Run* run = run_of(problem);
  const struct Mass* mass = run->mass;
  NV_DATA_S(mass->half) = NV_DATA_S(ydot) + run->problem.m;
  return run->problem.inlined->kick(t, y, ydot, problem) ||
                 SUNLinSolSolve(mass->LS, mass->M, mass->half, mass->half, 0)
             ? -1
             : 0;
}

ARKRhsFn mass_create_kick(Run* run)
{
  struct Mass* mass = create(run);
  if (mass == NULL) { return NULL; }
  mass->half = N_VNewEmpty_Serial(run->problem.m, run->sunctx);
  mass->LS = stepper_new_solver(mass->M, KLU_AMD, run->sunctx);
  const bool factored = mass->half && mass->LS && !SUNLinSolInitialize(mass->LS) &&
                        !SUNLinSolSetup(mass->LS, mass->M);
  return factored ? kick : NULL;
}

/* Writes a column of A: `top` in row i, then scale times column i of B below row m. */
static void put_column(SUNMatrix A, sunindextype column, const sunrealtype* top,
                       sunrealtype scale, SUNMatrix B)
{
  const sunindextype m = SM_COLUMNS_S(A) / 2;
  const sunindextype i = column % m;
  sunindextype next = column > 0 ? SM_INDEXPTRS_S(A)[column] : 0;
  SM_INDEXPTRS_S(A)[column] = next;
  if (top)
  {
    SM_INDEXVALS_S(A)[next] = i;
    SM_DATA_S(A)[next++] = *top;
  }
  for (sunindextype k = B ? SM_INDEXPTRS_S(B)[i] : 0; B && k < SM_INDEXPTRS_S(B)[i + 1];
       k++)
  {
    SM_INDEXVALS_S(A)[next] = m + SM_INDEXVALS_S(B)[k];
    SM_DATA_S(A)[next++] = scale * SM_DATA_S(B)[k];
  }
  SM_INDEXPTRS_S(A)[column + 1] = next;
}

static int fill_mass(sunrealtype t, SUNMatrix block_M, void* problem, N_Vector tmp1,
                     N_Vector tmp2, N_Vector tmp3)
{
  const Run* run = run_of(problem);
  const sunindextype m = run->problem.m;
  for (sunindextype i = 0; i < m; i++)
  {
    put_column(block_M, i, &(sunrealtype){1}, 0, NULL);
  }
  for (sunindextype i = m; i < 2 * m; i++)
  {
    put_column(block_M, i, NULL, 1, run->mass->M);
  }
  return 0;
}

static int fill_system(sunrealtype t, N_Vector y, N_Vector fy, SUNMatrix A,
                       SUNMatrix block_M, sunbooleantype jok, sunbooleantype* jcur,
                       sunrealtype gamma, void* problem, N_Vector tmp1, N_Vector tmp2,
                       N_Vector tmp3)
{
  const Run* run = run_of(problem);
  const struct Mass* mass = run->mass;
  const sunindextype m = run->problem.m;
  *jcur = !jok;
  if (!jok &&
      problem_jacobian_fn(FORM_SEPARABLE)(t, y, fy, mass->J, problem, tmp1, tmp2, tmp3))
  {
    return -1;
  }
  if (run->config.reduced)
  {
    return reduced_assemble(run->LS, A, mass->M, mass->J, gamma);
  }
  const sunrealtype top[] = {1, -gamma};
  for (sunindextype i = 0; i < m; i++) { put_column(A, i, &top[0], -gamma, mass->J); }
  for (sunindextype i = m; i < 2 * m; i++) { put_column(A, i, &top[1], 1, mass->M); }
  return 0;
}

static bool create_newton_solver(Run* run)
{
  SUNMatrix M = run->mass->M;
  const sunindextype m = run->problem.m;
  run->A = run->config.reduced ? SUNMatClone(M)
                               : SUNSparseMatrix(2 * m, 2 * m, 2 * (m + SM_NNZ_S(M)),
                                                 CSC_MAT, run->sunctx);
  run->LS = stepper_new_solver(run->A, run->config.solver, run->sunctx);
  if (run->LS && run->config.reduced)
  {
    run->LS = reduced_create(run->LS, m, run->sunctx);
  }
  return run->LS != NULL;
}

bool mass_attach_solvers(Run* run)
{
  const sunindextype m = run->problem.m;
  struct Mass* mass = create(run);
  if (mass == NULL) { return false; }
  mass->J = SUNMatClone(mass->M);
  mass->block_M =
      SUNSparseMatrix(2 * m, 2 * m, m + SM_NNZ_S(mass->M), CSC_MAT, run->sunctx);
  mass->LS = stepper_new_solver(mass->block_M, KLU_AMD, run->sunctx);
  return mass->J && mass->LS && create_newton_solver(run) &&
         !(ARK(SetLinearSolver)(run->mem, run->LS, run->A) ||
           ARK(SetLinSysFn)(run->mem, fill_system) ||
           ARK(SetMassLinearSolver)(run->mem, mass->LS, mass->block_M, SUNFALSE) ||
           ARK(SetMassFn)(run->mem, fill_mass));
}
