#include "linear/krylov.h"

#include <math.h>

#include "stages/operations.h"

static int note(Krylov* krylov, Fault fault, N_Vector out)
{
  return hbvm_system_note(&krylov->point->problem->space, &krylov->pending, fault, out);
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

/* z = (M - gamma G) v, or that with its rows divided by the masses. */
static int multiply(void* data, N_Vector v, N_Vector z)
{
  Krylov* const krylov = data;
  const Point* const point = krylov->point;
  Problem* const problem = point->problem;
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
  N_Vector Mv =
      problem->mass_matrix.present || problem->mass.count > 0 ? point->tmp[1] : v;
  if (problem->mass.count > 0) { N_VProd(problem->mass.vector[0], v, Mv); }
  else if (problem->mass_matrix.present)
  {
    fault = hbvm_fault_graver(
        fault, hbvm_mass_times_vector(&problem->mass_matrix, point->t, Mv, v));
  }
  N_VLinearSum(1.0, Mv, -krylov->gamma, z, z);
  if (krylov->per_mass)
  {
    hbvm_space_multiply(&problem->space, hbvm_problem_per_mass(problem)->vector[0], z, z);
  }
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
  krylov->multiplies = solver->ops->setatimes != NULL;
  /* A norm of q and p together would see only the one with the smaller unit. */
  krylov->scaled = point->problem->parts == 1 && solver->ops->setscalingvectors != NULL;
  Space* const space = point->block.space;
  if (((krylov->scaled || krylov->multiplies) &&
       !hbvm_stages_alloc(&krylov->scale, space, 1)) ||
      !hbvm_habits_init(&krylov->habits, solver, space))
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
  hbvm_stages_free(&krylov->habits.copy);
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

Fault hbvm_krylov_solve(Krylov* krylov, SUNLinearSolver solver, SUNMatrix A,
                        const Stages* block)
{
  System system = {.solver = solver,
                   .A = A,
                   .habits = &krylov->habits,
                   .counts = &krylov->counts,
                   .is_preconditioned = krylov->psolve != NULL,
                   .reduction = krylov->eplifac * krylov->reduction,
                   .scale = krylov->scaled ? &krylov->scale : NULL,
                   .x = krylov->point->tmp[0]};
  /* Masses alone can make Sigma ill-conditioned, so they are divided out. */
  const Stages* const inverse_mass = hbvm_problem_per_mass(krylov->point->problem);
  krylov->per_mass = inverse_mass->count > 0 && hbvm_system_allows_scaling(&system);
  if (krylov->per_mass) { hbvm_stages_weigh(block, inverse_mass); }
  krylov->pending = FAULT_NONE;
  const Fault fault = hbvm_system_solve(&system, block);
  krylov->left = fmax(krylov->left, system.left);
  return hbvm_space_agree(block->space,
                          krylov->pending != FAULT_NONE ? krylov->pending : fault);
}
