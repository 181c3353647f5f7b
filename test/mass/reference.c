/* Values computed apart from this library, and the agreement of all ways to the same
 * step. */

#include "wave.h"
#include <sunlinsol/sunlinsol_dense.h>

/* u at the middle node of 64 elements and t = 1: exact, and by s = 1 to 3 at h = 0.05. */
static const double exact = -1.868721487432;
static const double by_s[] = {-1.8794359051118, -1.8687432885252, -1.8687215270371};

static double middle(Wave* wave)
{
  CHECK_OK(wave_to(wave, 1));
  return NV_Ith_S(wave->y, 31);
}

static void the_steps_have_their_values_orders_and_energy(void)
{
  for (int s = 1; s <= 3; s++)
  {
    check_label("s = %d", s);
    Wave* wave = wave_fixed(&plain_way, 64, s, 0.05);
    CHECK_NEAR(wave->H0, 11.367069654292, 1e-11);
    CHECK_NEAR(middle(wave), by_s[s - 1], 3e-13);
    CHECK_NEAR(wave_energy_error(wave), 0, 2e-15);
    const double halved = middle(wave_fixed(&plain_way, 64, s, 0.025));
    CHECK_NEAR(log2((by_s[s - 1] - exact) / (halved - exact)), 2 * s, 0.1);
  }
  CHECK_NEAR(middle(wave_adaptive(&plain_way, 64, 1e-13)), exact, 3e-12);
}

/* The step is 16 times too long for the fastest mode, and so for the fixed-point
 * iteration. */
static void every_implicit_way_takes_the_stiff_step(void)
{
  FOR_EACH_WAY(way)
  {
    if (way->sigma > SOLVER_CSR) { continue; }
    Wave* wave = wave_fixed(way, 64, 2, 0.05);
    CHECK_NEAR(middle(wave), by_s[1], 3e-13);
    CHECK_NEAR(wave_energy_error(wave), 0, 2e-15);
    CHECK_EQUAL(get_count(HBVMStepGetNumMassSolves, wave->mem), 0);
    CHECK_AT_MOST(get_count(HBVMStepGetNumNonlinSolvIters, wave->mem), 20 * 25);
  }
}

static void all_ways_agree_to_round_off(void)
{
  Wave* wanted = wave_fixed(&plain_way, 10, 3, 0.02);
  CHECK_OK(wave_to(wanted, 1));
  FOR_EACH_WAY(way)
  {
    Wave* wave = wave_fixed(way, 10, 3, 0.02);
    CHECK_OK(wave_to(wave, 1));
    CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 5e-14);
    CHECK_NEAR(wave_energy_error(wave), 0, 3e-15);
  }
  CHECK_EQUAL(messages.errors + messages.warnings, 0);
}

static int springs(sunrealtype t, N_Vector q, N_Vector force, void* data)
{
  (void)t, (void)data;
  const sunrealtype* x = NV_DATA_S(q);
  NV_Ith_S(force, 0) = -sin(x[0]) + x[1] - x[0];
  NV_Ith_S(force, 1) = x[0] - x[1] + pow(x[2] - x[1], 3);
  NV_Ith_S(force, 2) = -pow(x[2] - x[1], 3);
  return 0;
}

static void attach_dense(void* mem, N_Vector q, int iteration, bool has_mass_matrix)
{
  SUNMatrix A = keep_matrix(SUNDenseMatrix(3, 3, test_context()));
  SUNLinearSolver solver = keep_solver(SUNLinSol_Dense(q, A, test_context()));
  if (iteration != HBVM_ITER_FIXED_POINT)
  {
    CHECK_OK(HBVMStepSetLinearSolver(mem, solver, A));
  }
  else if (has_mass_matrix)
  {
    CHECK_OK(HBVMStepSetMassLinearSolver(mem, solver, A, SUNFALSE));
  }
  CHECK_OK(HBVMStepSetIteration(mem, iteration));
  CHECK_OK(HBVMStepSetFixedStep(mem, 0.1));
}

static void a_diagonal_matrix_agrees_with_masses(void)
{
  N_Vector masses = VECTOR(0.3, 40, 2);
  SUNMatrix M = keep_matrix(SUNDenseMatrix(3, 3, test_context()));
  for (int i = 0; i < 3; i++) { SM_ELEMENT_D(M, i, i) = NV_Ith_S(masses, i); }
  for (int iteration = HBVM_ITER_FIXED_POINT; iteration <= HBVM_ITER_NEWTON; iteration++)
  {
    check_label("iteration %d", iteration);
    N_Vector with_v = VECTOR(1, 0, -1, 0.5, 0.25, 1);
    N_Vector with_p = VECTOR(1, 0, -1, 0.15, 10, 2);
    void* matrix =
        keep_stepper(HBVMStepCreateSecondOrder(springs, 0, with_v, test_context()));
    void* diagonal =
        keep_stepper(HBVMStepCreateSeparable(springs, 0, with_p, test_context()));
    CHECK_OK(HBVMStepSetMassMatrix(matrix, M));
    CHECK_OK(HBVMStepSetMasses(diagonal, masses));
    attach_dense(matrix, masses, iteration, true);
    attach_dense(diagonal, masses, iteration, false);
    sunrealtype t = 0;
    CHECK_OK(HBVMStepEvolve(matrix, 5.03, with_v, &t, ARK_NORMAL));
    CHECK_OK(HBVMStepEvolve(diagonal, 5.03, with_p, &t, ARK_NORMAL));
    for (int i = 0; i < 3; i++) { NV_Ith_S(with_p, 3 + i) /= NV_Ith_S(masses, i); }
    CHECK_AT_MOST(vector_distance(with_v, with_p), 2e-14);
  }
}

static void with_no_matrix_the_second_order_form_is_the_separable_one(void)
{
  N_Vector y[2] = {VECTOR(1, 0, -1, 0.5, 0.25, 1), VECTOR(1, 0, -1, 0.5, 0.25, 1)};
  void* mem[2] = {
      keep_stepper(HBVMStepCreateSecondOrder(springs, 0, y[0], test_context())),
      keep_stepper(HBVMStepCreateSeparable(springs, 0, y[1], test_context()))};
  sunrealtype t = 0;
  for (int i = 0; i < 2; i++)
  {
    CHECK_OK(HBVMStepEvolve(mem[i], 5, y[i], &t, ARK_NORMAL));
  }
  CHECK_EQUAL(vector_distance(y[0], y[1]), 0);
}

TEST_MAIN(TEST(the_steps_have_their_values_orders_and_energy),
          TEST(every_implicit_way_takes_the_stiff_step),
          TEST(all_ways_agree_to_round_off), TEST(a_diagonal_matrix_agrees_with_masses),
          TEST(with_no_matrix_the_second_order_form_is_the_separable_one))
