/* The kernels, written once on packs and compiled once for each instruction set. */

#ifndef HBVM_KERNELS_BODY_H
#define HBVM_KERNELS_BODY_H

#include "stages/arithmetic.h"
#include "stages/product.h"

HBVM_INLINE void mix_rows(int entries, int count, const Mix* job, int first, size_t begin,
                          size_t end)
{
  const size_t stride = entries > 0 ? HBVM_PACK : job->out->space->stride;
  const Coefficients matrix = job->matrix;
  const sunrealtype* const in = job->in->data;
  const sunrealtype* const addend = data_of(job->addend);
  sunrealtype* const out = job->out->data;
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack sum[BAND];
    product(entries, count, sum, &matrix, first, in + x, stride);
    const Pack alpha = splat(job->alpha);
    const Pack beta = splat(job->beta);
    size_t at = (size_t)first * stride + x;
    HBVM_UNROLL
    for (int i = 0; i < count; i++, at += stride)
    {
      const Pack rest = addend != NULL ? multiply(beta, load(addend + at)) : splat(0.0);
      store(out + at, multiply_add(alpha, sum[i], rest));
    }
  }
}

PRODUCT_KERNEL(mix, Mix, mix_rows)

HBVM_INLINE void expand_rows(int entries, int count, const Expand* job, int first,
                             size_t begin, size_t end)
{
  const size_t stride = entries > 0 ? HBVM_PACK : job->out->space->stride;
  const size_t parts = (size_t)job->state->count / 2;
  const Coefficients matrix = job->matrix;
  const sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const state = job->state->data;
  const sunrealtype* const w = data_of(job->w);
  sunrealtype* const out = job->out->data + (size_t)first * stride;
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack sum[BAND];
    product(entries, count, sum, &matrix, first, gamma + x, stride);
    Pack h = splat(job->h);
    if (parts == 2)
    {
      const sunrealtype* const nodes = job->nodes + first;
      const Pack p = load(state + stride + x);
      HBVM_UNROLL
      for (int i = 0; i < count; i++)
      {
        sum[i] = multiply_add(h, sum[i], multiply(splat(nodes[i]), p));
      }
      h = multiply(h, load_weight(w, x));
    }
    const Pack y = load(state + x);
    const Pack carry = load(state + parts * stride + x);
    size_t at = x;
    HBVM_UNROLL
    for (int i = 0; i < count; i++, at += stride)
    {
      store(out + at, add(y, multiply_add(h, sum[i], carry)));
    }
  }
}

PRODUCT_KERNEL(expand, Expand, expand_rows)

/* Adds h rate to a value and its carry, gap further on, by Knuth's error-free sum.
 * Returns the modulus of the new value. */
HBVM_INLINE Pack add_compensated(sunrealtype* to, const sunrealtype* from, size_t gap,
                                 Pack h, Pack rate)
{
  const Pack old = load(from);
  const Pack increment = multiply_add(h, rate, load(from + gap));
  const Pack sum = add(old, increment);
  const Pack added = subtract(sum, old);
  store(to, sum);
  store(to + gap, add(subtract(increment, added), subtract(old, subtract(sum, added))));
  return modulus(sum);
}

static void advance(const void* untyped, size_t begin, size_t end, sunrealtype* sums)
{
  const Advance* const job = untyped;
  const size_t stride = job->out->space->stride;
  const bool separable = job->state->count == 4;
  const bool has_gamma_1 = job->gamma->count > 1;
  const sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const from = job->state->data;
  const sunrealtype* const w = data_of(job->w);
  sunrealtype* const to = job->out->data;
  const Pack h = splat(job->h);
  const Pack minus_xi = splat(-job->xi);
  Pack size[2] = {splat(0.0), splat(0.0)};
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    const Pack gamma_0 = load(gamma + x);
    if (!separable)
    {
      size[0] = add(size[0], add_compensated(to + x, from + x, stride, h, gamma_0));
      continue;
    }
    Pack mean = multiply(splat(0.5), gamma_0);
    if (has_gamma_1) { mean = multiply_add(minus_xi, load(gamma + stride + x), mean); }
    const Pack p =
        add(load(from + stride + x), multiply_add(h, mean, load(from + 3 * stride + x)));
    const Pack weight = load_weight(w, x);
    size[0] = add(size[0],
                  add_compensated(to + x, from + x, 2 * stride, multiply(h, weight), p));
    size[1] = multiply_add(
        weight,
        add_compensated(to + stride + x, from + stride + x, 2 * stride, h, gamma_0),
        size[1]);
  }
  sums[0] = total(size[0]);
  sums[1] = total(size[1]);
}

static void correct(const void* untyped, size_t begin, size_t end, sunrealtype* sums)
{
  const Correct* const job = untyped;
  const size_t stride = job->gamma->space->stride;
  const int count = job->gamma->count;
  const sunrealtype* const delta = job->delta->data;
  const sunrealtype* const w = data_of(job->w);
  sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const y = job->state->data;
  const bool separable = job->state->count == 4;
  const Pack per_h = splat(job->per_h);
  Pack sum[CORRECT_SUMS] = {splat(0.0), splat(0.0), splat(0.0), splat(0.0)};
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack d = splat(0.0);
    Pack g = splat(0.0);
    size_t at = x;
    for (int j = 0; j < count; j++, at += stride)
    {
      const Pack change = load(delta + at);
      const Pack value = add(load(gamma + at), change);
      store(gamma + at, value);
      d = add(d, modulus(change));
      g = add(g, modulus(value));
    }
    const Pack weight = load_weight(w, x);
    Pack z = multiply(per_h, modulus(load(y + x)));
    if (separable)
    {
      z = multiply(per_h, multiply_add(weight, modulus(load(y + stride + x)), z));
    }
    const Pack least = multiply_add(splat(HBVM_AT_REST), z, splat(HBVM_NEGLIGIBLE));
    d = multiply(weight, d);
    g = multiply(weight, g);
    sum[SUM_CHANGE] = add(sum[SUM_CHANGE], d);
    sum[SUM_GAMMA] = add(sum[SUM_GAMMA], g);
    sum[SUM_RATIOS] = add(sum[SUM_RATIOS], divide(d, add(add(d, least), g)));
    sum[SUM_ACTIVE] = add(sum[SUM_ACTIVE], where(add(g, z), d));
  }
  for (int i = 0; i < CORRECT_SUMS; i++) { sums[i] = total(sum[i]); }
}

static void norms(const void* untyped, size_t begin, size_t end, sunrealtype* sums)
{
  const Norms* const job = untyped;
  const size_t stride = job->block->space->stride;
  const sunrealtype* const w = data_of(job->w);
  const bool squares = job->squares;
  const int count = job->block->count;
  const sunrealtype* row = job->block->data;
  for (int i = 0; i < count; i++, row += stride)
  {
    Pack sum = splat(0.0);
    for (size_t x = begin; x < end; x += HBVM_PACK)
    {
      const Pack term = multiply(load_weight(w, x), load(row + x));
      sum = add(sum, squares ? multiply(term, term) : modulus(term));
    }
    sums[i] = total(sum);
  }
}

#endif
