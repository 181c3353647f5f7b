/* The Legendre polynomials P_j, orthonormal on [0,1], in extended precision. */

#ifndef HBVM_LEGENDRE_H
#define HBVM_LEGENDRE_H

#include "base/compat.h"

/* xi_j = 1 / (2 sqrt(4 j^2 - 1)), the off-diagonal entries of X_s. xi_0 is taken as 0. */
long double hbvm_legendre_xi(int j);

/* The k Gauss nodes c, ascending, and their weights b. */
void hbvm_legendre_gauss(int k, long double* c, long double* b);

/* out[j], j < s, is the derivative of P_j of the given order at tau. Order -1 gives the
 * integral from 0 to tau. xi holds xi_0 to xi_{s-1}, and xi_s for that. */
void hbvm_legendre_values(int s, const long double* xi, int order, long double tau,
                          long double* out);

/* Multiplies a row of s numbers by X_s from the right, in place. */
void hbvm_legendre_times_x(int s, const long double* xi, long double* row);

#endif
