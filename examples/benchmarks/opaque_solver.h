#ifndef HBVM_OPAQUE_SOLVER_H
#define HBVM_OPAQUE_SOLVER_H

#include <sundials/sundials_linearsolver.h>

/* Hides what kind of direct solver inner is, so that HBVMStep can give it only one
 * right-hand side at a time. The result owns inner. */
SUNLinearSolver opaque_solver(SUNLinearSolver inner);

#endif
