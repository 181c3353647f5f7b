#include "linear/krylov.h"

#include <math.h>

#include "linear/native.h"
#include "stages/arithmetic.h"

/* No solver can be counted on to reduce a residual further than this. */
#define LEAST_REDUCTION (512 * HBVM_EPS)

/* A solver that returns zero is asked again so often, each time for this much more. */
#define ZERO_RETRIES    3
#define ZERO_TIGHTENING 1e-4

/* Keeps a callback's fault for later, and gives the solver its flag. One rank must not
 * leave the solver's reductions to the others, so with MPI the solver carries on. */
static int note(Krylov* krylov, Fault fault, N_Vector out)
{
  if (fault == FAULT_NONE) { return 0; }
  krylov->pending = hbvm_fault_graver(krylov->pending, fault);
  if (!krylov->point->problem->space.distributed) { return 1; }
  if (out != NULL) { N_VConst(0.0, out); }
  return 0;
}

static Fault difference_product(Krylov* krylov, N_Vector v, N_Vector product)
{
  Point* const point = krylov->point;
  const sunrealtype norm = N_VWrmsNorm(v, krylov->scale.vector[0]);
  if (!(norm > 0.0 && isfinite(norm)))
  {
    N_VScale(0.0, v, product);
    return FAULT_NONE;
  }
  const sunrealtype increment = sqrt(HBVM_EPS) / norm;
  N_VLinearSum(increment, v, 1.0, point->y, point->tmp[1]);
  const Fault fault = hbvm_point_call(point, krylov->jtimes_rhs, point->tmp[1], product);
  N_VLinearSum(1.0 / increment, product, -1.0 / increment,
               krylov->jtimes_rhs != NULL ? point->tmp[2] : point->fy, product);
  return fault;
}

/* z = (M - gamma G) v, or M^-1 times that. */
static int multiply(void* data, N_Vector v, N_Vector z)
{
  Krylov* const krylov = data;
  const Point* const point = krylov->point;
  const Problem* const problem = point->problem;
  krylov->counts.products++;
  Fault fault = FAULT_NONE;
  if (krylov->jtimes == NULL) { fault = difference_product(krylov, v, z); }
  else
  {
    const int flag = krylov->jtimes(v, z, point->t, point->y, point->fy,
                                    problem->user_data, point->tmp[1]);
    fault = hbvm_fault_from_flag(flag, FAULT_SOLVE_FATAL, FAULT_SOLVE_REFUSED);
  }
  hbvm_problem_orient(problem, z);
  if (krylov->per_mass) { N_VProd(problem->inverse_mass.vector[0], z, z); }
  else if (problem->mass.count > 0)
  {
    N_VProd(problem->mass.vector[0], v, point->tmp[1]);
    v = point->tmp[1];
  }
  N_VLinearSum(1.0, v, -krylov->gamma, z, z);
  return note(krylov, fault, z);
}

static int set_up_preconditioner(void* data)
{
  Krylov* const krylov = data;
  const Point* const point = krylov->point;
  if (krylov->psetup == NULL) { return 0; }
  sunbooleantype evaluated = krylov->fresh; /* as ARKODE presets it */
  const int flag = krylov->psetup(point->t, point->y, point->fy, !krylov->fresh,
                                  &evaluated, krylov->gamma, point->problem->user_data);
  if (evaluated) { krylov->counts.preconditioner_evaluations++; }
  return note(krylov, hbvm_fault_from_flag(flag, FAULT_SETUP_FATAL, FAULT_SETUP_REFUSED),
              NULL);
}

/* The identity serves a solver that was made to expect a preconditioner and has none. */
static int precondition(void* data, N_Vector r, N_Vector z, sunrealtype tolerance,
                        int side)
{
  Krylov* const krylov = data;
  const Point* const point = krylov->point;
  if (krylov->psolve == NULL)
  {
    N_VScale(1.0, r, z);
    return 0;
  }
  krylov->counts.preconditioner_solves++;
  const int flag =
      krylov->psolve(point->t, point->y, point->fy, r, z, krylov->gamma,
                     fmin(tolerance, krylov->eplifac), side, point->problem->user_data);
  return note(krylov, hbvm_fault_from_flag(flag, FAULT_SOLVE_FATAL, FAULT_SOLVE_REFUSED),
              z);
}

Fault hbvm_krylov_connect(Krylov* krylov, Point* point, SUNLinearSolver solver)
{
  krylov->point = point;
  krylov->native = hbvm_solver_is_native(solver);
  krylov->multiplies = solver->ops->setatimes != NULL;
  krylov->tests_late = false;
  /* A norm of q and p together would see only the one with the smaller unit. */
  krylov->scaled = point->problem->parts == 1 && solver->ops->setscalingvectors != NULL;
  Space* const space = point->block.space;
  if (((krylov->scaled || krylov->multiplies) &&
       !hbvm_stages_alloc(&krylov->scale, space, 1)) ||
      (!krylov->native && !hbvm_stages_alloc(&krylov->copy, space, 1)))
  {
    return FAULT_MEMORY;
  }
  N_Vector scale = krylov->scaled ? krylov->scale.vector[0] : NULL;
  int flag = SUNLinSolSetATimes(solver, krylov, multiply);
  if (flag == 0)
  {
    flag =
        SUNLinSolSetPreconditioner(solver, krylov, set_up_preconditioner, precondition);
  }
  if (flag == 0) { flag = SUNLinSolSetScalingVectors(solver, scale, scale); }
  return flag == 0 ? FAULT_NONE : FAULT_SOLVER_INIT;
}

void hbvm_krylov_release(Krylov* krylov)
{
  hbvm_stages_free(&krylov->scale);
  hbvm_stages_free(&krylov->copy);
}

Fault hbvm_krylov_linearise(Krylov* krylov, const Stages* state, sunrealtype h)
{
  Point* const point = krylov->point;
  Fault fault = FAULT_NONE;
  if (krylov->scaled || (krylov->multiplies && krylov->jtimes == NULL))
  {
    N_Vector scale = krylov->scale.vector[0];
    hbvm_point_sizes(point, state, h, 0.05, scale);
    if (krylov->scaled) { fault = hbvm_point_add_response(point, 1e-2 * h, 0.05, scale); }
    if (fault != FAULT_NONE) { return fault; }
    N_VInv(scale, scale);
  }
  if (!krylov->multiplies) { return FAULT_NONE; }
  if (krylov->jtimes == NULL)
  {
    if (krylov->jtimes_rhs == NULL) { return FAULT_NONE; }
    fault = hbvm_point_call(point, krylov->jtimes_rhs, point->y, point->tmp[2]);
  }
  else if (krylov->jtsetup != NULL)
  {
    krylov->counts.product_setups++;
    fault = hbvm_fault_from_flag(
        krylov->jtsetup(point->t, point->y, point->fy, point->problem->user_data),
        FAULT_JAC_FATAL, FAULT_JAC_REFUSED);
  }
  else { return FAULT_NONE; }
  return hbvm_space_agree(state->space, fault);
}

/* One system, whose b has 2-norm 1 in the solver's scale. */
typedef struct
{
  Krylov* krylov;
  SUNLinearSolver solver;
  SUNMatrix A;
  N_Vector x;
  N_Vector b;
  int flag; /* of the last call, on this rank */
} System;

/* From x = guess b. A solver that finds b below its tolerance leaves x as it is. */
static Fault run_solver(System* system, sunrealtype guess, sunrealtype tolerance)
{
  Krylov* const krylov = system->krylov;
  SUNLinearSolver solver = system->solver;
  N_Vector b = krylov->native ? system->b : krylov->copy.vector[0];
  if (!krylov->native) { N_VScale(1.0, system->b, b); }
  N_VScale(guess, b, system->x);
  int flag = SUNLinSolSetZeroGuess(solver, guess == 0.0);
  if (flag == 0) { flag = SUNLinSolSolve(solver, system->A, system->x, b, tolerance); }
  krylov->counts.iterations += SUNLinSolNumIters(solver);
  if (flag != 0) { krylov->counts.misses++; }
  system->flag = flag;
  /* A smaller residual is progress, and the sweeps judge whether it is enough. */
  const Fault fault = hbvm_fault_from_flag(flag == SUNLS_RES_REDUCED ? 0 : flag,
                                           FAULT_SOLVE_FATAL, FAULT_SOLVE_REFUSED);
  /* SUNDIALS' solvers give every rank the same flag. */
  return krylov->native ? fault : hbvm_space_agree(&krylov->point->problem->space, fault);
}

/* Of a solver that is not native. Overwrites its copy of b. */
static bool returned_zero(const System* system)
{
  const Stages* const copy = &system->krylov->copy;
  sunrealtype norm = 0.0;
  N_VScale(1.0, system->x, copy->vector[0]);
  hbvm_stages_norms(&(Norms){.block = copy}, &norm);
  hbvm_space_reduce(copy->space, 1, &norm);
  return norm == 0.0;
}

/* The solver may measure the preconditioned residual. A call that stops at once finds
 * where that starts from; if the solver does not stop, or does not say, *start stays. */
static Fault find_start(System* system, sunrealtype* start)
{
  Krylov* const krylov = system->krylov;
  SUNLinearSolver solver = system->solver;
  if (krylov->psolve == NULL || solver->ops->setpreconditioner == NULL ||
      solver->ops->resnorm == NULL || krylov->tests_late)
  {
    return FAULT_NONE;
  }
  const sunrealtype before = SUNLinSolResNorm(solver);
  const Fault fault = run_solver(system, 0.0, DBL_MAX);
  if (fault != FAULT_NONE) { return fault; }
  const sunrealtype norm = SUNLinSolResNorm(solver);
  const bool valid = norm > 0.0 && isfinite(norm);
  if (krylov->native)
  {
    *start = norm;
    return valid ? FAULT_NONE : FAULT_SOLVE_REFUSED;
  }
  krylov->tests_late = !returned_zero(system);
  if (!krylov->tests_late && valid && norm != before) { *start = norm; }
  return FAULT_NONE;
}

static Fault solve_unit(System* system)
{
  const Krylov* const krylov = system->krylov;
  const bool direct = SUNLinSolGetType(system->solver) == SUNLINEARSOLVER_DIRECT;
  sunrealtype tolerance = direct ? 0.0 : 1.0;
  Fault fault = direct ? FAULT_NONE : find_start(system, &tolerance);
  if (fault != FAULT_NONE) { return fault; }
  tolerance *= fmax(krylov->eplifac * krylov->reduction, LEAST_REDUCTION);
  fault = run_solver(system, 0.0, tolerance);
  /* The short recurrences can break down on a b with few entries, as at round-off. Only
   * a solver that is told of its guess can be trusted with one. */
  if (fault == FAULT_SOLVE_REFUSED && !direct &&
      system->solver->ops->setzeroguess != NULL &&
      (krylov->native ? system->flag == SUNLS_CONV_FAIL
                      : hbvm_space_any(&krylov->point->problem->space,
                                       system->flag == SUNLS_CONV_FAIL)))
  {
    fault = run_solver(system, 0.5, tolerance);
  }
  /* A solver with a norm of its own may find b below the tolerance. Its zero would look
   * like convergence to the sweeps. */
  for (int retry = 0; fault == FAULT_NONE && !krylov->native && returned_zero(system);
       retry++)
  {
    if (direct || retry == ZERO_RETRIES) { return FAULT_SOLVE_REFUSED; }
    tolerance *= ZERO_TIGHTENING;
    fault = run_solver(system, 0.0, tolerance);
  }
  return fault;
}

Fault hbvm_krylov_solve(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A,
                        const Stages* block)
{
  const Space* const space = block->space;
  N_Vector x = krylov->point->tmp[0];
  /* Masses alone can make Sigma ill-conditioned. They are divided out, unless the user
   * preconditions Sigma as it is, or the solver needs its symmetry or its matrix. */
  const Stages* const inverse_mass = &krylov->point->problem->inverse_mass;
  krylov->per_mass = inverse_mass->count > 0 && krylov->psolve == NULL &&
                     (A == NULL || krylov->native) &&
                     SUNLinSolGetType(solver) == SUNLINEARSOLVER_ITERATIVE &&
                     solver->ops->getid != NULL &&
                     SUNLinSolGetID(solver) != SUNLINEARSOLVER_PCG;
  if (krylov->per_mass) { hbvm_stages_weigh(block, inverse_mass); }
  sunrealtype squares[HBVM_MAX_S];
  hbvm_stages_norms(&(Norms){block, krylov->scaled ? &krylov->scale : NULL, true},
                    squares);
  hbvm_space_reduce(space, block->count, squares);
  krylov->pending = FAULT_NONE;
  Fault fault = FAULT_NONE;
  for (int i = 0; i < block->count && fault == FAULT_NONE; i++)
  {
    /* Zero solves itself, and what is not finite is for the caller to find. */
    const sunrealtype norm = sqrt(squares[i]);
    if (!(norm > 0.0 && isfinite(norm))) { continue; }
    N_Vector b = block->vector[i];
    N_VScale(1.0 / norm, b, b);
    fault = solve_unit(&(System){krylov, solver, A, x, b, 0});
    N_VScale(norm, x, b);
  }
  return hbvm_space_agree(space, krylov->pending != FAULT_NONE ? krylov->pending : fault);
}
