#include "step/pairs.h"

#include <math.h>

#include "stages/arithmetic.h"
#include "stages/vectors.h"

/* The momenta move by this part of their size, and two quotients must agree this well. */
#define REACH     1e-3
#define AGREEMENT 1e-7

/* The longest run of a body's coordinates that is looked for, besides the two halves. */
#define MOST_DIMENSIONS 3

/* The first runs of a vector's positions and momenta. The next lie a period further on.
 */
typedef struct
{
  sunrealtype* q;
  sunrealtype* p;
} Sides;

static inline Sides sides_of(const Pairs* pairs, const Stages* block, int i)
{
  sunrealtype* side[2];
  if (block->data != NULL)
  {
    side[0] = block->data + (size_t)i * block->space->stride;
    side[1] = side[0] + pairs->length;
  }
  else
  {
    N_Vector* halves = NULL;
    hbvm_vector_subvectors(block->vector[i], &halves);
    for (int j = 0; j < 2; j++) { side[j] = N_VGetArrayPointer(halves[j]); }
  }
  return (Sides){side[pairs->q_side], side[1 - pairs->q_side]};
}

#define FOR_EACH_PAIR(pairs, x)                                                     \
  for (size_t run = 0, (x) = 0; run < (pairs)->runs; run++, (x) += (pairs)->length) \
    for (const size_t end = (x) + (pairs)->length; (x) < end; (x)++)

bool hbvm_pairs_are_possible(const Problem* problem)
{
  const Space* const space = &problem->space;
  N_Vector* halves = NULL;
  return problem->parts == 1 && !problem->mass_matrix.present && space->length >= 2 &&
         (space->kernels != NULL ||
          (!space->offers.own_arithmetic && space->offers.product &&
           hbvm_halves_defect(space->model) == NULL &&
           hbvm_vector_subvectors(space->model, &halves) == 2 &&
           hbvm_vector_is_flat(halves[0])));
}

typedef struct
{
  Problem* problem;
  const State* state;
  sunrealtype h;
  Stages point;
  Stages slope; /* there */
  Stages first; /* the slope at the state */
} Probe;

/* Moves each momentum by its own amount, and evaluates f. The fault is this rank's. */
static Fault respond(const Pairs* pairs, const Probe* probe, int pass)
{
  hbvm_stages_copy(&probe->point, &probe->state->block);
  sunrealtype* const p = sides_of(pairs, &probe->point, 0).p;
  const sunrealtype* const force = sides_of(pairs, &probe->first, 0).p;
  sunrealtype mean = 0.0;
  FOR_EACH_PAIR(pairs, x) { mean += fabs(p[x]) + fabs(probe->h * force[x]); }
  mean /= (sunrealtype)(pairs->runs * pairs->length) + DBL_MIN;
  FOR_EACH_PAIR(pairs, x)
  {
    const sunrealtype size = fabs(p[x]) + fabs(probe->h * force[x]);
    const uint32_t phase = (uint32_t)(x + 1) * (pass == 0 ? 0x9E3779B9U : 0x6A09E667U);
    p[x] += REACH * (1 + pass + phase * 0x1p-32) * (size > 0.0 ? size : mean);
  }
  const sunrealtype t = probe->state->t + probe->h / 2;
  return hbvm_problem_slopes(probe->problem, &t, &probe->point, &probe->slope);
}

/* Leaves at each momentum the quotient of the first pass, if it is positive and the
 * second agrees with it, and else 0. Returns how many there are, their sum, and at how
 * many q' is more than D p. */
static void divide(const Pairs* pairs, const Probe* probe, int pass, sunrealtype* sums)
{
  const Sides factors = sides_of(pairs, &pairs->factors, 0);
  const sunrealtype* const moved = sides_of(pairs, &probe->point, 0).p;
  const sunrealtype* const p = sides_of(pairs, &probe->state->block, 0).p;
  const sunrealtype* const after = sides_of(pairs, &probe->slope, 0).q;
  const sunrealtype* const before = sides_of(pairs, &probe->first, 0).q;
  sums[0] = 0.0;
  sums[1] = 0.0;
  sums[2] = 0.0;
  FOR_EACH_PAIR(pairs, x)
  {
    const sunrealtype D =
        moved[x] != p[x] ? (after[x] - before[x]) / (moved[x] - p[x]) : 0.0;
    const bool holds = D > FLT_MIN && D < FLT_MAX &&
                       (pass == 0 || fabs(D - factors.p[x]) <= AGREEMENT * D);
    /* Rounded, so that a probe at another state finds the same. */
    factors.p[x] = holds ? (pass == 0 ? D : (float)D) : 0.0;
    sums[0] += holds;
    sums[1] += factors.p[x];
    sums[2] +=
        holds && fabs(after[x] - D * moved[x]) > 10 * AGREEMENT * fabs(D * moved[x]);
  }
}

static void weigh_the_rest(const Pairs* pairs, sunrealtype mean, const Stages* spare)
{
  hbvm_stages_copy(spare, &pairs->factors);
  N_VConst(-mean, pairs->factors.vector[0]);
  const sunrealtype* const D = sides_of(pairs, spare, 0).p;
  const Sides factors = sides_of(pairs, &pairs->factors, 0);
  FOR_EACH_PAIR(pairs, x)
  {
    if (D[x] == 0.0) { continue; }
    factors.p[x] = D[x];
    factors.q[x] = 0.0;
  }
}

/* A layout is taken if at least half of y pairs up in it. */
static Fault try_layout(Pairs* pairs, const Probe* probe)
{
  const Space* const space = &probe->problem->space;
  sunrealtype sums[4];
  for (int pass = 0; pass < 2; pass++)
  {
    Fault fault = respond(pairs, probe, pass);
    divide(pairs, probe, pass, sums);
    fault = hbvm_space_settle(space, fault, 3, sums);
    if (fault != FAULT_NONE || 4 * sums[0] < space->length) { return fault; }
  }
  weigh_the_rest(pairs, (float)(sums[1] / sums[0]), &probe->point);
  pairs->found = true;
  pairs->are_plain = sums[2] == 0.0;
  return FAULT_NONE;
}

Fault hbvm_pairs_probe(Pairs* pairs, Problem* problem, const State* state, sunrealtype h,
                       const Stages* work)
{
  const Space* const space = &problem->space;
  const Probe probe = {problem,
                       state,
                       h,
                       hbvm_stages_slice(work, 0, 1),
                       hbvm_stages_slice(work, 1, 1),
                       hbvm_stages_slice(work, 2, 1)};
  const size_t half = (space->kernels != NULL ? space->local : (size_t)space->length) / 2;
  const sunrealtype t = state->t + h / 2;
  pairs->found = false;
  hbvm_stages_copy(&probe.point, &state->block);
  Fault fault = hbvm_space_agree(
      space, hbvm_problem_slopes(problem, &t, &probe.point, &probe.first));
  const bool interleaves = space->kernels != NULL && problem->form != FORM_HAMILTONIAN;
  for (size_t dimensions = 0; dimensions <= (interleaves ? MOST_DIMENSIONS : 0) &&
                              (sunrealtype)(2 * dimensions) < space->length;
       dimensions++)
  {
    for (int side = 0; side < 2 && fault == FAULT_NONE && !pairs->found; side++)
    {
      pairs->q_side = side;
      pairs->length = dimensions == 0 ? half : dimensions;
      pairs->runs = dimensions == 0 ? 1 : half / dimensions;
      fault = try_layout(pairs, &probe);
    }
  }
  pairs->probed = fault == FAULT_NONE;
  return hbvm_fault_is_recoverable(fault) ? FAULT_NONE : fault;
}

/* Adds h X D times the momenta of from to the positions of to, which keep so much of what
 * they held. The two may be one block. */
static inline void integrate(const Pairs* pairs, const Basis* basis, sunrealtype h,
                             const Stages* from, sunrealtype kept, const Stages* to)
{
  const int s = from->count;
  const sunrealtype* const D = sides_of(pairs, &pairs->factors, 0).p;
  for (int j = 0; j < s; j++)
  {
    const sunrealtype* const lower = sides_of(pairs, from, j > 0 ? j - 1 : 0).p;
    const sunrealtype* const upper = sides_of(pairs, from, j + 1 < s ? j + 1 : j).p;
    sunrealtype* restrict const q = sides_of(pairs, to, j).q;
    const sunrealtype of_lower = h * (j > 0 ? basis->xi[j] : 0.5);
    const sunrealtype of_upper = j + 1 < s ? -h * basis->xi[j + 1] : 0.0;
    FOR_EACH_PAIR(pairs, x)
    {
      const sunrealtype moved =
          kept * q[x] + D[x] * (of_lower * lower[x] + of_upper * upper[x]);
      q[x] = D[x] > 0.0 ? moved : q[x];
    }
  }
}

void hbvm_pairs_correct(const Pairs* pairs, const Basis* basis, sunrealtype h,
                        const Stages* eta, const Stages* delta)
{
  hbvm_stages_copy(delta, eta);
  integrate(pairs, basis, h, eta, 1.0, delta);
}

void hbvm_pairs_complete(const Pairs* pairs, const Basis* basis, const State* state,
                         sunrealtype h, const Stages* guess)
{
  if (!pairs->are_plain) { return; }
  integrate(pairs, basis, h, guess, 0.0, guess);
  const sunrealtype* const D = sides_of(pairs, &pairs->factors, 0).p;
  const sunrealtype* const p = sides_of(pairs, &state->block, 0).p;
  sunrealtype* const q = sides_of(pairs, guess, 0).q;
  FOR_EACH_PAIR(pairs, x) { q[x] += D[x] > 0.0 ? D[x] * p[x] : 0.0; }
}

sunrealtype hbvm_pairs_size(const Pairs* pairs, const State* state, sunrealtype h)
{
  const sunrealtype* const D = sides_of(pairs, &pairs->factors, 0).p;
  const Sides y = sides_of(pairs, &state->block, 0);
  sunrealtype of_q = 0.0;
  sunrealtype of_p = 0.0;
  FOR_EACH_PAIR(pairs, x)
  {
    of_q += fabs(y.q[x]);
    of_p += fabs(D[x] * y.p[x]);
  }
  return of_q / fabs(h) + of_p;
}
