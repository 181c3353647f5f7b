#include "step/polynomial.h"

#include <math.h>

#include "base/logarithm.h"
#include "stages/arithmetic.h"

/* Outside its interval the series is asymptotic: P_j grows there about as 6^j, and an
 * unresolved mode has coefficients that do not fall. It is cut at its smallest terms,
 * taken in pairs because symmetry can make every other one vanish. */
static Guess useful_terms(Polynomial* last, const Basis* basis)
{
  int terms = 1;
  sunrealtype previous = last->norms[0];
  sunrealtype least = 8 * previous;
  for (int j = 1; j < last->gamma.count && (j < 4 || previous < 16 * least); j++)
  {
    for (; last->columns <= j; last->columns++)
    {
      hbvm_basis_move(basis, 1.0, last->ratio, last->columns, last->move);
    }
    const sunrealtype term = last->norms[j] * fabs(last->move[(ptrdiff_t)j * HBVM_MAX_S]);
    if (previous + term <= least)
    {
      least = previous + term;
      terms = j + 1;
    }
    previous = term;
  }
  return (Guess){terms, hbvm_smaller(1.0, least / (4 * last->norms[0] + DBL_MIN))};
}

Guess hbvm_polynomial_extend(Polynomial* last, const Basis* basis, sunrealtype h,
                             const Stages* guess)
{
  const sunrealtype ratio = fabs(h) < 1e6 * fabs(last->h) ? h / last->h : 1e6;
  if (ratio != last->ratio)
  {
    last->ratio = ratio;
    last->columns = 1;
    hbvm_basis_move(basis, 1.0, ratio, 0, last->move);
  }
  const Guess found = useful_terms(last, basis);
  hbvm_stages_mix(&(Mix){
      .out = guess,
      .alpha = 1.0,
      .matrix = hbvm_coefficients(last->move, guess->count, found.terms, HBVM_MAX_S),
      .in = &last->gamma});
  return found;
}

void hbvm_polynomial_restrict(const Stages* gamma, const Basis* basis, sunrealtype start,
                              sunrealtype fraction, const Stages* guess)
{
  sunrealtype move[HBVM_MAX_S * HBVM_MAX_S] = {0.0};
  for (int j = 0; j < gamma->count; j++)
  {
    hbvm_basis_move(basis, start, fraction, j, move);
  }
  hbvm_stages_mix(
      &(Mix){.out = guess,
             .alpha = 1.0,
             .matrix = hbvm_coefficients(move, guess->count, gamma->count, HBVM_MAX_S),
             .in = gamma});
}

sunrealtype hbvm_polynomial_decay(const Polynomial* last)
{
  const int top = last->gamma.count - 1;
  const sunrealtype ratio =
      last->norms[top] / (last->norms[0] + last->norms[1] + DBL_MIN);
  return top > 0 && ratio > 0.0 ? hbvm_exp2(hbvm_log2(ratio) / top) : 0.0;
}

/* The part of the order-th derivative that comes from gamma, integrated once or twice. */
static void integrate(const Stages* gamma, sunrealtype h, const Basis* basis,
                      sunrealtype dt, int order, bool twice, const Stages* out)
{
  sunrealtype weights[HBVM_MAX_S];
  hbvm_basis_integral(basis, gamma->count, order, twice, dt / h, weights);
  hbvm_stages_mix(&(Mix){.out = out,
                         .alpha = 1.0,
                         .matrix = hbvm_coefficients(weights, 1, gamma->count, 1),
                         .in = gamma});
  N_VScale(pow(h, (twice ? 2 : 1) - order), out->vector[0], out->vector[0]);
}

void hbvm_polynomial_evaluate(const Stages* gamma, sunrealtype h, const Basis* basis,
                              const Problem* problem, const State* start, sunrealtype dt,
                              int order, const Stages* parts)
{
  const Stages y_or_p = hbvm_stages_slice(parts, problem->parts - 1, 1);
  integrate(gamma, h, basis, dt, order, false, &y_or_p);
  if (problem->parts == 2)
  {
    const Stages q = hbvm_stages_slice(parts, 0, 1);
    const Stages p = hbvm_stages_slice(&start->block, 1, 1);
    integrate(gamma, h, basis, dt, order, true, &q);
    if (order <= 1) { hbvm_stages_add(&q, order == 0 ? dt : 1.0, &p); }
    hbvm_stages_weigh(&q, &problem->inverse_mass);
    hbvm_problem_push(problem, start->t, dt, order, q.vector[0]);
  }
  if (order > 0) { return; }
  const Stages values = hbvm_stages_slice(parts, 0, problem->parts);
  hbvm_stages_add(&values, 1.0, &start->block);
}
