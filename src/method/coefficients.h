/* A small matrix that mixes stage vectors: out_i = sum_j at[j * ld + i] in_j. */

#ifndef HBVM_COEFFICIENTS_H
#define HBVM_COEFFICIENTS_H

#include "base/compat.h"

typedef struct
{
  const sunrealtype* at;
  int rows;
  int columns;
  int ld;
} Coefficients;

static inline Coefficients hbvm_coefficients(const sunrealtype* at, int rows, int columns,
                                             int ld)
{
  return (Coefficients){at, rows, columns, ld};
}

#endif
