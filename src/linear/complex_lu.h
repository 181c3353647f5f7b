/* Factors of the complex matrices M - mu G, one for each mode of X_s. */

#ifndef HBVM_COMPLEX_LU_H
#define HBVM_COMPLEX_LU_H

#include "linear/assemble.h"
#include "linear/sides.h"

/* M + factor[i] G for each mode, with the real and the imaginary part of the factor. */
typedef struct
{
  const Assembly* assembly;
  bool may_flush;
  int count;
  sunrealtype factor[HBVM_MAX_SIDES][2];
} ModeMatrices;

/* One package's routines, on state of its own. */
typedef struct
{
  /* For the Jacobian's shape, the settings of the user's solver, and up to so many
   * modes. NULL: no memory. */
  void* (*create)(const Jacobian* jacobian, SUNLinearSolver solver, int modes);
  void (*destroy)(void* lu);
  Fault (*factor)(void* lu, const ModeMatrices* matrices);
  void (*solve)(void* lu, const Side* sides, int count); /* in place */
  sunrealtype (*fill)(const void* lu); /* entries of the factors, per row */
} ComplexLU;

/* For sparse matrices; NULL in a build without KLU. */
const ComplexLU* hbvm_complex_klu(void);

/* For dense and band matrices. */
const ComplexLU* hbvm_complex_band(void);

#endif
