#include "step/refresh.h"

#include <math.h>

#define JACOBIAN_STEPS       51
#define PRECONDITIONER_STEPS 20

/* A Jacobian is replaced once the sweeps lost to its age would have paid for a new one,
 * or at the first loss if the matrix is to be factored anyway. */
static bool jacobian_is_due(const Refresh* refresh, const Sigma* sigma, bool factoring)
{
  const RefreshOptions* const options = &refresh->options;
  if (!refresh->has_jacobian || refresh->jacobian_due) { return true; }
  if (options->linear)
  {
    const bool holds_old_mass =
        sigma->matrix != NULL && hbvm_mass_varies(&sigma->problem->mass_matrix);
    return (options->time_dependent || holds_old_mass) && refresh->jacobian_age > 0;
  }
  return refresh->jacobian_age >=
             (options->jacobian_steps > 0 ? options->jacobian_steps : JACOBIAN_STEPS) ||
         refresh->extra_sweeps > (factoring ? 0.0 : refresh->cost);
}

/* Newton's rate on stiff modes is the change in gamma itself. Blending hardly feels it,
 * but has little to spare at high s.
 */
static bool factors_fit(const Refresh* refresh, const Sigma* sigma, const Basis* basis,
                        sunrealtype h)
{
  sunrealtype limit = refresh->options.gamma_change;
  if (limit == 0.0)
  {
    limit = sigma->modes.count > 0 ? 0.02 : (basis->s <= 8 ? 0.35 : 0.2);
  }
  if (sigma->modes.count > 0 && basis->s != refresh->s) { return false; }
  return refresh->h * h > 0.0 &&
         fabs(hbvm_basis_raise(basis, h / refresh->h) - 1.0) <= limit;
}

static bool setup_is_due(const Refresh* refresh, const Sigma* sigma)
{
  int limit = refresh->options.setup_steps;
  if (limit == 0 && hbvm_sigma_is_matrix_free(sigma)) { limit = PRECONDITIONER_STEPS; }
  return limit != 0 && refresh->setup_age >= limit;
}

/* Of Jacobian data, by the library, a linsys function or a preconditioner. */
static long int evaluations(const Sigma* sigma)
{
  return sigma->jacobian.evaluations + sigma->krylov.counts.preconditioner_evaluations;
}

Fault hbvm_refresh_for_step(Refresh* refresh, Sigma* sigma, const Basis* basis,
                            const State* from, sunrealtype h, long int steps)
{
  if (refresh->pivots_due) { hbvm_sigma_forget(sigma); }
  refresh->pivots_due = false;
  const bool matrix_free = hbvm_sigma_is_matrix_free(sigma);
  const bool misfit = !factors_fit(refresh, sigma, basis, h);
  const bool fresh = jacobian_is_due(refresh, sigma, misfit);
  const bool set_up = fresh || misfit || setup_is_due(refresh, sigma);
  const long int evaluated = evaluations(sigma);
  Fault fault = FAULT_NONE;
  if (fresh || matrix_free)
  {
    refresh->has_jacobian = false;
    hbvm_sigma_retune(sigma, basis, h); /* a callback may ask for gamma */
    fault = fresh ? hbvm_sigma_linearise(sigma, from->t, &from->block, h)
                  : hbvm_sigma_follow(sigma, from->t, &from->block, h);
  }
  if (fresh)
  {
    *refresh = (Refresh){.options = refresh->options,
                         .jacobian_step = refresh->jacobian_step,
                         .jacobian_time = refresh->jacobian_time};
  }
  if (fault != FAULT_NONE) { return fault; }

  if (set_up)
  {
    refresh->h = h;
    refresh->s = basis->s;
    refresh->setup_age = 0;
  }
  if (set_up || (!matrix_free && sigma->h != refresh->h))
  {
    fault = hbvm_sigma_setup(sigma, basis, refresh->h, fresh);
  }
  if (evaluations(sigma) != evaluated)
  {
    refresh->jacobian_step = steps;
    refresh->jacobian_time = sigma->point.t;
  }
  refresh->has_jacobian = fault == FAULT_NONE;
  if (fault != FAULT_NONE) { return fault; }
  if (matrix_free) { hbvm_sigma_retune(sigma, basis, h); }
  if (fresh) { refresh->cost = 2.0 + hbvm_sigma_setup_cost(sigma, basis); }
  return FAULT_NONE;
}

Fault hbvm_refresh_for_side_step(Refresh* refresh, Sigma* sigma, const Basis* basis,
                                 const State* from, sunrealtype h)
{
  if (!refresh->has_jacobian || refresh->pivots_due)
  {
    /* The trajectory has no Jacobian to lend, and will not use this one. */
    hbvm_refresh_everything(refresh);
    hbvm_sigma_forget(sigma);
    hbvm_sigma_retune(sigma, basis, h);
    const Fault fault = hbvm_sigma_linearise(sigma, from->t, &from->block, h);
    return fault != FAULT_NONE ? fault : hbvm_sigma_setup(sigma, basis, h, true);
  }
  if (refresh->options.setup_steps < 0)
  {
    return hbvm_sigma_setup(sigma, basis, h, false);
  }
  if (hbvm_sigma_is_matrix_free(sigma))
  {
    hbvm_sigma_retune(sigma, basis, h);
    return FAULT_NONE;
  }
  const sunrealtype factored = factors_fit(refresh, sigma, basis, h) ? refresh->h : h;
  return sigma->h == factored ? FAULT_NONE
                              : hbvm_sigma_setup(sigma, basis, factored, false);
}

void hbvm_refresh_after_step(Refresh* refresh, int sweeps)
{
  if (refresh->jacobian_age++ == 0 || sweeps < refresh->fewest_sweeps)
  {
    refresh->fewest_sweeps = sweeps;
  }
  refresh->setup_age++;
  /* One sweep more or less is chance. */
  if (!refresh->options.linear && sweeps > refresh->fewest_sweeps + 1)
  {
    refresh->extra_sweeps += sweeps - refresh->fewest_sweeps - 1;
  }
}

void hbvm_refresh_everything(Refresh* refresh)
{
  refresh->has_jacobian = false;
  refresh->pivots_due = true;
}
