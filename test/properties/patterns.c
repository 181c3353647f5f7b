/* A random sparse Jacobian, however it is stored or found, gives the steps of the dense
 * one, and in as few sweeps: a misplaced entry would only slow the iteration down.
 *
 *   --first=SEED --seeds=COUNT   chooses the cases */

#include <arguments.h>
#include <journey.h>

static long first_seed = 1, seeds = 100;

typedef struct
{
  double y[MODEL_MAX_N];
  double first_sweeps[MODEL_MAX_N];
  long sweeps;
} Result;

static void take_steps(Rig* rig, int count, double* y)
{
  for (int step = 0; step < count; step++)
  {
    const int flag = HBVMStepEvolve(rig->mem, 100, rig->y, &rig->t, ARK_ONE_STEP);
    messages = rig->messages;
    CHECK_OK(flag);
  }
  rig_read(rig->y, y);
}

static Result run(const Model* model, Setup setup, long seed)
{
  Result result;
  check_label("seed %ld: %s, m = %d", seed, setup_name(&setup), model->m);
  Rig* rig = rig_create(model, setup);
  /* A step that stops long before it has converged shows the matrix that it used. */
  CHECK_OK(HBVMStepSetNonlinConvCoef(rig->mem, 1e30));
  CHECK_OK(HBVMStepSetJacEvalFrequency(rig->mem, 1));
  take_steps(rig, 1, result.first_sweeps);
  rig_write(rig->good_y, rig->y);
  CHECK_OK(HBVMStepSetNonlinConvCoef(rig->mem, 0));
  CHECK_OK(HBVMStepReInit(rig->mem, rig_f, 0, rig->y));
  take_steps(rig, 3, result.y);
  result.sweeps = get_count(HBVMStepGetNumNonlinSolvIters, rig->mem);
  rig_close(rig);
  return result;
}

static void try_seed(long seed)
{
  Random random = random_seeded(seed);
  Setup setup = {.solver = SOLVER_DENSE, .h = 0.5};
  setup.form = random_int(&random, FORM_GENERAL, FORM_SEPARABLE);
  setup.s = random_int(&random, 1, 4);
  setup.k = setup.s + 1;
  const bool newton =
      random_one_in(&random, 2) && solver_exists(SOLVER_DENSE, HBVM_ITER_NEWTON);
  setup.iteration = newton ? HBVM_ITER_NEWTON : HBVM_ITER_BLENDED;
  const int m = random_int(&random, 1, random_one_in(&random, 5) ? MODEL_MAX_M : 10);
  const Model model = model_random(&random, m, 3, setup.form == FORM_SEPARABLE);
  const Result dense = run(&model, setup, seed);

  const int sources[] = {0, WITH_UNTIDY_JACOBIAN, WITH_QUOTIENTS | WITH_UNTIDY_JACOBIAN,
                         newton ? WITH_QUOTIENTS : WITH_LINSYS | WITH_UNTIDY_JACOBIAN};
  for (setup.solver = SOLVER_BAND; setup.solver <= SOLVER_CSR; setup.solver++)
  {
    if (!solver_exists(setup.solver, setup.iteration)) { continue; }
    setup.with = sources[random_int(&random, 0, COUNT(sources) - 1)];
    const Result sparse = run(&model, setup, seed);
    CHECK_AT_MOST(model_distance(&model, sparse.y, dense.y), 1e-14);
    CHECK_AT_MOST(model_distance(&model, sparse.first_sweeps, dense.first_sweeps),
                  setup.with & WITH_QUOTIENTS ? 1e-5 : 1e-14);
    CHECK_AT_MOST(sparse.sweeps, 1.5 * (double)dense.sweeps + 6);
  }
}

static void random_patterns_match_dense(void)
{
  for (long seed = first_seed; seed < first_seed + seeds; seed++) { try_seed(seed); }
}

SEEDED_MAIN(first_seed, seeds, TEST(random_patterns_match_dense))
