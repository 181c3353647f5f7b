/* The arithmetic of a step, on blocks of stages. Each job runs on the kernels or on
 * N_Vector operations, as the space dictates. Sums are local: see hbvm_space_reduce.
 * A weight w that is NULL or empty stands for ones. */

#ifndef HBVM_ARITHMETIC_H
#define HBVM_ARITHMETIC_H

#include "method/coefficients.h"
#include "stages/stages.h"

/* out = alpha matrix in + beta addend. The addend may be NULL, or out itself; in may not
 * overlap out. The scalars and the matrix are finite, so that padding stays zero. */
typedef struct
{
  const Stages* out;
  sunrealtype alpha;
  Coefficients matrix;
  const Stages* in;
  sunrealtype beta;
  const Stages* addend;
} Mix;

/* A state is the block (y, carry), or (q, p, carry of q, carry of p): the true value is
 * the sum of a part and its carry.
 *   out_i = y + h (matrix gamma)_i,  or  out_i = q + h w (nodes_i p + h (matrix gamma)_i)
 */
typedef struct
{
  const Stages* out;
  const Stages* state;
  sunrealtype h;
  Coefficients matrix;
  const sunrealtype* nodes;
  const Stages* gamma;
  const Stages* w;
} Expand;

/* The compensated update of a state:
 *   y += h gamma_0,  or  q += h w (p + h (gamma_0 / 2 - xi gamma_1)) and p += h gamma_0
 * sums: |y|, or |q| and |w p|, of the new state, in the 1-norm. */
typedef struct
{
  const Stages* out;
  const Stages* state;
  sunrealtype h;
  sunrealtype xi;
  const Stages* gamma;
  const Stages* w;
} Advance;

/* gamma += delta, which may be overwritten. Entry by entry, let d and g be the sums over
 * the block of |w delta| and |w gamma|, and z the state in the units of g: |y| / h, or
 * |q| / h^2 + |w p| / h. sums: of d, of g, of d / (d + g + HBVM_AT_REST z), and of g + z
 * where d is not 0. */
typedef struct
{
  const Stages* gamma;
  const Stages* delta;
  const Stages* w;
  const Stages* state;
  sunrealtype per_h;
} Correct;

/* Its sums, in that order. */
enum
{
  SUM_CHANGE,
  SUM_GAMMA,
  SUM_RATIOS,
  SUM_ACTIVE,
  CORRECT_SUMS
};

/* sums[i]: the 1-norm of w block_i, or the square of its 2-norm. */
typedef struct
{
  const Stages* block;
  const Stages* w;
  bool squares;
} Norms;

/* An entry that moves by less than this part of itself in a step is all but at rest, and
 * its gamma is not resolved beyond what that much motion would call for. */
#define HBVM_AT_REST 1e-6

/* Entries this small are left out of the ratio in Correct. */
#define HBVM_NEGLIGIBLE 1e-290

void hbvm_stages_mix(const Mix* job);
void hbvm_stages_expand(const Expand* job);
void hbvm_stages_advance(const Advance* job, sunrealtype* sums);
void hbvm_stages_correct(const Correct* job, sunrealtype* sums);
void hbvm_stages_norms(const Norms* job, sunrealtype* sums);

#endif
