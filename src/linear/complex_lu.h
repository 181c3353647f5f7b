/* Factors of the complex matrices M - mu G, one for each mode of X_s. */

#ifndef HBVM_COMPLEX_LU_H
#define HBVM_COMPLEX_LU_H

#include "linear/assemble.h"
#include "method/spectrum.h"

typedef struct
{
  Assembly real;
  Assembly imaginary;
} ComplexAssembly;

/* Rows 2i and 2i + 1 of a block are the real and imaginary parts for one mode. Where the
 * last is missing, it is zero on entry and dropped on return. */
static inline Stages hbvm_mode_of(const Stages* block, int i)
{
  return hbvm_stages_slice(block, 2 * i, 2 * i + 1 < block->count ? 2 : 1);
}

/* One package's routines, on state of its own. */
typedef struct
{
  /* For the Jacobian's shape, and the settings of the user's solver. NULL: no memory. */
  void* (*create)(const Jacobian* jacobian, SUNLinearSolver solver, int modes);
  void (*destroy)(void* lu);
  Fault (*factor)(void* lu, const ComplexAssembly* matrices);
  /* In place, for the modes from first on. work has a complex vector for each mode. */
  void (*solve)(void* lu, int first, const Stages* block, sunrealtype* work);
  sunrealtype (*fill)(const void* lu); /* entries of the factors, per row */
} ComplexLU;

/* For sparse matrices; NULL in a build without KLU. */
const ComplexLU* hbvm_complex_klu(void);

/* For dense and band matrices. */
const ComplexLU* hbvm_complex_band(void);

#endif
