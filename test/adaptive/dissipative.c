/* Stiff problems that are not Hamiltonian, given as they would be to ARKStep. The method
 * does not damp, so the steps must see to it that no error is left in a stiff mode. */

#include "run.h"
#include <sunmatrix/sunmatrix_dense.h>

static void* create(ARKRhsFn f, N_Vector y, sunrealtype rtol, sunrealtype atol)
{
  void* mem = keep_stepper(HBVMStepCreate(f, 0, y, test_context()));
  const sunindextype n = N_VGetLength(y);
  SUNMatrix A = keep_matrix(SUNDenseMatrix(n, n, test_context()));
  CHECK_OK(HBVMStepSetLinearSolver(
      mem, keep_solver(problem_create_solver(A, test_context())), A));
  CHECK_OK(HBVMStepSStolerances(mem, rtol, atol));
  CHECK_OK(HBVMStepSetMaxNumSteps(mem, 20000));
  return mem;
}

/* Prothero and Robinson's problem: y = cos t + (y0 - 1) exp(lambda t). */
static int relaxation(sunrealtype t, N_Vector y, N_Vector ydot, void* lambda)
{
  NV_Ith_S(ydot, 0) = *(sunrealtype*)lambda * (NV_Ith_S(y, 0) - cos(t)) - sin(t);
  return 0;
}

static void check_relaxation(sunrealtype lambda, sunrealtype y0, sunrealtype tol)
{
  check_label("lambda = %g, y0 = %g, tolerances %g", lambda, y0, tol);
  N_Vector y = VECTOR(y0);
  void* mem = create(relaxation, y, tol, tol);
  CHECK_OK(HBVMStepSetUserData(mem, &lambda));
  sunrealtype worst = 0;
  for (int i = 1; i <= 10; i++)
  {
    sunrealtype t = 0;
    CHECK_OK(HBVMStepEvolve(mem, i, y, &t, ARK_NORMAL));
    worst = larger(worst, fabs(NV_Ith_S(y, 0) - cos(t)));
  }
  CHECK_AT_MOST(worst, 30 * tol);
  CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, mem), 1000);
}

static void a_smooth_solution_attracts(void)
{
  for (int stiffness = 2; stiffness <= 6; stiffness += 2)
  {
    for (int digits = 4; digits <= 10; digits += 3)
    {
      check_relaxation(-pow(10, stiffness), 1, pow(10, -digits));
      check_relaxation(-pow(10, stiffness), 2, pow(10, -digits));
    }
  }
}

static int robertson(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  const sunrealtype* u = NV_DATA_S(y);
  sunrealtype* rate = NV_DATA_S(ydot);
  rate[0] = -0.04 * u[0] + 1e4 * u[1] * u[2];
  rate[2] = 3e7 * u[1] * u[1];
  rate[1] = -rate[0] - rate[2];
  return 0;
}

/* The reference at t = 40 is that of Hairer and Wanner's ROBER. */
static void robertsons_reactions(void)
{
  N_Vector y = VECTOR(1, 0, 0);
  void* mem = create(robertson, y, 1e-7, 1e-12);
  sunrealtype t = 0;
  CHECK_OK(HBVMStepEvolve(mem, 40, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(y, 0), 0.7158270687, 1e-6);
  CHECK_NEAR(NV_Ith_S(y, 1), 9.185534765e-6, 1e-10);
  CHECK_NEAR(N_VL1Norm(y), 1, 1e-14);
  CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, mem), 1000);
}

/* The second species falls from 4e-5 to 8e-14, far below the errors that were admitted at
 * first. The reference at t = 1e11 is from the same source. */
static void an_old_error_in_a_decaying_mode_is_damped(void)
{
  for (int digits = 3; digits <= 9; digits += 2)
  {
    check_label("%d digits", digits);
    const sunrealtype rtol = pow(10, -digits);
    N_Vector y = VECTOR(1, 0, 0);
    void* mem = create(robertson, y, rtol, 1e-6 * rtol);
    sunrealtype t = 0;
    CHECK_OK(HBVMStepEvolve(mem, 1e11, y, &t, ARK_NORMAL));
    CHECK_NEAR(NV_Ith_S(y, 0) / 2.083340149701255e-8, 1, 10 * rtol);
    CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, mem), 2000);
  }
}

static int settling(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  const sunrealtype* u = NV_DATA_S(y);
  NV_Ith_S(ydot, 0) = -1e6 * (u[0] - u[1] * u[1] - 0.3);
  NV_Ith_S(ydot, 1) = 1 - u[0] * u[1];
  return 0;
}

/* At rest the slope is rounding errors in the stiff mode, which no short step removes. */
static void rounding_errors_are_not_taken_for_one(void)
{
  N_Vector y = VECTOR(2, 0);
  void* mem = create(settling, y, 1e-5, 1e-5);
  sunrealtype t = 0;
  CHECK_OK(HBVMStepEvolve(mem, 1e6, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(y, 0) * NV_Ith_S(y, 1), 1, 1e-5);
  CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, mem), 500);
}

enum
{
  POINTS = 49
};

static int heat(sunrealtype t, N_Vector y, N_Vector ydot, void* user_data)
{
  const sunrealtype* u = NV_DATA_S(y);
  for (int i = 0; i < POINTS; i++)
  {
    const sunrealtype sides = (i > 0 ? u[i - 1] : 0) + (i + 1 < POINTS ? u[i + 1] : 0);
    NV_Ith_S(ydot, i) = (POINTS + 1) * (POINTS + 1) * (sides - 2 * u[i]);
  }
  return 0;
}

/* The lowest and the highest mode of that equation, from equal amplitudes. */
static N_Vector two_modes(sunrealtype t)
{
  N_Vector y = vector_filled(POINTS, 0);
  for (int mode = 1; mode <= POINTS; mode += POINTS - 1)
  {
    const sunrealtype angle = mode * PROBLEM_PI / (POINTS + 1);
    const sunrealtype decay = exp(-t * pow(2 * (POINTS + 1) * sin(angle / 2), 2));
    for (int i = 0; i < POINTS; i++) { NV_Ith_S(y, i) += decay * sin((i + 1) * angle); }
  }
  return y;
}

static void rough_heat_smooths_out(void)
{
  N_Vector y = two_modes(0);
  void* mem = create(heat, y, 1e-7, 1e-7);
  sunrealtype t = 0;
  CHECK_OK(HBVMStepEvolve(mem, 0.3, y, &t, ARK_NORMAL));
  CHECK_AT_MOST(vector_distance(y, two_modes(0.3)), 1e-6);
  CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, mem), 100);
}

TEST_MAIN(TEST(a_smooth_solution_attracts), TEST(robertsons_reactions),
          TEST(an_old_error_in_a_decaying_mode_is_damped),
          TEST(rounding_errors_are_not_taken_for_one), TEST(rough_heat_smooths_out))
