/* What a linsys function may count on in the matrix that it is handed. */

#include "own_solver.h"

typedef enum
{
  BUILT_BEFORE,     /* the pattern and the constant entries are in A from the start */
  BUILT_FIRST_CALL, /* the first call puts them there */
  ADDS,             /* each call writes the pattern, and adds the values */
  SKIPS_ZEROS       /* each call writes the pattern, and sets the values that are not 0 */
} Habit;

typedef struct
{
  Habit habit;
  int style; /* of a sparse pattern */
  SUNMatrix sigma;
  SUNMatrix unit;  /* Sigma for gamma = 0 */
  SUNMatrix shape; /* Sigma where no entry vanishes by chance */
  OwnSolver* solver;
  long calls;
} Writer;

static void write_entry(const Writer* writer, sunrealtype* entry, sunindextype i,
                        sunindextype j)
{
  const sunrealtype value = SM_ELEMENT_D(writer->sigma, i, j);
  const bool constant =
      SM_ELEMENT_D(writer->shape, i, j) == SM_ELEMENT_D(writer->unit, i, j);
  const sunrealtype share = writer->style & REPEATED ? 0.5 : 1;
  if (writer->habit == ADDS) { *entry += share * value; }
  else if (writer->habit == SKIPS_ZEROS ? value != 0 : !constant)
  {
    *entry = share * value;
  }
}

static void build(const Writer* writer, SUNMatrix A)
{
  if (SUNMatGetID(A) == SUNMATRIX_SPARSE)
  {
    CHECK_OK(to_sparse(writer->shape, writer->style, A));
  }
  else { SUNMatCopy(writer->shape, A); }
}

static void write_sparse(const Writer* writer, SUNMatrix A)
{
  const sunindextype n = SM_NP_S(A);
  if (writer->habit >= ADDS)
  {
    SUNMatrix pattern = sparse_matrix(n, SM_NNZ_S(A), SM_SPARSETYPE_S(A));
    build(writer, pattern);
    for (sunindextype j = 0; j <= n; j++)
    {
      SM_INDEXPTRS_S(A)[j] = SM_INDEXPTRS_S(pattern)[j];
    }
    for (sunindextype e = 0; e < SM_NNZ_S(A); e++)
    {
      SM_INDEXVALS_S(A)[e] = SM_INDEXVALS_S(pattern)[e];
    }
  }
  const bool by_rows = SM_SPARSETYPE_S(A) == CSR_MAT;
  for (sunindextype j = 0; j < n; j++)
  {
    for (sunindextype e = SM_INDEXPTRS_S(A)[j]; e < SM_INDEXPTRS_S(A)[j + 1]; e++)
    {
      const sunindextype i = SM_INDEXVALS_S(A)[e];
      write_entry(writer, &SM_DATA_S(A)[e], by_rows ? j : i, by_rows ? i : j);
    }
  }
}

static int write_sigma(sunrealtype t, N_Vector x, N_Vector fx, SUNMatrix A, SUNMatrix M,
                       sunbooleantype jok, sunbooleantype* jcur, sunrealtype gamma,
                       void* data, N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  Run* run = data;
  Writer* writer = run->data;
  CHECK(A == run->A && M == NULL);
  *jcur = SUNTRUE;
  fill_sigma(run, x, gamma, writer->sigma);
  if (writer->calls++ == 0 && writer->habit == BUILT_FIRST_CALL) { build(writer, A); }
  const sunindextype n = run_solver_size(run);
  if (SUNMatGetID(A) == SUNMATRIX_SPARSE) { write_sparse(writer, A); }
  else if (SUNMatGetID(A) == SUNMATRIX_DENSE)
  {
    for (sunindextype e = 0; e < n * n; e++)
    {
      write_entry(writer, &SM_DATA_D(A)[e], e % n, e / n);
    }
  }
  else
  {
    CHECK_AT_LEAST(writer->solver->initializations, 1);
    SUNMatCopy(writer->sigma, writer->solver->sigma);
  }
  return 0;
}

static void writer_init(Writer* writer, Run* run, Habit habit, int style)
{
  const sunindextype n = run_solver_size(run);
  *writer =
      (Writer){habit, style, dense_matrix(n), dense_matrix(n), dense_matrix(n), NULL, 0};
  fill_sigma(run, run->y, 0, writer->unit);
  fill_sigma(run, run->y, 0.3, writer->shape);
  run->data = writer;
}

/* The solver is SUNDIALS' for habits < 0, else the user's own. */
static void check_writer(Way way, Habit habit, ProblemStorage storage, int style,
                         bool filled, int habits)
{
  Run* run = way_start(way);
  Writer writer;
  writer_init(&writer, run, habit, style);
  const sunindextype n = run_solver_size(run);
  SUNMatrix A = storage == STORAGE_DENSE
                    ? dense_matrix(n)
                    : sparse_matrix(n, 8 * n, storage == STORAGE_CSR ? CSR_MAT : CSC_MAT);
  if (habits < 0 && !solver_exists((Solver)storage, HBVM_ITER_BLENDED)) { return; }
  if (habits < 0) { way_attach_direct(run, A); }
  else { writer.solver = own_attach(run, SUNLINEARSOLVER_DIRECT, habits, A); }
  CHECK_OK(CALL(run, SetLinSysFn, write_sigma));
  if (filled) { build(&writer, A); }
  way_check(run, way, 1.3);
  CHECK_EQUAL(COUNTER(run, LinSolvSetups), writer.calls);
  CHECK_EQUAL(COUNTER(run, JacEvals), writer.calls);
  if (writer.solver != NULL) { CHECK(writer.solver->seen == A || style != 0); }
  if (writer.solver != NULL && way != WAY_ARKODE)
  {
    CHECK(writer.solver->seen != A || style == 0);
  }
  way_restart(run);
  way_check(run, way, 1.3);
}

static void what_was_set_once_stays(void)
{
  FOR_EACH_WAY(way)
  {
    for (Habit habit = BUILT_BEFORE; habit <= BUILT_FIRST_CALL; habit++)
    {
      const bool filled = habit == BUILT_BEFORE;
      check_writer(way, habit, STORAGE_DENSE, 0, filled, 0);
      for (ProblemStorage storage = STORAGE_CSC; storage <= STORAGE_CSR; storage++)
      {
        check_writer(way, habit, storage, 0, filled, -1);
        check_writer(way, habit, storage, 0, filled, 0);
        check_writer(way, habit, storage, UNSORTED + REPEATED, filled, 0);
        if (way != WAY_ARKODE)
        {
          check_writer(way, habit, storage, UNSORTED, filled, -1);
        }
      }
    }
  }
}

/* ARKODE has no zeros to offer. */
static void a_function_that_counts_on_zeros_gets_them(void)
{
  for (Way way = WAY_ARKODE + 1; way < WAY_COUNT; way++)
  {
    for (int i = 0; i < 4; i++)
    {
      const Habit habit = i % 2 ? ADDS : SKIPS_ZEROS;
      const bool filled = i >= 2;
      check_writer(way, habit, STORAGE_DENSE, 0, filled, -1);
      check_writer(way, habit, STORAGE_DENSE, 0, filled, 0);
      check_writer(way, habit, STORAGE_DENSE, 0, filled, SPOILS_A);
      check_writer(way, habit, STORAGE_CSC, 0, filled, -1);
      check_writer(way, habit, STORAGE_CSR, UNSORTED + REPEATED, filled, -1);
    }
  }
}

static SUNMatrix_ID custom_id(SUNMatrix A) { return SUNMATRIX_CUSTOM; }

static void a_matrix_needs_only_an_id_and_a_destructor(void)
{
  FOR_EACH_WAY(way)
  {
    Run* run = way_start(way);
    Writer writer;
    writer_init(&writer, run, BUILT_BEFORE, 0);
    SUNMatrix A = keep_matrix(SUNMatNewEmpty(test_context()));
    A->ops->getid = custom_id;
    A->ops->destroy = SUNMatFreeEmpty;
    writer.solver = own_attach(run, SUNLINEARSOLVER_DIRECT, 0, A);
    if (way != WAY_ARKODE) { CHECK_REFUSED(way_evolve(run), "HBVMStepSetLinSysFn"); }
    CHECK_OK(CALL(run, SetLinSysFn, write_sigma));
    way_check(run, way, 1.3);
    CHECK(writer.solver->seen == A);
  }
}

TEST_MAIN(TEST(what_was_set_once_stays), TEST(a_function_that_counts_on_zeros_gets_them),
          TEST(a_matrix_needs_only_an_id_and_a_destructor))
