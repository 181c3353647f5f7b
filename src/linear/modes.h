/* The linear algebra of simplified Newton. In the eigenvectors of X_s its matrix falls
 * apart into M - mu G for each mode, with mu = h lambda, or (h lambda)^2. */

#ifndef HBVM_MODES_H
#define HBVM_MODES_H

#include "linear/complex_lu.h"
#include "method/basis.h"

typedef struct
{
  const ComplexLU* package;
  void* lu;
  bool may_flush; /* subnormal numbers, in factoring and solving */
  int count;      /* of the last factors */
} Modes;

/* Why Newton cannot work with this matrix (NULL: matrix-free), with the cure; or NULL. */
const char* hbvm_modes_defect(const Jacobian* jacobian, SUNMatrix A);

/* For methods of up to s stages. False when memory has run out; the caller then frees. */
bool hbvm_modes_alloc(Modes* modes, const Jacobian* jacobian, SUNLinearSolver solver,
                      int s);
void hbvm_modes_free(Modes* modes);

Fault hbvm_modes_factor(Modes* modes, const Assembly* assembly, const Basis* basis,
                        sunrealtype h);

/* Solves in place. Rows 2i and 2i + 1 are the real and imaginary parts for mode i. */
void hbvm_modes_solve(const Modes* modes, const Stages* block);

/* Replaces each row by the real part of its solution with the last mode. */
void hbvm_modes_solve_last(const Modes* modes, const Stages* block);

#endif
