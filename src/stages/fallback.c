#include "stages/fallback.h"

#include "stages/operations.h"
#include "stages/vectors.h"

static bool is_given(const Stages* w) { return w != NULL && w->count > 0; }

/* out = alpha (matrix in)_row + beta addend, from the last column to the first. */
static void combine(N_Vector out, sunrealtype alpha, const Coefficients* matrix, int row,
                    const Stages* in, sunrealtype beta, N_Vector addend)
{
  sunrealtype factor[HBVM_MAX_K + 1] = {beta};
  N_Vector term[HBVM_MAX_K + 1] = {addend};
  int count = addend != NULL;
  for (int j = matrix->columns - 1; j >= 0; j--)
  {
    factor[count] = alpha * matrix->at[j * matrix->ld + row];
    term[count++] = in->vector[j];
  }
  N_VLinearCombination(count, factor, term, out);
}

static sunrealtype norm_1(const Space* space, N_Vector v, const Stages* w)
{
  if (is_given(w))
  {
    N_VProd(w->vector[0], v, space->scratch[2]);
    v = space->scratch[2];
  }
  if (!space->distributed) { return hbvm_space_norm_1(space, v); }
  return space->offers.norm_1 ? N_VL1NormLocal(v)
                              : hbvm_space_norm_1(space, v) / space->ranks;
}

/* This rank's part of the sum. */
static sunrealtype sum_of_squares(const Space* space, N_Vector v, N_Vector w)
{
  if (space->distributed && !space->offers.own_norm) { return N_VWSqrSumLocal(v, w); }
  const sunrealtype rms = N_VWrmsNorm(v, w);
  const sunrealtype length = space->distributed
                                 ? (sunrealtype)hbvm_vector_length(v) / space->ranks
                                 : space->length;
  return length * rms * rms;
}

/* The sums of a Sizes job for one vector. */
static void find_sizes(const Space* space, N_Vector v, const Stages* weights,
                       const Stages* w, sunrealtype* sums)
{
  sums[SIZE_OWN] = sum_of_squares(space, v, weights->vector[weights->count - 1]);
  N_Vector factor = space->scratch[2];
  if (is_given(w)) { N_VProd(w->vector[0], weights->vector[0], factor); }
  sums[SIZE_IN_Q] =
      weights->count == 2
          ? sum_of_squares(space, v, is_given(w) ? factor : weights->vector[0])
          : 0.0;
  if (!is_given(w)) { N_VConst(1.0, factor); }
  sums[SIZE_PLAIN] = sum_of_squares(space, v, is_given(w) ? w->vector[0] : factor);
}

void hbvm_fallback_mix(const Mix* job)
{
  for (int i = 0; i < job->matrix.rows; i++)
  {
    combine(job->out->vector[i], job->alpha, &job->matrix, i, job->in, job->beta,
            job->addend != NULL ? job->addend->vector[i] : NULL);
  }
}

/* sum += h rate, with h as its head and its tail. */
static void add_product(sunrealtype h, N_Vector rate, N_Vector sum)
{
  N_VLinearSum(h - hbvm_head_of(h), rate, 1.0, sum, sum);
  N_VLinearSum(hbvm_head_of(h), rate, 1.0, sum, sum);
}

/* out = h out + factor rest. */
static void add_step(const Expand* job, sunrealtype factor, N_Vector rest, N_Vector out)
{
  if (!job->splits_h)
  {
    N_VLinearSum(job->h, out, factor, rest, out);
    return;
  }
  N_Vector rate = job->out->space->scratch[1];
  N_VScale(1.0, out, rate);
  N_VScale(factor, rest, out);
  add_product(job->h, rate, out);
}

void hbvm_fallback_expand(const Expand* job)
{
  const int parts = job->state->count / 2;
  N_Vector* const state = job->state->vector;
  for (int i = 0; i < job->matrix.rows; i++)
  {
    N_Vector out = job->out->vector[i];
    combine(out, 1.0, &job->matrix, i, job->gamma, 0.0, NULL);
    if (parts == 2) { add_step(job, job->nodes[i], state[1], out); }
    if (is_given(job->w)) { N_VProd(job->w->vector[0], out, out); }
    add_step(job, 1.0, state[parts], out);
    N_VLinearSum(1.0, state[0], 1.0, out, out);
  }
}

/* One part of the new state from its rate, by Knuth's error-free sum. */
static void add_compensated(const Advance* job, int part, N_Vector rate)
{
  const int parts = job->state->count / 2;
  N_Vector old = job->state->vector[part];
  N_Vector sum = job->out->vector[part];
  N_Vector carry = job->out->vector[parts + part];
  N_Vector added = job->out->space->scratch[1];
  const bool nudged = part == parts - 1;
  N_VLinearSum(nudged ? job->nudge : 0.0, job->gamma->vector[job->along], 1.0,
               job->state->vector[parts + part], carry);
  add_product(job->h, rate, carry);
  N_VLinearSum(1.0, old, 1.0, carry, sum);
  N_VLinearSum(1.0, sum, -1.0, old, added);
  N_VLinearSum(1.0, carry, -1.0, added, carry);
  N_VLinearSum(1.0, sum, -1.0, added, added);
  N_VLinearSum(1.0, old, -1.0, added, added);
  N_VLinearSum(1.0, carry, 1.0, added, carry);
}

void hbvm_fallback_advance(const Advance* job, sunrealtype* sums)
{
  const Space* const space = job->out->space;
  const int parts = job->state->count / 2;
  add_compensated(job, parts - 1, job->gamma->vector[0]);
  sums[1] = 0.0;
  if (parts == 2)
  {
    const sunrealtype mean[2] = {0.5, -job->xi};
    const Coefficients row = hbvm_coefficients(mean, 1, job->gamma->count > 1 ? 2 : 1, 1);
    N_Vector velocity = space->scratch[0];
    combine(space->scratch[1], 1.0, &row, 0, job->gamma, 0.0, NULL);
    N_VScale(1.0, job->state->vector[3], velocity);
    add_product(job->h, space->scratch[1], velocity);
    N_VLinearSum(1.0, job->state->vector[1], 1.0, velocity, velocity);
    if (is_given(job->w)) { N_VProd(job->w->vector[0], velocity, velocity); }
    add_compensated(job, 0, velocity);
    sums[1] = norm_1(space, job->out->vector[1], job->w);
  }
  sums[0] = norm_1(space, job->out->vector[0], NULL);
}

static void sum_moduli(const Stages* block, N_Vector sum)
{
  N_Vector term = block->space->scratch[2];
  N_VAbs(block->vector[0], sum);
  for (int j = 1; j < block->count; j++)
  {
    N_VAbs(block->vector[j], term);
    N_VLinearSum(1.0, sum, 1.0, term, sum);
  }
}

void hbvm_fallback_correct(const Correct* job, sunrealtype* sums)
{
  const Space* const space = job->gamma->space;
  N_Vector d = space->scratch[0];
  N_Vector g = space->scratch[1];
  hbvm_stages_add(job->gamma, 1.0, job->delta);
  sum_moduli(job->delta, d);
  sum_moduli(job->gamma, g);
  sunrealtype of_d[SIZES] = {0.0};
  sunrealtype of_g[SIZES] = {0.0};
  if (job->weights != NULL)
  {
    find_sizes(space, d, job->weights, job->w, of_d);
    find_sizes(space, g, job->weights, job->w, of_g);
  }
  const sunrealtype h2 = job->weights != NULL ? 1.0 / (job->per_h * job->per_h) : 0.0;
  sums[SUM_CHANGE_SQUARED] = of_d[SIZE_PLAIN];
  sums[SUM_GAMMA_SQUARED] = of_g[SIZE_PLAIN];
  sums[SUM_WEIGHTED] = h2 * (of_d[SIZE_OWN] + h2 / 4 * of_d[SIZE_IN_Q]);
  if (is_given(job->w))
  {
    N_VProd(job->w->vector[0], d, d);
    N_VProd(job->w->vector[0], g, g);
  }
  sums[SUM_CHANGE] = norm_1(space, d, NULL);
  sums[SUM_GAMMA] = norm_1(space, g, NULL);

  N_Vector z = job->spare;
  N_Vector term = space->scratch[2];
  N_VAbs(job->state->vector[0], z);
  if (job->state->count == 4)
  {
    N_VAbs(job->state->vector[1], term);
    if (is_given(job->w)) { N_VProd(job->w->vector[0], term, term); }
    N_VLinearSum(job->per_h, z, 1.0, term, z);
  }
  N_VScale(job->per_h, z, z);
  N_VLinearSum(1.0, d, HBVM_AT_REST, z, term);
  N_VLinearSum(1.0, g, 1.0, term, term);
  hbvm_space_add_constant(space, term, HBVM_NEGLIGIBLE, term);
  N_VDiv(d, term, term);
  sums[SUM_RATIOS] = norm_1(space, term, NULL);
  hbvm_space_add_constant(space, d, DBL_MIN, term);
  N_VDiv(d, term, d);
  N_VLinearSum(1.0, g, 1.0, z, g);
  hbvm_space_multiply(space, d, g, g);
  sums[SUM_ACTIVE] = norm_1(space, g, NULL);
}

void hbvm_fallback_norms(const Norms* job, sunrealtype* sums)
{
  const Space* const space = job->block->space;
  N_Vector w = is_given(job->w) ? job->w->vector[0] : space->scratch[0];
  if (job->squares && !is_given(job->w)) { N_VConst(1.0, w); }
  for (int i = 0; i < job->block->count; i++)
  {
    N_Vector v = job->block->vector[i];
    if (!job->squares) { sums[i] = norm_1(space, v, job->w); }
    else { sums[i] = sum_of_squares(space, v, w); }
  }
}

void hbvm_fallback_sizes(const Sizes* job, sunrealtype* sums)
{
  for (int i = 0; i < job->block->count; i++, sums += SIZES)
  {
    find_sizes(job->block->space, job->block->vector[i], job->weights, job->w, sums);
  }
}

void hbvm_fallback_dots(const Dots* job, sunrealtype* sums)
{
  const Space* const space = job->terms[0].a->space;
  for (int i = 0; i < job->sums; i++) { sums[i] = 0.0; }
  for (const Term* term = job->terms; term < job->terms + job->count; term++)
  {
    for (int i = 0; i < term->count; i++)
    {
      N_Vector a = term->a->vector[term->first_a + i];
      N_Vector b = term->b->vector[term->first_b + i];
      if (is_given(job->w))
      {
        N_VProd(job->w->vector[0], b, space->scratch[2]);
        b = space->scratch[2];
      }
      sums[term->sum] += term->factor * (term->scales != NULL ? term->scales[i] : 1.0) *
                         (space->distributed ? N_VDotProdLocal(a, b) : N_VDotProd(a, b));
    }
  }
}
