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

/* h rate + rest, with h as its head and its tail. The product with the head must be
 * rounded on its own: fused, the sum would round just as the plain product does. */
HBVM_INLINE Pack add_product(const Pack* h, Pack rate, Pack rest)
{
  return add(multiply(h[0], rate), multiply_add(h[1], rate, rest));
}

HBVM_INLINE Pack add_step(bool is_split, const Pack* h, Pack rate, Pack rest)
{
  return is_split ? add_product(h, rate, rest) : multiply_add(h[0], rate, rest);
}

HBVM_INLINE void expand_with(bool is_split, int entries, int count, const Expand* job,
                             int first, size_t begin, size_t end)
{
  const size_t stride = entries > 0 ? HBVM_PACK : job->out->space->stride;
  const size_t parts = (size_t)job->state->count / 2;
  const Coefficients matrix = job->matrix;
  const sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const state = job->state->data;
  const sunrealtype* const w = data_of(job->w);
  sunrealtype* const out = job->out->data + (size_t)first * stride;
  const sunrealtype head = is_split ? hbvm_head_of(job->h) : job->h;
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack sum[BAND];
    product(entries, count, sum, &matrix, first, gamma + x, stride);
    Pack h[2] = {splat(head), splat(job->h - head)};
    if (parts == 2)
    {
      const sunrealtype* const nodes = job->nodes + first;
      const Pack p = load(state + stride + x);
      const Pack weight = load_weight(w, x);
      HBVM_UNROLL
      for (int i = 0; i < count; i++)
      {
        sum[i] = add_step(is_split, h, sum[i], multiply(splat(nodes[i]), p));
        if (is_split) { sum[i] = multiply(sum[i], weight); }
      }
      if (!is_split) { h[0] = multiply(h[0], weight); }
    }
    const Pack y = load(state + x);
    const Pack carry = load(state + parts * stride + x);
    size_t at = x;
    HBVM_UNROLL
    for (int i = 0; i < count; i++, at += stride)
    {
      store(out + at, add(y, add_step(is_split, h, sum[i], carry)));
    }
  }
}

HBVM_INLINE void expand_rows(int entries, int count, const Expand* job, int first,
                             size_t begin, size_t end)
{
  if (job->splits_h) { expand_with(true, entries, count, job, first, begin, end); }
  else { expand_with(false, entries, count, job, first, begin, end); }
}

PRODUCT_KERNEL(expand, Expand, expand_rows)

/* Adds an increment, which holds the old carry, to a value by Knuth's error-free sum. The
 * new carry goes gap further on. Returns the modulus of the new value. */
HBVM_INLINE Pack add_compensated(sunrealtype* to, size_t gap, Pack old, Pack increment)
{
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
  const size_t parts = (size_t)job->state->count / 2;
  const size_t gap = parts * stride;
  const bool has_gamma_1 = job->gamma->count > 1;
  const sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const along = gamma + (size_t)job->along * stride;
  const sunrealtype* const from = job->state->data;
  const sunrealtype* const w = data_of(job->w);
  sunrealtype* const to = job->out->data;
  const Pack h[2] = {splat(hbvm_head_of(job->h)), splat(job->h - hbvm_head_of(job->h))};
  const Pack minus_xi = splat(-job->xi);
  const Pack nudge = splat(job->nudge);
  Pack size[2] = {splat(0.0), splat(0.0)};
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    const size_t at = gap - stride + x; /* of y, or of p */
    const Pack gamma_0 = load(gamma + x);
    const Pack old = load(from + at);
    const Pack carry = load(from + at + gap);
    const Pack moved = add_compensated(
        to + at, gap, old,
        add_product(h, gamma_0, multiply_add(nudge, load(along + x), carry)));
    if (parts == 1)
    {
      size[0] = add(size[0], moved);
      continue;
    }
    Pack mean = multiply(splat(0.5), gamma_0);
    if (has_gamma_1) { mean = multiply_add(minus_xi, load(gamma + stride + x), mean); }
    const Pack weight = load_weight(w, x);
    const Pack velocity = multiply(weight, add(old, add_product(h, mean, carry)));
    size[0] =
        add(size[0], add_compensated(to + x, gap, load(from + x),
                                     add_product(h, velocity, load(from + gap + x))));
    size[1] = multiply_add(weight, moved, size[1]);
  }
  sums[0] = total(size[0]);
  sums[1] = total(size[1]);
}

/* Defines the kernel name from name_over, with a copy free of loops over the entries for
 * vectors of one pack. */
#define SUMMING_KERNEL(name)                                                      \
  static void name(const void* job, size_t begin, size_t end, sunrealtype* sums)  \
  {                                                                               \
    if (begin == 0 && end == HBVM_PACK) { name##_over(job, 0, HBVM_PACK, sums); } \
    else { name##_over(job, begin, end, sums); }                                  \
  }

HBVM_INLINE void correct_over(const Correct* job, size_t begin, size_t end,
                              sunrealtype* sums)
{
  const size_t stride = job->gamma->space->stride;
  const int count = job->gamma->count;
  const sunrealtype* const delta = job->delta->data;
  const sunrealtype* const w = data_of(job->w);
  const sunrealtype* const weights = data_of(job->weights);
  sunrealtype* const gamma = job->gamma->data;
  const sunrealtype* const y = job->state->data;
  const bool separable = job->state->count == 4;
  const Pack per_h = splat(job->per_h);
  const Pack h = splat(weights != NULL ? 1.0 / job->per_h : 0.0);
  Pack sum[CORRECT_SUMS];
  HBVM_UNROLL
  for (int i = 0; i < CORRECT_SUMS; i++) { sum[i] = splat(0.0); }
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack raw = splat(0.0);
    Pack g = splat(0.0);
    size_t at = x;
    for (int j = 0; j < count; j++, at += stride)
    {
      const Pack change = load(delta + at);
      const Pack value = add(load(gamma + at), change);
      store(gamma + at, value);
      raw = add(raw, modulus(change));
      g = add(g, modulus(value));
    }
    const Pack weight = load_weight(w, x);
    Pack z = multiply(per_h, modulus(load(y + x)));
    if (separable)
    {
      z = multiply(per_h, multiply_add(weight, modulus(load(y + stride + x)), z));
    }
    const Pack least = multiply_add(splat(HBVM_AT_REST), z, splat(HBVM_NEGLIGIBLE));
    const Pack d = multiply(weight, raw);
    g = multiply(weight, g);
    sum[SUM_CHANGE] = add(sum[SUM_CHANGE], d);
    sum[SUM_GAMMA] = add(sum[SUM_GAMMA], g);
    sum[SUM_RATIOS] = add(sum[SUM_RATIOS], divide(d, add(add(d, least), g)));
    sum[SUM_ACTIVE] = add(sum[SUM_ACTIVE], where(add(g, z), d));
    if (weights == NULL) { continue; }
    sum[SUM_CHANGE_SQUARED] = multiply_add(d, d, sum[SUM_CHANGE_SQUARED]);
    sum[SUM_GAMMA_SQUARED] = multiply_add(g, g, sum[SUM_GAMMA_SQUARED]);
    const Pack own =
        multiply(multiply(h, load(weights + (separable ? stride : 0) + x)), raw);
    sum[SUM_WEIGHTED] = multiply_add(own, own, sum[SUM_WEIGHTED]);
    if (!separable) { continue; }
    const Pack of_q =
        multiply(multiply(multiply(h, multiply(h, splat(0.5))), load(weights + x)), d);
    sum[SUM_WEIGHTED] = multiply_add(of_q, of_q, sum[SUM_WEIGHTED]);
  }
  _Static_assert(CORRECT_SUMS == 7, "four sums and three are stored");
  store_unaligned(sums, totals(sum[0], sum[1], sum[2], sum[3]));
  store_three(sums + 4, totals(sum[4], sum[5], sum[6], sum[6]));
}

SUMMING_KERNEL(correct)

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

HBVM_INLINE void sizes_over(const Sizes* job, size_t begin, size_t end, sunrealtype* sums)
{
  const size_t stride = job->block->space->stride;
  const bool separable = job->weights->count == 2;
  const sunrealtype* const of_q = job->weights->data;
  const sunrealtype* const own = of_q + (separable ? stride : 0);
  const sunrealtype* const w = data_of(job->w);
  const sunrealtype* row = job->block->data;
  const int count = job->block->count;
  for (int i = 0; i < count; i++, row += stride, sums += SIZES)
  {
    Pack sum[SIZES] = {splat(0.0), splat(0.0), splat(0.0)};
    for (size_t x = begin; x < end; x += HBVM_PACK)
    {
      const Pack plain = multiply(load_weight(w, x), load(row + x));
      const Pack weighted = multiply(load(own + x), load(row + x));
      const Pack in_q = multiply(load(of_q + x), plain);
      sum[SIZE_OWN] = multiply_add(weighted, weighted, sum[SIZE_OWN]);
      sum[SIZE_IN_Q] = multiply_add(in_q, in_q, sum[SIZE_IN_Q]);
      sum[SIZE_PLAIN] = multiply_add(plain, plain, sum[SIZE_PLAIN]);
    }
    if (!separable) { sum[SIZE_IN_Q] = splat(0.0); }
    store_three(sums, totals(sum[0], sum[1], sum[2], sum[2]));
  }
}

SUMMING_KERNEL(sizes)

HBVM_INLINE Pack term_over(const Term* term, const sunrealtype* w, size_t stride,
                           size_t begin, size_t end)
{
  const sunrealtype* const a = term->a->data + (size_t)term->first_a * stride;
  const sunrealtype* const b = term->b->data + (size_t)term->first_b * stride;
  Pack sum = splat(0.0);
  for (size_t x = begin; x < end; x += HBVM_PACK)
  {
    Pack entry = splat(0.0);
    if (term->count == 1 && term->scales == NULL)
    {
      entry = multiply(load(a + x), load(b + x));
    }
    else
    {
      size_t at = x;
      for (int i = 0; i < term->count; i++, at += stride)
      {
        const Pack scale = splat(term->scales != NULL ? term->scales[i] : 1.0);
        entry = multiply_add(multiply(scale, load(a + at)), load(b + at), entry);
      }
    }
    sum = multiply_add(load_weight(w, x), entry, sum);
  }
  return sum;
}

HBVM_INLINE void dots_over(const Dots* job, size_t begin, size_t end, sunrealtype* sums)
{
  const size_t stride = job->terms[0].a->space->stride;
  const sunrealtype* const w = data_of(job->w);
  Pack sum[HBVM_MAX_DOTS];
  HBVM_UNROLL
  for (int i = 0; i < HBVM_MAX_DOTS; i++) { sum[i] = splat(0.0); }
  for (; begin < end; begin += TILE)
  {
    const size_t stop = begin + TILE < end ? begin + TILE : end;
    for (const Term* term = job->terms; term < job->terms + job->count; term++)
    {
      sum[term->sum] = multiply_add(
          splat(term->factor), term_over(term, w, stride, begin, stop), sum[term->sum]);
    }
  }
  for (int i = 0; i < job->sums; i++) { sums[i] = total(sum[i]); }
}

SUMMING_KERNEL(dots)

#endif
