/* The polynomial of the last step: the predictor for the next, and the interpolant. */

#ifndef HBVM_POLYNOMIAL_H
#define HBVM_POLYNOMIAL_H

#include "method/basis.h"
#include "step/state.h"

typedef struct
{
  Stages gamma;
  sunrealtype h; /* 0 when there is no last step */
  int rung;
  sunrealtype norms[HBVM_MAX_S]; /* of the gamma_j */
  /* Extrapolation over a step of ratio times h, kept while the ratio stays. */
  sunrealtype ratio;
  sunrealtype move[HBVM_MAX_S * HBVM_MAX_S];
  sunrealtype growth[HBVM_MAX_S];
} Polynomial;

/* The coefficients of the polynomial continued over the next step, of size h. */
void hbvm_polynomial_extend(Polynomial* last, const Basis* basis, sunrealtype h,
                            const Stages* guess);

/* Those of its part from the start of the last step over a length h. */
void hbvm_polynomial_restrict(const Polynomial* last, const Basis* basis, sunrealtype h,
                              const Stages* guess);

/* The order-th derivative of the interpolant, a time dt after start, into parts. */
void hbvm_polynomial_evaluate(const Polynomial* last, const Basis* basis,
                              const Problem* problem, const State* start, sunrealtype dt,
                              int order, const Stages* parts);

#endif
