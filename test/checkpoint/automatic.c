/* Stored checkpoints of adaptive runs that set no method. Format 1 is from a release
 * whose default was order 8. Every release must pass with the files as they are.
 *
 *   --write=FILE   writes this release's checkpoints of the same runs, for a new format
 */

#include "saved.h"
#include <arguments.h>

#define SAVED_AT 3.3
#define END      12.0

/* Where every format has the times at the two ends of the last step. */
enum
{
  AT_END = 4,
  AT_START = 8
};

/* Each form with the default tolerances, with tight ones, and with a linear solver. */
enum
{
  RUNS = 12
};

static Setup setup_of(int index)
{
  return (Setup){.solver = index < 8 ? SOLVER_NONE : SOLVER_DENSE,
                 .form = index % 4,
                 .tolerance = index < 4 ? 0 : 1e-10};
}

static double tolerance_of(const Rig* rig)
{
  return rig->setup.tolerance > 0 ? rig->setup.tolerance : 1e-4;
}

static const char* path_to_write;

static void write_the_file(void)
{
  const Model model = model_pair();
  FILE* file = fopen(path_to_write, "w");
  REQUIRE(file != NULL);
  for (int i = 0; i < RUNS; i++)
  {
    Rig* rig = rig_create(&model, setup_of(i));
    CHECK_OK(HBVMStepEvolve(rig->mem, SAVED_AT, rig->y, &rig->t, ARK_NORMAL));
    Saved saved = saved_from(rig);
    saved_write(&saved, file);
    saved_free(&saved);
    rig_close(rig);
  }
  CHECK(fclose(file) == 0);
}

/* Holds the rig's y to the solution at t, and to the energy of the start. */
static void check_solution(const Rig* rig, double t)
{
  Rig* exact = rig_create(&rig->model,
                          (Setup){.solver = SOLVER_NONE, .k = 16, .s = 8, .h = t / 100});
  CHECK_OK(HBVMStepEvolve(exact->mem, t, exact->y, &exact->t, ARK_NORMAL));
  CHECK_AT_MOST(vector_distance(rig->y, exact->y), 20 * tolerance_of(rig));
  CHECK_NEAR(model_energy(&rig->model, NV_DATA_S(rig->y)),
             model_energy(&rig->model, rig->model.start), 4e-15);
  rig_close(exact);
}

static void go_on_from(const Saved* saved, Rig* rig)
{
  const double start = saved->numbers[AT_START];
  const double end = saved->numbers[AT_END];
  CHECK(start < SAVED_AT && SAVED_AT < end);
  if (!CHECK_OK(saved_restore(saved, rig))) { return; }
  CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, rig->mem), end);
  for (int i = 0; i <= 4; i++)
  {
    const double t = start + i * (end - start) / 4;
    CHECK_OK(HBVMStepGetDky(rig->mem, t, 0, rig->y));
    check_solution(rig, t);
  }
  CHECK_OK(HBVMStepEvolve(rig->mem, (SAVED_AT + end) / 2, rig->y, &rig->t, ARK_NORMAL));
  check_solution(rig, (SAVED_AT + end) / 2);
  CHECK_EQUAL(get_count(HBVMStepGetNumSteps, rig->mem), 0);
  CHECK_OK(HBVMStepEvolve(rig->mem, END, rig->y, &rig->t, ARK_NORMAL));
  check_solution(rig, END);
  CHECK_EQUAL(rig->messages.errors + rig->messages.warnings, 0);
}

static void resume_file(const char* path, int format)
{
  const Model model = model_pair();
  FILE* file = fopen(path, "r");
  REQUIRE(file != NULL);
  for (int i = 0; i < RUNS; i++)
  {
    const Setup setup = setup_of(i);
    check_label("run %d, %s", i, setup_name(&setup));
    Rig* rig = rig_open(&model, setup);
    N_VConst(0.25, rig->y);
    CHECK_OK(rig_start(rig));
    Saved saved = saved_read(rig, file);
    CHECK_EQUAL(saved.numbers[0], format);
    go_on_from(&saved, rig);
    if (setup.tolerance > 0)
    {
      int k = 0;
      int s = 0;
      CHECK_OK(HBVMStepGetMethod(rig->mem, &k, &s));
      CHECK_AT_LEAST(s, 5); /* the order is free, whatever it was */
    }
    saved_free(&saved);
    rig_close(rig);
  }
  fclose(file);
}

static void format_1_is_resumed(void)
{
  resume_file(CHECKPOINT_DIRECTORY "/format1_automatic.txt", 1);
}

static void format_2_is_resumed(void)
{
  resume_file(CHECKPOINT_DIRECTORY "/format2_automatic.txt", 2);
}

/* A run at a fixed step or order has fewer vectors than one that chooses its order. */
static void a_run_of_one_order_goes_on_at_the_automatic_order(void)
{
  const Model model = model_pair();
  for (int i = 4; i < RUNS; i++)
  {
    Setup setup = setup_of(i);
    Rig* rig = rig_create(&model, setup);
    if (i % 3 == 0) { setup.s = 5; }
    else { setup.h = 0.07; }
    check_label("%s", setup_name(&setup));
    Rig* source = rig_create(&model, setup);
    CHECK_OK(HBVMStepEvolve(source->mem, SAVED_AT, source->y, &source->t, ARK_NORMAL));
    Saved saved = saved_from(source);
    go_on_from(&saved, rig);
    saved_free(&saved);
    rig_close(source);
    rig_close(rig);
  }
}

int main(int argc, char** argv)
{
  path_to_write = take_option(&argc, argv, "--write=");
  if (path_to_write != NULL) { return check_main(argc, argv, &TEST(write_the_file), 1); }
  const Test tests[] = {TEST(format_1_is_resumed), TEST(format_2_is_resumed),
                        TEST(a_run_of_one_order_goes_on_at_the_automatic_order)};
  return check_main(argc, argv, tests, COUNT(tests));
}
