/* From the sizes of a step's Legendre coefficients to its errors: numbers only. */

#ifndef HBVM_TREND_H
#define HBVM_TREND_H

#include "method/basis.h"

/* No step that passes the error test has smooth coefficients that fall more slowly. */
#define HBVM_SLOWEST_DECAY 0.6

/* Coefficients this far below f may be rounding errors. */
#define HBVM_NOISE_FLOOR (64 * HBVM_EPS)

/* What the coefficients say of a step. Errors are in the weighted norm. */
typedef struct
{
  sunrealtype smooth; /* the local error of a smooth motion */
  int order;          /* that error goes as h^(order + 1) */
  sunrealtype decay;  /* from one coefficient to the next, near s; 0 if unknown */
  sunrealtype rough;  /* the error if the top coefficients come from a kink */
  sunrealtype leeway; /* the error of the stage polynomial inside the step */
  sunrealtype fall;   /* of the coefficients, from the first to the s-th */
  /* Coefficients over the size of f, with no error weights. */
  sunrealtype tail; /* the s-th */
  sunrealtype top;  /* the k-th; < 0 if unknown */
  bool is_rough;    /* the top ones fail to fall, as at a kink or in noise */
  bool is_flat;     /* so do those up to s, however small f is */
} Estimate;

typedef struct
{
  sunrealtype error;
  sunrealtype z; /* as a fraction of what the basis resolves: at most 1 */
  sunrealtype decay;
} Trend;

/* size[j], j <= s + 1, is the norm of h times the j-th coefficient of y'. No linear mode
 * in it has a frequency above fastest / h, and what lies below noise times the first
 * coefficient says nothing. */
Trend hbvm_trend(const Basis* basis, const sunrealtype* size, sunrealtype fastest,
                 sunrealtype noise);

#endif
