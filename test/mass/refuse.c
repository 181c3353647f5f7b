/* A bad mass matrix is named, and the run goes on once it is mended. */

#include "wave.h"
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_sparse.h>

#define ELEMENTS 64
#define STEP     0.002

static const Way plain = {GIVEN_COPY,  SOLVER_BAND, SOLVER_BAND, HBVM_ITER_BLENDED,
                          SOLVER_NONE, false,       false};

/* The run reaches what one without the mishap does. */
static void check_goes_on(Wave* wave)
{
  Wave* wanted = wave_fixed(&plain, ELEMENTS, 2, STEP);
  CHECK_OK(wave_to(wanted, 6 * STEP));
  CHECK_OK(wave_to(wave, 6 * STEP));
  CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 1e-13);
}

/* The stiffness matrix of a free string, with rows that sum to zero only to rounding. */
static void write_dependent_rows(const Wave* wave, SUNMatrix M)
{
  SUNMatZero(M);
  for (int i = 0; i + 1 < wave->n; i++)
  {
    const double spring = 1 / wave->lengths[i];
    SM_ELEMENT_D(M, i, i) += spring;
    SM_ELEMENT_D(M, i + 1, i + 1) += spring;
    SM_ELEMENT_D(M, i, i + 1) = SM_ELEMENT_D(M, i + 1, i) = -spring;
  }
}

static SUNMatrix stored_as(const Wave* wave, SUNMatrix dense, Solver storage)
{
  if (storage == SOLVER_DENSE) { return dense; }
  if (storage != SOLVER_BAND)
  {
    return keep_matrix(
        SUNSparseFromDenseMatrix(dense, 0, storage == SOLVER_CSR ? CSR_MAT : CSC_MAT));
  }
  SUNMatrix M = keep_matrix(SUNBandMatrixStorage(wave->n, 1, 1, 1, test_context()));
  for (int i = 0; i < wave->n; i++)
  {
    for (int j = i > 0 ? i - 1 : 0; j <= i + 1 && j < wave->n; j++)
    {
      SM_ELEMENT_B(M, i, j) = SM_ELEMENT_D(dense, i, j);
    }
  }
  return M;
}

static void a_bad_copy_is_refused_and_the_old_one_stays(void)
{
  Wave* wave = wave_fixed(&plain, ELEMENTS, 2, STEP);
  void* mem = wave->mem;
  CHECK_OK(wave_to(wave, 2.5 * STEP));
  SUNMatrix dense = wave_matrix(wave, SOLVER_DENSE);
  for (Solver storage = SOLVER_DENSE; storage <= SOLVER_CSR; storage++)
  {
    check_label("%s", solver_names[storage]);
    wave_write(wave, 1, 0, NULL, dense);
    SM_ELEMENT_D(dense, 7, 8) = INFINITY;
    CHECK_REFUSED(HBVMStepSetMassMatrix(mem, stored_as(wave, dense, storage)),
                  "NaN or infinite");
    for (int j = 6; j <= 8; j++) { SM_ELEMENT_D(dense, 7, j) = 0; }
    CHECK_REFUSED(HBVMStepSetMassMatrix(mem, stored_as(wave, dense, storage)),
                  "singular: row 7 is zero");
    if (!solver_exists(storage, HBVM_ITER_BLENDED)) { continue; }
    write_dependent_rows(wave, dense);
    CHECK_REFUSED(HBVMStepSetMassMatrix(mem, stored_as(wave, dense, storage)), "DAE");
    wave_write(wave, 1, 0, NULL, dense);
    for (int i = 6; i <= 8; i++) { SM_ELEMENT_D(dense, i, 7) = 0; }
    CHECK_REFUSED(HBVMStepSetMassMatrix(mem, stored_as(wave, dense, storage)),
                  "singular");
  }
  SUNMatrix sparse = wave_matrix(wave, SOLVER_CSR);
  wave_write(wave, 1, 0, NULL, sparse);
  SM_DATA_S(sparse)[5] = NAN;
  CHECK_REFUSED(HBVMStepSetMassMatrix(mem, sparse), "NaN");
  SM_INDEXVALS_S(sparse)[5] = 63;
  CHECK_REFUSED(HBVMStepSetMassMatrix(mem, sparse), "index 63");
  CHECK_REFUSED(
      HBVMStepSetMassMatrix(mem, keep_matrix(SUNDenseMatrix(126, 126, test_context()))),
      "63 x 63: the length of q");
  SUNMatrix custom =
      check_defer((void (*)(void*))SUNMatFreeEmpty, SUNMatNewEmpty(test_context()));
  CHECK_REFUSED(HBVMStepSetMassMatrix(mem, custom), "not dense, band or sparse");
  check_goes_on(wave);
}

/* Its row sums vanish, and GMRES makes little of it. */
static void a_stiffness_matrix_is_no_dae(void)
{
  Wave* wave = wave_bare(&plain, ELEMENTS, 2, 1);
  for (Solver storage = SOLVER_DENSE; storage <= SOLVER_CSR; storage++)
  {
    SUNMatrix M = wave_matrix(wave, storage);
    wave_write(wave, 0, -1, NULL, M);
    CHECK_OK(HBVMStepSetMassMatrix(wave->mem, M));
  }
}

static struct
{
  int flag;
  bool gives_nan;
  bool is_singular;
} mishap;

static int faulty_fill(sunrealtype t, SUNMatrix M, void* wave, N_Vector tmp1,
                       N_Vector tmp2, N_Vector tmp3)
{
  wave_mass(t, M, wave, tmp1, tmp2, tmp3);
  if (mishap.gives_nan) { wave_write(wave, NAN, 0, NULL, M); }
  if (mishap.is_singular) { SUNMatZero(M); }
  return mishap.flag;
}

static int faulty_times(N_Vector v, N_Vector Mv, sunrealtype t, void* wave)
{
  wave_times(v, Mv, t, wave);
  if (mishap.gives_nan) { NV_Ith_S(Mv, 3) = NAN; }
  if (mishap.is_singular) { NV_Ith_S(Mv, 3) = NV_Ith_S(Mv, 4); }
  return mishap.flag;
}

static void suffer(Wave* wave, double t)
{
  const bool by_products = wave->way.given == GIVEN_PRODUCT;
  N_Vector before = vector_copy(wave->y);
  mishap.flag = -1;
  CHECK_ERROR(wave_to(wave, t), by_products ? ARK_MASSMULT_FAIL : ARK_MASSSETUP_FAIL,
              "negative flag");
  CHECK_EQUAL(get_count(HBVMStepGetLastMassFlag, wave->mem), ARKLS_MASSFUNC_UNRECVR);
  mishap.flag = 1;
  CHECK_ERROR(wave_to(wave, t), ARK_MASSSETUP_FAIL, "positive flag");
  mishap.flag = 0;
  mishap.gives_nan = true;
  CHECK_ERROR(wave_to(wave, t), ARK_MASSSETUP_FAIL, "NaN");
  mishap.gives_nan = false;
  CHECK_EQUAL(vector_distance(wave->y, before), 0);
}

static void failing_callbacks_lose_nothing(void)
{
  FOR_EACH_WAY(way)
  {
    if (way->given != GIVEN_FUNCTION && way->given != GIVEN_PRODUCT) { continue; }
    Wave* wave = wave_fixed(way, ELEMENTS, 2, STEP);
    CHECK_OK(way->given == GIVEN_PRODUCT
                 ? HBVMStepSetMassTimes(wave->mem, NULL, faulty_times, wave)
                 : HBVMStepSetMassFn(wave->mem, faulty_fill));
    suffer(wave, STEP);
    mishap.is_singular = true;
    CHECK_ERROR(wave_to(wave, STEP), ARK_MASSSETUP_FAIL, "mass matrix is singular");
    mishap.is_singular = false;
    CHECK_OK(wave_to(wave, 2 * STEP));
    if (way->given == GIVEN_PRODUCT || way->time_dependent) { suffer(wave, 3 * STEP); }
    check_goes_on(wave);
  }
}

static void what_is_missing_is_named(void)
{
  const Way way = {GIVEN_COPY,  SOLVER_DENSE, SOLVER_NONE, HBVM_ITER_DEFAULT,
                   SOLVER_NONE, false,        false};
  Wave* wave = wave_fixed(&way, ELEMENTS, 2, STEP);
  void* mem = wave->mem;
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSINIT_FAIL, "there is no mass solver");
  CHECK_OK(HBVMStepSetMassFn(mem, wave_mass));
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSINIT_FAIL, "no matrix to fill");
  CHECK_OK(HBVMStepSetMassMatrix(mem, NULL));
  CHECK_OK(HBVMStepSetMassLinearSolver(mem, wave_solver(wave, SOLVER_PCG, NULL), NULL,
                                       SUNFALSE));
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSINIT_FAIL, "mass matrix is missing");
  SUNMatrix M = wave_matrix(wave, SOLVER_DENSE);
  SUNLinearSolver solver = wave_solver(wave, SOLVER_DENSE, M);
  CHECK_OK(HBVMStepSetMassLinearSolver(mem, solver, M, SUNFALSE));
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSSETUP_FAIL, "row 0 is zero");
  CHECK_OK(HBVMStepSetMassFn(mem, wave_mass));

  CHECK_REFUSED(HBVMStepSetMassFn(mem, NULL), "mass");
  CHECK_REFUSED(HBVMStepSetMassTimes(mem, NULL, NULL, NULL), "mtimes");
  CHECK_REFUSED(HBVMStepSetMassEpsLin(mem, NAN), "NaN");
  CHECK_REFUSED(HBVMStepSetMassLinearSolver(mem, NULL, M, SUNFALSE), "LS");
  CHECK_REFUSED(HBVMStepSetMassLinearSolver(mem, solver, NULL, SUNFALSE),
                "needs a matrix");
  SUNMatrix small = keep_matrix(SUNDenseMatrix(5, 5, test_context()));
  CHECK_REFUSED(HBVMStepSetMassLinearSolver(mem, solver, small, SUNFALSE), "5 x 5");
  CHECK_REFUSED(HBVMStepSetMassLinearSolver(mem, wave_solver(wave, SOLVER_PCG, NULL),
                                            small, SUNFALSE),
                "5 x 5");
  CHECK_REFUSED(HBVMStepSetLinearSolver(mem, solver, M), "already serves");
  CHECK_REFUSED(HBVMStepSetMasses(mem, wave->like), "HBVMStepSetMassMatrix");
  check_goes_on(wave);
}

static void the_separable_form_points_to_the_second_order_one(void)
{
  Wave* wave = wave_bare(&plain, ELEMENTS, 2, 1);
  void* mem = keep_stepper(HBVMStepCreateSeparable(wave_f, 0, wave->y, test_context()));
  SUNMatrix M = wave_matrix(wave, SOLVER_DENSE);
  CHECK_REFUSED(HBVMStepSetMassMatrix(mem, M), "HBVMStepCreateSecondOrder");
  CHECK_REFUSED(HBVMStepSetMassFn(mem, wave_mass), "HBVMStepCreateSecondOrder");
  CHECK_REFUSED(
      HBVMStepSetMassLinearSolver(mem, wave_solver(wave, SOLVER_DENSE, M), M, SUNFALSE),
      "HBVMStepCreateSecondOrder");
}

static void a_matrix_wider_than_the_band_is_refused(void)
{
  for (int i = 0; i < 3; i++)
  {
    const Way way = {GIVEN_COPY,
                     SOLVER_DENSE,
                     i < 2 ? SOLVER_BAND : SOLVER_NONE,
                     i == 1 ? HBVM_ITER_NEWTON : HBVM_ITER_DEFAULT,
                     SOLVER_BAND,
                     false,
                     false};
    Wave* wave = wave_fixed(&way, ELEMENTS, 2, STEP);
    SUNMatrix M = wave_matrix(wave, SOLVER_DENSE);
    wave_write(wave, 1, 0, NULL, M);
    SM_ELEMENT_D(M, 2, 40) = 1e-5;
    CHECK_OK(HBVMStepSetMassMatrix(wave->mem, M));
    CHECK_ERROR(wave_to(wave, 1), ARK_MASSSETUP_FAIL, "(2,40) lies outside the band");
    SM_ELEMENT_D(M, 2, 40) = 0;
    CHECK_OK(HBVMStepSetMassMatrix(wave->mem, M));
    check_goes_on(wave);
  }
}

static int faulty_psetup(sunrealtype t, void* data)
{
  (void)t, (void)data;
  return mishap.is_singular ? -1 : 0;
}

static int faulty_psolve(sunrealtype t, N_Vector r, N_Vector z, sunrealtype delta,
                         int side, void* data)
{
  (void)t, (void)delta, (void)side, (void)data;
  N_VScale(mishap.gives_nan ? NAN : 1, r, z);
  return mishap.flag;
}

static void a_failing_mass_solver_is_named(void)
{
  const Way way = {GIVEN_COPY,  SOLVER_BAND, SOLVER_NONE, HBVM_ITER_DEFAULT,
                   SOLVER_NONE, false,       false};
  Wave* wave = wave_fixed(&way, ELEMENTS, 2, STEP);
  CHECK_OK(HBVMStepSetMassLinearSolver(
      wave->mem, solver_krylov(SOLVER_SPGMR, wave->like, SUN_PREC_LEFT), NULL, SUNFALSE));
  CHECK_OK(HBVMStepSetMassPreconditioner(wave->mem, faulty_psetup, faulty_psolve));
  mishap.is_singular = true;
  CHECK_ERROR(wave_to(wave, 1), ARK_MASSSETUP_FAIL, "set-up of the mass solver");
  mishap.is_singular = false;
  for (mishap.flag = -1; mishap.flag <= 1; mishap.flag++)
  {
    mishap.gives_nan = mishap.flag == 0;
    CHECK_ERROR(wave_to(wave, 1), ARK_MASSSOLVE_FAIL, "the mass solver");
  }
  mishap.flag = 0;
  check_goes_on(wave);
}

TEST_MAIN(TEST(a_bad_copy_is_refused_and_the_old_one_stays),
          TEST(a_stiffness_matrix_is_no_dae), TEST(failing_callbacks_lose_nothing),
          TEST(what_is_missing_is_named),
          TEST(the_separable_form_points_to_the_second_order_one),
          TEST(a_matrix_wider_than_the_band_is_refused),
          TEST(a_failing_mass_solver_is_named))
