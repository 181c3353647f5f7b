/* The Butcher tableau of HBVM(k,s), against what defines it. */

#include "run.h"
#include <float.h>

static ARKodeButcherTable tableau(Run* run, int k, int s)
{
  ARKodeButcherTable B = NULL;
  check_label("(%d,%d)", k, s);
  CHECK_OK(HBVMStepSetMethod(run->mem, k, s));
  CHECK_OK(HBVMStepGetCurrentButcherTable(run->mem, &B));
  REQUIRE(B != NULL && B->stages == k);
  return B;
}

static Run* any_run(void) { return run_create(problem_oscillator(), FORM_GENERAL); }

/* Each row of want is c, then A, then b. */
static void check_tableau(int s, const long double want[3][5])
{
  ARKodeButcherTable B = tableau(any_run(), s, s);
  for (int i = 0; i < s; i++)
  {
    CHECK_NEAR(B->c[i], want[i][0], DBL_EPSILON);
    for (int j = 0; j < s; j++) { CHECK_NEAR(B->A[i][j], want[i][1 + j], DBL_EPSILON); }
    CHECK_NEAR(B->b[i], want[i][1 + s], DBL_EPSILON);
  }
}

static void k_equal_to_s_is_gauss(void)
{
  const long double u = sqrtl(3) / 6;
  const long double r = sqrtl(15);
  const long double outer = 5.0L / 36;
  const long double inner = 2.0L / 9;
  const long double midpoint[3][5] = {{0.5, 0.5, 1}};
  const long double gauss2[3][5] = {{0.5 - u, 0.25, 0.25 - u, 0.5},
                                    {0.5 + u, 0.25 + u, 0.25, 0.5}};
  const long double gauss3[3][5] = {
      {0.5 - r / 10, outer, inner - r / 15, outer - r / 30, 2 * outer},
      {0.5, outer + r / 24, inner, outer - r / 24, 2 * inner},
      {0.5 + r / 10, outer + r / 30, inner + r / 15, outer, 2 * outer}};
  check_tableau(1, midpoint);
  check_tableau(2, gauss2);
  check_tableau(3, gauss3);
}

/* ARKODE checks the conditions up to order 6. What it infers beyond can be too high. */
static void arkode_confirms_the_order(void)
{
  Run* run = any_run();
  for (int s = 1; s <= 5; s++)
  {
    for (int k = s; k <= 2 * s; k++)
    {
      ARKodeButcherTable B = tableau(run, k, s);
      int q = 0;
      int p = 0;
      CHECK_EQUAL(B->q, 2 * s);
      CHECK_AT_LEAST(ARKodeButcherTable_CheckOrder(B, &q, &p, NULL), 0);
      CHECK_BETWEEN(q, 2 * s, s < 3 ? 2 * s : INFINITY);
    }
  }
}

/* The largest error of the weights w in the integrals of 1, .., x^(count-1) over [0,end].
 */
static sunrealtype quadrature_error(ARKodeButcherTable B, const sunrealtype* w, int count,
                                    long double end)
{
  long double sums[2 * HBVM_MAX_K] = {0};
  for (int j = 0; j < B->stages; j++)
  {
    long double term = w[j];
    for (int n = 0; n < count; n++)
    {
      sums[n] += term;
      term *= B->c[j];
    }
  }
  sunrealtype worst = 0;
  long double power = 1;
  for (int n = 0; n < count; n++)
  {
    power *= end;
    worst = larger(worst, (sunrealtype)fabsl(sums[n] - power / (n + 1)));
  }
  return worst;
}

static void check_conditions(ARKodeButcherTable B, int s)
{
  const int k = B->stages;
  sunrealtype stage_error = 0;
  sunrealtype asymmetry = 0;
  bool ascending = B->c[0] > 0;
  for (int i = 0; i < k; i++)
  {
    ascending = ascending && B->c[i] < (i + 1 < k ? B->c[i + 1] : 1);
    stage_error = larger(stage_error, quadrature_error(B, B->A[i], s, B->c[i]));
    for (int j = 0; j < k; j++)
    {
      asymmetry =
          larger(asymmetry, fabs(B->A[i][j] + B->A[k - 1 - i][k - 1 - j] - B->b[j]));
    }
  }
  CHECK(ascending);
  CHECK_AT_MOST(quadrature_error(B, B->b, 2 * k, 1), 2 * DBL_EPSILON);
  CHECK_AT_MOST(stage_error, 4 * DBL_EPSILON);
  CHECK_AT_MOST(asymmetry, 2 * DBL_EPSILON);
}

/* Quadrature of order 2k, stage order s, and symmetry in time. */
static void every_method_meets_its_conditions(void)
{
  Run* run = any_run();
  for (int s = 1; s <= HBVM_MAX_S; s++)
  {
    for (int k = s; k <= HBVM_MAX_K; k++) { check_conditions(tableau(run, k, s), s); }
  }
}

static sunrealtype symplectic_defect(ARKodeButcherTable B)
{
  sunrealtype worst = 0;
  for (int i = 0; i < B->stages; i++)
  {
    for (int j = 0; j <= i; j++)
    {
      worst = larger(
          worst, fabs(B->b[i] * B->A[i][j] + B->b[j] * B->A[j][i] - B->b[i] * B->b[j]));
    }
  }
  return worst;
}

static void only_gauss_is_symplectic(void)
{
  Run* run = any_run();
  for (int s = 1; s <= HBVM_MAX_S; s++)
  {
    CHECK_AT_MOST(symplectic_defect(tableau(run, s, s)), DBL_EPSILON);
    CHECK_AT_LEAST(symplectic_defect(tableau(run, s + 1, s)), 1e-6);
  }
}

/* One step of Kepler's problem by the tableau alone, iterated well past round-off. */
static void runge_kutta_step(ARKodeButcherTable B, Problem* kepler, sunrealtype h,
                             sunrealtype* y)
{
  sunrealtype f[HBVM_MAX_K][4] = {{0}};
  for (int sweep = 0; sweep < 100; sweep++)
  {
    for (int i = 0; i < B->stages; i++)
    {
      sunrealtype stage[4] = {y[0], y[1], y[2], y[3]};
      for (int n = 0; n < 4 * B->stages; n++)
      {
        stage[n % 4] += h * B->A[i][n / 4] * f[n / 4][n % 4];
      }
      kepler->inlined->array_rhs(0, stage, f[i], kepler);
    }
  }
  for (int n = 0; n < 4 * B->stages; n++)
  {
    y[n % 4] += h * B->b[n / 4] * f[n / 4][n % 4];
  }
}

static void a_step_is_the_step_of_the_tableau(void)
{
  const int methods[][2] = {{1, 1}, {3, 1}, {2, 2}, {5, 2}, {7, 3}, {8, 4}, {9, 7}};
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < COUNT(methods); i++)
    {
      Run* run = run_fixed(problem_kepler(0.6), form, 1, 1, 0.125);
      N_Vector want = vector_copy(run->y);
      runge_kutta_step(tableau(run, methods[i][0], methods[i][1]), &run->problem, 0.125,
                       NV_DATA_S(want));
      CHECK_OK(run_step(run));
      CHECK_AT_MOST(vector_distance(run->y, want), 4e-15);
    }
  }
}

TEST_MAIN(TEST(k_equal_to_s_is_gauss), TEST(arkode_confirms_the_order),
          TEST(every_method_meets_its_conditions), TEST(only_gauss_is_symplectic),
          TEST(a_step_is_the_step_of_the_tableau))
