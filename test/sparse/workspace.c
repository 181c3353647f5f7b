/* The memory that an object holds. */

#include "run.h"

static int never_zero(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = 1;
  return 0;
}

/* In lengths of y, after a run that uses adaptive steps, roots and an output. */
static double vectors_held(Run* run)
{
  long reals = 0;
  long vectors = 0;
  CHECK_OK(HBVMStepRootInit(run->mem, 1, never_zero));
  CHECK_OK(run_to(run, 0.7));
  CHECK_OK(HBVMStepGetWorkSpace(run->mem, &reals, &vectors));
  CHECK_BETWEEN(reals, vectors * run->problem.m, vectors * 2 * run->problem.m * 1.2);
  return (double)reals / (double)N_VGetLength(run->y);
}

static void at_most_2k_plus_6s_plus_15_vectors(void)
{
  const int methods[][2] = {{1, 1}, {4, 2}, {6, 6}, {8, 4}, {40, 3}, {12, 12}};
  FOR_EACH_SCHEME(scheme, form)
  {
    for (int i = 0; i < COUNT(methods) && scheme->solver != SOLVER_BAND; i++)
    {
      const int k = methods[i][0];
      const int s = methods[i][1];
      check_label("%s, %s, (%d,%d)", scheme->name, form_names[form], k, s);
      Run* run = run_use(run_fixed(problem_with_masses(problem_chain(32)), form, k, s, 0),
                         scheme);
      CHECK_BETWEEN(vectors_held(run), (k + s) / 2.0, k > 1 ? 2 * k + 6 * s + 15 : 27);
    }
  }
}

static void a_sparse_jacobian_grows_with_its_entries(void)
{
  if (!solver_exists(SOLVER_CSC, HBVM_ITER_BLENDED)) { return; }
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_chain(2000), form, 4, 2, 0.1);
    long reals = -1;
    long indices = -1;
    CHECK_OK(HBVMStepGetLinWorkSpace(run->mem, &reals, &indices));
    CHECK(reals == 0 && indices == 0);
    run_attach(run, SOLVER_CSC);
    run_steps(run, 1);
    CHECK_OK(HBVMStepGetLinWorkSpace(run->mem, &reals, &indices));
    CHECK_BETWEEN(reals, 3 * 2000 - 2, 20 * 2000);
    CHECK_BETWEEN(indices, 3 * 2000 - 2, 40 * 2000);
  }
}

static void a_dense_or_band_jacobian_is_one_copy(void)
{
  for (Solver solver = SOLVER_DENSE; solver <= SOLVER_BAND; solver++)
  {
    Run* run = run_fixed(problem_chain(30), FORM_SEPARABLE, 4, 2, 0.1);
    long reals = 0;
    long indices = 0;
    run_attach(run, solver);
    run_steps(run, 1);
    CHECK_OK(HBVMStepGetLinWorkSpace(run->mem, &reals, &indices));
    if (solver == SOLVER_DENSE) { CHECK_EQUAL(reals, 30 * 30); }
    else { CHECK_BETWEEN(reals, 3 * 30, 4 * 30); }
  }
}

TEST_MAIN(TEST(at_most_2k_plus_6s_plus_15_vectors),
          TEST(a_sparse_jacobian_grows_with_its_entries),
          TEST(a_dense_or_band_jacobian_is_one_copy))
