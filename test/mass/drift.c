/* An inexact solver does not reach the energy: over 1e4 steps its error is a random walk
 * of rounding errors, with Sigma factored and with conjugate gradients that stop at 1e-2.
 */

#include "wave.h"
#include <sunmatrix/sunmatrix_band.h>

enum
{
  STARTS = 8,
  N = MOST_ELEMENTS - 1
};

static double dot(const double* a, const double* b)
{
  double sum = 0;
  for (int i = 0; i < N; i++) { sum += a[i] * b[i]; }
  return sum;
}

/* Takes no notice of the tolerance that it is given. */
static int loose_cg(SUNLinearSolver solver, SUNMatrix A, N_Vector solution, N_Vector b,
                    sunrealtype tolerance)
{
  (void)solver, (void)tolerance;
  const sunrealtype* band = SM_DATA_B(A) + SM_SUBAND_B(A);
  const sunindextype height = SM_LDIM_B(A);
  double* x = NV_DATA_S(solution);
  double r[N];
  double padded[N + 2] = {0};
  double* p = padded + 1;
  for (int i = 0; i < N; i++)
  {
    x[i] = 0;
    r[i] = p[i] = NV_Ith_S(b, i);
  }
  const double first = dot(r, r);
  for (double square = first; square > 1e-4 * first;)
  {
    double q[N];
    for (int i = 0; i < N; i++)
    {
      const sunrealtype* column = band + i * height;
      q[i] = column[-1] * p[i - 1] + column[0] * p[i] + column[1] * p[i + 1];
    }
    const double step = square / dot(p, q);
    for (int i = 0; i < N; i++)
    {
      x[i] += step * p[i];
      r[i] -= step * q[i];
    }
    const double next = dot(r, r);
    for (int i = 0; i < N; i++) { p[i] = r[i] + next / square * p[i]; }
    square = next;
  }
  return 0;
}

static SUNLinearSolver_Type matrix_iterative(SUNLinearSolver solver)
{
  (void)solver;
  return SUNLINEARSOLVER_MATRIX_ITERATIVE;
}

static int linear_part(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* wave,
                       N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  (void)t, (void)x, (void)fx, (void)tmp1, (void)tmp2, (void)tmp3;
  wave_write(wave, 0, 1, NULL, J);
  return 0;
}

static void follow(bool is_loose)
{
  const Way way = {GIVEN_COPY,  SOLVER_BAND, SOLVER_BAND, HBVM_ITER_BLENDED,
                   SOLVER_NONE, false,       false};
  double squares[3] = {0};
  double sum = 0;
  for (int start = 0; start < STARTS; start++)
  {
    Wave* wave = wave_equip(wave_bare(&way, MOST_ELEMENTS, 2 + 0.01 * start, 1));
    if (is_loose)
    {
      SUNLinearSolver solver = keep_solver(SUNLinSolNewEmpty(test_context()));
      solver->ops->gettype = matrix_iterative;
      solver->ops->solve = loose_cg;
      CHECK_OK(HBVMStepSetLinearSolver(wave->mem, solver, wave->A));
    }
    CHECK_OK(HBVMStepSetJacFn(wave->mem, linear_part));
    CHECK_OK(HBVMStepSetLinear(wave->mem, 0));
    CHECK_OK(HBVMStepSetMethod(wave->mem, 4, 2));
    CHECK_OK(HBVMStepSetFixedStep(wave->mem, 0.05));
    for (int decade = 0; decade < 3; decade++)
    {
      CHECK_OK(wave_to(wave, 5 * pow(10, decade)));
      squares[decade] += pow(wave_energy_error(wave), 2) / STARTS;
    }
    sum += wave_energy_error(wave);
  }
  /* Plain products with this round h drift by 2e-19 a step, and so end at 2e-15. */
  CHECK_AT_MOST(sqrt(squares[0]), 4e-16);
  CHECK_AT_MOST(sqrt(squares[1]), 1e-15);
  CHECK_AT_MOST(sqrt(squares[2]), 1.7e-15);
  CHECK_NEAR(sum / STARTS, 0, 1.1e-15);
}

static void with_a_direct_solver(void) { follow(false); }

static void with_loose_conjugate_gradients(void) { follow(true); }

TEST_MAIN(TEST(with_a_direct_solver), TEST(with_loose_conjugate_gradients))
