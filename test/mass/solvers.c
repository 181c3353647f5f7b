/* A mass matrix beside the options and counters of the solvers. */

#include "wave.h"
#include <sunlinsol/sunlinsol_pcg.h>

#define ELEMENTS 10

/* In first order the pattern of M is no part of the Jacobian's. */
static void difference_quotients_serve(void)
{
  Wave* wanted = wave_fixed(&plain_way, ELEMENTS, 3, 0.2);
  CHECK_OK(wave_to(wanted, 1));
  FOR_EACH_WAY(way)
  {
    if (way->sigma > SOLVER_CSR) { continue; }
    Wave* wave = wave_fixed(way, ELEMENTS, 3, 0.2);
    SUNMatrix pattern = wave_matrix(wave, SOLVER_CSR);
    wave_write(wave, 0, 1, NULL, pattern);
    CHECK_OK(HBVMStepSetJacFn(wave->mem, NULL));
    CHECK_OK(HBVMStepSetJacSparsity(wave->mem, pattern));
    CHECK_OK(wave_to(wave, 1));
    CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 1e-13);
    if (way->sigma < SOLVER_CSC) { continue; }
    CHECK_AT_MOST(get_count(HBVMStepGetNumLinRhsEvals, wave->mem),
                  5 * get_count(HBVMStepGetNumJacEvals, wave->mem));
  }
}

static int form_sigma(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                      sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma,
                      void* data, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  (void)t, (void)fx, (void)jok, (void)tmp1, (void)tmp2, (void)tmp3;
  const Wave* wave = data;
  SUNMatrix current = NULL;
  CHECK_OK(HBVMStepGetCurrentMassMatrix(wave->mem, &current));
  REQUIRE(M != NULL && M == current && (wave->way.given == GIVEN_COPY || M == wave->M));
  *jcur = SUNTRUE;
  wave_write(wave, 0, 1, x, A);
  return SUNMatScaleAdd(-gamma, A, M);
}

static void a_linsys_function_gets_the_matrix(void)
{
  for (int i = 0; i < 4; i++)
  {
    const Way way = {i % 2 ? GIVEN_FUNCTION : GIVEN_COPY,
                     SOLVER_DENSE,
                     SOLVER_DENSE,
                     HBVM_ITER_BLENDED,
                     SOLVER_DENSE,
                     i == 3,
                     i >= 2};
    check_label("%s", way_name(&way));
    Wave* wanted = wave_fixed(&way, ELEMENTS, 2, 0.2);
    Wave* wave = wave_fixed(&way, ELEMENTS, 2, 0.2);
    CHECK_OK(HBVMStepSetLinSysFn(wave->mem, form_sigma));
    CHECK_OK(wave_to(wanted, 1));
    CHECK_OK(wave_to(wave, 1));
    CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 1e-13);
  }
}

static long calls[4];

static int count_setup(sunrealtype t, void* wave)
{
  (void)t, (void)wave;
  calls[0]++;
  return 0;
}

static int count_times(N_Vector v, N_Vector Mv, sunrealtype t, void* wave)
{
  calls[1]++;
  return wave_times(v, Mv, t, wave);
}

static int count_psetup(sunrealtype t, void* wave)
{
  (void)t, (void)wave;
  calls[2]++;
  return 0;
}

static int divide_by_lumps(sunrealtype t, N_Vector r, N_Vector z, sunrealtype delta,
                           int side, void* data)
{
  (void)t, (void)delta, (void)side;
  const Wave* wave = data;
  calls[3]++;
  for (int i = 0; i < wave->n; i++)
  {
    NV_Ith_S(z, i) = NV_Ith_S(r, i) / (wave->lengths[i] + wave->lengths[i + 1]);
  }
  return 0;
}

/* Two iterations at a time miss the tolerance, so the solver is restarted. */
static void the_counters_count(void)
{
  const Way way = {GIVEN_PRODUCT, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT,
                   SOLVER_NONE,   false,       false};
  Wave* wave = wave_adaptive(&way, ELEMENTS, 1e-8);
  void* mem = wave->mem;
  CHECK_OK(HBVMStepSetMassTimes(mem, count_setup, count_times, wave));
  CHECK_OK(HBVMStepSetMassPreconditioner(mem, count_psetup, divide_by_lumps));
  CHECK_OK(HBVMStepSetMassLinearSolver(
      mem, keep_solver(SUNLinSol_PCG(wave->like, SUN_PREC_LEFT, 2, test_context())), NULL,
      SUNFALSE));
  CHECK_OK(HBVMStepSetMassEpsLin(mem, 0.01));
  CHECK_OK(wave_to(wave, 1));
  CHECK_AT_MOST(wave_error(wave, wave_exact(ELEMENTS)), 1e-6);
  CHECK_NEAR(wave_energy_error(wave), 0, 3e-15);
  CHECK(calls[0] == 1 && calls[2] == 1);
  CHECK_EQUAL(get_count(HBVMStepGetNumMTSetups, mem), calls[0]);
  CHECK_EQUAL(get_count(HBVMStepGetNumMassMult, mem), calls[1]);
  CHECK_EQUAL(get_count(HBVMStepGetNumMassPrecEvals, mem), calls[2]);
  CHECK_EQUAL(get_count(HBVMStepGetNumMassPrecSolves, mem), calls[3]);
  CHECK_EQUAL(get_count(HBVMStepGetNumMassSetups, mem), 1);
  CHECK_EQUAL(get_count(HBVMStepGetNumMassMultSetups, mem), 0);
  CHECK_EQUAL(get_count(HBVMStepGetLastMassFlag, mem), ARKLS_SUCCESS);
  const long solves = get_count(HBVMStepGetNumMassSolves, mem);
  CHECK_BETWEEN(get_count(HBVMStepGetNumMassIters, mem), solves, 2 * solves);
  CHECK_BETWEEN(get_count(HBVMStepGetNumMassConvFails, mem), 1, solves);
  FILE* file = scratch_file();
  CHECK_OK(HBVMStepPrintAllStats(mem, file, SUN_OUTPUTFORMAT_TABLE));
  CHECK(text_holds(file_text(file), "Mass-times evals"));

  CHECK_OK(HBVMStepReInit(mem, wave_f, 0, wave->y));
  CHECK_EQUAL(get_count(HBVMStepGetNumMassSolves, mem), 0);
  CHECK_OK(wave_to(wave, 0.1));
  CHECK_EQUAL(calls[0], 2);
}

static int any_weights(N_Vector y, N_Vector weights, void* data)
{
  (void)y, (void)data;
  N_VConst(1e-30, weights);
  return 0;
}

static void residual_tolerances_change_nothing(void)
{
  Wave* wanted = wave_adaptive(&plain_way, ELEMENTS, 1e-6);
  Wave* wave = wave_adaptive(&plain_way, ELEMENTS, 1e-6);
  CHECK_OK(HBVMStepResStolerance(wave->mem, 1e3));
  CHECK_OK(HBVMStepResVtolerance(wave->mem, wave->y));
  CHECK_OK(HBVMStepResFtolerance(wave->mem, any_weights));
  CHECK_OK(HBVMStepSetMassLSNormFactor(wave->mem, 7));
  CHECK_REFUSED(HBVMStepResVtolerance(wave->mem, wave->like), "rabstol");
  CHECK_REFUSED(HBVMStepResFtolerance(wave->mem, NULL), "rfun");
  CHECK_OK(wave_to(wanted, 1));
  CHECK_OK(wave_to(wave, 1));
  CHECK_EQUAL(vector_distance(wave->y, wanted->y), 0);
  CHECK_OK(HBVMStepGetResWeights(wave->mem, wave->y));
  CHECK_OK(HBVMStepGetErrWeights(wave->mem, wanted->y));
  CHECK_EQUAL(vector_distance(wave->y, wanted->y), 0);
  long reals = 0;
  long indices = 0;
  CHECK_OK(HBVMStepGetMassWorkSpace(wave->mem, &reals, &indices));
  CHECK_BETWEEN(reals, 3 * wave->n, 12 * wave->n);
}

static void the_solver_may_change_in_a_run(void)
{
  Wave* wave = wave_fixed(&plain_way, ELEMENTS, 6, 0.01);
  for (Solver solver = SOLVER_DENSE; solver <= SOLVER_SPGMR; solver++)
  {
    if (!solver_exists(solver, HBVM_ITER_BLENDED)) { continue; }
    SUNMatrix A = wave_matrix(wave, solver);
    SUNMatrix pattern = wave_matrix(wave, SOLVER_CSR);
    wave_write(wave, 0, 1, NULL, pattern);
    CHECK_OK(HBVMStepSetIteration(wave->mem, HBVM_ITER_BLENDED));
    CHECK_OK(HBVMStepSetLinearSolver(wave->mem, wave_solver(wave, solver, A), A));
    CHECK_OK(HBVMStepSetJacSparsity(wave->mem, pattern));
    CHECK_OK(wave_to(wave, wave->t + 0.05));
  }
  CHECK_AT_MOST(wave_error(wave, wave_exact(ELEMENTS)), 1e-13);
}

TEST_MAIN(TEST(difference_quotients_serve), TEST(a_linsys_function_gets_the_matrix),
          TEST(the_counters_count), TEST(residual_tolerances_change_nothing),
          TEST(the_solver_may_change_in_a_run))
