/* The numbers that do not depend on k. A step's unknowns gamma_0 .. gamma_{s-1} are the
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
  long double exact_xi[HBVM_MAX_S + 2];
  sunrealtype xi[HBVM_MAX_S + 2];
  sunrealtype end[HBVM_MAX_S + 2];   /* P_j(1) */
  sunrealtype decay[HBVM_MAX_S + 2]; /* xi_1 ... xi_j */
  sunrealtype per_decay[HBVM_MAX_S + 2];
  sunrealtype resolved[HBVM_MAX_S + 2]; /* the h omega at which gamma_j = gamma_0 */
  sunrealtype beta[HBVM_MAX_S + 2];     /* j xi_j, of the three-term recurrence */
  sunrealtype per_beta[HBVM_MAX_S + 2];
  /* Only these two depend on s, and only blending and Newton need them. */
  Spectrum spectrum;
  sunrealtype blend[HBVM_MAX_S * HBVM_MAX_S]; /* (rho X^-1)^power */
} Basis;

/* Fills what holds for every s, and leaves s open. */
void hbvm_basis_init(Basis* basis, int power);

/* Fills the spectrum and the blending matrix for basis->s. */
void hbvm_basis_find_spectrum(Basis* basis);

/* Column j of the upper triangular matrix that takes a polynomial's coefficients on [0,1]
 * to those on [start, start + length], from the columns before it. Its leading dimension
 * is HBVM_MAX_S, and the caller keeps it zero below the diagonal. */
void hbvm_basis_move(const Basis* basis, sunrealtype start, sunrealtype length, int j,
                     sunrealtype* matrix);

/* The weights of the gamma_j in the order-th tau-derivative at tau of the integral of
 * the polynomial, or (twice) of its second integral as the method forms it. */
void hbvm_basis_integral(const Basis* basis, int s, int order, bool twice,
                         sunrealtype tau, sunrealtype* weights);

/* x or x^2: how h, rho and the eigenvalues enter this form. */
static inline sunrealtype hbvm_basis_raise(const Basis* basis, sunrealtype x)
{
  return basis->power == 2 ? x * x : x;
}

#endif
