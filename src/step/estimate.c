#include "step/estimate.h"

#include <math.h>

#include "stages/arithmetic.h"

bool hbvm_estimator_alloc(Estimator* estimator, Space* space)
{
  if (!hbvm_stages_alloc(&estimator->block, space, 3)) { return false; }
  estimator->tail = hbvm_stages_slice(&estimator->block, 0, 2);
  estimator->ends = hbvm_stages_slice(&estimator->block, 1, 2);
  return true;
}

void hbvm_estimator_free(Estimator* estimator) { hbvm_stages_free(&estimator->block); }

void hbvm_estimator_advance(Estimator* estimator)
{
  N_VScale(1.0, estimator->ends.vector[1], estimator->ends.vector[0]);
  estimator->has_start = true;
}

/* The fault is this rank's. f gets a copy of the state, as it does in a sweep. f may jump
 * at a start or a stop time, so there t moves by a rounding error into the step inwards.
 */
static Fault slope_at(const Estimator* estimator, Stepper* stepper, const State* state,
                      int end, sunrealtype inwards)
{
  const Stages point = hbvm_stages_slice(&stepper->solver.points, 0, 1);
  const Stages slope = hbvm_stages_slice(&estimator->ends, end, 1);
  hbvm_stages_copy(&point, &state->block);
  const sunrealtype t =
      state->t + copysign(2 * HBVM_EPS * (fabs(state->t) + fabs(inwards)), inwards) *
                     (inwards != 0.0);
  return hbvm_problem_slopes(stepper->problem, &t, &point, &slope);
}

/* The weighted square of q' at a state, on this rank; 0 in the first-order forms. */
static sunrealtype velocity_square(const Stepper* stepper, const State* state)
{
  if (stepper->problem->parts == 1) { return 0.0; }
  sunrealtype sums[2];
  const Stages p = hbvm_stages_slice(&state->block, 1, 1);
  hbvm_solver_weigh(&stepper->solver, &p, &stepper->weights, sums);
  return sums[1];
}

Fault hbvm_estimator_time_scale(Estimator* estimator, Stepper* stepper, sunrealtype* time)
{
  const Problem* const problem = stepper->problem;
  Fault fault = slope_at(estimator, stepper, &stepper->now, 0, 0.0);
  const Stages slope = hbvm_stages_slice(&estimator->ends, 0, 1);
  sunrealtype squares[2];
  hbvm_solver_weigh(&stepper->solver, &slope, &stepper->weights, squares);
  squares[0] += velocity_square(stepper, &stepper->now);
  fault = hbvm_space_settle(&problem->space, fault, 1, squares);
  if (fault == FAULT_NONE && !hbvm_stages_finite(&slope))
  {
    fault = FAULT_RHS_NOT_FINITE;
  }

  const sunrealtype rate = sqrt(squares[0] / hbvm_problem_length(problem));
  *time = fmax(hbvm_state_norm(&stepper->now, &stepper->weights), 1.0) / rate;
  return fault;
}

/* f - sigma' at the two ends is, but for higher terms, g_s P_s + g_{s+1} P_{s+1}, and
 * P_j is (-1)^j sqrt(2j + 1) at 0 and sqrt(2j + 1) at 1. */
static void find_tail(const Estimator* estimator, const Solver* solver)
{
  const int s = solver->plan.s;
  const sunrealtype sign = s % 2 ? -1.0 : 1.0;
  const sunrealtype scale[2] = {0.5 / solver->basis.end[s],
                                0.5 / solver->basis.end[s + 1]};

  sunrealtype of_gamma[2 * HBVM_MAX_S] = {0.0};
  for (int j = 0; j < s; j++)
  {
    const int row = (s - j) % 2;
    of_gamma[2 * j + row] = -2 * scale[row] * solver->basis.end[j];
  }
  const N_Vector* const ends = estimator->ends.vector;
  for (int row = 0; row < 2; row++)
  {
    N_VLinearSum((row ? -sign : sign) * scale[row], ends[0], scale[row], ends[1],
                 estimator->tail.vector[row]);
  }
  hbvm_stages_mix(&(Mix){&estimator->tail, 1.0, hbvm_coefficients(of_gamma, 2, s, 2),
                         &solver->gamma, 1.0, &estimator->tail});
}

/* f magnifies whatever lies in a stiff mode; theta takes that out of the tail again.
 * Stiff modes that the others drive lose order, and what they lose is in g_{s+1}, from
 * which a free oscillation cancels. Powers of I - theta keep only that, in stiff. */
static Fault filter_tail(const Estimator* estimator, const Solver* solver,
                         const Stages* stiff)
{
  Fault fault = hbvm_sigma_solve(solver->sigma, &estimator->tail);
  const Stages smooth = hbvm_stages_slice(&solver->work, 0, 1);
  N_VScale(1.0, estimator->tail.vector[1], stiff->vector[0]);
  const int passes = solver->basis.power == 2 ? solver->plan.s / 2 : solver->plan.s - 1;
  for (int pass = 0; pass < passes && fault == FAULT_NONE; pass++)
  {
    hbvm_stages_copy(&smooth, stiff);
    fault = hbvm_sigma_solve(solver->sigma, &smooth);
    hbvm_stages_add(stiff, -1.0, &smooth);
  }
  return fault;
}

/* The z for which a_j goes as z^j, from the coefficients up to top. Symmetry and unequal
 * weights make odd and even ones differ, so like is set against like, in pairs. a_0 may
 * be mostly drift, and is not believed if it is far above the trend. */
static sunrealtype frequency(const sunrealtype* a, int top)
{
  if (top < 3)
  {
    const sunrealtype z = a[top] / (a[top - 1] + DBL_MIN);
    return top == 1 ? z : sqrt(z * fmin(z, a[1] / (a[0] + DBL_MIN)));
  }
  const sunrealtype lowest = top > 3 ? a[top - 3] : fmin(a[0], 4 * a[1] * a[2] / a[3]);
  sunrealtype z = 1.0;
  for (int pass = 0; pass < 2; pass++)
  {
    z = sqrt((a[top] + z * a[top - 1]) / (a[top - 2] + z * lowest + DBL_MIN));
  }
  return z;
}

typedef struct
{
  sunrealtype error;
  sunrealtype z; /* as a fraction of what the basis resolves: at most 1 */
} Trend;

/* size[j], j <= s + 1, is the norm of h times the j-th coefficient of y'. For a motion of
 * frequency z/h it is a_j xi_1 ... xi_j with a_j = a_0 z^j, and the local error is a_2s
 * times the square of xi_1 ... xi_s. Sizes that are round-off are left out. */
static Trend extrapolate(const Basis* basis, const sunrealtype* size)
{
  const int s = basis->s;
  sunrealtype a[HBVM_MAX_S + 2] = {0.0};
  int top = 0;
  for (int j = 0; j <= s + 1; j++)
  {
    a[j] = size[j] / basis->decay[j];
    if (size[j] > 16 * (j + 1) * HBVM_EPS * size[0]) { top = j; }
  }
  if (top == 0) { return (Trend){0.0, 0.0}; }
  /* g_{s+1} vanishes for a linear problem, so it can only steepen the trend. */
  const sunrealtype z =
      fmin(top > s ? fmax(frequency(a, s), frequency(a, top)) : frequency(a, top),
           basis->resolved);
  sunrealtype error = 0.0;
  for (int j = top; j > 0 && j >= (top < s ? top : s) - 1; j--)
  {
    sunrealtype term = a[j] * basis->decay[s] * basis->decay[s];
    for (int power = j; power < 2 * s; power++) { term *= z; }
    error += term * term;
  }
  return (Trend){sqrt(error), z / basis->resolved};
}

/* The sums of squares: for each block its own, then in the separable form those for q. */
typedef struct
{
  sunrealtype gamma[2 * HBVM_MAX_S];
  sunrealtype tail[4];
  sunrealtype stiff[2];
  sunrealtype velocity;
} Squares;

#define SQUARES ((int)(sizeof(Squares) / sizeof(sunrealtype)))

typedef union
{
  Squares named;
  sunrealtype all[SQUARES + 1];
} Sums;

static sunrealtype per_entry(const Stepper* stepper)
{
  return 1.0 / hbvm_problem_length(stepper->problem);
}

static Trend smooth_error(const Stepper* stepper, const Squares* squares)
{
  const Basis* const basis = &stepper->solver.basis;
  const int s = basis->s;
  const sunrealtype h = fabs(stepper->attempt.h);
  const sunrealtype mean = per_entry(stepper);
  sunrealtype size[HBVM_MAX_S + 2] = {0.0};
  sunrealtype of_q = squares->velocity;
  for (int j = 0; j <= s + 1; j++)
  {
    size[j] =
        h * sqrt(mean * ((j < s ? squares->gamma[j] : squares->tail[j - s]) + of_q));
    /* The next coefficient of q' is about h xi_{j+1} times this one of the force. */
    const sunrealtype factor = j <= s ? h * basis->xi[j + 1] : 0.0;
    of_q = factor * factor * (j < s ? squares->gamma[s + j] : squares->tail[2 + j - s]);
  }
  return extrapolate(basis, size);
}

static sunrealtype stiff_error(const Stepper* stepper, const Squares* squares)
{
  const Basis* const basis = &stepper->solver.basis;
  const sunrealtype rho_h = basis->spectrum.rho * fabs(stepper->attempt.h);
  return 2 * basis->end[basis->s + 1] * rho_h *
         sqrt(per_entry(stepper) *
              (squares->stiff[0] + rho_h * rho_h * squares->stiff[1]));
}

/* Coefficients that do not fall may be earlier errors, ringing on in a stiff mode that
 * the method does not damp. No shorter step would mend those. They are filtered out and
 * the trend is taken again, but a thousandth of them still counts. */
static Fault discount_ringing(const Estimator* estimator, const Stepper* stepper,
                              Squares squares, Trend* trend)
{
  const Solver* const solver = &stepper->solver;
  hbvm_stages_copy(&solver->eta, &solver->gamma);
  Fault fault = hbvm_sigma_solve(solver->sigma, &solver->eta);
  if (fault == FAULT_NONE) { fault = hbvm_sigma_solve(solver->sigma, &estimator->tail); }
  if (fault != FAULT_NONE) { return fault; }
  hbvm_space_reduce(
      solver->eta.space,
      hbvm_solver_weigh(solver, &solver->eta, &stepper->weights, squares.gamma),
      squares.gamma);
  hbvm_space_reduce(
      solver->eta.space,
      hbvm_solver_weigh(solver, &estimator->tail, &stepper->weights, squares.tail),
      squares.tail);
  const Trend filtered = smooth_error(stepper, &squares);
  if (filtered.error < 1e-3 * trend->error) { trend->error *= 1e-3; }
  else if (filtered.error < 0.1 * trend->error) { *trend = filtered; }
  return FAULT_NONE;
}

static Fault conclude(Estimator* estimator, const Stepper* stepper,
                      const Squares* squares)
{
  const Plan* const plan = &stepper->solver.plan;
  Trend trend = smooth_error(stepper, squares);
  sunrealtype tail[3] = {squares->tail[0]};
  if (hbvm_plan_is_implicit(plan) && trend.error > 0.1 && trend.z > 0.5)
  {
    const Fault fault = discount_ringing(estimator, stepper, *squares, &trend);
    if (fault != FAULT_NONE) { return fault; }
    const Stages first = hbvm_stages_slice(&estimator->tail, 0, 1);
    hbvm_solver_weigh(&stepper->solver, &first, &stepper->weights, tail);
    hbvm_space_reduce(first.space, 1, tail);
  }
  estimator->error = fmax(trend.error, stiff_error(stepper, squares));
  estimator->order = trend.z < 1.0 ? 2 * plan->s : plan->s;
  estimator->tail_to_error =
      tail[0] > 0.0 ? estimator->error / sqrt(per_entry(stepper) * tail[0]) : 0.0;
  return FAULT_NONE;
}

Fault hbvm_estimator_run(Estimator* estimator, Stepper* stepper)
{
  const Solver* const solver = &stepper->solver;
  const Space* const space = &stepper->problem->space;
  Fault fault = estimator->has_start
                    ? FAULT_NONE
                    : slope_at(estimator, stepper, &stepper->now, 0, stepper->attempt.h);
  estimator->has_start = false;
  estimator->tail_to_error = 0.0;
  if (!hbvm_space_stops_at(space, fault))
  {
    fault = hbvm_fault_graver(
        fault, slope_at(estimator, stepper, &stepper->trial, 1,
                        stepper->attempt.lands ? -stepper->attempt.h : 0.0));
  }
  if (hbvm_space_stops_at(space, fault)) { return fault; }

  Sums squares = {.all = {0.0}};
  find_tail(estimator, solver);
  if (hbvm_plan_is_implicit(&solver->plan))
  {
    const Stages stiff = hbvm_stages_slice(&solver->eta, 0, 1);
    fault = hbvm_fault_graver(fault, filter_tail(estimator, solver, &stiff));
    hbvm_solver_weigh(solver, &stiff, &stepper->weights, squares.named.stiff);
  }
  hbvm_solver_weigh(solver, &solver->gamma, &stepper->weights, squares.named.gamma);
  hbvm_solver_weigh(solver, &estimator->tail, &stepper->weights, squares.named.tail);
  squares.named.velocity = (velocity_square(stepper, &stepper->now) +
                            velocity_square(stepper, &stepper->trial)) /
                           2;
  fault = hbvm_space_settle(space, fault, SQUARES, squares.all);
  if (fault != FAULT_NONE) { return fault; }

  sunrealtype total = 0.0;
  for (int i = 0; i < SQUARES; i++) { total += squares.all[i]; }
  if (!isfinite(total))
  {
    return hbvm_stages_finite(&estimator->ends) ? FAULT_OVERFLOW : FAULT_RHS_NOT_FINITE;
  }
  return conclude(estimator, stepper, &squares.named);
}
