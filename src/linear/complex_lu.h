/* Factors of the complex matrices M - mu G, one for each mode of X_s. */

#ifndef HBVM_COMPLEX_LU_H
#define HBVM_COMPLEX_LU_H

#include "linear/assemble.h"
#include "method/spectrum.h"

/* One package's routines, on state of its own. Complex arrays hold the real and the
 * imaginary part of each entry in turn. */
typedef struct
{
  /* For the Jacobian's shape, and the settings of the user's solver. NULL: no memory. */
  void* (*create)(const Jacobian* jacobian, SUNLinearSolver solver, int modes);
  void (*destroy)(void* lu);
  Fault (*factor)(void* lu, int mode, const Assembly* real, const Assembly* imaginary);
  void (*solve)(void* lu, int mode, sunrealtype* b);
  sunrealtype (*fill)(const void* lu); /* entries of the factors, per row */
} ComplexLU;

/* Each is NULL in a build without the package. */
const ComplexLU* hbvm_complex_klu(void);
const ComplexLU* hbvm_complex_lapack(void);

#endif
