#include "wave.h"

#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>
#ifdef HBVM_HAVE_KLU
#include <sunlinsol/sunlinsol_klu.h>
#endif

#define BOTH_ORDERS(...) \
  {__VA_ARGS__, false}, { __VA_ARGS__, true }

const Way plain_way = {GIVEN_COPY,  SOLVER_BAND, SOLVER_BAND, HBVM_ITER_NEWTON,
                       SOLVER_NONE, false,       false};

static const Way ways[] = {
    BOTH_ORDERS(GIVEN_COPY, SOLVER_DENSE, SOLVER_DENSE, HBVM_ITER_BLENDED, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_COPY, SOLVER_CSR, SOLVER_BAND, HBVM_ITER_NEWTON, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_COPY, SOLVER_BAND, SOLVER_CSR, HBVM_ITER_BLENDED, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_COPY, SOLVER_CSC, SOLVER_CSC, HBVM_ITER_NEWTON, SOLVER_NONE, false),
    BOTH_ORDERS(GIVEN_COPY, SOLVER_CSC, SOLVER_SPGMR, HBVM_ITER_BLENDED, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_COPY, SOLVER_CSR, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_BAND,
                false),
    BOTH_ORDERS(GIVEN_FUNCTION, SOLVER_NONE, SOLVER_CSC, HBVM_ITER_BLENDED, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_FUNCTION, SOLVER_NONE, SOLVER_CSR, HBVM_ITER_NEWTON, SOLVER_CSR,
                true),
    BOTH_ORDERS(GIVEN_FUNCTION, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_CSC,
                false),
    BOTH_ORDERS(GIVEN_FUNCTION, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_DENSE,
                true),
    BOTH_ORDERS(GIVEN_FILLED, SOLVER_NONE, SOLVER_BAND, HBVM_ITER_BLENDED, SOLVER_DENSE,
                false),
    BOTH_ORDERS(GIVEN_PRODUCT, SOLVER_NONE, SOLVER_DENSE, HBVM_ITER_NEWTON, SOLVER_NONE,
                false),
    BOTH_ORDERS(GIVEN_PRODUCT, SOLVER_NONE, SOLVER_SPGMR, HBVM_ITER_BLENDED, SOLVER_PCG,
                true),
    BOTH_ORDERS(GIVEN_PRODUCT, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_PCG,
                false),
    BOTH_ORDERS(GIVEN_PRODUCT, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_SPGMR,
                true),
    BOTH_ORDERS(GIVEN_PRODUCT, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT, SOLVER_BAND,
                false)};

const Way* way_after(const Way* way)
{
  for (way = way != NULL ? way + 1 : ways; way < ways + COUNT(ways); way++)
  {
    if (solver_exists(way->sigma, way->iteration) &&
        solver_exists(way->mass_solver, HBVM_ITER_BLENDED))
    {
      return way;
    }
  }
  return NULL;
}

const char* way_name(const Way* way)
{
  static const char* const given[] = {"copied", "by a function", "by products", "filled"};
  static char name[200];
  snprintf(
      name, sizeof name, "order %d, M %s%s, iteration %d, Sigma: %s, mass solver: %s",
      way->first_order ? 1 : 2, given[way->given], way->time_dependent ? " of t" : "",
      way->iteration, solver_names[way->sigma], solver_names[way->mass_solver]);
  return name;
}

static double at_node(const Wave* wave, const sunrealtype* u, int node)
{
  return u != NULL && node > 0 && node <= wave->n ? u[node - 1] : 0.0;
}

/* What an element of that length, with the values a here and b there, does to this node.
 */
static double element_force(double length, double a, double b)
{
  return (b - a) / length -
         length * (4 * a * a * a + 3 * a * a * b + 2 * a * b * b + b * b * b) / 20;
}

int wave_f(sunrealtype t, N_Vector x, N_Vector out, void* data)
{
  (void)t;
  const Wave* wave = data;
  const int n = wave->n;
  const sunrealtype* u = N_VGetArrayPointer(x);
  sunrealtype* force = N_VGetArrayPointer(out) + (wave->way.first_order ? n : 0);
  for (int i = 0; i < n; i++)
  {
    if (wave->way.first_order) { force[i - n] = u[n + i]; }
    force[i] =
        wave->unit * (element_force(wave->lengths[i], u[i], at_node(wave, u, i)) +
                      element_force(wave->lengths[i + 1], u[i], at_node(wave, u, i + 2)));
  }
  return 0;
}

static double mass_entry(const Wave* wave, int i, int j)
{
  if (abs(i - j) > 1) { return 0; }
  const double* length = wave->lengths;
  return wave->unit *
         (i == j ? (length[i] + length[i + 1]) / 3 : length[i > j ? i : j] / 6);
}

static double jacobian_entry(const Wave* wave, const sunrealtype* u, int i, int j)
{
  double sum = 0;
  for (int side = 0; side < 2 && abs(i - j) <= 1; side++)
  {
    const double length = wave->lengths[i + side];
    const double a = at_node(wave, u, i + 1);
    const double b = at_node(wave, u, i + 2 * side);
    if (j == i)
    {
      sum -= 1 / length + length * (12 * a * a + 6 * a * b + 2 * b * b) / 20;
    }
    if (j == i - 1 + 2 * side)
    {
      sum += 1 / length - length * (3 * a * a + 4 * a * b + 3 * b * b) / 20;
    }
  }
  return wave->unit * sum;
}

static double entry(const Wave* wave, double a, double b, const sunrealtype* u, int i,
                    int j)
{
  const int n = wave->n;
  if (!wave->way.first_order)
  {
    return a * mass_entry(wave, i, j) + b * jacobian_entry(wave, u, i, j);
  }
  if (i < n) { return a * (j == i) + b * (j == i + n); }
  return j < n ? b * jacobian_entry(wave, u, i - n, j)
               : a * mass_entry(wave, i - n, j - n);
}

/* A sparse line comes out backwards. */
void wave_write(const Wave* wave, double a, double b, N_Vector x, SUNMatrix A)
{
  const int size = (int)N_VGetLength(wave->like);
  const sunrealtype* u = x != NULL ? N_VGetArrayPointer(x) : NULL;
  const SUNMatrix_ID kind = SUNMatGetID(A);
  const bool by_rows = kind == SUNMATRIX_SPARSE && SM_SPARSETYPE_S(A) == CSR_MAT;
  sunindextype used = 0;
  SUNMatZero(A);
  for (int line = 0; line < size; line++)
  {
    for (int other = size - 1; other >= 0; other--)
    {
      if (abs(other % wave->n - line % wave->n) > 1) { continue; }
      const double value =
          entry(wave, a, b, u, by_rows ? line : other, by_rows ? other : line);
      if (value == 0) { continue; }
      if (kind == SUNMATRIX_DENSE) { SM_ELEMENT_D(A, other, line) = value; }
      else if (kind == SUNMATRIX_BAND) { SM_ELEMENT_B(A, other, line) = value; }
      else
      {
        SM_INDEXVALS_S(A)[used] = other;
        SM_DATA_S(A)[used++] = value;
      }
    }
    if (kind == SUNMATRIX_SPARSE) { SM_INDEXPTRS_S(A)[line + 1] = used; }
  }
}

int wave_mass(sunrealtype t, SUNMatrix M, void* wave, N_Vector tmp1, N_Vector tmp2,
              N_Vector tmp3)
{
  (void)t;
  N_VConst(NAN, tmp1);
  N_VConst(NAN, tmp2);
  N_VConst(NAN, tmp3);
  wave_write(wave, 1, 0, NULL, M);
  return 0;
}

int wave_times(N_Vector v, N_Vector Mv, sunrealtype t, void* data)
{
  (void)t;
  const Wave* wave = data;
  const int offset = wave->way.first_order ? wave->n : 0;
  const sunrealtype* in = N_VGetArrayPointer(v) + offset;
  sunrealtype* out = N_VGetArrayPointer(Mv) + offset;
  for (int i = 0; i < wave->n; i++)
  {
    if (offset > 0) { out[i - offset] = in[i - offset]; }
    out[i] = mass_entry(wave, i, i) * in[i];
    if (i > 0) { out[i] += mass_entry(wave, i, i - 1) * in[i - 1]; }
    if (i + 1 < wave->n) { out[i] += mass_entry(wave, i, i + 1) * in[i + 1]; }
  }
  return 0;
}

static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* wave,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  (void)t, (void)fx, (void)tmp1, (void)tmp2, (void)tmp3;
  wave_write(wave, 0, 1, x, J);
  return 0;
}

static long double energy_of(const Wave* wave, N_Vector y)
{
  const sunrealtype* u = N_VGetArrayPointer(y);
  const sunrealtype* v = u + wave->n;
  long double H = 0;
  for (int e = 0; e <= wave->n; e++)
  {
    const long double length = wave->lengths[e];
    const long double a = at_node(wave, u, e);
    const long double b = at_node(wave, u, e + 1);
    const long double c = at_node(wave, v, e);
    const long double d = at_node(wave, v, e + 1);
    H += length * (c * c + c * d + d * d) / 6 + (b - a) * (b - a) / (2 * length) +
         length * (a * a * a * (a + b) + a * a * b * b + b * b * b * (a + b)) / 20;
  }
  return H;
}

int wave_energy(N_Vector y, sunrealtype* H, void* wave)
{
  *H = (sunrealtype)energy_of(wave, y);
  return 0;
}

double wave_energy_error(const Wave* wave)
{
  return (double)(energy_of(wave, wave->y) / wave->H0 - 1);
}

SUNMatrix wave_matrix(const Wave* wave, Solver storage)
{
  const sunindextype n = N_VGetLength(wave->like);
  const sunindextype width = wave->way.first_order ? wave->n + 1 : 1;
  if (storage > SOLVER_CSR) { return NULL; }
  if (storage == SOLVER_DENSE)
  {
    return keep_matrix(SUNDenseMatrix(n, n, test_context()));
  }
  if (storage == SOLVER_BAND)
  {
    return keep_matrix(SUNBandMatrix(n, width, width, test_context()));
  }
  return keep_matrix(SUNSparseMatrix(
      n, n, 6 * n, storage == SOLVER_CSR ? CSR_MAT : CSC_MAT, test_context()));
}

SUNLinearSolver wave_solver(const Wave* wave, Solver solver, SUNMatrix A)
{
  if (solver == SOLVER_DENSE)
  {
    return keep_solver(SUNLinSol_Dense(wave->like, A, test_context()));
  }
  if (solver == SOLVER_BAND)
  {
    return keep_solver(SUNLinSol_Band(wave->like, A, test_context()));
  }
#ifdef HBVM_HAVE_KLU
  if (solver <= SOLVER_CSR)
  {
    return keep_solver(SUNLinSol_KLU(wave->like, A, test_context()));
  }
#endif
  return solver_krylov(solver, wave->like, SUN_PREC_NONE);
}

static double node(int i, int elements)
{
  const double even = (double)i / elements;
  return even + 0.05 * sin(TWO_PI * even);
}

Wave* wave_bare(const Way* way, int elements, double amplitude, double unit)
{
  Wave* wave = check_defer(free, calloc(1, sizeof(Wave)));
  const int n = elements - 1;
  *wave = (Wave){.way = *way, .n = n, .unit = unit, .y = vector_filled(2L * n, 0)};
  wave->like = vector_filled(way->first_order ? 2 * n : n, 0);
  for (int i = 0; i <= n; i++)
  {
    wave->lengths[i] = node(i + 1, elements) - node(i, elements);
  }
  for (int i = 0; i < n; i++)
  {
    NV_Ith_S(wave->y, i) = amplitude * sin(PROBLEM_PI * node(i + 1, elements));
  }
  wave->H0 = energy_of(wave, wave->y);
  wave->mem =
      keep_stepper((way->first_order ? HBVMStepCreate : HBVMStepCreateSecondOrder)(
          wave_f, 0, wave->y, test_context()));
  CHECK_OK(HBVMStepSetUserData(wave->mem, wave));
  CHECK_OK(HBVMStepSetMaxNumSteps(wave->mem, -1));
  return wave;
}

Wave* wave_equip(Wave* wave)
{
  const Way* way = &wave->way;
  void* mem = wave->mem;
  if (way->mass_solver != SOLVER_NONE)
  {
    wave->M = wave_matrix(wave, way->mass_solver);
    if (way->given == GIVEN_FILLED) { wave_write(wave, 1, 0, NULL, wave->M); }
    CHECK_OK(HBVMStepSetMassLinearSolver(
        mem, wave_solver(wave, way->mass_solver, wave->M), wave->M, way->time_dependent));
  }
  if (way->given == GIVEN_COPY)
  {
    SUNMatrix M = wave_matrix(wave, way->storage);
    wave_write(wave, 1, 0, NULL, M);
    CHECK_OK(HBVMStepSetMassMatrix(mem, M));
    SUNMatZero(M);
  }
  if (way->given == GIVEN_FUNCTION) { CHECK_OK(HBVMStepSetMassFn(mem, wave_mass)); }
  if (way->given == GIVEN_PRODUCT)
  {
    CHECK_OK(HBVMStepSetMassTimes(mem, NULL, wave_times, wave));
  }
  if (way->sigma != SOLVER_NONE)
  {
    wave->A = wave_matrix(wave, way->sigma);
    CHECK_OK(
        HBVMStepSetLinearSolver(mem, wave_solver(wave, way->sigma, wave->A), wave->A));
    if (wave->A != NULL) { CHECK_OK(HBVMStepSetJacFn(mem, jacobian)); }
  }
  CHECK_OK(HBVMStepSetIteration(mem, way->iteration));
  return wave;
}

Wave* wave_create(const Way* way, int elements)
{
  return wave_equip(wave_bare(way, elements, 2, 1));
}

Wave* wave_fixed(const Way* way, int elements, int s, double h)
{
  Wave* wave = wave_create(way, elements);
  CHECK_OK(HBVMStepSetMethod(wave->mem, 2 * s, s));
  CHECK_OK(HBVMStepSetFixedStep(wave->mem, h));
  return wave;
}

Wave* wave_adaptive(const Way* way, int elements, double tolerance)
{
  Wave* wave = wave_create(way, elements);
  CHECK_OK(HBVMStepSStolerances(wave->mem, tolerance, tolerance));
  return wave;
}

int wave_to(Wave* wave, double t)
{
  return HBVMStepEvolve(wave->mem, t, wave->y, &wave->t, ARK_NORMAL);
}

Wave* wave_exact(int elements) { return wave_fixed(&plain_way, elements, 6, 0.01); }

double wave_error(const Wave* wave, Wave* exact)
{
  CHECK_OK(wave_to(exact, wave->t));
  return vector_distance(wave->y, exact->y);
}
