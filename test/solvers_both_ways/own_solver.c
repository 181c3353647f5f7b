#include "own_solver.h"
#include <stdlib.h>

static OwnSolver* self_of(SUNLinearSolver LS) { return LS->content; }

static SUNLinearSolver_Type get_type(SUNLinearSolver LS) { return self_of(LS)->type; }
static sunrealtype get_norm(SUNLinearSolver LS) { return self_of(LS)->norm; }
static int get_iterations(SUNLinearSolver LS) { return self_of(LS)->last_iterations; }

static int initialize(SUNLinearSolver LS)
{
  self_of(LS)->initializations++;
  return 0;
}

static int set_products(SUNLinearSolver LS, void* data, SUNATimesFn atimes)
{
  self_of(LS)->product_data = data;
  self_of(LS)->atimes = atimes;
  return 0;
}

static int set_preconditioner(SUNLinearSolver LS, void* data, SUNPSetupFn psetup,
                              SUNPSolveFn psolve)
{
  self_of(LS)->preconditioner_data = data;
  self_of(LS)->psetup = psetup;
  self_of(LS)->psolve = psolve;
  return 0;
}

static int factor(OwnSolver* self)
{
  SUNMatCopy(self->sigma, self->factors);
  for (sunindextype i = 0;
       self->type != SUNLINEARSOLVER_DIRECT && i < SM_ROWS_D(self->sigma); i++)
  {
    SM_ELEMENT_D(self->factors, i, i) = 1.05 * SM_ELEMENT_D(self->sigma, i, i);
  }
  return SUNLinSolSetup(self->dense, self->factors);
}

static int setup(SUNLinearSolver LS, SUNMatrix A)
{
  OwnSolver* self = self_of(LS);
  self->setups++;
  self->seen = A;
  if (self->type == SUNLINEARSOLVER_ITERATIVE)
  {
    return self->psetup != NULL ? self->psetup(self->preconditioner_data) : 0;
  }
  if (SUNMatGetID(A) != SUNMATRIX_CUSTOM) { to_dense(A, self->sigma); }
  const int flag = factor(self);
  if (self->habits & SPOILS_A) { SUNMatCopy(self->factors, A); }
  return flag;
}

static void improve(OwnSolver* self, N_Vector x)
{
  if (self->type == SUNLINEARSOLVER_ITERATIVE)
  {
    CHECK_OK(
        self->psolve(self->preconditioner_data, self->r, self->z, 0, SUN_PREC_RIGHT));
  }
  else { SUNLinSolSolve(self->dense, self->factors, self->z, self->r, 0); }
  if (self->atimes != NULL)
  {
    CHECK_OK(self->atimes(self->product_data, self->z, self->w));
  }
  else { SUNMatMatvec(self->sigma, self->z, self->w); }
  const sunrealtype square = N_VDotProd(self->w, self->w);
  const sunrealtype step = square > 0 ? N_VDotProd(self->w, self->r) / square : 0;
  N_VLinearSum(1, x, step, self->z, x);
  N_VLinearSum(1, self->r, -step, self->w, self->r);
  self->last_iterations++;
  self->iterations++;
}

static int solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b, sunrealtype tol)
{
  OwnSolver* self = self_of(LS);
  const bool direct = self->type == SUNLINEARSOLVER_DIRECT;
  CHECK_EQUAL(N_VMaxNorm(x), 0);
  CHECK(direct ? tol == 0 : tol > 0);
  self->last_iterations = 0;
  if (self->habits & DOES_NOTHING) { return 0; }
  if (self->type == SUNLINEARSOLVER_MATRIX_EMBEDDED)
  {
    N_Vector y = NULL;
    sunrealtype gamma = 0;
    CHECK_OK(CALL(self->run, GetCurrentState, &y));
    CHECK_OK(CALL(self->run, GetCurrentGamma, &gamma));
    fill_sigma(self->run, y, gamma, self->sigma);
    CHECK_OK(factor(self));
  }
  N_VScale(1, b, self->r);
  if (self->habits & SPOILS_B) { N_VConst(NAN, b); }
  if (self->habits & HAS_FLOOR) { tol = fmax(tol, 1e-9); }
  for (int i = 0; i < 100; i++)
  {
    const sunrealtype norm =
        (self->habits & WEAK_NORM ? 1e-3 : 1) * sqrt(N_VDotProd(self->r, self->r));
    if (i > 0 || !(self->habits & SILENT_EXIT)) { self->norm = norm; }
    if ((norm <= tol && (i > 0 || !(self->habits & TESTS_LATE))) || (direct && i > 0))
    {
      return 0;
    }
    /* Rounding keeps a true residual from falling for ever. */
    if (!direct && tol < 1e-14 * norm) { break; }
    improve(self, x);
  }
  return SUNLS_CONV_FAIL;
}

OwnSolver* own_attach(Run* run, SUNLinearSolver_Type type, int habits, SUNMatrix A)
{
  const sunindextype n = run_solver_size(run);
  OwnSolver* self = malloc(sizeof *self);
  REQUIRE(self != NULL);
  *self = (OwnSolver){.type = type,
                      .habits = habits,
                      .run = run,
                      .sigma = dense_matrix(n),
                      .factors = dense_matrix(n),
                      .r = vector_filled(n, 0),
                      .z = vector_filled(n, 0),
                      .w = vector_filled(n, 0)};
  self->dense = keep_solver(problem_create_solver(self->factors, test_context()));
  run->A = A;
  run->LS = keep_solver(SUNLinSolNewEmpty(test_context()));
  run->LS->content = self; /* SUNLinSolFree frees it */
  struct _generic_SUNLinearSolver_Ops* ops = run->LS->ops;
  ops->gettype = get_type;
  ops->initialize = initialize;
  ops->setup = setup;
  ops->solve = solve;
  if (type != SUNLINEARSOLVER_DIRECT)
  {
    ops->resnorm = get_norm;
    ops->numiters = get_iterations;
  }
  if (type == SUNLINEARSOLVER_ITERATIVE || habits & MULTIPLIES)
  {
    ops->setatimes = set_products;
    ops->setpreconditioner = set_preconditioner;
  }
  CHECK_OK(CALL(run, SetLinearSolver, run->LS, A));
  return self;
}

static int psetup(sunrealtype t, N_Vector x, N_Vector fx, sunbooleantype jok,
                  sunbooleantype* jcur, sunrealtype gamma, void* data)
{
  Run* run = data;
  Preconditioner* self = run->data;
  self->setups++;
  self->fresh_setups += !jok;
  fill_sigma(run, x, gamma, self->factors);
  if (self->reads_matrix)
  {
    const sunindextype n = run_solver_size(run);
    if (!jok) { CHECK_AT_MOST(matrix_distance(n, run->A, self->factors), 1e-5); }
    to_dense(run->A, self->factors);
  }
  return SUNLinSolSetup(self->dense, self->factors);
}

static int psolve(sunrealtype t, N_Vector x, N_Vector fx, N_Vector r, N_Vector z,
                  sunrealtype gamma, sunrealtype delta, int side, void* run)
{
  Preconditioner* self = ((Run*)run)->data;
  self->solves++;
  return SUNLinSolSolve(self->dense, self->factors, z, r, 0);
}

Preconditioner* preconditioner_attach(Run* run, bool reads_matrix)
{
  Preconditioner* self = check_defer(free, malloc(sizeof *self));
  *self = (Preconditioner){.factors = dense_matrix(run_solver_size(run)),
                           .reads_matrix = reads_matrix};
  self->dense = keep_solver(problem_create_solver(self->factors, test_context()));
  run->data = self;
  CHECK_OK(CALL(run, SetPreconditioner, psetup, psolve));
  return self;
}
