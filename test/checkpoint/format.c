/* What a checkpoint holds, and that format1.txt and format2.txt can still be resumed.
 * Users have files like them, so every release must pass with those files as they are.
 *
 *   --write=FILE   writes this release's checkpoints of the same runs, for a new format
 */

#include "saved.h"
#include <arguments.h>

static const Setup runs[] = {{.solver = SOLVER_DENSE,
                              .with = WITH_ENERGY | WITH_ROOTS | WITH_ACCUMULATION,
                              .form = FORM_SEPARABLE,
                              .s = 3,
                              .tolerance = 1e-7},
                             {.solver = SOLVER_NONE,
                              .with = WITH_ROOTS,
                              .form = FORM_HAMILTONIAN,
                              .k = 4,
                              .s = 2,
                              .h = 0.4}};

static const char* path_to_write;

/* Stops at an output inside a step. */
static Rig* half_way(const Setup* setup)
{
  const Model model = model_pair();
  Rig* rig = rig_create(&model, *setup);
  Journey journey = {0};
  while (rig->outputs < 3) { REQUIRE(journey_extend(&journey, rig)); }
  return rig;
}

static void write_the_file(void)
{
  FILE* file = fopen(path_to_write, "w");
  REQUIRE(file != NULL);
  for (int i = 0; i < COUNT(runs); i++)
  {
    Rig* rig = half_way(&runs[i]);
    Saved saved = saved_from(rig);
    saved_write(&saved, file);
    saved_free(&saved);
    rig_close(rig);
  }
  CHECK(fclose(file) == 0);
}

/* A later release, or another processor, may choose other adaptive steps and round
 * otherwise: the answers agree to the tolerance, and at fixed steps to round-off. */
static void resume_file(const char* path, int format)
{
  FILE* file = fopen(path, "r");
  REQUIRE(file != NULL);
  for (int i = 0; i < COUNT(runs); i++)
  {
    check_label("%s", setup_name(&runs[i]));
    Rig* whole = half_way(&runs[i]);
    Rig* rig = rig_create(&whole->model, runs[i]);
    const long double H0 = model_energy(&rig->model, rig->model.start);
    Saved saved = saved_read(rig, file);
    CHECK_EQUAL(saved.numbers[0], format);
    CHECK_OK(saved_restore(&saved, rig));
    rig->outputs = whole->outputs;
    const Journey wanted = journey_of(whole);
    const Journey journey = journey_of(rig);
    journey_check(&journey, &wanted, runs[i].h != 0 ? 1e-13 : 20 * runs[i].tolerance);
    CHECK_NEAR(model_energy(&rig->model, NV_DATA_S(rig->y)), H0, 2e-15);
    CHECK_AT_MOST(get_count(HBVMStepGetNumSteps, rig->mem),
                  get_count(HBVMStepGetNumSteps, whole->mem) - 2);
    saved_free(&saved);
    rig_close(rig);
    rig_close(whole);
  }
  fclose(file);
}

static void format_1_is_resumed(void)
{
  resume_file(CHECKPOINT_DIRECTORY "/format1.txt", 1);
}

static void format_2_is_resumed(void)
{
  resume_file(CHECKPOINT_DIRECTORY "/format2.txt", 2);
}

static void exactly_the_promised_values_are_written(void)
{
  const Model model = model_pair();
  for (int index = 0; index < 4 * HBVM_MAX_S; index++)
  {
    const Setup setup = {
        .solver = SOLVER_NONE, .form = index % 4, .s = 1 + index / 4, .h = 0.1};
    check_label("%s", setup_name(&setup));
    Rig* rig = rig_create(&model, setup);
    if (index % 3 > 0)
    {
      CHECK_OK(HBVMStepEvolve(rig->mem, 0.2, rig->y, &rig->t, ARK_NORMAL));
    }
    Saved room = saved_room(rig);
    sunrealtype numbers[256];
    REQUIRE(room.nnumbers < COUNT(numbers));
    for (int i = 0; i < COUNT(numbers); i++) { numbers[i] = NAN; }
    CHECK_OK(HBVMStepGetCheckpoint(rig->mem, room.nvectors, room.vectors, room.nnumbers,
                                   numbers));
    for (int i = 0; i < COUNT(numbers); i++)
    {
      CHECK(i < room.nnumbers ? isfinite(numbers[i]) : isnan(numbers[i]));
    }
    for (int i = 0; i < room.nvectors; i++)
    {
      CHECK(isfinite(N_VL1Norm(room.vectors[i])));
    }
    saved_free(&room);
    rig_close(rig);
  }
}

int main(int argc, char** argv)
{
  path_to_write = take_option(&argc, argv, "--write=");
  if (path_to_write != NULL) { return check_main(argc, argv, &TEST(write_the_file), 1); }
  const Test tests[] = {TEST(format_1_is_resumed), TEST(format_2_is_resumed),
                        TEST(exactly_the_promised_values_are_written)};
  return check_main(argc, argv, tests, COUNT(tests));
}
