/* A run that is written to a file and resumed in another object goes on bit for bit. */

#include "saved.h"

/* Takes a checkpoint of one rig, through a file, to another. */
static void hand_over(const Rig* from, Rig* to)
{
  FILE* file = tmpfile();
  REQUIRE(file != NULL);
  Saved saved = saved_from(from);
  saved_write(&saved, file);
  saved_free(&saved);
  rewind(file);
  saved = saved_read(to, file);
  fclose(file);
  CHECK_OK(saved_restore(&saved, to));
  saved_free(&saved);
  to->outputs = from->outputs;
}

/* A new object, which knows nothing of the run, not even where it began. */
static Rig* successor_of(const Rig* rig)
{
  Rig* next = rig_open(&rig->model, rig->setup);
  N_VConst(0.25, next->y);
  CHECK_OK(rig_start(next));
  hand_over(rig, next);
  return next;
}

/* What a later checkpoint holds is all that a run carries with it. */
static void check_same_state(const Rig* a, const Rig* b)
{
  Saved of_a = saved_from(a);
  Saved of_b = saved_from(b);
  CHECK_EQUAL(array_distance(of_a.nnumbers, of_a.numbers, of_b.numbers), 0);
  for (int i = 0; i < of_a.nvectors; i++)
  {
    N_VLinearSum(1, of_a.vectors[i], -1, of_b.vectors[i], of_a.vectors[i]);
    CHECK_EQUAL(N_VL1Norm(of_a.vectors[i]), 0);
  }
  saved_free(&of_a);
  saved_free(&of_b);
}

static void resume_after(const Setup* setup, int events, const Journey* unbroken)
{
  check_label("%s, after %d events", setup_name(setup), events);
  const Model model = model_pair();
  Rig* rig = rig_create(&model, *setup);
  Journey wanted = {0};
  while (wanted.count < events && journey_extend(&wanted, rig)) {}
  Journey resumed = wanted;
  Rig* next = successor_of(rig);
  while (journey_extend(&wanted, rig)) {}
  while (journey_extend(&resumed, next)) {}
  journey_check(&resumed, &wanted, 0);
  /* The new Jacobian changes the rounding, and with that perhaps an adaptive step. The
   * interpolant then differs by its own error, of order s + 1 where a step has 2s + 1. */
  const double order =
      setup->with & WITH_INTERPOLATION ? (setup->s + 1.0) / (2 * setup->s + 1) : 1;
  journey_check(
      &resumed, unbroken,
      setup->h != 0 ? 1e-13 : fmax(20 * setup->tolerance, pow(setup->tolerance, order)));
  check_same_state(rig, next);
  rig_close(rig);
  rig_close(next);
}

/* From before the first step to the last output, at outputs inside a step and at roots.
 */
static void resume_everywhere(double h)
{
  static const int extras[] = {WITH_ROOTS, WITH_ROOTS | WITH_ENERGY, 0,
                               WITH_ENERGY | WITH_ACCUMULATION | WITH_STABILITY,
                               WITH_ROOTS | WITH_INTERPOLATION | WITH_WEIGHTS};
  const Model model = model_pair();
  Setup setup;
  for (int index = 0; setup_listed(index / 4, &setup); index++)
  {
    setup.form = index % 4;
    setup.with |= extras[index % COUNT(extras)];
    setup.s = 2 + index % 3;
    setup.h = h;
    setup.tolerance = 1e-6;
    if (index % 7 == 0) { setup.with |= WITH_SINGLE_STEPS; }
    Rig* rig = rig_create(&model, setup);
    const Journey unbroken = journey_of(rig);
    rig_close(rig);
    CHECK_EQUAL(unbroken.count, setup.with & WITH_ROOTS ? 8 : 6);
    for (int events = (index + index / 4) % 2; events < unbroken.count; events += 2)
    {
      resume_after(&setup, events, &unbroken);
    }
  }
}

static void at_fixed_steps(void) { resume_everywhere(0.4); }
static void at_adaptive_steps(void) { resume_everywhere(0); }

static double distance(const Rig* a, const Rig* b)
{
  double y[2][MODEL_MAX_N];
  rig_read(a->y, y[0]);
  rig_read(b->y, y[1]);
  return model_distance(&a->model, y[0], y[1]);
}

static void step_both(Rig* a, Rig* b, double tout, int steps)
{
  for (int i = 0; i < steps; i++)
  {
    const int flag = HBVMStepEvolve(a->mem, tout, a->y, &a->t, ARK_ONE_STEP);
    if (!CHECK_AT_LEAST(flag, 0) ||
        !CHECK_FLAG(HBVMStepEvolve(b->mem, tout, b->y, &b->t, ARK_ONE_STEP), flag) ||
        !CHECK_EQUAL(b->t, a->t) || !CHECK_EQUAL(distance(a, b), 0))
    {
      return;
    }
  }
}

/* Long enough for Jacobians to age, and for k to rise and fall. Half run backwards. */
static void long_runs_in_many_pieces(void)
{
  Setup setup;
  long redos = 0;
  for (int index = 0; setup_listed(index / 2, &setup); index++)
  {
    Random random = random_seeded(index);
    const double tout = index % 4 < 2 ? 1e6 : -1e6;
    setup.form = random_int(&random, FORM_GENERAL, FORM_PARTITIONED);
    setup.with |= WITH_ENERGY | WITH_ROOTS;
    setup.s = random_int(&random, 1, 5);
    setup.h = index % 2 ? copysign(0.3, tout) : 0;
    setup.tolerance = 1e-4;
    check_label("%s", setup_name(&setup));
    const Model model = model_random(&random, 3, 6, setup.form == FORM_SEPARABLE);
    Rig* rig = rig_create(&model, setup);
    for (int piece = 0; piece < 4; piece++)
    {
      Rig* next = successor_of(rig);
      step_both(rig, next, tout, piece == 1 ? 60 : 7);
      check_same_state(rig, next);
      rig_close(next);
    }
    redos += get_count(HBVMStepGetNumEnergyRedos, rig->mem);
    rig_close(rig);
  }
  CHECK_AT_LEAST(redos, 10);
}

static void at_the_automatic_order(void)
{
  const Model model = model_pair();
  Setup setup;
  for (int index = 0; setup_listed(index / 4, &setup); index++)
  {
    setup.form = index % 4;
    setup.with |= index % 3 == 0 ? WITH_ROOTS | WITH_ENERGY : 0;
    setup.tolerance = index % 5 < 2 ? 1e-6 : 1e-10;
    Rig* rig = rig_create(&model, setup);
    const Journey unbroken = journey_of(rig);
    rig_close(rig);
    for (int events = 0; events < unbroken.count; events++)
    {
      resume_after(&setup, events, &unbroken);
    }
  }
}

/* No method is set. The first four have no linear solver, and the next four have one. */
static Rig* automatic_rig(int index, double tolerance)
{
  const Model model = model_pair();
  const Setup setup = {.solver = index < 4 ? SOLVER_NONE : SOLVER_DENSE,
                       .form = index % 4,
                       .tolerance = tolerance};
  check_label("%s", setup_name(&setup));
  return rig_create(&model, setup);
}

/* The checkpoints fall on all parts of a step, whose outputs share their work. */
static void among_many_outputs_to_a_step(void)
{
  const double spacing = 0.004;
  for (int index = 0; index < 8; index++)
  {
    Rig* rig = automatic_rig(index, 1e-9);
    int outputs = 0;
    for (int piece = 0; piece < 12; piece++)
    {
      Rig* next = successor_of(rig);
      bool same = true;
      for (int i = 0; i < 137 && same; i++)
      {
        const double t = ++outputs * spacing;
        same = CHECK_OK(HBVMStepEvolve(rig->mem, t, rig->y, &rig->t, ARK_NORMAL)) &&
               CHECK_OK(HBVMStepEvolve(next->mem, t, next->y, &next->t, ARK_NORMAL)) &&
               CHECK_EQUAL(distance(rig, next), 0);
      }
      check_same_state(rig, next);
      rig_close(next);
    }
    CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, rig->mem), outputs / 20.0);
    rig_close(rig);
  }
}

/* The rounding of the coefficients changes every 1024 steps, and the iteration after
 * 4096. The checkpoints come before, at and after such steps. */
static void late_in_a_long_run(void)
{
  static const long stops[] = {1020, 1050, 2048, 4090, 4200};
  for (int index = 0; index < 8; index++)
  {
    Rig* rig = automatic_rig(index, 1e-6);
    for (int i = 0; i < COUNT(stops); i++)
    {
      while (get_count(HBVMStepGetNumSteps, rig->mem) < stops[i])
      {
        REQUIRE(HBVMStepEvolve(rig->mem, 1e6, rig->y, &rig->t, ARK_ONE_STEP) == 0);
      }
      Rig* next = successor_of(rig);
      step_both(rig, next, 1e6, 20);
      check_same_state(rig, next);
      rig_close(next);
    }
    rig_close(rig);
  }
}

static void a_used_object_goes_back_to_a_checkpoint(void)
{
  const Model model = model_pair();
  Setup setup;
  for (int index = 0; setup_listed(index / 2, &setup); index++)
  {
    setup.form = index / 2 % 4;
    setup.with |= WITH_ENERGY | WITH_ROOTS;
    setup.s = 3;
    setup.h = index % 2 ? 0.4 : 0;
    setup.tolerance = 1e-6;
    check_label("%s", setup_name(&setup));
    Rig* rig = rig_create(&model, setup);
    Journey start = {0};
    while (start.count < index % 5 && journey_extend(&start, rig)) {}
    Saved saved = saved_from(rig);
    const int outputs = rig->outputs;
    const Journey wanted = journey_of(rig);
    CHECK_OK(saved_restore(&saved, rig));
    rig->outputs = outputs;
    const Journey again = journey_of(rig);
    journey_check(&again, &wanted, 0);
    saved_free(&saved);
    rig_close(rig);
  }
}

static void the_last_step_can_be_evaluated_at_once(void)
{
  const Model model = model_pair();
  FOR_EACH_FORM(form)
  {
    Rig* rig = rig_create(
        &model, (Setup){.solver = SOLVER_DENSE, .form = form, .s = 3, .h = 0.4});
    CHECK_OK(HBVMStepEvolve(rig->mem, 0.8, rig->y, &rig->t, ARK_NORMAL));
    Rig* next = successor_of(rig);
    CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, next->mem), 0.8);
    CHECK_EQUAL(get_real(HBVMStepGetLastStep, next->mem), 0.4);
    for (int k = 0; k <= 3; k++)
    {
      CHECK_OK(HBVMStepGetDky(rig->mem, 0.55, k, rig->y));
      CHECK_OK(HBVMStepGetDky(next->mem, 0.55, k, next->y));
      CHECK_EQUAL(vector_distance(rig->y, next->y), 0);
    }
    rig_close(rig);
    rig_close(next);
  }
}

TEST_MAIN(TEST(at_fixed_steps), TEST(at_adaptive_steps), TEST(long_runs_in_many_pieces),
          TEST(at_the_automatic_order), TEST(among_many_outputs_to_a_step),
          TEST(late_in_a_long_run), TEST(a_used_object_goes_back_to_a_checkpoint),
          TEST(the_last_step_can_be_evaluated_at_once))
