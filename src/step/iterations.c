/* The iterations: each turns the residual eta into the correction delta. Fixed point
 * takes it as it is, or solves with a mass matrix. */

#include <complex.h>
#include <math.h>

#include "stages/arithmetic.h"
#include "step/solver.h"

/* delta = Sigma^-1 (eta1 + M Sigma^-1 (eta - eta1)), with eta1 = rho X^-1 eta. Factors
 * made for another h are exact for another rho, so eta1 uses that one. */
static Fault blend(Solver* solver, sunrealtype h)
{
  const int s = solver->basis.s;
  const Stages* const delta = &solver->delta;
  const Stages* const eta1 = &solver->work;
  const sunrealtype ratio = hbvm_basis_raise(&solver->basis, solver->sigma->h / h);
  if (s == 1 && ratio == 1.0) /* eta1 = eta */
  {
    hbvm_stages_copy(delta, &solver->eta);
    return hbvm_sigma_solve(solver->sigma, delta);
  }
  hbvm_stages_mix(&(Mix){.out = eta1,
                         .alpha = ratio,
                         .matrix = hbvm_coefficients(solver->basis.blend, s, s, s),
                         .in = &solver->eta});
  hbvm_stages_sum(delta, &solver->eta, -1.0, eta1);
  Fault fault = hbvm_sigma_solve(solver->sigma, delta);
  if (fault == FAULT_NONE) { fault = hbvm_sigma_restore_units(solver->sigma, delta); }
  if (fault != FAULT_NONE) { return fault; }
  hbvm_stages_add(delta, 1.0, eta1);
  return hbvm_sigma_solve(solver->sigma, delta);
}

/* delta = (M - h X G)^-1 eta, one mode of X at a time. */
static void newton(Solver* solver)
{
  const int s = solver->basis.s;
  const Spectrum* const spectrum = &solver->basis.spectrum;
  hbvm_stages_mix(&(Mix){.out = &solver->work,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(spectrum->to_modes, s, s, s),
                         .in = &solver->eta});
  hbvm_sigma_solve_modes(solver->sigma, &solver->work);
  hbvm_stages_mix(&(Mix){.out = &solver->delta,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(spectrum->from_modes, s, s, s),
                         .in = &solver->work});
}

/* In the separable form a blended sweep leaves t C of the error, with t = theta (1 -
 * theta) in [0, 1/4], C = 2 - K - K^-1 and K = (X/rho)^2. So the exact correction is (I -
 * t C)^-1 delta. This takes delta + t C (I - t0 C)^-1 delta for it, which is exact at t =
 * 0 and at t0, the place that makes the largest error least. */
static Fault boost(Solver* solver, sunrealtype h)
{
  const sunrealtype t0 = (sqrt(2.0) - 1.0) / 2;
  const int s = solver->basis.s;
  const Spectrum* const spectrum = &solver->basis.spectrum;
  double complex values[HBVM_MAX_MODES];
  for (int i = 0; i < spectrum->modes; i++)
  {
    const double complex root = (spectrum->re[i] + spectrum->im[i] * I) *
                                (h / (spectrum->rho * solver->sigma->h));
    const double complex c = 2.0 - root * root - 1.0 / (root * root);
    values[i] = c / (1.0 - t0 * c);
  }
  sunrealtype matrix[HBVM_MAX_S * HBVM_MAX_S];
  hbvm_spectrum_function(spectrum, s, values, matrix);
  const Stages* const term = &solver->work;
  hbvm_stages_mix(&(Mix){.out = term,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(matrix, s, s, s),
                         .in = &solver->delta});
  Fault fault = hbvm_sigma_filter(solver->sigma, term);
  hbvm_stages_add(&solver->delta, 1.0, term);
  if (fault == FAULT_NONE) { fault = hbvm_sigma_filter(solver->sigma, term); }
  hbvm_stages_add(&solver->delta, -1.0, term);
  return fault;
}

Fault hbvm_solver_correct(Solver* solver, sunrealtype h, int count)
{
  if (solver->plan.iteration == HBVM_ITER_FIXED_POINT)
  {
    const Stages delta = hbvm_stages_slice(&solver->delta, 0, count);
    hbvm_stages_copy(&delta, &solver->eta);
    return hbvm_mass_solve(&solver->sigma->mass_solver, &delta, SOLVE_FOR_SWEEP);
  }
  if (solver->plan.iteration == HBVM_ITER_BLENDED)
  {
    const Fault fault = blend(solver, h);
    return fault == FAULT_NONE && solver->boosts ? boost(solver, h) : fault;
  }
  newton(solver);
  return FAULT_NONE;
}

sunrealtype hbvm_solver_inexactness(const Solver* solver)
{
  const Sigma* const sigma = solver->sigma;
  if (solver->plan.iteration == HBVM_ITER_BLENDED)
  {
    return hbvm_sigma_is_iterative(sigma) ? sigma->krylov.eplifac : 0.0;
  }
  return solver->images.count > 0 && !hbvm_plan_is_implicit(&solver->plan)
             ? hbvm_mass_solver_error(&sigma->mass_solver)
             : 0.0;
}
