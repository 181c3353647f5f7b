/* A checkpoint that is corrupt, or of another run, is refused and does no harm. */

#include "saved.h"
#include <limits.h>

static const Setup base = {.solver = SOLVER_DENSE,
                           .with = WITH_ENERGY | WITH_ROOTS,
                           .form = FORM_SEPARABLE,
                           .s = 3,
                           .tolerance = 1e-6};

static Rig* under_way(Setup setup, int events)
{
  const Model model = model_pair();
  Rig* rig = rig_create(&model, setup);
  Journey journey = {0};
  while (journey.count < events) { REQUIRE(journey_extend(&journey, rig)); }
  return rig;
}

/* Closes a rig from under_way(base, 1), which must go on as if it had been left alone. */
static void check_unharmed(Rig* rig)
{
  Rig* twin = under_way(base, 1);
  const Journey wanted = journey_of(twin);
  const Journey journey = journey_of(rig);
  journey_check(&journey, &wanted, 0);
  rig_close(twin);
  rig_close(rig);
}

static void values_that_are_not_finite(void)
{
  Rig* source = under_way(base, 4);
  Rig* rig = under_way(base, 1);
  Saved saved = saved_from(source);
  for (int i = 0; i < saved.nnumbers + 4 * saved.nvectors; i++)
  {
    const int entry = i - saved.nnumbers;
    sunrealtype* value =
        entry < 0 ? &saved.numbers[i] : &NV_Ith_S(saved.vectors[entry / 4], entry % 4);
    const sunrealtype kept = *value;
    const sunrealtype bad[] = {NAN, INFINITY, -INFINITY};
    for (int j = 0; j < COUNT(bad); j++)
    {
      check_label("value %d is %g", i, bad[j]);
      *value = bad[j];
      CHECK_REFUSED(saved_restore(&saved, rig), "checkpoint");
    }
    *value = kept;
  }
  saved_free(&saved);
  rig_close(source);
  check_unharmed(rig);
}

static void another_format_or_none(void)
{
  Rig* rig = under_way(base, 1);
  Saved saved = saved_room(rig);
  for (int format = -1; format <= 1000; format += 1001)
  {
    for (int i = 0; i < saved.nvectors; i++) { N_VConst(0, saved.vectors[i]); }
    for (int i = 0; i < saved.nnumbers; i++) { saved.numbers[i] = i == 0 ? format : 0; }
    CHECK_REFUSED(saved_restore(&saved, rig), "format");
  }
  saved_free(&saved);
  check_unharmed(rig);
}

static void another_method_form_or_length(void)
{
  Random random = random_seeded(1);
  const Model models[] = {model_pair(), model_random(&random, 3, 4, true)};
  static const struct
  {
    int model, s;
    ProblemForm form;
    int with;
    const char* words;
  } others[] = {{0, 4, FORM_SEPARABLE, 0, "s = 4"}, /* as many vectors as s = 3 has */
                {0, 5, FORM_SEPARABLE, 0, "vectors"},
                {0, 2, FORM_GENERAL, 0, "first-order"},
                {0, 3, FORM_HAMILTONIAN, 0, "vectors"},
                {0, 3, FORM_SEPARABLE, WITH_MANYVECTOR, "kind or length"},
                {1, 3, FORM_SEPARABLE, 0, "kind or length"}};
  Rig* rig = under_way(base, 1);
  for (int i = 0; i < COUNT(others); i++)
  {
    const Setup setup = {.solver = SOLVER_NONE,
                         .with = others[i].with,
                         .form = others[i].form,
                         .s = others[i].s,
                         .h = 0.1};
    check_label("%s", setup_name(&setup));
    Rig* other = rig_create(&models[others[i].model], setup);
    CHECK_OK(HBVMStepEvolve(other->mem, 0.3, other->y, &other->t, ARK_NORMAL));
    Saved saved = saved_from(other);
    CHECK_REFUSED(saved_restore(&saved, rig), others[i].words);
    saved_free(&saved);
    rig_close(other);
  }
  check_unharmed(rig);
}

/* A raised k means nothing to an object whose k cannot rise. */
static void a_raised_k_without_an_energy_function(void)
{
  Random random = random_seeded(2);
  const Model model = model_random(&random, 2, 6, true);
  Setup setup = {.solver = SOLVER_NONE, .with = WITH_ENERGY, .s = 1, .h = 0.4};
  Rig* source = rig_create(&model, setup);
  CHECK_OK(HBVMStepEvolve(source->mem, 0.8, source->y, &source->t, ARK_NORMAL));
  CHECK_AT_LEAST(get_count(HBVMStepGetNumEnergyRedos, source->mem), 1);
  setup.with = 0;
  Rig* rig = rig_create(&model, setup);
  Saved saved = saved_from(source);
  CHECK_REFUSED(saved_restore(&saved, rig), "energy function");
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, rig->mem), 0);
  saved_free(&saved);
  rig_close(source);
  rig_close(rig);
}

static void wrong_counts_and_missing_arrays(void)
{
  Rig* rig = under_way(base, 1);
  Saved room = saved_room(rig);
  const int v = room.nvectors;
  const int n = room.nnumbers;
  N_Vector with_a_hole[HBVM_MAX_S + 4] = {NULL};
  for (int i = 0; i < v - 1; i++) { with_a_hole[i] = room.vectors[i]; }
  const Saved wrong[] = {{v - 1, n, room.vectors, room.numbers},
                         {v, n - 1, room.vectors, room.numbers},
                         {v + 1, n, room.vectors, room.numbers},
                         {v, n + 1, room.vectors, room.numbers},
                         {INT_MAX, INT_MAX, room.vectors, room.numbers},
                         {INT_MIN, 0, room.vectors, room.numbers},
                         {v, n, NULL, room.numbers},
                         {v, n, room.vectors, NULL},
                         {v, n, with_a_hole, room.numbers}};
  for (const Saved* w = wrong; w < wrong + COUNT(wrong); w++)
  {
    check_label("case %d", (int)(w - wrong));
    CHECK_REFUSED(saved_restore(w, rig), "");
    CHECK_FLAG(
        HBVMStepGetCheckpoint(rig->mem, w->nvectors, w->vectors, w->nnumbers, w->numbers),
        ARK_ILL_INPUT);
    CHECK(isnan(room.numbers[0]) && isnan(NV_Ith_S(room.vectors[0], 0)));
  }
  saved_free(&room);
  check_unharmed(rig);
}

/* Format 1 has 58 numbers. Each array is of exactly the size that is claimed for it. */
static void a_format_with_the_size_of_another(void)
{
  Rig* rig = under_way(base, 1);
  Rig* source = under_way(base, 4);
  Saved saved = saved_from(source);
  sunrealtype numbers[58];
  for (int i = 0; i < COUNT(numbers); i++) { numbers[i] = saved.numbers[i]; }
  const Saved cut = {saved.nvectors, COUNT(numbers), saved.vectors, numbers};
  CHECK_EQUAL(numbers[0], 2);
  CHECK_REFUSED(saved_restore(&cut, rig), "58 numbers");

  numbers[0] = 1;
  const Saved too_few = {saved.nvectors - 1, COUNT(numbers), saved.vectors, numbers};
  CHECK_REFUSED(saved_restore(&too_few, rig), "vectors");
  CHECK_FLAG(HBVMStepGetCheckpoint(rig->mem, cut.nvectors, cut.vectors, cut.nnumbers,
                                   cut.numbers),
             ARK_ILL_INPUT);
  saved_free(&saved);
  rig_close(source);
  check_unharmed(rig);
}

/* The object has room for a larger s than the checkpoint holds. */
static void a_last_step_of_no_method(void)
{
  enum
  {
    AT_K = 13,
    AT_S = 58
  };
  static const int methods[][2] = {{0, 3}, {2, 3}, {6, 0}, {8, 4}, {HBVM_MAX_K + 1, 3}};
  Rig* source = under_way(base, 4);
  Rig* rig =
      under_way((Setup){.solver = SOLVER_NONE, .with = base.with, .form = base.form}, 0);
  Saved saved = saved_from(source);
  for (int i = 0; i < COUNT(methods); i++)
  {
    check_label("HBVM(%d,%d)", methods[i][0], methods[i][1]);
    saved.numbers[AT_K] = methods[i][0];
    saved.numbers[AT_S] = methods[i][1];
    CHECK_REFUSED(saved_restore(&saved, rig), "out of range");
  }
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, rig->mem), 0);
  saved.numbers[AT_K] = 6;
  saved.numbers[AT_S] = 3;
  CHECK_OK(saved_restore(&saved, rig));
  saved_free(&saved);
  rig_close(source);
  rig_close(rig);
}

TEST_MAIN(TEST(values_that_are_not_finite), TEST(another_format_or_none),
          TEST(another_method_form_or_length),
          TEST(a_raised_k_without_an_energy_function),
          TEST(wrong_counts_and_missing_arrays), TEST(a_format_with_the_size_of_another),
          TEST(a_last_step_of_no_method))
