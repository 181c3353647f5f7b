/* The numbers that depend on s alone. A step's unknowns gamma_0 .. gamma_{s-1} are the
 * Legendre coefficients of y' over the step, or of the force in the separable form. */

#ifndef HBVM_BASIS_H
#define HBVM_BASIS_H

#include "method/spectrum.h"

/* Every matrix has as many rows as its leading dimension. */
typedef struct
{
  int s;
  int power; /* 1 in the first-order forms; 2 in the separable one, where h, X and rho are
                squared */
  long double exact_xi[HBVM_MAX_S + 1];
  sunrealtype xi[HBVM_MAX_S + 2];
  sunrealtype end[HBVM_MAX_S + 2];   /* P_j(1) */
  sunrealtype decay[HBVM_MAX_S + 2]; /* xi_1 ... xi_j */
  sunrealtype resolved; /* the h omega at which gamma_s would be as large as gamma_0 */
  Spectrum spectrum;
  sunrealtype blend[HBVM_MAX_S * HBVM_MAX_S]; /* (rho X^-1)^power */
} Basis;

void hbvm_basis_init(Basis* basis, int s, int power);

/* The s x s matrix that takes a polynomial's coefficients on [0,1] to those on
 * [start, start + length]. It is upper triangular. */
void hbvm_basis_move(const Basis* basis, sunrealtype start, sunrealtype length,
                     sunrealtype* matrix);

/* The weights of the gamma_j in the order-th tau-derivative at tau of the integral of
 * the polynomial, or (twice) of its second integral as the method forms it. */
void hbvm_basis_integral(const Basis* basis, int order, bool twice, sunrealtype tau,
                         sunrealtype* weights);

/* x or x^2: how h, rho and the eigenvalues enter this form. */
static inline sunrealtype hbvm_basis_raise(const Basis* basis, sunrealtype x)
{
  return basis->power == 2 ? x * x : x;
}

#endif
