/* ARKODE's own names, as arkode.table defines them. */

#include "swap/library.h"

#include <hbvm/swap/arkode_functions.h>
