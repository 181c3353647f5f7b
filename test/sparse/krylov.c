/* Matrix-free solvers, with and without the user's products and preconditioner. */

#include "matrices.h"
#include <sunlinsol/sunlinsol_pcg.h>

typedef struct
{
  SUNMatrix J, factors;
  SUNLinearSolver dense;
  int side;
  long jtsetups, products, psetups, psolves, other_calls;
} Helpers;

static Helpers* helpers_of(void* run) { return ((Run*)run)->data; }

static int jtsetup(sunrealtype t, N_Vector x, N_Vector fx, void* run)
{
  Helpers* helpers = helpers_of(run);
  helpers->jtsetups++;
  return problem_jacobian_fn(((Run*)run)->form)(t, x, fx, helpers->J, run, NULL, NULL,
                                                NULL);
}

static int jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                  void* run, N_Vector tmp)
{
  helpers_of(run)->products++;
  N_VConst(NAN, tmp);
  return SUNMatMatvec(helpers_of(run)->J, v, Jv);
}

static int psetup(sunrealtype t, N_Vector x, N_Vector fx, sunbooleantype jok,
                  sunbooleantype* jcur, sunrealtype gamma, void* run)
{
  Helpers* helpers = helpers_of(run);
  helpers->psetups++;
  *jcur = SUNTRUE;
  fill_sigma(run, x, gamma, helpers->factors);
  return SUNLinSolSetup(helpers->dense, helpers->factors);
}

static int psolve(sunrealtype t, N_Vector x, N_Vector fx, N_Vector r, N_Vector z,
                  sunrealtype gamma, sunrealtype delta, int side, void* run)
{
  Helpers* helpers = helpers_of(run);
  helpers->psolves++;
  helpers->side = side;
  return SUNLinSolSolve(helpers->dense, helpers->factors, z, r, 0);
}

static Run* chain(ProblemForm form)
{
  return run_fixed(problem_with_masses(problem_chain(12)), form, 4, 2, 1);
}

static Run* krylov_chain(ProblemForm form, Solver solver, int side, Helpers* helpers)
{
  Run* run = chain(form);
  const sunindextype n = run_solver_size(run);
  *helpers =
      (Helpers){.J = jacobian_at(run, run->y, STORAGE_CSR), .factors = dense_matrix(n)};
  helpers->dense = keep_solver(problem_create_solver(helpers->factors, test_context()));
  run->data = helpers;
  run->LS = solver_krylov(solver, vector_filled(n, 0), side);
  CHECK_OK(HBVMStepSetLinearSolver(run->mem, run->LS, NULL));
  if (side != SUN_PREC_NONE)
  {
    CHECK_OK(HBVMStepSetPreconditioner(run->mem, psetup, psolve));
  }
  return run;
}

/* Returns the Krylov iterations. */
static long check_solver(const Run* dense, Solver solver, int side, bool own_products)
{
  check_label("%s, %s, side %d, %s", form_names[dense->form], solver_names[solver], side,
              own_products ? "jtimes" : "difference quotients");
  Helpers helpers;
  Run* run = krylov_chain(dense->form, solver, side, &helpers);
  if (own_products) { CHECK_OK(HBVMStepSetJacTimes(run->mem, jtsetup, jtimes)); }
  CHECK_AT_MOST(run_steps(run, 8), 1e-13);
  CHECK_AT_MOST(vector_distance(run->y, dense->y), 1e-12);
  CHECK_EQUAL(RUN_COUNT(run, JTSetupEvals), helpers.jtsetups);
  CHECK_EQUAL(RUN_COUNT(run, PrecEvals), helpers.psetups);
  CHECK_EQUAL(RUN_COUNT(run, PrecSolves), helpers.psolves);
  CHECK_EQUAL(helpers.side, side);
  CHECK_EQUAL(RUN_COUNT(run, RhsEvals) + RUN_COUNT(run, LinRhsEvals), run->calls);
  const long products = RUN_COUNT(run, JtimesEvals);
  CHECK_AT_LEAST(products, RUN_COUNT(run, LinIters));
  if (own_products)
  {
    CHECK_EQUAL(helpers.products, products);
    CHECK_BETWEEN(helpers.jtsetups, 1, 2 * 8);
  }
  return RUN_COUNT(run, LinIters);
}

static void every_solver_with_every_help(void)
{
  FOR_EACH_FORM(form)
  {
    Run* dense = chain(form);
    run_attach(dense, SOLVER_DENSE);
    run_steps(dense, 8);
    const Solver last = form == FORM_SEPARABLE ? SOLVER_PCG : SOLVER_SPTFQMR;
    for (Solver solver = SOLVER_SPGMR; solver <= last; solver++)
    {
      for (int own = 0; own <= 1; own++)
      {
        const long bare = check_solver(dense, solver, SUN_PREC_NONE, own);
        for (int side = SUN_PREC_LEFT; side <= SUN_PREC_RIGHT; side++)
        {
          if (solver == (side == SUN_PREC_LEFT ? SOLVER_SPFGMR : SOLVER_PCG))
          {
            continue;
          }
          CHECK_BETWEEN(check_solver(dense, solver, side, own), 1, bare);
        }
      }
    }
  }
}

static void a_long_chain_agrees_with_a_direct_solver(void)
{
  FOR_EACH_FORM(form)
  {
    Run* direct = run_fixed(problem_chain(1000), form, 4, 2, 0.1);
    Run* run = run_fixed(problem_chain(1000), form, 4, 2, 0.1);
    run_attach(direct,
               solver_exists(SOLVER_CSC, HBVM_ITER_BLENDED) ? SOLVER_CSC : SOLVER_NONE);
    run_attach(run, SOLVER_SPGMR);
    run_steps(direct, 100);
    CHECK_AT_MOST(run_steps(run, 100), 1e-11);
    CHECK_AT_MOST(vector_distance(run->y, direct->y), 1e-9);
  }
}

static void units_do_not_matter(void)
{
  for (Solver solver = SOLVER_SPGMR; solver <= SOLVER_PCG; solver++)
  {
    for (int power = -20; power <= 20; power += 20)
    {
      const sunrealtype L = pow(10, power);
      check_label("%s, length %g", solver_names[solver], L);
      Run* run =
          run_fixed(PROBLEM_BANK({1, 1e4, 1 / L / L, L, 0}, {2, 1, 1 / L / L, L, 0}),
                    FORM_SEPARABLE, 4, 2, 0.2);
      run_attach(run, solver);
      CHECK_AT_MOST(run_steps(run, 20), 1e-13);
    }
  }
}

static void the_linear_tolerance_changes_the_cost_and_not_the_steps(void)
{
  Helpers helpers[2];
  Run* runs[2];
  double iterations[2];
  for (int i = 0; i < 2; i++)
  {
    runs[i] = krylov_chain(FORM_SEPARABLE, SOLVER_PCG, SUN_PREC_NONE, &helpers[i]);
    CHECK_OK(SUNLinSol_PCGSetMaxl(runs[i]->LS, 10));
    CHECK_OK(HBVMStepSetEpsLin(runs[i]->mem, i == 0 ? 0.9 : 1e-6));
    run_steps(runs[i], 8);
    iterations[i] = (double)RUN_COUNT(runs[i], LinIters) /
                    (double)RUN_COUNT(runs[i], NonlinSolvIters);
  }
  CHECK_REFUSED(HBVMStepSetEpsLin(runs[0]->mem, INFINITY), "");
  CHECK_AT_LEAST(iterations[1], 1.5 * iterations[0]);
  CHECK(RUN_COUNT(runs[1], LinConvFails) > RUN_COUNT(runs[0], LinConvFails));
  CHECK_AT_MOST(vector_distance(runs[0]->y, runs[1]->y), 1e-12);
}

static int other_function(sunrealtype t, N_Vector x, N_Vector out, void* run)
{
  helpers_of(run)->other_calls++;
  return (((Run*)run)->form == FORM_SEPARABLE ? problem_force : problem_rhs)(t, x, out,
                                                                             run);
}

static void each_help_can_be_given_and_taken_away(void)
{
  for (ProblemForm form = FORM_GENERAL; form <= FORM_SEPARABLE; form += FORM_SEPARABLE)
  {
    Helpers helpers;
    Run* run = krylov_chain(form, SOLVER_SPGMR, SUN_PREC_RIGHT, &helpers);
    CHECK_OK(HBVMStepSetJacTimes(run->mem, NULL, jtimes));
    CHECK_AT_MOST(run_steps(run, 2), 1e-13);
    CHECK_OK(HBVMStepSetJacTimes(run->mem, NULL, NULL));
    CHECK_OK(HBVMStepSetJacTimesRhsFn(run->mem, other_function));
    CHECK_OK(HBVMStepSetPreconditioner(run->mem, NULL, psolve));
    Helpers before = helpers;
    CHECK_AT_MOST(run_steps(run, 2), 1e-13);
    CHECK(helpers.other_calls > 0 && helpers.psolves > before.psolves);
    CHECK(helpers.products == before.products && helpers.psetups == before.psetups);
    CHECK_OK(HBVMStepSetJacTimesRhsFn(run->mem, NULL));
    CHECK_OK(HBVMStepSetPreconditioner(run->mem, psetup, NULL));
    before = helpers;
    CHECK_AT_MOST(run_steps(run, 2), 1e-13);
    CHECK(helpers.other_calls == before.other_calls && helpers.psolves == before.psolves);
  }
}

static void a_preconditioner_serves_twenty_steps(void)
{
  Helpers helpers;
  Run* run = krylov_chain(FORM_SEPARABLE, SOLVER_PCG, SUN_PREC_LEFT, &helpers);
  CHECK_OK(HBVMStepSetFixedStep(run->mem, 0.01));
  run_steps(run, 100);
  CHECK_BETWEEN(helpers.psetups, 5, 6);
}

static void outputs_leave_a_preconditioned_run_alone(void)
{
  FOR_EACH_FORM(form)
  {
    Helpers helpers[2];
    Run* busy = krylov_chain(form, SOLVER_SPGMR, SUN_PREC_LEFT, &helpers[0]);
    Run* quiet = krylov_chain(form, SOLVER_SPGMR, SUN_PREC_LEFT, &helpers[1]);
    CHECK_OK(HBVMStepSetJacTimes(busy->mem, jtsetup, jtimes));
    CHECK_OK(HBVMStepSetJacTimes(quiet->mem, jtsetup, jtimes));
    for (int i = 1; i <= 21; i++) { CHECK_OK(run_to(busy, i * 8.0 / 21)); }
    CHECK_OK(run_to(quiet, 8));
    CHECK_EQUAL(vector_distance(busy->y, quiet->y), 0);
  }
}

TEST_MAIN(TEST(every_solver_with_every_help),
          TEST(a_long_chain_agrees_with_a_direct_solver), TEST(units_do_not_matter),
          TEST(the_linear_tolerance_changes_the_cost_and_not_the_steps),
          TEST(each_help_can_be_given_and_taken_away),
          TEST(a_preconditioner_serves_twenty_steps),
          TEST(outputs_leave_a_preconditioned_run_alone))
