#include "run.h"
#include <stdlib.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spfgmr.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunlinsol/sunlinsol_sptfqmr.h>
#include <sunmatrix/sunmatrix_band.h>

const char* const form_names[] = {"general", "Hamiltonian", "separable", "partitioned"};
const char* const solver_names[] = {"dense",  "band",   "CSC",     "CSR", "SPGMR",
                                    "SPFGMR", "SPBCGS", "SPTFQMR", "PCG", "no solver"};

int run_callback(sunrealtype t, N_Vector x, N_Vector out, void* run)
{
  static const ARKRhsFn callbacks[] = {problem_rhs, problem_gradient, problem_force,
                                       problem_kick};
  Run* self = run;
  self->calls++;
  if (t < self->earliest) { self->earliest = t; }
  if (t > self->latest) { self->latest = t; }
  const int flag = callbacks[self->form](t, x, out, &self->problem);
  return flag == 0 && self->hook != NULL ? self->hook(self, t, x, out) : flag;
}

void run_add_force(const Run* run, N_Vector out, sunindextype i, sunrealtype force)
{
  sunrealtype* values = N_VGetArrayPointer(out);
  if (run->form == FORM_SEPARABLE) { values[i] += force; }
  else if (run->form == FORM_HAMILTONIAN) { values[i] -= force; }
  else { values[run->problem.m + i] += force; }
}

static void* create_stepper(ProblemForm form, N_Vector y0, SUNContext sunctx)
{
  if (form == FORM_PARTITIONED)
  {
    return HBVMStepCreatePartitioned(run_callback, problem_drift, 0, y0, sunctx);
  }
  void* (*const constructors[])(ARKRhsFn, sunrealtype, N_Vector, SUNContext) = {
      HBVMStepCreate, HBVMStepCreateHamiltonian, HBVMStepCreateSeparable};
  return constructors[form](run_callback, 0, y0, sunctx);
}

Run* run_create(Problem problem, ProblemForm form)
{
  SUNContext sunctx = test_context();
  Run* run = check_defer(free, malloc(sizeof *run));
  *run =
      (Run){.problem = problem, .form = form, .earliest = INFINITY, .latest = -INFINITY};
  run->y = keep_vector(problem_initial_state(&problem, sunctx));
  run->H0 = problem_energy(&problem, run->y);
  run->mem = keep_stepper(create_stepper(form, run->y, sunctx));
  CHECK_OK(HBVMStepSetUserData(run->mem, run));
  CHECK_OK(HBVMStepSetMaxNumSteps(run->mem, -1));
  if (form == FORM_SEPARABLE)
  {
    CHECK_OK(problem_set_masses(run->mem, &problem, sunctx));
  }
  return run;
}

Run* run_fixed(Problem problem, ProblemForm form, int k, int s, sunrealtype h)
{
  Run* run = run_create(problem, form);
  CHECK_OK(HBVMStepSetMethod(run->mem, k, s));
  CHECK_OK(HBVMStepSetFixedStep(run->mem, h));
  return run;
}

Run* run_adaptive(Problem problem, ProblemForm form, sunrealtype tol)
{
  Run* run = run_create(problem, form);
  CHECK_OK(HBVMStepSStolerances(run->mem, tol, tol));
  return run;
}

bool solver_exists(Solver solver, int iteration)
{
  const bool sparse = solver == SOLVER_CSC || solver == SOLVER_CSR;
#ifndef HBVM_HAVE_KLU
  if (sparse) { return false; }
#endif
  if (solver == SOLVER_DENSE || solver == SOLVER_BAND) { return true; }
  if (iteration == HBVM_ITER_NEWTON) { return sparse; }
  return solver != SOLVER_NONE || iteration != HBVM_ITER_BLENDED;
}

SUNLinearSolver solver_krylov(Solver solver, N_Vector like, int side)
{
  SUNLinearSolver (*const constructors[])(N_Vector, int, int, SUNContext) = {
      SUNLinSol_SPGMR, SUNLinSol_SPFGMR, SUNLinSol_SPBCGS, SUNLinSol_SPTFQMR,
      SUNLinSol_PCG};
  return keep_solver(constructors[solver - SOLVER_SPGMR](like, side, 0, test_context()));
}

sunindextype run_solver_size(const Run* run)
{
  return run->form == FORM_SEPARABLE ? run->problem.m : 2 * run->problem.m;
}

SUNMatrix run_matrix(const Run* run, ProblemStorage storage)
{
  if (storage == STORAGE_BAND && run->form == FORM_HAMILTONIAN)
  {
    /* J times the Hessian lies half the matrix away from the Hessian's own band. */
    const sunindextype n = run_solver_size(run);
    return keep_matrix(SUNBandMatrix(n, n - 1, n - 1, test_context()));
  }
  return keep_matrix(
      problem_create_matrix(&run->problem, run->form, storage, test_context()));
}

void run_attach(Run* run, Solver solver)
{
  if (solver == SOLVER_NONE) { return; }
  if (solver >= SOLVER_SPGMR)
  {
    run->A = NULL;
    run->LS =
        solver_krylov(solver, vector_filled(run_solver_size(run), 0), SUN_PREC_NONE);
    CHECK_OK(HBVMStepSetLinearSolver(run->mem, run->LS, NULL));
    return;
  }
  run->A = run_matrix(run, (ProblemStorage)solver);
  run->LS = keep_solver(problem_create_solver(run->A, test_context()));
  CHECK_OK(problem_attach_solver(run->mem, run->form, run->LS, run->A));
}

const Scheme* all_schemes(void)
{
  static const Scheme schemes[] = {{"fixed point", SOLVER_NONE, HBVM_ITER_FIXED_POINT},
                                   {"blended dense", SOLVER_DENSE, HBVM_ITER_BLENDED},
                                   {"blended band", SOLVER_BAND, HBVM_ITER_BLENDED},
                                   {"blended SPGMR", SOLVER_SPGMR, HBVM_ITER_BLENDED},
#ifdef HBVM_HAVE_KLU
                                   {"blended CSC", SOLVER_CSC, HBVM_ITER_BLENDED},
                                   {"blended CSR", SOLVER_CSR, HBVM_ITER_BLENDED},
                                   {"Newton CSC", SOLVER_CSC, HBVM_ITER_NEWTON},
                                   {"Newton CSR", SOLVER_CSR, HBVM_ITER_NEWTON},
#endif
                                   {"Newton dense", SOLVER_DENSE, HBVM_ITER_NEWTON},
                                   {"Newton band", SOLVER_BAND, HBVM_ITER_NEWTON},
                                   {NULL, SOLVER_NONE, HBVM_ITER_DEFAULT}};
  return schemes;
}

Run* run_use(Run* run, const Scheme* scheme)
{
  run_attach(run, scheme->solver);
  CHECK_OK(HBVMStepSetIteration(run->mem, scheme->iteration));
  return run;
}

void run_reset(Run* run, sunrealtype t, N_Vector y)
{
  CHECK_OK(HBVMStepReset(run->mem, t, y));
  N_VScale(1, y, run->y);
  run->t = t;
  run->H0 = problem_energy(&run->problem, y);
}

int run_to(Run* run, sunrealtype tout)
{
  return HBVMStepEvolve(run->mem, tout, run->y, &run->t, ARK_NORMAL);
}

int run_step(Run* run)
{
  const sunrealtype far = (1 + fabs(run->t)) * 1e30;
  const sunrealtype tout = RUN_REAL(run, StepDirection) < 0 ? -far : far;
  return HBVMStepEvolve(run->mem, tout, run->y, &run->t, ARK_ONE_STEP);
}

sunrealtype run_steps(Run* run, long count)
{
  sunrealtype worst = 0;
  for (long i = 0; i < count; i++)
  {
    if (!CHECK_OK(run_step(run))) { return NAN; }
    worst = larger(worst, run_energy_error(run));
  }
  return worst;
}

sunrealtype run_steps_to(Run* run, sunrealtype tstop)
{
  sunrealtype worst = 0;
  int flag = HBVMStepSetStopTime(run->mem, tstop);
  while (flag == ARK_SUCCESS)
  {
    flag = HBVMStepEvolve(run->mem, tstop, run->y, &run->t, ARK_ONE_STEP);
    worst = larger(worst, run_energy_error(run));
  }
  return CHECK_FLAG(flag, ARK_TSTOP_RETURN) && CHECK_EQUAL(run->t, tstop) ? worst : NAN;
}

sunrealtype run_energy_error(const Run* run)
{
  return (sunrealtype)fabsl(problem_energy(&run->problem, run->y) / run->H0 - 1);
}

sunrealtype run_error(const Run* run)
{
  sunrealtype* exact = malloc(2 * (size_t)run->problem.m * sizeof *exact);
  REQUIRE(exact != NULL);
  run->problem.exact(&run->problem, run->t, exact);
  const sunrealtype error = array_distance(run->problem.m, NV_DATA_S(run->y), exact);
  free(exact);
  return error;
}

Run* run_of_order_8(Problem problem, ProblemForm form, sunrealtype tol)
{
  Run* run = run_adaptive(problem, form, tol);
  CHECK_OK(HBVMStepSetOrder(run->mem, 8));
  return run;
}
