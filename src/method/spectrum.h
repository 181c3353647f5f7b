/* The eigenvalues and eigenvectors of X_s, as a real change of basis. */

#ifndef HBVM_SPECTRUM_H
#define HBVM_SPECTRUM_H

#include "base/compat.h"

#define HBVM_MAX_MODES ((HBVM_MAX_S + 1) / 2)

/* A mode is an eigenvalue with Im >= 0. In the basis of modes, rows 2i and 2i + 1 are
 * the real and imaginary parts of mode i. For odd s the last mode is real: one row. */
typedef struct
{
  int modes;
  sunrealtype re[HBVM_MAX_MODES]; /* ascending, so the last is nearest the real axis */
  sunrealtype im[HBVM_MAX_MODES];
  sunrealtype rho; /* the least modulus */
  sunrealtype to_modes[HBVM_MAX_S * HBVM_MAX_S];
  sunrealtype from_modes[HBVM_MAX_S * HBVM_MAX_S];
} Spectrum;

/* xi holds xi_0 to xi_s. The two matrices are s x s, with leading dimension s. */
void hbvm_spectrum_init(Spectrum* spectrum, int s, const long double* xi);

/* The s x s matrix that has X's eigenvectors, and these eigenvalues for its modes. */
void hbvm_spectrum_function(const Spectrum* spectrum, int s,
                            const double _Complex* values, sunrealtype* matrix);

#endif
