/* M(t) y' = f(t,y), with an M that turns, shears and grows a hundredfold, and the
 * solution y = (2 + sin t, cos 2t). */

#include "run.h"
#include <sunlinsol/sunlinsol_dense.h>

#define END 2.0

static double latest;

static void mass_at(double t, double M[2][2])
{
  const double size = exp(2.3 * t);
  latest = fmax(latest, t);
  M[0][0] = size * cos(t);
  M[0][1] = size * sin(t);
  M[1][0] = -sin(t);
  M[1][1] = cos(t) * (1 + t);
}

static int fill(sunrealtype t, SUNMatrix matrix, void* data, N_Vector tmp1, N_Vector tmp2,
                N_Vector tmp3)
{
  (void)data, (void)tmp1, (void)tmp2, (void)tmp3;
  double M[2][2];
  mass_at(t, M);
  for (int i = 0; i < 4; i++) { SM_ELEMENT_D(matrix, i / 2, i % 2) += M[i / 2][i % 2]; }
  return 0;
}

/* The product takes its time from its set-up. */
static int set_time(sunrealtype t, void* time)
{
  *(double*)time = t;
  return 0;
}

static int times(N_Vector v, N_Vector Mv, sunrealtype t, void* time)
{
  double M[2][2];
  REQUIRE(t == *(double*)time);
  mass_at(t, M);
  for (int i = 0; i < 2; i++)
  {
    NV_Ith_S(Mv, i) = M[i][0] * NV_Ith_S(v, 0) + M[i][1] * NV_Ith_S(v, 1);
  }
  return 0;
}

/* f is not M times anything simple: off the solution, M does not cancel. */
static void pull(double t, const double* y, const double* derivative, double* f)
{
  double M[2][2];
  mass_at(t, M);
  const double off[2] = {y[0] - 2 - sin(t), y[1] - cos(2 * t)};
  f[0] = M[0][0] * derivative[0] + M[0][1] * derivative[1] - y[0] * off[1];
  f[1] = M[1][0] * derivative[0] + M[1][1] * derivative[1] + sin(off[0]) - off[1];
}

static int first_order(sunrealtype t, N_Vector y, N_Vector f, void* data)
{
  (void)data;
  pull(t, NV_DATA_S(y), (double[]){cos(t), -2 * sin(2 * t)}, NV_DATA_S(f));
  return 0;
}

static int second_order(sunrealtype t, N_Vector q, N_Vector f, void* data)
{
  (void)data;
  pull(t, NV_DATA_S(q), (double[]){-sin(t), -4 * cos(2 * t)}, NV_DATA_S(f));
  return 0;
}

typedef struct
{
  int order;
  int iteration;
  bool by_products;
} Setup;

#define FOR_EACH_SETUP(setup)                           \
  for (Setup setup = {1, HBVM_ITER_FIXED_POINT, false}; \
       (setup).order <= 2 && label(setup); (setup) = next(setup))

static bool label(Setup setup)
{
  check_label("order %d, iteration %d, %s", setup.order, setup.iteration,
              setup.by_products ? "products" : "matrix");
  return true;
}

static Setup next(Setup setup)
{
  if (!setup.by_products) { return (Setup){setup.order, setup.iteration, true}; }
  if (setup.iteration < HBVM_ITER_NEWTON)
  {
    return (Setup){setup.order, setup.iteration + 1, false};
  }
  return (Setup){setup.order + 1, HBVM_ITER_FIXED_POINT, false};
}

static SUNLinearSolver solver_for(bool is_krylov, SUNMatrix* A)
{
  N_Vector like = VECTOR(0, 0);
  *A = is_krylov ? NULL : keep_matrix(SUNDenseMatrix(2, 2, test_context()));
  return is_krylov ? solver_krylov(SOLVER_SPGMR, like, SUN_PREC_NONE)
                   : keep_solver(SUNLinSol_Dense(like, *A, test_context()));
}

static void* create(Setup setup, N_Vector* y)
{
  static double time;
  *y = setup.order == 1 ? VECTOR(2, 1) : VECTOR(2, 1, 1, 0);
  void* mem = keep_stepper(
      setup.order == 1 ? HBVMStepCreate(first_order, 0, *y, test_context())
                       : HBVMStepCreateSecondOrder(second_order, 0, *y, test_context()));
  SUNMatrix A = NULL;
  SUNLinearSolver solver = solver_for(setup.by_products, &A);
  CHECK_OK(HBVMStepSetMassLinearSolver(mem, solver, A, SUNTRUE));
  CHECK_OK(setup.by_products ? HBVMStepSetMassTimes(mem, set_time, times, &time)
                             : HBVMStepSetMassFn(mem, fill));
  solver = solver_for(setup.by_products && setup.iteration != HBVM_ITER_NEWTON, &A);
  CHECK_OK(HBVMStepSetLinearSolver(mem, solver, A));
  CHECK_OK(HBVMStepSetIteration(mem, setup.iteration));
  return mem;
}

static double error_at(void* mem, N_Vector y, double end)
{
  sunrealtype t = 0;
  CHECK_AT_LEAST(HBVMStepEvolve(mem, end, y, &t, ARK_NORMAL), ARK_SUCCESS);
  return hypot(NV_Ith_S(y, 0) - 2 - sin(end), NV_Ith_S(y, 1) - cos(2 * end));
}

static void the_order_is_that_of_the_method(void)
{
  FOR_EACH_SETUP(setup)
  {
    for (int s = 1; s <= 4; s++)
    {
      double errors[2];
      for (int i = 0; i < 2; i++)
      {
        N_Vector y = NULL;
        void* mem = create(setup, &y);
        CHECK_OK(HBVMStepSetMethod(mem, s + 2 * (s % 2), s));
        CHECK_OK(HBVMStepSetFixedStep(mem, END / (s < 3 ? 32 : 8) / (1 + i)));
        errors[i] = error_at(mem, y, END);
      }
      CHECK_NEAR(log2(errors[0] / errors[1]), 2 * s, 0.3);
    }
  }
}

static void adaptive_steps_and_their_outputs_meet_the_tolerance(void)
{
  FOR_EACH_SETUP(setup)
  {
    N_Vector y = NULL;
    void* mem = create(setup, &y);
    CHECK_OK(HBVMStepSStolerances(mem, 1e-9, 1e-9));
    CHECK_OK(HBVMStepSetStopTime(mem, END));
    latest = 0;
    double worst = 0;
    for (int i = 1; i <= 200; i++)
    {
      worst = larger(worst, error_at(mem, y, END * i / 200));
    }
    CHECK_AT_MOST(worst, 1e-7);
    CHECK_AT_MOST(latest, END);
    CHECK_AT_MOST(get_count(HBVMStepGetNumStepAttempts, mem), 40);
  }
  CHECK_EQUAL(messages.errors + messages.warnings, 0);
}

static void a_linear_problem_still_follows_its_mass(void)
{
  N_Vector y = NULL;
  void* mem = create((Setup){1, HBVM_ITER_NEWTON, false}, &y);
  CHECK_OK(HBVMStepSetLinear(mem, 0));
  CHECK_OK(HBVMStepSetFixedStep(mem, END / 40));
  CHECK_AT_MOST(error_at(mem, y, END), 1e-12);
  CHECK_EQUAL(get_count(HBVMStepGetNumNonlinSolvConvFails, mem), 0);
}

TEST_MAIN(TEST(the_order_is_that_of_the_method),
          TEST(adaptive_steps_and_their_outputs_meet_the_tolerance),
          TEST(a_linear_problem_still_follows_its_mass))
