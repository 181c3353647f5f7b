/* Which operations a vector has, and whether the program has replaced any. */

#ifndef HBVM_OFFERS_H
#define HBVM_OFFERS_H

#include "base/compat.h"

/* For a ManyVector, these take in its subvectors. */
typedef struct
{
  bool length;
  bool norm_1;
  bool dot_product;
  bool product;
  bool add_constant;
  bool minimum;
  bool own_norm;       /* the WrmsNorm of one of SUNDIALS' classes has been replaced */
  bool own_arithmetic; /* it or another operation that the kernels would stand in for */
} Offers;

Offers hbvm_vector_offers(N_Vector v);

#endif
