#include "linear/krylov.h"

#include <math.h>

#include "stages/arithmetic.h"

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
  sunbooleantype evaluated = SUNFALSE;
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
  if (!hbvm_stages_alloc(&krylov->scale, point->block.space, 1)) { return FAULT_MEMORY; }
  /* A norm of q and p together would see only the one with the smaller unit. */
  krylov->scaled = point->problem->parts == 1 && solver->ops->setscalingvectors != NULL;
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

void hbvm_krylov_release(Krylov* krylov) { hbvm_stages_free(&krylov->scale); }

Fault hbvm_krylov_linearise(Krylov* krylov, const Stages* state, sunrealtype h)
{
  Point* const point = krylov->point;
  N_Vector scale = krylov->scale.vector[0];
  Fault fault = FAULT_NONE;
  if (krylov->scaled || krylov->jtimes == NULL)
  {
    hbvm_point_sizes(point, state, h, 0.05, scale);
    if (krylov->scaled) { fault = hbvm_point_add_response(point, 1e-2 * h, 0.05, scale); }
    if (fault != FAULT_NONE) { return fault; }
    N_VInv(scale, scale);
  }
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

/* From x = guess b. A solver that finds b below its tolerance leaves x as it is. */
static int run_solver(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A, N_Vector x,
                      N_Vector b, sunrealtype guess, sunrealtype tolerance)
{
  N_VScale(guess, b, x);
  int flag = SUNLinSolSetZeroGuess(solver, guess == 0.0);
  if (flag == 0) { flag = SUNLinSolSolve(solver, A, x, b, tolerance); }
  krylov->counts.iterations += SUNLinSolNumIters(solver);
  if (flag != 0) { krylov->counts.misses++; }
  return flag;
}

/* For b of 2-norm 1, in the solver's scale. The solver measures the preconditioned
 * residual, so a call that stops at once first finds where that starts from. */
static Fault solve_unit(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A, N_Vector x,
                        N_Vector b)
{
  sunrealtype start = 1.0;
  int flag = 0;
  if (krylov->psolve != NULL && solver->ops->resnorm != NULL)
  {
    flag = run_solver(krylov, solver, A, x, b, 0.0, DBL_MAX);
    start = SUNLinSolResNorm(solver);
    if (flag == 0 && !(start > 0.0 && isfinite(start))) { return FAULT_SOLVE_REFUSED; }
  }
  const sunrealtype tolerance = start * krylov->eplifac * krylov->reduction;
  if (flag == 0) { flag = run_solver(krylov, solver, A, x, b, 0.0, tolerance); }
  /* The short recurrences can break down on a b with few entries, as at round-off. */
  if (flag == SUNLS_CONV_FAIL)
  {
    flag = run_solver(krylov, solver, A, x, b, 0.5, tolerance);
  }
  /* A smaller residual is progress, and the sweeps judge whether it is enough. */
  return flag == SUNLS_RES_REDUCED
             ? FAULT_NONE
             : hbvm_fault_from_flag(flag, FAULT_SOLVE_FATAL, FAULT_SOLVE_REFUSED);
}

Fault hbvm_krylov_solve(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A,
                        const Stages* block)
{
  const Space* const space = block->space;
  N_Vector x = krylov->point->tmp[0];
  /* Masses alone can make Sigma ill-conditioned. They are divided out, unless the user
   * preconditions Sigma as it is, or the solver needs its symmetry or its matrix. */
  const Stages* const inverse_mass = &krylov->point->problem->inverse_mass;
  krylov->per_mass = inverse_mass->count > 0 && krylov->psolve == NULL && A == NULL &&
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
    fault = solve_unit(krylov, solver, A, x, b);
    N_VScale(norm, x, b);
  }
  return hbvm_space_agree(space, krylov->pending != FAULT_NONE ? krylov->pending : fault);
}
