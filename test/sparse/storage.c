/* Any sparse Jacobian that a user writes gives the steps, and the Sigma, of a dense one.
 */

#include "lu_solver.h"

typedef struct
{
  SUNMatrix dense;
  int style;
  bool cycles; /* through every style, a new one with each call */
} Writer;

static int write_jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                          N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  Writer* writer = ((Run*)run)->data;
  CHECK_EQUAL(SM_INDEXPTRS_S(J)[SM_NP_S(J)], 0);
  SUNMatZero(writer->dense);
  problem_jacobian_fn(((Run*)run)->form)(t, x, fx, writer->dense, run, tmp1, tmp2, tmp3);
  if (writer->cycles) { writer->style = (writer->style + 1) % REALLOCATED + REALLOCATED; }
  return to_sparse(writer->dense, writer->style, J);
}

static Run* chain(ProblemForm form)
{
  return run_fixed(problem_chain(50), form, 4, 2, 0.1);
}

/* A matrix with exactly the room for the run's Jacobian; with room for one entry if the
 * callback makes its own. */
static SUNMatrix exact_storage(Run* run, int style, int type)
{
  const sunindextype n = run_solver_size(run);
  if (style & REALLOCATED) { return sparse_matrix(n, 1, type); }
  SUNMatrix roomy = sparse_matrix(n, 10 * n, type);
  CHECK_OK(to_sparse(jacobian_at(run, run->y, STORAGE_DENSE), style, roomy));
  return sparse_matrix(n, SM_INDEXPTRS_S(roomy)[n], type);
}

static void use_writer(Run* run, Writer* writer)
{
  writer->dense = dense_matrix(run_solver_size(run));
  run->data = writer;
  CHECK_OK(HBVMStepSetJacFn(run->mem, write_jacobian));
}

static const int styles[] = {0,
                             WITH_DIAGONAL,
                             UNSORTED,
                             REPEATED,
                             EMPTY_COLUMN,
                             REALLOCATED,
                             UNSORTED + WITH_CORNERS,
                             UNSORTED + REPEATED + EMPTY_COLUMN + REALLOCATED};

static void every_storage_agrees(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* dense = chain(form);
    run_attach(dense, SOLVER_DENSE);
    Run* run = run_use(chain(form), scheme);
    run_steps(dense, 100);
    CHECK_AT_MOST(run_steps(run, 100), 1e-13);
    CHECK_AT_MOST(vector_distance(run->y, dense->y), 1e-11);
  }
}

static void check_writer(const Scheme* scheme, Run* dense, Writer writer)
{
  check_label("%s, %s, style %d", scheme->name, form_names[dense->form], writer.style);
  Run* run = chain(dense->form);
  SUNMatrix A =
      exact_storage(run, writer.style, scheme->solver == SOLVER_CSR ? CSR_MAT : CSC_MAT);
  CHECK_OK(HBVMStepSetLinearSolver(
      run->mem, keep_solver(problem_create_solver(A, test_context())), A));
  CHECK_OK(HBVMStepSetIteration(run->mem, scheme->iteration));
  use_writer(run, &writer);
  if (writer.cycles) { CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1)); }
  run_steps(run, 100);
  CHECK_AT_MOST(vector_distance(run->y, dense->y), 1e-11);
  CHECK_EQUAL(RUN_COUNT(run, NonlinSolvConvFails), 0);
  if (!(writer.style & EMPTY_COLUMN) && !writer.cycles)
  {
    CHECK_AT_MOST(RUN_COUNT(run, NonlinSolvIters),
                  1.1 * RUN_COUNT(dense, NonlinSolvIters));
  }
}

static void every_oddity_agrees_and_so_do_changing_ones(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    if (scheme->solver != SOLVER_CSC && scheme->solver != SOLVER_CSR) { continue; }
    Run* dense = chain(form);
    run_attach(dense, SOLVER_DENSE);
    run_steps(dense, 100);
    for (int i = 0; i < COUNT(styles); i++)
    {
      check_writer(scheme, dense, (Writer){.style = styles[i]});
    }
    check_writer(scheme, dense, (Writer){.style = REALLOCATED, .cycles = true});
  }
}

static void check_sigma(Problem problem, ProblemForm form, int style, int type)
{
  check_label("%s, %s, style %d, type %d", problem.name, form_names[form], style, type);
  Run* run = run_fixed(problem, form, 4, 2, 0.25);
  const sunindextype n = run_solver_size(run);
  const LuSolver* solver =
      lu_attach(run, SUNLINEARSOLVER_DIRECT, exact_storage(run, style, type));
  use_writer(run, &(Writer){.style = style});
  N_Vector y0 = vector_copy(run->y);
  CHECK_AT_MOST(run_steps(run, 1), 1e-14);
  SUNMatrix want = dense_matrix(n);
  fill_sigma(run, y0, RUN_REAL(run, CurrentGamma), want);
  CHECK_AT_MOST(matrix_distance(n, solver->sigma, want), 1e-15);
}

static void the_solver_is_given_sigma_sorted_and_with_its_diagonal(void)
{
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < 2 * COUNT(styles); i++)
    {
      const int style = styles[i / 2] & ~EMPTY_COLUMN;
      const int type = i % 2 ? CSR_MAT : CSC_MAT;
      check_sigma(problem_with_masses(problem_chain(6)), form, style, type);
      if (form != FORM_SEPARABLE) { check_sigma(problem_charge(), form, style, type); }
    }
  }
}

static int no_entries(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J, void* run,
                      N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  return 0;
}

static void a_jacobian_may_be_empty(void)
{
  FOR_EACH_SCHEME(scheme, form)
  {
    Run* run = run_use(run_fixed(problem_chain(5), form, 4, 2, 0.1), scheme);
    if (run->A == NULL) { continue; }
    CHECK_OK(HBVMStepSetJacFn(run->mem, no_entries));
    CHECK_AT_MOST(run_steps(run, 10), 1e-14);
  }
}

typedef struct
{
  bool in_pointers;
  sunindextype at, value;
  const char* words;
} Damage;

static void damage_matrix(SUNMatrix J, const Damage* damage)
{
  (damage->in_pointers ? SM_INDEXPTRS_S(J) : SM_INDEXVALS_S(J))[damage->at] =
      damage->value;
}

static int damaged_jacobian(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix J,
                            void* run, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Run* self = run;
  const int flag = problem_jacobian_fn(self->form)(t, x, fx, J, run, tmp1, tmp2, tmp3);
  if (self->data != NULL) { damage_matrix(J, self->data); }
  return flag;
}

/* Once at the first Jacobian, and once after a sound one. */
static void check_damage(ProblemForm form, ProblemStorage storage, Damage damage)
{
  Run* run = chain(form);
  SUNMatrix A = jacobian_at(run, run->y, storage);
  lu_attach(run, SUNLINEARSOLVER_DIRECT, A);
  CHECK_OK(HBVMStepSetJacFn(run->mem, damaged_jacobian));
  CHECK_OK(HBVMStepSetJacEvalFrequency(run->mem, 1));
  for (int i = 0; i < 2; i++)
  {
    run->data = &damage;
    CHECK_ERROR(run_step(run), ARK_LSETUP_FAIL, damage.words);
    CHECK(damage.in_pointers || text_holds(messages.text, "entry 43"));
    run->data = NULL;
    CHECK_AT_MOST(run_steps(run, 1), 1e-14);
  }
  SUNMatrix pattern = jacobian_at(run, run->y, storage);
  damage_matrix(pattern, &damage);
  CHECK_REFUSED(HBVMStepSetJacSparsity(run->mem, pattern), damage.words);
}

static void an_index_out_of_range_is_named(void)
{
  FOR_EACH_FORM(form)
  {
    const sunindextype n = run_solver_size(chain(form));
    const Damage damages[] = {{false, 43, 777, "777"}, {false, 43, -9, "-9"},
                              {false, 43, n, ""},      {true, 0, 1, ""},
                              {true, 20, 2, ""},       {true, 20, 9999, ""},
                              {true, n, 9999, ""}};
    for (int i = 0; i < 2 * COUNT(damages); i++)
    {
      check_label("%s, damage %d, %s", form_names[form], i / 2, i % 2 ? "CSR" : "CSC");
      check_damage(form, i % 2 ? STORAGE_CSR : STORAGE_CSC, damages[i / 2]);
    }
  }
}

TEST_MAIN(TEST(every_storage_agrees), TEST(every_oddity_agrees_and_so_do_changing_ones),
          TEST(the_solver_is_given_sigma_sorted_and_with_its_diagonal),
          TEST(a_jacobian_may_be_empty), TEST(an_index_out_of_range_is_named))
