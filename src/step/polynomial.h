/* The polynomial of the last step: the predictor for the next, and the interpolant. */

#ifndef HBVM_POLYNOMIAL_H
#define HBVM_POLYNOMIAL_H

#include "method/basis.h"
#include "step/state.h"

typedef struct
{
  Stages room;
  Stages gamma;  /* its first s vectors */
  sunrealtype h; /* 0 when there is no last step */
  int k;
  sunrealtype norms[HBVM_MAX_S]; /* of the gamma_j */
  sunrealtype rate;              /* of its iteration; 0 if that is unknown */
  sunrealtype leeway; /* the interpolant's error, in tolerances; < 0 if that is unknown */
  /* Extrapolation over a step of ratio times h, kept while the ratio stays. */
  sunrealtype ratio;
  int columns; /* of move that are filled */
  sunrealtype move[HBVM_MAX_S * HBVM_MAX_S];
} Polynomial;

typedef struct
{
  int terms;         /* the later coefficients are zero */
  sunrealtype error; /* relative */
} Guess;

/* The coefficients of the polynomial continued over the next step, of size h. */
Guess hbvm_polynomial_extend(Polynomial* last, const Basis* basis, sunrealtype h,
                             const Stages* guess);

/* Those of a part of any polynomial: from start on, over a fraction of its length. */
void hbvm_polynomial_restrict(const Stages* gamma, const Basis* basis, sunrealtype start,
                              sunrealtype fraction, const Stages* guess);

/* The mean ratio of one coefficient to the one before it; 0 if there is only one. */
sunrealtype hbvm_polynomial_decay(const Polynomial* last);

/* The order-th derivative of the solution in a step h, a time dt after start, into parts.
 */
void hbvm_polynomial_evaluate(const Stages* gamma, sunrealtype h, const Basis* basis,
                              const Problem* problem, const State* start, sunrealtype dt,
                              int order, const Stages* parts);

#endif
