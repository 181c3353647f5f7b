/* Routes the operations of a rig's linear solver and matrix through its hook. */

#ifndef HBVM_TEST_OPERATIONS_H
#define HBVM_TEST_OPERATIONS_H

#include <rig.h>

/* For one rig at a time. KLU then counts as a solver like any other. */
void operations_intercept(Rig* rig);

#endif
