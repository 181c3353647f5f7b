/* A run that changes its length, or gets it after its options. */

#include "run.h"
#include <stdlib.h>
#include <sunmatrix/sunmatrix_dense.h>

static int resize_to(Run* run, Problem problem, sunrealtype hscale)
{
  run->problem = problem;
  run->y = keep_vector(problem_initial_state(&problem, test_context()));
  run->H0 = problem_energy(&problem, run->y);
  return HBVMStepResize(run->mem, run->y, hscale, run->t, NULL, NULL);
}

static void it_goes_on_as_a_new_object_would(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_fixed(problem_chain(4), form, 6, 3, 0.25), scheme);
    CHECK_OK(HBVMStepSetKernels(run->mem, HBVM_KERNELS_PORTABLE));
    CHECK_OK(HBVMStepSetEnergyFn(run->mem, problem_energy_fn));
    for (sunindextype m = 9; m > 0; m -= 6)
    {
      CHECK_OK(run_to(run, run->t + 0.5));
      const long steps = RUN_COUNT(run, Steps);
      const long calls = RUN_COUNT(run, RhsEvals);
      const sunrealtype h = RUN_REAL(run, CurrentStep);
      CHECK_OK(resize_to(run, problem_chain(m), 0.5));
      CHECK_EQUAL(RUN_COUNT(run, RhsEvals), calls);
      if (scheme->solver != SOLVER_NONE)
      {
        CHECK_REFUSED(run_step(run), "linear solver");
      }
      run_use(run, scheme);
      Run* twin = run_use(run_fixed(problem_chain(m), form, 6, 3, h / 2), scheme);
      CHECK_AT_MOST(run_steps(run, 4), 1e-13);
      CHECK_AT_MOST(run_steps(twin, 4), 1e-13);
      CHECK_AT_MOST(vector_distance(run->y, twin->y), 1e-13);
      CHECK_EQUAL(RUN_COUNT(run, Steps), steps + 4);
      sunrealtype now = 1;
      sunrealtype largest = 1;
      CHECK_OK(HBVMStepGetEnergyError(run->mem, &now, &largest));
      CHECK_AT_MOST(fabs(now), 1e-13);
    }
    const char* name = NULL;
    CHECK_OK(HBVMStepGetKernelName(run->mem, &name));
    CHECK(text_holds(name, "portable"));
  }
}

static int clock_root(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  g[0] = t - 20;
  return 0;
}

static void an_adaptive_run_keeps_its_step_roots_and_stop_time(void)
{
  Run* run = run_adaptive(problem_chain(4), FORM_SEPARABLE, 1e-8);
  CHECK_OK(HBVMStepRootInit(run->mem, 1, clock_root));
  CHECK_OK(HBVMStepSetStopTime(run->mem, 30));
  CHECK_OK(HBVMStepSetConstraints(run->mem, vector_filled(8, 0)));
  CHECK_OK(run_to(run, 1));
  const sunrealtype h = RUN_REAL(run, CurrentStep);
  CHECK_OK(resize_to(run, problem_chain(7), -1));
  CHECK_EQUAL(RUN_REAL(run, CurrentStep), h);
  CHECK_EQUAL(RUN_REAL(run, CurrentTime), 1);
  CHECK_OK(resize_to(run, problem_chain(6), 0.25));
  CHECK_EQUAL(RUN_REAL(run, CurrentStep), h / 4);
  CHECK_FLAG(run_to(run, 40), ARK_ROOT_RETURN);
  CHECK_NEAR(run->t, 20, 1e-10);
  CHECK_FLAG(run_to(run, 40), ARK_TSTOP_RETURN);
  CHECK_AT_MOST(run_energy_error(run), 1e-13);
}

static void masses_and_vector_tolerances_are_asked_for_again(void)
{
  Run* run = run_create(problem_with_masses(problem_chain(4)), FORM_SEPARABLE);
  CHECK_OK(HBVMStepSVtolerances(run->mem, 1e-8, vector_filled(8, 1e-8)));
  CHECK_OK(resize_to(run, problem_chain(5), 1));
  CHECK_OK(resize_to(run, problem_with_masses(problem_chain(6)), 1));
  CHECK_REFUSED(run_to(run, 1), "tolerances");
  CHECK_OK(HBVMStepSVtolerances(run->mem, 1e-8, vector_filled(12, 1e-8)));
  CHECK_REFUSED(run_to(run, 1), "masses");
  CHECK_OK(problem_set_masses(run->mem, &run->problem, test_context()));
  CHECK_AT_MOST(run_steps_to(run, 3), 1e-13);
}

/* With M = 4 I: q = q0 cos(t/2) in the second-order form, and y = y0 exp(-t/4). */
static int minus(sunrealtype t, N_Vector y, N_Vector out, void* data)
{
  N_VScale(-1, y, out);
  return 0;
}

static int four_times(N_Vector v, N_Vector Mv, sunrealtype t, void* data)
{
  N_VScale(4, v, Mv);
  return 0;
}

static int leave_alone(sunrealtype t, N_Vector y, void* data) { return 0; }

static void give_mass(void* mem, N_Vector like, bool matrix, bool solver)
{
  const sunindextype n = NV_LENGTH_S(like);
  SUNMatrix M = keep_matrix(SUNDenseMatrix(n, n, test_context()));
  for (sunindextype i = 0; i < n; i++) { SM_ELEMENT_D(M, i, i) = 4; }
  if (matrix) { CHECK_OK(HBVMStepSetMassMatrix(mem, M)); }
  if (!solver) { return; }
  SUNLinearSolver LS = solver_krylov(SOLVER_PCG, like, SUN_PREC_NONE);
  CHECK_OK(HBVMStepSetMassLinearSolver(mem, LS, NULL, SUNFALSE));
}

static void a_mass_matrix_is_never_dropped_in_silence(void)
{
  N_Vector y = VECTOR(1, 0);
  void* mem = keep_stepper(HBVMStepCreateSecondOrder(minus, 0, y, test_context()));
  sunrealtype t = 0;
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.25));
  CHECK_OK(HBVMStepSetPreRhsFn(mem, leave_alone));
  give_mass(mem, VECTOR(0), true, true);
  CHECK_OK(HBVMStepEvolve(mem, 1, y, &t, ARK_NORMAL));
  y = VECTOR(1, 2, 0, 0);
  CHECK_OK(HBVMStepResize(mem, y, 1, 0, NULL, NULL));
  CHECK_REFUSED(HBVMStepEvolve(mem, 2, y, &t, ARK_NORMAL), "solver of the mass");
  give_mass(mem, VECTOR(0, 0), false, true);
  CHECK_REFUSED(HBVMStepEvolve(mem, 2, y, &t, ARK_NORMAL), "or the mass matrix");
  give_mass(mem, VECTOR(0, 0), true, false);
  CHECK_OK(HBVMStepEvolve(mem, 2, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(y, 1), 2 * cos(1), 1e-12);

  /* A product serves any length. */
  mem = keep_stepper(HBVMStepCreate(minus, 0, y, test_context()));
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.25));
  CHECK_OK(HBVMStepSetMassTimes(mem, NULL, four_times, NULL));
  give_mass(mem, y, false, true);
  for (sunindextype n = 4; n > 2; n--)
  {
    CHECK_OK(HBVMStepEvolve(mem, 1, y, &t, ARK_NORMAL));
    y = vector_filled(n, 1);
    CHECK_OK(HBVMStepResize(mem, y, 1, 0, NULL, NULL));
    if (n == 3)
    {
      give_mass(mem, y, false, true);
      CHECK_OK(HBVMStepSetMassTimes(mem, NULL, four_times, NULL));
    }
    CHECK_OK(HBVMStepEvolve(mem, 1, y, &t, ARK_NORMAL));
    CHECK_NEAR(NV_Ith_S(y, 2), exp(-0.25), 1e-12);
  }
}

/* Fills the new length with the first entry. */
static int stretch(N_Vector v, N_Vector model, void* fails)
{
  if (fails != NULL) { return -1; }
  const sunrealtype value = NV_Ith_S(v, 0);
  sunrealtype* data = calloc((size_t)NV_LENGTH_S(model), sizeof *data);
  REQUIRE(data != NULL);
  free(NV_DATA_S(v));
  NV_DATA_S(v) = data;
  NV_LENGTH_S(v) = NV_LENGTH_S(model);
  N_VConst(value, v);
  return 0;
}

static void a_resize_function_carries_the_tolerances_over(void)
{
  Run* run = run_create(problem_chain(4), FORM_GENERAL);
  CHECK_OK(HBVMStepSVtolerances(run->mem, 0, vector_filled(8, 0.125)));
  N_Vector y = vector_filled(12, 1);
  CHECK_ERROR(HBVMStepResize(run->mem, y, 1, 0, stretch, run), ARK_MEM_FAIL, "resize");
  CHECK_OK(run_step(run));
  CHECK_OK(HBVMStepResize(run->mem, y, 1, 0, stretch, NULL));
  CHECK_OK(HBVMStepInit(run->mem));
  CHECK_OK(HBVMStepGetErrWeights(run->mem, y));
  CHECK_EQUAL(vector_distance(y, vector_filled(12, 8)), 0);
}

static void a_refusal_leaves_the_run_as_it_was(void)
{
  Run* run = run_adaptive(problem_chain(4), FORM_SEPARABLE, 1e-8);
  Run* twin = run_adaptive(problem_chain(4), FORM_SEPARABLE, 1e-8);
  run_attach(run, SOLVER_DENSE);
  run_attach(twin, SOLVER_DENSE);
  CHECK_OK(run_to(run, 1));
  CHECK_OK(run_to(twin, 1));
  CHECK_REFUSED(HBVMStepResize(run->mem, NULL, 1, 0, NULL, NULL), "NULL");
  CHECK_REFUSED(HBVMStepResize(run->mem, VECTOR(1, 2, 3), 1, 0, NULL, NULL), "ynew");
  CHECK_REFUSED(HBVMStepResize(run->mem, VECTOR(1, NAN), 1, 0, NULL, NULL), "NaN");
  CHECK_REFUSED(HBVMStepResize(run->mem, VECTOR(1, 2), NAN, 0, NULL, NULL), "hscale");
  CHECK_REFUSED(HBVMStepResize(run->mem, VECTOR(1, 2), 1, NAN, NULL, NULL), "t0");
  CHECK_OK(run_to(run, 5));
  CHECK_OK(run_to(twin, 5));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);
  /* At the same length the solver still fits. */
  CHECK_OK(resize_to(run, problem_chain(4), 1));
  CHECK_AT_MOST(run_steps(run, 3), 1e-13);
}

static int identity(sunrealtype t, N_Vector y, N_Vector fy, SUNMatrix A,
                    sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma,
                    void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  CHECK_EQUAL(gamma, get_real(HBVMStepGetCurrentGamma, ((Run*)run)->mem));
  return SUNMatZero(A) || SUNMatScaleAddI(0, A);
}

static void an_empty_object_takes_its_problem_later(void)
{
  Run* twin = run_fixed(problem_chain(4), FORM_GENERAL, 6, 3, 0.125);
  Run* run = run_create(problem_chain(4), FORM_GENERAL);
  run->mem = keep_stepper(HBVMStepCreateEmpty(test_context()));
  CHECK_OK(HBVMStepSetUserData(run->mem, run));
  CHECK_OK(HBVMStepSetMethod(run->mem, 6, 3));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.125));
  CHECK_ERROR(run_to(run, 1), ARK_NO_MALLOC, "HBVMStepSetProblem");
  CHECK_REFUSED(HBVMStepSetProblem(run->mem, run_callback, 0, VECTOR(NAN)), "NaN");
  CHECK_ERROR(HBVMStepRestart(run->mem, 0, VECTOR(1)), ARK_NO_MALLOC, "no problem");
  CHECK_OK(HBVMStepSetProblem(run->mem, run_callback, 0, run->y));
  CHECK_OK(run_to(run, 1));
  CHECK_OK(run_to(twin, 1));
  CHECK_EQUAL(vector_distance(run->y, twin->y), 0);

  int order = -1;
  CHECK_OK(HBVMStepGetLastOrder(run->mem, &order));
  CHECK_EQUAL(order, 6);
  CHECK_OK(HBVMStepSetStopTime(run->mem, 2));
  CHECK_OK(HBVMStepRestart(run->mem, 1, run->y));
  CHECK_OK(HBVMStepGetLastOrder(run->mem, &order));
  CHECK_EQUAL(order, 0);
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(HBVMStepSetPlainLinSysFn(run->mem, identity));
  CHECK_FLAG(run_to(run, 3), ARK_TSTOP_RETURN);
  CHECK_OK(run_to(twin, 2));
  CHECK_AT_MOST(vector_distance(run->y, twin->y), 1e-13);
}

TEST_MAIN(TEST(an_empty_object_takes_its_problem_later),
          TEST(it_goes_on_as_a_new_object_would),
          TEST(an_adaptive_run_keeps_its_step_roots_and_stop_time),
          TEST(masses_and_vector_tolerances_are_asked_for_again),
          TEST(a_mass_matrix_is_never_dropped_in_silence),
          TEST(a_resize_function_carries_the_tolerances_over),
          TEST(a_refusal_leaves_the_run_as_it_was))
