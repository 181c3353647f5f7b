/* Newton on dense and band matrices, in a program that has a LAPACK of its own. */

#include "ways.h"

/* The program's LAPACK and BLAS have integers of a width that a library cannot know. */
#define FOREIGN_ROUTINE(name) \
  void name(void);            \
  void name(void) { check_abort(CHECK_SITE("a call of " #name)); }

FOREIGN_ROUTINE(zgetrf_)
FOREIGN_ROUTINE(zgetrs_)
FOREIGN_ROUTINE(zgbtrf_)
FOREIGN_ROUTINE(zgbtrs_)
FOREIGN_ROUTINE(zgemm_)
FOREIGN_ROUTINE(ztrsm_)

static void it_leaves_the_programs_lapack_alone(void)
{
  FOR_EACH_WAY(way)
  {
    for (ProblemStorage storage = STORAGE_DENSE; storage <= STORAGE_BAND; storage++)
    {
      Run* run = way_start(way);
      way_attach_direct(run, run_matrix(run, storage));
      if (way != WAY_ARKODE)
      {
        CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON));
      }
      way_check(run, way, 1.1);
    }
  }
}

/* y' = B y, with entries of B far above 1/h and none on its diagonal, so that the
 * elimination has to exchange rows. */
typedef struct
{
  sunindextype n, upper, lower;
} Shape;

static sunrealtype entry(const Shape* shape, sunindextype i, sunindextype j)
{
  const bool inside = i != j && j - i <= shape->upper && i - j <= shape->lower;
  return inside ? 30 * sin((double)(3 * i * i + 7 * j * j + i * j + 1)) : 0;
}

static int slope(sunrealtype t, N_Vector y, N_Vector out, void* data)
{
  const Shape* shape = data;
  for (sunindextype i = 0; i < shape->n; i++)
  {
    NV_Ith_S(out, i) = 0;
    for (sunindextype j = 0; j < shape->n; j++)
    {
      NV_Ith_S(out, i) += entry(shape, i, j) * NV_Ith_S(y, j);
    }
  }
  return 0;
}

static int jacobian(sunrealtype t, N_Vector y, N_Vector fy, SUNMatrix J, void* data,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Shape* shape = data;
  for (sunindextype e = 0; e < shape->n * shape->n; e++)
  {
    const sunindextype i = e % shape->n;
    const sunindextype j = e / shape->n;
    if (entry(shape, i, j) == 0) { continue; }
    *(SUNMatGetID(J) == SUNMATRIX_DENSE ? &SM_ELEMENT_D(J, i, j)
                                        : &SM_ELEMENT_B(J, i, j)) = entry(shape, i, j);
  }
  return 0;
}

/* Exact factors solve a linear problem in one sweep. */
static void the_factors_are_exact(void)
{
  Shape shapes[] = {{1, 0, 0},    {2, 1, 1},    {32, 1, 1}, {33, 2, 5}, {70, 6, 3},
                    {70, 40, 35}, {70, 69, 69}, {5, 0, 2},  {5, 2, 0}};
  for (int i = 0; i < 2 * COUNT(shapes); i++)
  {
    Shape* shape = &shapes[i / 2];
    const sunindextype n = shape->n;
    check_label("%s, shape %d", i % 2 ? "band" : "dense", i / 2);
    N_Vector y[2];
    for (int converged = 0; converged <= 1; converged++)
    {
      y[converged] = vector_filled(n, 1);
      void* mem = keep_stepper(HBVMStepCreate(slope, 0, y[converged], test_context()));
      SUNMatrix A =
          i % 2
              ? keep_matrix(SUNBandMatrix(n, shape->upper, shape->lower, test_context()))
              : dense_matrix(n);
      sunrealtype t = 0;
      CHECK_OK(HBVMStepSetUserData(mem, shape));
      CHECK_OK(HBVMStepSetMethod(mem, 3, 3));
      CHECK_OK(HBVMStepSetFixedStep(mem, 1));
      CHECK_OK(HBVMStepSetLinearSolver(
          mem, keep_solver(problem_create_solver(A, test_context())), A));
      CHECK_OK(HBVMStepSetJacFn(mem, jacobian));
      CHECK_OK(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON));
      CHECK_OK(HBVMStepSetNonlinConvCoef(mem, converged ? 0 : 1e30));
      CHECK_OK(HBVMStepEvolve(mem, 1, y[converged], &t, ARK_NORMAL));
      if (!converged) { CHECK_AT_MOST(get_count(HBVMStepGetNumNonlinSolvIters, mem), 2); }
    }
    CHECK_AT_MOST(vector_distance(y[0], y[1]), 1e-11 * N_VMaxNorm(y[1]));
  }
}

TEST_MAIN(TEST(it_leaves_the_programs_lapack_alone), TEST(the_factors_are_exact))
