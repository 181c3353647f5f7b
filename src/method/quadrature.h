/* The numbers that depend on k: the Gauss nodes, and the two matrices between the s
 * coefficients and the k stages. */

#ifndef HBVM_QUADRATURE_H
#define HBVM_QUADRATURE_H

#include "method/basis.h"

typedef struct
{
  int k;
  bool filled;
  sunrealtype* nodes;     /* c; owns the storage of the matrices too */
  sunrealtype* integrate; /* k x s: the paper's I, or I X in the separable form */
  sunrealtype* project;   /* s x k: P' Omega */
} Quadrature;

/* Makes room for k nodes. False when memory has run out. */
bool hbvm_quadrature_alloc(Quadrature* rule, int k, int s);

/* Computes the numbers, unless they are there. */
void hbvm_quadrature_fill(Quadrature* rule, const Basis* basis);

void hbvm_quadrature_free(Quadrature* rule);

/* Writes the Runge-Kutta tableau A = I P' Omega, b, c of HBVM(k,s). */
void hbvm_quadrature_tableau(int k, int s, sunrealtype* const* a, sunrealtype* b,
                             sunrealtype* c);

#endif
