/* Routes the operations of a rig's linear solver and matrix through its hook. */

#ifndef HBVM_TEST_OPERATIONS_H
#define HBVM_TEST_OPERATIONS_H

#include <rig.h>

/* For one rig at a time. KLU then counts as a solver like any other. */
void operations_intercept(Rig* rig);
/* After that, and where the setup allows it, passes a dense matrix off as one of the
 * user's own kind, which the library reaches only through Copy and ScaleAddI. */
void operations_disguise(Rig* rig);

#endif
