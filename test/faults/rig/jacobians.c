/* The rig's matrices, and its callbacks for the linear solver. */

#include "rig.h"
#include <stdlib.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

typedef struct
{
  int n;
  double at[MODEL_MAX_N][MODEL_MAX_N];
} Square;

/* The Jacobian that the constructor names, or if turned the G of Sigma = M - gamma G.
 * With x = NULL, its pattern. */
static void differentiate(const Rig* rig, N_Vector x, bool turned, Square* J)
{
  const int m = rig->model.m;
  double y[MODEL_MAX_N] = {0};
  double hessian[MODEL_MAX_N * MODEL_MAX_N];
  if (x != NULL) { rig_read(x, y); }
  model_hessian(&rig->model, x != NULL ? y : NULL, hessian);
  const bool plain = rig->setup.form == FORM_HAMILTONIAN && !turned;
  J->n = rig->setup.form == FORM_SEPARABLE ? m : 2 * m;
  for (int i = 0; i < J->n; i++)
  {
    const int row = plain || J->n == m ? i : (i + m) % (2 * m);
    const double sign = plain || row >= m ? 1 : -1;
    for (int j = 0; j < J->n; j++) { J->at[i][j] = sign * hessian[row * 2 * m + j]; }
  }
}

/* Turns G into Sigma. */
static void subtract_from_mass(const Rig* rig, double gamma, Square* G)
{
  for (int i = 0; i < G->n; i++)
  {
    for (int j = 0; j < G->n; j++) { G->at[i][j] *= -gamma; }
    G->at[i][i] += rig->setup.form == FORM_SEPARABLE ? model_mass(&rig->model, i) : 1;
  }
}

static void store_sparse(Rig* rig, const Square* J, const Square* pattern, SUNMatrix A)
{
  const bool untidy = rig->setup.with & WITH_UNTIDY_JACOBIAN;
  const bool by_rows = SM_SPARSETYPE_S(A) == CSR_MAT;
  sunindextype used = 0;
  for (int line = 0; line < J->n; line++)
  {
    SM_INDEXPTRS_S(A)[line] = used;
    const int turn = untidy ? random_int(&rig->random, 0, J->n - 1) : 0;
    const int copies = untidy ? random_int(&rig->random, 1, 2) : 1;
    for (int e = 0; e < copies * J->n; e++)
    {
      const int index = (untidy ? turn + copies * J->n - e : e) % J->n;
      const int i = by_rows ? line : index;
      const int j = by_rows ? index : line;
      const bool padding = untidy && e == 0 && random_one_in(&rig->random, 3);
      if (pattern->at[i][j] == 0 && !padding) { continue; }
      SM_INDEXVALS_S(A)[used] = index;
      SM_DATA_S(A)[used++] = J->at[i][j] / copies;
    }
  }
  SM_INDEXPTRS_S(A)[J->n] = used;
}

/* Returns the address of one stored entry. */
static sunrealtype* store(Rig* rig, const Square* J, const Square* pattern, SUNMatrix A)
{
  if (SUNMatGetID(A) == SUNMATRIX_SPARSE)
  {
    store_sparse(rig, J, pattern, A);
    return SM_DATA_S(A);
  }
  const bool dense = SUNMatGetID(A) != SUNMATRIX_BAND;
  for (int i = 0; i < J->n; i++)
  {
    for (int j = 0; j < J->n; j++)
    {
      if (pattern->at[i][j] == 0) { continue; }
      *(dense ? &SM_ELEMENT_D(A, i, j) : &SM_ELEMENT_B(A, i, j)) = J->at[i][j];
    }
  }
  return dense ? SM_DATA_D(A) : &SM_ELEMENT_B(A, 0, 0);
}

SUNMatrix rig_matrix(Rig* rig, Solver solver)
{
  Square J;
  Square G;
  differentiate(rig, NULL, false, &J);
  differentiate(rig, NULL, true, &G);
  int entries = 0;
  int width = 0;
  for (int i = 0; i < J.n * J.n; i++)
  {
    const int row = i / J.n;
    const int column = i % J.n;
    entries += J.at[row][column] != 0;
    if ((J.at[row][column] != 0 || G.at[row][column] != 0) && abs(row - column) > width)
    {
      width = abs(row - column);
    }
  }
  if (solver == SOLVER_DENSE) { return SUNDenseMatrix(J.n, J.n, rig->sunctx); }
  if (solver == SOLVER_BAND) { return SUNBandMatrix(J.n, width, width, rig->sunctx); }
  if (rig->setup.with & WITH_LINSYS) { entries += J.n; }
  if (rig->setup.with & WITH_UNTIDY_JACOBIAN) { entries = 2 * entries + J.n; }
  SUNMatrix A = SUNSparseMatrix(J.n, J.n, entries,
                                solver == SOLVER_CSR ? CSR_MAT : CSC_MAT, rig->sunctx);
  REQUIRE(A != NULL);
  store_sparse(rig, &J, &J, A);
  return A;
}

static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, void* rig,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  Square J;
  Square pattern;
  differentiate(rig, x, false, &J);
  differentiate(rig, NULL, false, &pattern);
  return rig_visit(rig, SITE_JACOBIAN, store(rig, &J, &pattern, A));
}

static int linsys(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                  sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma, void* rig,
                  N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  Square sigma;
  Square pattern;
  differentiate(rig, x, true, &sigma);
  subtract_from_mass(rig, gamma, &sigma);
  differentiate(rig, NULL, true, &pattern);
  for (int i = 0; i < pattern.n; i++) { pattern.at[i][i] = 1; }
  *jcur = SUNTRUE;
  return rig_visit(rig, SITE_LINSYS, store(rig, &sigma, &pattern, A));
}

static int jtsetup(sunrealtype t, N_Vector x, N_Vector fx, void* rig)
{
  return rig_visit(rig, SITE_JTSETUP, NULL);
}

static int jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                  void* rig, N_Vector tmp)
{
  Square J;
  double in[MODEL_MAX_N];
  double out[MODEL_MAX_N] = {0};
  differentiate(rig, x, false, &J);
  rig_read(v, in);
  for (int i = 0; i < J.n; i++)
  {
    for (int j = 0; j < J.n; j++) { out[i] += J.at[i][j] * in[j]; }
  }
  rig_write(out, Jv);
  return rig_visit(rig, SITE_JTIMES, rig_last(Jv));
}

static int psetup(sunrealtype t, N_Vector x, N_Vector fx, sunbooleantype jok,
                  sunbooleantype* jcur, sunrealtype gamma, void* rig)
{
  double* diagonal = ((Rig*)rig)->diagonal;
  Square sigma;
  differentiate(rig, x, true, &sigma);
  subtract_from_mass(rig, gamma, &sigma);
  for (int i = 0; i < sigma.n; i++) { diagonal[i] = 1 / sigma.at[i][i]; }
  *jcur = SUNTRUE;
  return rig_visit(rig, SITE_PSETUP, diagonal);
}

static int psolve(sunrealtype t, N_Vector x, N_Vector fx, N_Vector r, N_Vector z,
                  sunrealtype gamma, sunrealtype delta, int side, void* rig)
{
  rig_write(((Rig*)rig)->diagonal, z);
  N_VProd(z, r, z);
  return rig_visit(rig, SITE_PSOLVE, rig_last(z));
}

const LinearCallbacks rig_linear = {jacobian, linsys, jtsetup, jtimes, psetup, psolve};
