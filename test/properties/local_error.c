/* The true local error of every accepted step, on random smooth and kinked problems.
 * docs/method.md states the bounds. With -v the largest errors are printed. */

#include "run.h"
#include <random.h>

enum
{
  MOST_MASSES = 3,
  PROBLEMS = 400,
  STEPS = 60
};

/* Pendulums on hardening springs, coupled in a row. Beyond its kink the first also feels
 * -strength (q - kink)^degree. */
typedef struct
{
  sunrealtype start[2 * MOST_MASSES];
  sunrealtype linear[MOST_MASSES], cubic[MOST_MASSES], gravity[MOST_MASSES], coupling;
  sunrealtype kink, strength;
  int degree;
  int side; /* 1 or -1 continues the force of one side smoothly over the kink; else 0 */
} Chain;

static Chain chain;

static void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    f[i] = -(chain.linear[i] + chain.cubic[i] * q[i] * q[i]) * q[i] -
           chain.gravity[i] * sin(q[i]);
    if (i > 0) { f[i] += chain.coupling * (q[i - 1] - q[i]); }
    if (i + 1 < problem->m) { f[i] += chain.coupling * (q[i + 1] - q[i]); }
  }
  if (chain.side > 0 || (chain.side == 0 && q[0] > chain.kink))
  {
    f[0] -= chain.strength * pow(q[0] - chain.kink, chain.degree);
  }
}

static void initial(const Problem* problem, sunrealtype* y)
{
  for (sunindextype i = 0; i < 2 * problem->m; i++) { y[i] = chain.start[i]; }
}

static long double no_energy(const Problem* problem, const sunrealtype* y) { return 1; }

static sunrealtype decades(Random* random, sunrealtype low, sunrealtype high)
{
  return pow(10, random_real(random, low, high));
}

static Problem draw(Random* random, bool kinked)
{
  chain = (Chain){.coupling = decades(random, -2, 0),
                  .kink = random_real(random, -0.3, 0.3),
                  .strength = kinked ? decades(random, -9, 0) : 0,
                  .degree = random_int(random, 1, 3)};
  for (int i = 0; i < MOST_MASSES; i++)
  {
    chain.linear[i] = decades(random, -1, 1);
    chain.cubic[i] = random_one_in(random, 2) ? decades(random, -2, 1) : 0;
    chain.gravity[i] = random_one_in(random, 2) ? decades(random, -1, 1) : 0;
  }
  for (int i = 0; i < 2 * MOST_MASSES; i++)
  {
    chain.start[i] = random_real(random, -2, 2);
  }
  return problem_of(random_int(random, 1, MOST_MASSES), initial, no_energy, force);
}

static int at_kink(sunrealtype t, N_Vector y, sunrealtype* g, void* unused)
{
  g[0] = NV_Ith_S(y, 0) - chain.kink;
  return 0;
}

/* Takes the reference over a step, in short steps that never see the kink. */
static void follow(Run* exact, sunrealtype h)
{
  chain.side = NV_Ith_S(exact->y, 0) > chain.kink ? 1 : -1;
  run_reset(exact, 0, exact->y);
  CHECK_OK(HBVMStepSetFixedStep(exact->mem, h / 8));
  while (run_to(exact, h) == ARK_ROOT_RETURN)
  {
    chain.side = -chain.side;
    run_reset(exact, exact->t, exact->y);
  }
  CHECK_EQUAL(exact->t, h);
  chain.side = 0;
}

static sunrealtype worst_local_error(Run* run)
{
  Run* exact = run_fixed(run->problem, FORM_SEPARABLE, 12, 8, 1);
  CHECK_OK(HBVMStepRootInit(exact->mem, 1, at_kink));
  N_Vector weights = vector_copy(run->y);
  sunrealtype worst = 0;
  for (int step = 0; step < STEPS; step++)
  {
    N_VScale(1, run->y, exact->y);
    CHECK_OK(HBVMStepGetErrWeights(run->mem, weights));
    if (!CHECK_OK(run_step(run))) { return NAN; }
    follow(exact, RUN_REAL(run, LastStep));
    N_VLinearSum(1, exact->y, -1, run->y, exact->y);
    worst = larger(worst, N_VWrmsNorm(exact->y, weights));
  }
  return worst;
}

static void check_problems(bool kinked, sunrealtype bound)
{
  sunrealtype worst = 0;
  int above = 0;
  for (long seed = 0; seed < PROBLEMS; seed++)
  {
    Random random = random_seeded(2 * seed + kinked);
    const Problem problem = draw(&random, kinked);
    const ProblemForm form = random_int(&random, FORM_GENERAL, FORM_PARTITIONED);
    const int s = random_one_in(&random, 2) ? 0 : random_int(&random, 2, 10);
    const sunrealtype tolerance = decades(&random, -12.5, -4);
    Run* run = run_adaptive(problem, form, tolerance);
    CHECK_OK(random_one_in(&random, 2) && s > 0 ? HBVMStepSetMethod(run->mem, 2 * s, s)
                                                : HBVMStepSetOrder(run->mem, 2 * s));
    const bool implicit = random_one_in(&random, 3);
    if (implicit)
    {
      run_attach(run, SOLVER_DENSE);
      CHECK_OK(HBVMStepSetJacFn(run->mem, NULL));
    }
    check_label(
        "seed %ld, %s, s = %d, tolerances %.0e, solver %d, kink %.0e of degree %d", seed,
        form_names[form], s, tolerance, implicit, chain.strength, chain.degree);
    const sunrealtype error = worst_local_error(run);
    if (!(error <= bound)) { CHECK_AT_MOST(error, bound); }
    above += error > 2;
    worst = larger(worst, error);
  }
  check_label("all");
  CHECK_BETWEEN(worst, 0.2, bound);
  CHECK_AT_MOST(above, PROBLEMS / 10.0);
}

static void smooth_problems(void) { check_problems(false, 10); }
static void kinked_problems(void) { check_problems(true, 20); }

TEST_MAIN(TEST(smooth_problems), TEST(kinked_problems))
