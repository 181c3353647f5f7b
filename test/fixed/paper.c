/* Table 1 of Brugnano, Iavernaro and Trigiante, A note on the efficient implementation of
 * Hamiltonian BVMs, with the settings of that paper. */

#include "run.h"

/* The columns of each half of the table. */
enum
{
  SECOND_BLENDED,
  SECOND_FIXED_POINT,
  FIRST_BLENDED,
  FIRST_FIXED_POINT,
  COLUMNS
};

typedef struct
{
  int k;
  sunrealtype h;
  long sweeps[COLUMNS]; /* 0: no convergence */
} Row;

static const Row table[] = {{2, 1e-3, {664545, 690197, 952902, 1217673}},
                            {2, 5e-3, {242844, 0, 308406, 0}},
                            {8, 1e-3, {660317, 695765, 947618, 1225318}},
                            {8, 5e-3, {228242, 223883, 293949, 424402}},
                            {8, 1e-2, {194163, 0, 253049, 0}}};

static bool is_blended(int column)
{
  return column == SECOND_BLENDED || column == FIRST_BLENDED;
}

static Run* cell(int k, sunrealtype h, int column)
{
  const ProblemForm form = column < FIRST_BLENDED ? FORM_SEPARABLE : FORM_HAMILTONIAN;
  check_label("(%d,2), h = %g, %s, %s", k, h, form_names[form],
              is_blended(column) ? "blended" : "fixed point");
  Run* run = run_fixed(problem_paper(), form, k, 2, h);
  CHECK_OK(HBVMStepSetPredictorMethod(run->mem, 0));
  if (is_blended(column))
  {
    run_attach(run, SOLVER_DENSE);
    CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1));
    CHECK_OK(HBVMStepSetLSetupFrequency(run->mem, 1));
  }
  return run;
}

static void check_cell(const Row* row, int column)
{
  Run* run = cell(row->k, row->h, column);
  const sunrealtype energy_error = run_steps_to(run, 100) * (sunrealtype)run->H0;
  const long steps = lround(100 / row->h);
  CHECK_EQUAL(RUN_COUNT(run, Steps), steps);
  CHECK_BETWEEN((double)RUN_COUNT(run, NonlinSolvIters) / (double)row->sweeps[column],
                0.7, 1.15);
  if (!is_blended(column)) { return; }
  CHECK_AT_LEAST(RUN_COUNT(run, JacEvals), steps);
  CHECK_AT_LEAST(RUN_COUNT(run, LinSolvSetups), steps);
  if (row->k == 8) { CHECK_AT_MOST(energy_error, 1e-8); }
  else if (row->h > 1e-3) { CHECK_AT_LEAST(energy_error, 1e-2); }
}

static void every_count_is_met(void)
{
  for (int i = 0; i < COUNT(table); i++)
  {
    for (int column = 0; column < COLUMNS; column++)
    {
      if (table[i].sweeps[column] != 0) { check_cell(&table[i], column); }
    }
  }
}

static void check_fails(Run* run)
{
  CHECK_ERROR(run_to(run, 100), ARK_CONV_FAILURE, "smaller step");
  CHECK(text_holds(messages.text, "0.01"));
  CHECK_BETWEEN(run->t, 0, 99.99);
  CHECK(isfinite(run_energy_error(run)));
}

static void the_largest_step_fails_where_it_must(void)
{
  for (int column = 0; column < COLUMNS; column++) { check_fails(cell(2, 1e-2, column)); }
  check_fails(cell(8, 1e-2, FIRST_FIXED_POINT));
}

static void the_defaults_conserve_with_fewer_jacobians(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_fixed(problem_paper(), form, 8, 2, 5e-3);
    run_attach(run, SOLVER_DENSE);
    CHECK_AT_MOST(run_steps_to(run, 100) * run->H0, 1e-8);
    CHECK(RUN_COUNT(run, JacEvals) < RUN_COUNT(run, Steps));
  }
}

TEST_MAIN(TEST(every_count_is_met), TEST(the_largest_step_fails_where_it_must),
          TEST(the_defaults_conserve_with_fewer_jacobians))
