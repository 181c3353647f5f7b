#include "linear/relative.h"

#include <math.h>

#include "linear/native.h"
#include "stages/arithmetic.h"

/* No solver can be counted on to reduce a residual further than this. */
#define LEAST_REDUCTION (512 * HBVM_EPS)

/* A solver that returns zero is asked again so often, each time for this much more. */
#define ZERO_RETRIES    3
#define ZERO_TIGHTENING 1e-4

bool hbvm_habits_init(Habits* habits, SUNLinearSolver solver, Space* space)
{
  habits->space = space;
  habits->native = hbvm_solver_is_native(solver);
  habits->tests_late = false;
  return habits->native || hbvm_stages_alloc(&habits->copy, space, 1);
}

bool hbvm_system_allows_scaling(const System* system)
{
  SUNLinearSolver solver = system->solver;
  return !system->is_preconditioned && (system->A == NULL || system->habits->native) &&
         SUNLinSolGetType(solver) == SUNLINEARSOLVER_ITERATIVE &&
         solver->ops->getid != NULL && SUNLinSolGetID(solver) != SUNLINEARSOLVER_PCG;
}

int hbvm_system_note(const Space* space, Fault* pending, Fault fault, N_Vector out)
{
  if (fault == FAULT_NONE) { return 0; }
  *pending = hbvm_fault_graver(*pending, fault);
  if (!space->distributed) { return 1; }
  if (out != NULL) { N_VConst(0.0, out); }
  return 0;
}

/* From x = guess b. A solver that finds b below its tolerance leaves x as it is. */
static Fault run_solver(System* system, N_Vector unit, sunrealtype guess,
                        sunrealtype tolerance)
{
  const Habits* const habits = system->habits;
  SUNLinearSolver solver = system->solver;
  N_Vector b = habits->native ? unit : habits->copy.vector[0];
  if (!habits->native) { N_VScale(1.0, unit, b); }
  N_VScale(guess, b, system->x);
  int flag = SUNLinSolSetZeroGuess(solver, guess == 0.0);
  if (flag == 0) { flag = SUNLinSolSolve(solver, system->A, system->x, b, tolerance); }
  system->counts->iterations += SUNLinSolNumIters(solver);
  if (flag != 0) { system->counts->misses++; }
  system->flag = flag;
  /* A smaller residual is progress, and the sweeps judge whether it is enough. */
  const Fault fault = hbvm_fault_from_flag(flag == SUNLS_RES_REDUCED ? 0 : flag,
                                           FAULT_SOLVE_FATAL, FAULT_SOLVE_REFUSED);
  /* SUNDIALS' solvers give every rank the same flag. */
  return habits->native ? fault : hbvm_space_agree(habits->space, fault);
}

/* Of a solver that is not native. Overwrites its copy of b. */
static bool returned_zero(const System* system)
{
  const Stages* const copy = &system->habits->copy;
  sunrealtype norm = 0.0;
  N_VScale(1.0, system->x, copy->vector[0]);
  hbvm_stages_norms(&(Norms){.block = copy}, &norm);
  hbvm_space_reduce(copy->space, 1, &norm);
  return norm == 0.0;
}

/* The solver may measure the preconditioned residual. A call that stops at once finds
 * where that starts from; if the solver does not stop, or does not say, *start stays. */
static Fault find_start(System* system, N_Vector unit, sunrealtype* start)
{
  Habits* const habits = system->habits;
  SUNLinearSolver solver = system->solver;
  if (!system->is_preconditioned || solver->ops->setpreconditioner == NULL ||
      solver->ops->resnorm == NULL || habits->tests_late)
  {
    return FAULT_NONE;
  }
  const sunrealtype before = SUNLinSolResNorm(solver);
  const Fault fault = run_solver(system, unit, 0.0, DBL_MAX);
  if (fault != FAULT_NONE) { return fault; }
  const sunrealtype norm = SUNLinSolResNorm(solver);
  const bool valid = norm > 0.0 && isfinite(norm);
  if (habits->native)
  {
    *start = norm;
    return valid ? FAULT_NONE : FAULT_SOLVE_REFUSED;
  }
  habits->tests_late = !returned_zero(system);
  if (!habits->tests_late && valid && norm != before) { *start = norm; }
  return FAULT_NONE;
}

/* For a right-hand side of 2-norm 1 in the solver's scale. */
static Fault solve_unit(System* system, N_Vector unit)
{
  const Habits* const habits = system->habits;
  const bool direct = SUNLinSolGetType(system->solver) == SUNLINEARSOLVER_DIRECT;
  sunrealtype tolerance = direct ? 0.0 : 1.0;
  Fault fault = direct ? FAULT_NONE : find_start(system, unit, &tolerance);
  if (fault != FAULT_NONE) { return fault; }
  const sunrealtype start = tolerance;
  tolerance *= fmax(system->reduction, LEAST_REDUCTION);
  fault = run_solver(system, unit, 0.0, tolerance);
  /* The short recurrences can break down on a b with few entries, as at round-off. Only
   * a solver that is told of its guess can be trusted with one. */
  if (fault == FAULT_SOLVE_REFUSED && !direct &&
      system->solver->ops->setzeroguess != NULL &&
      (habits->native ? system->flag == SUNLS_CONV_FAIL
                      : hbvm_space_any(habits->space, system->flag == SUNLS_CONV_FAIL)))
  {
    fault = run_solver(system, unit, 0.5, tolerance);
  }
  /* A solver with a norm of its own may find b below the tolerance. Its zero would look
   * like convergence to the sweeps. */
  for (int retry = 0; fault == FAULT_NONE && !habits->native && returned_zero(system);
       retry++)
  {
    if (direct || retry == ZERO_RETRIES) { return FAULT_SOLVE_REFUSED; }
    tolerance *= ZERO_TIGHTENING;
    fault = run_solver(system, unit, 0.0, tolerance);
  }
  if (habits->native && system->flag == SUNLS_RES_REDUCED)
  {
    system->left = fmax(system->left, SUNLinSolResNorm(system->solver) / start);
  }
  return fault;
}

Fault hbvm_system_solve(System* system, const Stages* block)
{
  sunrealtype squares[HBVM_MAX_S];
  hbvm_stages_norms(&(Norms){block, system->scale, true}, squares);
  hbvm_space_reduce(block->space, block->count, squares);
  Fault fault = FAULT_NONE;
  for (int i = 0; i < block->count && fault == FAULT_NONE; i++)
  {
    /* Zero solves itself, and what is not finite is for the caller to find. */
    const sunrealtype norm = sqrt(squares[i]);
    if (!(norm > 0.0 && isfinite(norm))) { continue; }
    N_Vector b = block->vector[i];
    N_VScale(1.0 / norm, b, b);
    fault = solve_unit(system, b);
    N_VScale(norm, system->x, b);
  }
  return fault;
}
