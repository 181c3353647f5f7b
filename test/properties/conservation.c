/* For random polynomial Hamiltonians, methods, forms, solvers and units: the energy is
 * conserved, a step back undoes a step forward, and the units do not matter.
 *
 *   --first=SEED --seeds=COUNT   chooses the cases */

#include <arguments.h>
#include <journey.h>

static long first_seed = 1, seeds = 500;

/* All in the model's own units, in which H and y are of order 1. */
static const double round_off = 2e-14;

enum
{
  STEPS = 4
};

static Setup random_setup(Random* random, int degree)
{
  Setup setup = {.form = random_int(random, FORM_GENERAL, FORM_PARTITIONED),
                 .s = random_int(random, 1, random_one_in(random, 4) ? HBVM_MAX_S : 4)};
  do {
    setup.solver = random_int(random, SOLVER_DENSE, SOLVER_NONE);
    setup.iteration = random_one_in(random, 2) ? HBVM_ITER_NEWTON : HBVM_ITER_DEFAULT;
  } while (!solver_exists(setup.solver, setup.iteration) ||
           (setup.solver == SOLVER_PCG && setup.form != FORM_SEPARABLE) ||
           (setup.iteration == HBVM_ITER_NEWTON && setup.s > HBVM_MAX_NEWTON_S));
  const int least_k = (degree * setup.s + 1) / 2;
  setup.k =
      random_int(random, least_k, random_one_in(random, 20) ? HBVM_MAX_K : least_k + 2);
  setup.h = random_real(random, 0.01, 0.4) * (random_one_in(random, 2) ? 1 : -1);
  const int options[] = {WITH_QUOTIENTS,  WITH_PRECONDITIONER,   WITH_BATCH,
                         WITH_MANYVECTOR, WITH_PORTABLE_KERNELS, WITH_UNTIDY_JACOBIAN};
  for (int i = 0; i < COUNT(options); i++)
  {
    if (random_one_in(random, 3)) { setup.with |= options[i]; }
  }
  if (setup.solver < SOLVER_SPGMR && setup.form != FORM_SEPARABLE)
  {
    setup.with &= ~WITH_MANYVECTOR;
  }
  return setup;
}

/* Writes where the steps lead, in the model's own units. */
static bool go_there_and_back(Rig* rig, double* end)
{
  const Model* model = &rig->model;
  const double h = rig->setup.h * model->t_unit;
  const double energy_unit = model->q_unit * model->p_unit / model->t_unit;
  const long double H0 = model_energy(model, rig->good_y);
  double y[MODEL_MAX_N];
  for (int step = 0; step < 2 * STEPS; step++)
  {
    if (step == STEPS) { CHECK_OK(HBVMStepSetFixedStep(rig->mem, -h)); }
    const double far = (step < STEPS ? 100 : -100) * h;
    const int flag = HBVMStepEvolve(rig->mem, far, rig->y, &rig->t, ARK_ONE_STEP);
    messages = rig->messages;
    rig_read(rig->y, y);
    if (!CHECK_OK(flag) ||
        !CHECK_AT_MOST(fabsl(model_energy(model, y) - H0) / energy_unit, round_off))
    {
      return false;
    }
    for (int i = 0; step < STEPS && i < 2 * model->m; i++)
    {
      end[i] = y[i] / model_unit(model, i);
    }
  }
  return CHECK_NEAR(rig->t / h, 0, round_off) &&
         CHECK_AT_MOST(model_distance(model, y, rig->good_y), round_off);
}

static void try_seed(long seed)
{
  Random random = random_seeded(seed);
  const int degree = random_int(&random, 2, MODEL_MAX_DEGREE);
  const int m = random_int(&random, 1, 5);
  const Setup setup = random_setup(&random, degree);
  Model model = model_random(&random, m, degree, setup.form == FORM_SEPARABLE);
  double ends[2][MODEL_MAX_N];
  bool passed = true;
  for (int scaled = 0; scaled < 2 && passed; scaled++)
  {
    double* const units[] = {&model.q_unit, &model.p_unit, &model.t_unit};
    for (int i = 0; scaled && i < COUNT(units); i++)
    {
      *units[i] = pow(10, random_one_in(&random, 4) ? 0 : random_real(&random, -20, 20));
    }
    check_label("seed %ld: %s, m = %d, units %.0e %.0e %.0e", seed, setup_name(&setup), m,
                model.q_unit, model.p_unit, model.t_unit);
    Rig* rig = rig_create(&model, setup);
    passed = go_there_and_back(rig, ends[scaled]);
    rig_close(rig);
  }
  if (passed) { CHECK_AT_MOST(array_distance(2 * m, ends[0], ends[1]), round_off); }
}

static void random_hamiltonians(void)
{
  for (long seed = first_seed; seed < first_seed + seeds; seed++) { try_seed(seed); }
}

SEEDED_MAIN(first_seed, seeds, TEST(random_hamiltonians))
