/* Matrices and vectors whose entries the library cannot reach, as frameworks have them.
 */

#include "wave.h"
#include <sunlinsol/sunlinsol_dense.h>

#define ELEMENTS 10

static void check_result(Wave* wave)
{
  Wave* wanted = wave_fixed(&plain_way, ELEMENTS, 4, 0.02);
  CHECK_OK(wave_to(wanted, 0.5));
  CHECK_OK(HBVMStepSetFixedStep(wave->mem, 0.02));
  CHECK_OK(wave_to(wave, 0.5));
  CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 5e-14);
}

/* A matrix of a custom kind around a dense one, and a dense solver for that. */

static SUNMatrix wrap(SUNMatrix dense);

static SUNMatrix_ID custom_id(SUNMatrix A)
{
  return A != NULL ? SUNMATRIX_CUSTOM : SUNMATRIX_DENSE;
}

static SUNMatrix clone(SUNMatrix A) { return wrap(SUNMatClone(A->content)); }

static void destroy(SUNMatrix A)
{
  SUNMatDestroy(A->content);
  SUNMatFreeEmpty(A);
}

static int zero(SUNMatrix A) { return SUNMatZero(A->content); }

static int copy(SUNMatrix A, SUNMatrix B) { return SUNMatCopy(A->content, B->content); }

static int scale_add(sunrealtype c, SUNMatrix A, SUNMatrix B)
{
  return SUNMatScaleAdd(c, A->content, B->content);
}

static int scale_add_identity(sunrealtype c, SUNMatrix A)
{
  return SUNMatScaleAddI(c, A->content);
}

static int matvec_setup(SUNMatrix A) { return A != NULL ? 0 : -1; }

static int matvec(SUNMatrix A, N_Vector x, N_Vector y)
{
  return SUNMatMatvec(A->content, x, y);
}

static SUNMatrix wrap(SUNMatrix dense)
{
  SUNMatrix A = SUNMatNewEmpty(test_context());
  REQUIRE(A != NULL && dense != NULL);
  A->content = dense;
  A->ops->getid = custom_id;
  A->ops->clone = clone;
  A->ops->destroy = destroy;
  A->ops->zero = zero;
  A->ops->copy = copy;
  A->ops->scaleadd = scale_add;
  A->ops->scaleaddi = scale_add_identity;
  A->ops->matvecsetup = matvec_setup;
  A->ops->matvec = matvec;
  return A;
}

static SUNMatrix custom_matrix(const Wave* wave)
{
  return keep_matrix(wrap(SUNDenseMatrix(wave->n, wave->n, test_context())));
}

static int setup(SUNLinearSolver solver, SUNMatrix A)
{
  return SUNLinSolSetup_Dense(solver, A->content);
}

static int solve(SUNLinearSolver solver, SUNMatrix A, N_Vector x, N_Vector b,
                 sunrealtype tolerance)
{
  return SUNLinSolSolve_Dense(solver, A->content, x, b, tolerance);
}

static SUNLinearSolver custom_solver(const Wave* wave, SUNMatrix A)
{
  SUNLinearSolver solver = wave_solver(wave, SOLVER_DENSE, A->content);
  solver->ops->getid = NULL;
  solver->ops->setup = setup;
  solver->ops->solve = solve;
  return solver;
}

static int fill(sunrealtype t, SUNMatrix M, void* wave, N_Vector tmp1, N_Vector tmp2,
                N_Vector tmp3)
{
  return wave_mass(t, M->content, wave, tmp1, tmp2, tmp3);
}

static int jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* wave,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  (void)t, (void)fx, (void)tmp1, (void)tmp2, (void)tmp3;
  wave_write(wave, 0, 1, x, J->content);
  return 0;
}

static void a_custom_matrix_serves_each_iteration(void)
{
  for (int iteration = HBVM_ITER_FIXED_POINT; iteration <= HBVM_ITER_NEWTON; iteration++)
  {
    check_label("iteration %d", iteration);
    Wave* wave = wave_bare(&plain_way, ELEMENTS, 2, 1);
    SUNMatrix M = custom_matrix(wave);
    CHECK_OK(HBVMStepSetMassLinearSolver(wave->mem, custom_solver(wave, M), M, SUNFALSE));
    CHECK_OK(HBVMStepSetMassFn(wave->mem, fill));
    if (iteration == HBVM_ITER_BLENDED)
    {
      SUNMatrix A = custom_matrix(wave);
      CHECK_OK(HBVMStepSetLinearSolver(wave->mem, custom_solver(wave, A), A));
      CHECK_OK(HBVMStepSetJacFn(wave->mem, jacobian));
    }
    if (iteration == HBVM_ITER_NEWTON)
    {
      SUNMatrix A = wave_matrix(wave, SOLVER_BAND);
      CHECK_OK(HBVMStepSetLinearSolver(wave->mem, wave_solver(wave, SOLVER_BAND, A), A));
    }
    CHECK_OK(HBVMStepSetIteration(wave->mem, iteration));
    check_result(wave);
    CHECK_EQUAL(get_count(HBVMStepGetNumMassMultSetups, wave->mem), 1);
  }
}

static void what_a_custom_matrix_lacks_is_named(void)
{
  Wave* wave = wave_bare(&plain_way, ELEMENTS, 2, 1);
  void* mem = wave->mem;
  SUNMatrix M = custom_matrix(wave);
  SUNLinearSolver solver = custom_solver(wave, M);
  M->ops->copy = NULL;
  CHECK_REFUSED(HBVMStepSetMassLinearSolver(mem, solver, M, SUNFALSE),
                "Clone, Copy and Destroy");
  M->ops->copy = copy;
  CHECK_OK(HBVMStepSetMassLinearSolver(mem, solver, M, SUNFALSE));
  CHECK_OK(HBVMStepSetMassFn(mem, fill));
  M->ops->matvec = NULL;
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSINIT_FAIL, "Matvec");
  M->ops->matvec = matvec;

  SUNMatrix dense = wave_matrix(wave, SOLVER_DENSE);
  wave_write(wave, 1, 0, NULL, dense);
  CHECK_OK(HBVMStepSetMassMatrix(mem, dense));
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSINIT_FAIL, "cannot be filled");
  SUNMatrix A = custom_matrix(wave);
  CHECK_OK(HBVMStepSetLinearSolver(mem, custom_solver(wave, A), A));
  CHECK_OK(HBVMStepSetJacFn(mem, jacobian));
  CHECK_REFUSED(wave_to(wave, 1), "cannot be added");
  CHECK_OK(HBVMStepSetMassFn(mem, fill));
  check_result(wave);
}

static void own_sum(sunrealtype a, N_Vector x, sunrealtype b, N_Vector y, N_Vector z)
{
  N_VLinearSum_Serial(a, x, b, y, z);
}

static int zero_times(N_Vector v, N_Vector Mv, sunrealtype t, void* wave)
{
  (void)t, (void)wave;
  N_VScale(0, v, Mv);
  return 0;
}

/* A replaced operation takes all work to those of the vector. */
static void vectors_without_kernels_serve_every_way(void)
{
  FOR_EACH_WAY(way)
  {
    Wave* wave = wave_bare(way, ELEMENTS, 2, 1);
    wave->y->ops->nvlinearsum = own_sum;
    wave->mem =
        keep_stepper((way->first_order ? HBVMStepCreate : HBVMStepCreateSecondOrder)(
            wave_f, 0, wave->y, test_context()));
    CHECK_OK(HBVMStepSetUserData(wave->mem, wave));
    check_result(wave_equip(wave));
    CHECK_OK(HBVMStepSetFixedStep(wave->mem, 0));
    CHECK_OK(wave_to(wave, 1));
    CHECK_NEAR(wave_energy_error(wave), 0, 3e-15);
    if (way->given != GIVEN_PRODUCT) { continue; }
    CHECK_OK(HBVMStepSetMassTimes(wave->mem, NULL, zero_times, NULL));
    CHECK_ERROR(wave_to(wave, 2), ARK_MASSSETUP_FAIL, "singular");
  }
}

TEST_MAIN(TEST(a_custom_matrix_serves_each_iteration),
          TEST(what_a_custom_matrix_lacks_is_named),
          TEST(vectors_without_kernels_serve_every_way))
