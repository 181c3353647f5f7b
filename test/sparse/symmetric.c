/* Newton on symmetric sparse matrices: it converges as on a dense one, whether or not
 * their diagonals can serve as pivots. */

#include "matrices.h"
#include <sunlinsol/sunlinsol_dense.h>

enum
{
  SIDE = 7,
  N = SIDE * SIDE
};

static SUNMatrix G;

static int force(sunrealtype t, N_Vector q, N_Vector f, void* data)
{
  return SUNMatMatvec(G, q, f);
}

static int jacobian(sunrealtype t, N_Vector q, N_Vector f, SUNMatrix J, void* data,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  return SUNMatGetID(J) == SUNMATRIX_DENSE ? SUNMatCopy(G, J) : to_sparse(G, UNSORTED, J);
}

/* A grid of uneven springs, whose factors fill in. */
static void write_grid(sunrealtype skew)
{
  G = dense_matrix(N);
  for (int i = 0; i < N; i++)
  {
    SM_ELEMENT_D(G, i, i) -= 1;
    for (int j = i + 1; j <= i + SIDE && j < N; j += SIDE - 1)
    {
      const sunrealtype spring = 100 * (2 + sin(i + 3 * j));
      SM_ELEMENT_D(G, i, j) = spring;
      SM_ELEMENT_D(G, j, i) = spring * (1 + skew);
      SM_ELEMENT_D(G, i, i) -= spring;
      SM_ELEMENT_D(G, j, j) -= spring * (1 + skew);
    }
  }
}

static void* create(bool is_dense, N_Vector* y)
{
  *y = vector_filled(2L * N, 0);
  for (int i = 0; i < N; i++) { N_VGetArrayPointer(*y)[i] = cos(i * i); }
  void* mem = keep_stepper(HBVMStepCreateSeparable(force, 0, *y, test_context()));
  SUNMatrix A = is_dense ? dense_matrix(N) : sparse_matrix(N, 5L * N, CSC_MAT);
  CHECK_OK(HBVMStepSetLinearSolver(
      mem, keep_solver(problem_create_solver(A, test_context())), A));
  CHECK_OK(HBVMStepSetJacFn(mem, jacobian));
  CHECK_OK(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON));
  return mem;
}

/* The problem is linear, so exact factors end the iteration in a sweep or two. */
static void check_against_dense(int s)
{
  N_Vector y[2];
  long sweeps[2];
  for (int is_dense = 0; is_dense <= 1; is_dense++)
  {
    void* mem = create(is_dense, &y[is_dense]);
    sunrealtype t = 0;
    CHECK_OK(HBVMStepSetMethod(mem, s, s));
    CHECK_OK(HBVMStepSetFixedStep(mem, 1));
    CHECK_OK(HBVMStepEvolve(mem, 2, y[is_dense], &t, ARK_NORMAL));
    sweeps[is_dense] = get_count(HBVMStepGetNumNonlinSolvIters, mem);
  }
  CHECK_AT_MOST(vector_distance(y[0], y[1]), 1e-12 * N_VMaxNorm(y[1]));
  CHECK_AT_MOST(sweeps[0], sweeps[1] + 4);
}

static void the_factors_are_exact(void)
{
  for (int s = 1; s <= HBVM_MAX_NEWTON_S; s++)
  {
    check_label("s = %d", s);
    write_grid(0);
    check_against_dense(s);
    write_grid(0.3);
    check_against_dense(s);
  }
}

/* At s = 1 and h = 1 the matrix is I - G/4. */
static void a_small_diagonal_is_no_pivot(void)
{
  for (int digits = 8; digits <= 20; digits += 6)
  {
    check_label("1e-%d", digits);
    write_grid(0);
    for (int i = 0; i + 1 < N; i++) { SM_ELEMENT_D(G, i, i) = 4 + pow(10, -digits); }
    check_against_dense(1);
  }
}

/* The steps grow at first, and are then held. */
static void the_last_step_before_a_stop_needs_no_factors_of_its_own(void)
{
  write_grid(0);
  for (int i = 0; i < 5; i++)
  {
    N_Vector y = NULL;
    void* mem = create(false, &y);
    const sunrealtype stop = 2 + 0.13 * i;
    sunrealtype t = 0;
    CHECK_OK(HBVMStepSetOrder(mem, 12));
    CHECK_OK(HBVMStepSStolerances(mem, 1e-6, 1e-6));
    CHECK_OK(HBVMStepSetMaxStep(mem, 0.06));
    CHECK_OK(HBVMStepSetStopTime(mem, stop));
    long setups = 0;
    for (int flag = ARK_SUCCESS; flag == ARK_SUCCESS;)
    {
      setups = get_count(HBVMStepGetNumLinSolvSetups, mem);
      flag = HBVMStepEvolve(mem, stop, y, &t, ARK_ONE_STEP);
    }
    CHECK_EQUAL(t, stop);
    CHECK_EQUAL(get_count(HBVMStepGetNumLinSolvSetups, mem), setups);
  }
}

TEST_MAIN(TEST(the_factors_are_exact), TEST(a_small_diagonal_is_no_pivot),
          TEST(the_last_step_before_a_stop_needs_no_factors_of_its_own))
