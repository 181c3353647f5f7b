#include "step/polynomial.h"

#include <math.h>

#include "stages/arithmetic.h"

/* Outside its interval the series is asymptotic: P_j grows there about as 6^j, and an
 * unresolved mode has coefficients that do not fall. It is cut at its smallest terms,
 * taken in pairs because symmetry can make every other one vanish. */
static int useful_terms(const Polynomial* last, int s)
{
  int terms = 1;
  sunrealtype previous = last->norms[0];
  sunrealtype least = 8 * previous;
  for (int j = 1; j < s; j++)
  {
    const sunrealtype term = last->norms[j] * last->growth[j];
    if (previous + term <= least)
    {
      least = previous + term;
      terms = j + 1;
    }
    previous = term;
  }
  return terms;
}

void hbvm_polynomial_extend(Polynomial* last, const Basis* basis, sunrealtype h,
                            const Stages* guess)
{
  const int s = basis->s;
  const sunrealtype ratio = fabs(h) < 1e6 * fabs(last->h) ? h / last->h : 1e6;
  if (ratio != last->ratio)
  {
    last->ratio = ratio;
    hbvm_basis_move(basis, 1.0, ratio, last->move);
    for (int j = 0; j < s; j++) { last->growth[j] = fabs(last->move[(ptrdiff_t)j * s]); }
  }
  hbvm_stages_mix(
      &(Mix){.out = guess,
             .alpha = 1.0,
             .matrix = hbvm_coefficients(last->move, s, useful_terms(last, s), s),
             .in = &last->gamma});
}

void hbvm_polynomial_restrict(const Polynomial* last, const Basis* basis, sunrealtype h,
                              const Stages* guess)
{
  const int s = basis->s;
  sunrealtype move[HBVM_MAX_S * HBVM_MAX_S];
  hbvm_basis_move(basis, 0.0, h / last->h, move);
  hbvm_stages_mix(&(Mix){.out = guess,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(move, s, s, s),
                         .in = &last->gamma});
}

/* The part of the order-th derivative that comes from gamma, integrated once or twice. */
static void integrate(const Polynomial* last, const Basis* basis, sunrealtype dt,
                      int order, bool twice, const Stages* out)
{
  sunrealtype weights[HBVM_MAX_S];
  hbvm_basis_integral(basis, order, twice, dt / last->h, weights);
  hbvm_stages_mix(&(Mix){.out = out,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(weights, 1, basis->s, 1),
                         .in = &last->gamma});
  N_VScale(pow(last->h, (twice ? 2 : 1) - order), out->vector[0], out->vector[0]);
}

void hbvm_polynomial_evaluate(const Polynomial* last, const Basis* basis,
                              const Problem* problem, const State* start, sunrealtype dt,
                              int order, const Stages* parts)
{
  const Stages y_or_p = hbvm_stages_slice(parts, problem->parts - 1, 1);
  integrate(last, basis, dt, order, false, &y_or_p);
  if (problem->parts == 2)
  {
    const Stages q = hbvm_stages_slice(parts, 0, 1);
    const Stages p = hbvm_stages_slice(&start->block, 1, 1);
    integrate(last, basis, dt, order, true, &q);
    if (order <= 1) { hbvm_stages_add(&q, order == 0 ? dt : 1.0, &p); }
    hbvm_stages_weigh(&q, &problem->inverse_mass);
    hbvm_problem_push(problem, start->t, dt, order, q.vector[0]);
  }
  if (order > 0) { return; }
  const Stages values = hbvm_stages_slice(parts, 0, problem->parts);
  hbvm_stages_add(&values, 1.0, &start->block);
}
