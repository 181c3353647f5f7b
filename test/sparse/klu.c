/* KLU's analysis and pivots are reused while they serve, and no longer. */

#include "matrices.h"
#include <complex.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_klu.h>

static int analyses;
static int solves;

static int counting_setup(SUNLinearSolver LS, SUNMatrix A)
{
  analyses += ((SUNLinearSolverContent_KLU)LS->content)->first_factorize != 0;
  return SUNLinSolSetup_KLU(LS, A);
}

static int counting_solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b,
                          sunrealtype tol)
{
  solves++;
  return SUNLinSolSolve_KLU(LS, A, x, b, tol);
}

/* The pattern gains two entries at t = 1, and loses them at t = 2. */
static int three_patterns(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                          N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const int corners = t >= 1 && t < 2 ? WITH_CORNERS : 0;
  return to_sparse(jacobian_at(run, x, STORAGE_DENSE), UNSORTED + REALLOCATED + corners,
                   J);
}

static void one_analysis_serves_each_pattern(void)
{
  FOR_EACH_FORM(form)
  {
    for (Solver solver = SOLVER_CSC; solver <= SOLVER_CSR; solver++)
    {
      Run* run = run_fixed(problem_chain(10), form, 4, 2, 0.125);
      run_attach(run, solver);
      run->LS->ops->setup = counting_setup;
      CHECK_OK(HBVMStepSetJacFn(run->mem, three_patterns));
      CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1));
      analyses = 0;
      CHECK_AT_MOST(run_steps(run, 6), 1e-14);
      CHECK_OK(run_to(run, 0.8));
      CHECK_EQUAL(analyses, 1);
      CHECK_AT_MOST(run_steps_to(run, 3), 1e-14);
      CHECK_BETWEEN(analyses, 2, 3);
      CHECK_AT_LEAST(RUN_COUNT(run, LinSolvSetups), 24);
    }
  }
}

static SUNLinearSolver_ID custom_id(SUNLinearSolver LS) { return SUNLINEARSOLVER_CUSTOM; }

static void all_right_hand_sides_at_once_equal_one_at_a_time(void)
{
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= 9; s++)
    {
      Run* runs[2];
      for (int generic = 0; generic <= 1; generic++)
      {
        Run* run = runs[generic] = run_fixed(problem_chain(11), form, 2 * s, s, 1);
        run_attach(run, s % 2 ? SOLVER_CSC : SOLVER_CSR);
        if (generic)
        {
          run->LS->ops->getid = custom_id;
          run->LS->ops->solve = counting_solve;
          CHECK_OK(problem_attach_solver(run->mem, form, run->LS, run->A));
        }
        solves = 0;
        run_steps(run, 5);
      }
      CHECK_AT_LEAST(solves, 5 * s);
      CHECK_AT_MOST(vector_distance(runs[0]->y, runs[1]->y), 1e-13);
      CHECK_NEAR(runs[0]->calls, runs[1]->calls, 0.15 * runs[1]->calls);
    }
  }
}

/* y' = G y with G = (a, 2; -2, a), so that Sigma = I - G at s = 1 and h = 2. */
static int spiral(sunrealtype t, N_Vector y, N_Vector ydot, void* a)
{
  NV_Ith_S(ydot, 0) = *(sunrealtype*)a * NV_Ith_S(y, 0) + 2 * NV_Ith_S(y, 1);
  NV_Ith_S(ydot, 1) = *(sunrealtype*)a * NV_Ith_S(y, 1) - 2 * NV_Ith_S(y, 0);
  return 0;
}

static int spiral_jacobian(sunrealtype t, N_Vector y, N_Vector fy, SUNMatrix J, void* a,
                           N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  SUNMatrix G = dense_matrix(2);
  SM_ELEMENT_D(G, 0, 0) = SM_ELEMENT_D(G, 1, 1) = *(sunrealtype*)a;
  SM_ELEMENT_D(G, 0, 1) = 2;
  SM_ELEMENT_D(G, 1, 0) = -2;
  return to_sparse(G, WITH_DIAGONAL, J);
}

/* The first step pivots on the diagonal, which then shrinks to the given value. */
static void check_pivot(int iteration, int type, sunrealtype diagonal)
{
  check_label("iteration %d, type %d, diagonal %g", iteration, type, diagonal);
  sunrealtype a = -3;
  sunrealtype t = 0;
  N_Vector y = VECTOR(1, 0.3);
  SUNMatrix A = sparse_matrix(2, 4, type);
  void* mem = keep_stepper(HBVMStepCreate(spiral, 0, y, test_context()));
  CHECK_OK(HBVMStepSetUserData(mem, &a));
  CHECK_OK(HBVMStepSetMethod(mem, 1, 1));
  CHECK_OK(HBVMStepSetFixedStep(mem, 2));
  CHECK_OK(HBVMStepSetLinearSolver(
      mem, keep_solver(problem_create_solver(A, test_context())), A));
  CHECK_OK(HBVMStepSetJacFn(mem, spiral_jacobian));
  CHECK_OK(HBVMStepSetJacEvalFrequency(mem, 1));
  CHECK_OK(HBVMStepSetIteration(mem, iteration));
  CHECK_OK(HBVMStepEvolve(mem, 2, y, &t, ARK_NORMAL));
  a = 1 - diagonal;
  const sunrealtype u = NV_Ith_S(y, 0);
  const sunrealtype v = NV_Ith_S(y, 1);
  const sunrealtype d = 1 - a;
  const sunrealtype scale = 2 / (d * d + 4); /* the step is 2 Sigma^-1 y - y */
  CHECK_OK(HBVMStepEvolve(mem, 4, y, &t, ARK_NORMAL));
  CHECK_AT_MOST(vector_distance(
                    y, VECTOR(scale * (d * u + 2 * v) - u, scale * (d * v - 2 * u) - v)),
                1e-15);
  CHECK_AT_MOST(get_count(HBVMStepGetNumNonlinSolvIters, mem), 20);
}

static void stale_pivots_are_replaced(void)
{
  const sunrealtype diagonals[] = {1e-5, 1e-9, 1e-12, 3e-16, 0};
  for (int i = 0; i < 2 * COUNT(diagonals); i++)
  {
    check_pivot(HBVM_ITER_BLENDED, i % 2 ? CSR_MAT : CSC_MAT, diagonals[i / 2]);
    check_pivot(HBVM_ITER_NEWTON, i % 2 ? CSR_MAT : CSC_MAT, diagonals[i / 2]);
  }
}

/* At s = 3 this a empties the diagonal of the real mode, on which the other pivots. */
static void modes_that_cannot_share_pivots_get_their_own(void)
{
  sunrealtype a = 4.644370709252171;
  sunrealtype t = 0;
  N_Vector y = VECTOR(1, 0);
  SUNMatrix A = sparse_matrix(2, 4, CSC_MAT);
  void* mem = keep_stepper(HBVMStepCreate(spiral, 0, y, test_context()));
  CHECK_OK(HBVMStepSetUserData(mem, &a));
  CHECK_OK(HBVMStepSetMethod(mem, 3, 3));
  CHECK_OK(HBVMStepSetFixedStep(mem, 1));
  CHECK_OK(HBVMStepSetLinearSolver(
      mem, keep_solver(problem_create_solver(A, test_context())), A));
  CHECK_OK(HBVMStepSetJacFn(mem, spiral_jacobian));
  CHECK_OK(HBVMStepSetJacEvalFrequency(mem, 1));
  CHECK_OK(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON));
  CHECK_OK(HBVMStepEvolve(mem, 2, y, &t, ARK_NORMAL));
  const double complex z = a - 2 * I;
  const double complex even = 1 + z * z / 10;
  const double complex odd = z / 2 + z * z * z / 120;
  const double complex step = (even + odd) / (even - odd);
  CHECK_AT_MOST(cabs((NV_Ith_S(y, 0) + NV_Ith_S(y, 1) * I) / (step * step) - 1), 1e-13);
  CHECK_AT_MOST(get_count(HBVMStepGetNumNonlinSolvIters, mem), 12);
}

static int klu_allocations;

static void* counting_malloc(size_t size)
{
  klu_allocations++;
  return malloc(size);
}

static void set_klu_malloc(void* (*function)(size_t))
{
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(function);
#else
  SuiteSparse_config.malloc_func = function;
#endif
}

static void a_change_of_s_keeps_the_jacobian_the_analysis_and_the_pivots(void)
{
  Run* run = run_adaptive(problem_breather(256), FORM_SEPARABLE, 1e-7);
  run_attach(run, SOLVER_CSC);
  CHECK_OK(HBVMStepSetIteration(run->mem, HBVM_ITER_NEWTON));
  CHECK_OK(HBVMStepSetLinear(run->mem, 0));
  set_klu_malloc(counting_malloc);
  run_steps(run, 1);
  CHECK_AT_LEAST(klu_allocations, 1);
  klu_allocations = 0;
  int changes = 0;
  for (int step = 0, last = 0, k = 0, s = 0; step < 40; step++, last = s)
  {
    CHECK_OK(HBVMStepGetMethod(run->mem, &k, &s));
    changes += step > 0 && s != last;
    CHECK_AT_MOST(run_steps(run, 1), 1e-12);
  }
  set_klu_malloc(malloc);
  CHECK_AT_LEAST(changes, 1);
  CHECK_EQUAL(klu_allocations, 0);
  CHECK_EQUAL(RUN_COUNT(run, JacEvals), 1);
}

static void newton_needs_far_fewer_sweeps_at_high_s(void)
{
  Run* runs[2];
  for (int i = 0; i < 2; i++)
  {
    runs[i] = run_fixed(problem_breather(2048), FORM_SEPARABLE, 8, 6, 0.4);
    run_attach(runs[i], SOLVER_CSC);
    CHECK_OK(
        HBVMStepSetIteration(runs[i]->mem, i ? HBVM_ITER_NEWTON : HBVM_ITER_BLENDED));
    run_steps(runs[i], 10);
  }
  CHECK_AT_MOST(vector_distance(runs[0]->y, runs[1]->y), 1e-11);
  CHECK_AT_MOST(runs[1]->calls, 0.6 * runs[0]->calls);
}

TEST_MAIN(TEST(one_analysis_serves_each_pattern),
          TEST(all_right_hand_sides_at_once_equal_one_at_a_time),
          TEST(stale_pivots_are_replaced),
          TEST(modes_that_cannot_share_pivots_get_their_own),
          TEST(a_change_of_s_keeps_the_jacobian_the_analysis_and_the_pivots),
          TEST(newton_needs_far_fewer_sweeps_at_high_s))
