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
  sunrealtype* work; /* a complex vector for each mode */
  int count;
} Modes;

/* Why Newton cannot work with this matrix (NULL: matrix-free), with the cure; or NULL. */
const char* hbvm_modes_defect(const Jacobian* jacobian, SUNMatrix A);

/* False when memory has run out; the caller then frees. */
bool hbvm_modes_alloc(Modes* modes, const Jacobian* jacobian, SUNLinearSolver solver,
                      const Basis* basis);
void hbvm_modes_free(Modes* modes);

Fault hbvm_modes_factor(const Modes* modes, const Jacobian* jacobian, const Stages* mass,
                        const Basis* basis, sunrealtype h);

/* Solves in place for the modes from first on, laid out as hbvm_mode_of says. */
static inline void hbvm_modes_solve(const Modes* modes, int first, const Stages* block)
{
  modes->package->solve(modes->lu, first, block, modes->work);
}

#endif
