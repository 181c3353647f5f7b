/* The iterations: each turns the residual eta into a correction, in place. Fixed point
 * takes it as it is. */

#include "stages/arithmetic.h"
#include "step/solver.h"

/* eta = theta (eta1 + theta (eta - eta1)), with eta1 = rho X^-1 eta. Factors made for
 * another h are exact for another rho, so eta1 uses that one. */
static Fault blend(Solver* solver, sunrealtype h)
{
  const int s = solver->plan.s;
  const Stages* const eta = &solver->eta;
  const Stages* const eta1 = &solver->work;
  const sunrealtype ratio = hbvm_basis_raise(&solver->basis, solver->sigma->h / h);
  if (s > 1 || ratio != 1.0) /* else eta1 = eta */
  {
    hbvm_stages_mix(&(Mix){.out = eta1,
                           .alpha = ratio,
                           .matrix = hbvm_coefficients(solver->basis.blend, s, s, s),
                           .in = eta});
    hbvm_stages_add(eta, -1.0, eta1);
    const Fault fault = hbvm_sigma_solve(solver->sigma, eta);
    if (fault != FAULT_NONE) { return fault; }
    hbvm_stages_add(eta, 1.0, eta1);
  }
  return hbvm_sigma_solve(solver->sigma, eta);
}

/* eta = (I - h X G)^-1 eta, one mode of X at a time. */
static void newton(Solver* solver)
{
  const int s = solver->plan.s;
  const Spectrum* const spectrum = &solver->basis.spectrum;
  hbvm_stages_mix(&(Mix){.out = &solver->work,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(spectrum->to_modes, s, s, s),
                         .in = &solver->eta});
  hbvm_sigma_solve_modes(solver->sigma, &solver->work);
  hbvm_stages_mix(&(Mix){.out = &solver->eta,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(spectrum->from_modes, s, s, s),
                         .in = &solver->work});
}

Fault hbvm_solver_correct(Solver* solver, sunrealtype h)
{
  if (solver->plan.iteration == HBVM_ITER_BLENDED) { return blend(solver, h); }
  if (solver->plan.iteration == HBVM_ITER_NEWTON) { newton(solver); }
  return FAULT_NONE;
}
