/* A linear solver for the Newton matrix of mass.c that eliminates q, and so factors a
 * matrix of half the size. ARKODE has none such: it is what an expert would add. */

#ifndef COMPARE_REDUCED_H
#define COMPARE_REDUCED_H

#include <sundials/sundials_linearsolver.h>

/* Takes over `inner`, a direct solver of size m, even if it fails and returns NULL. */
SUNLinearSolver reduced_create(SUNLinearSolver inner, sunindextype m, SUNContext sunctx);
/* Writes A = M - gamma^2 J, where M and J have one pattern. J must outlive the solves. */
int reduced_assemble(SUNLinearSolver LS, SUNMatrix A, SUNMatrix M, SUNMatrix J,
                     sunrealtype gamma);

#endif
