/* The names of CVODE and CVODES, as cvode.table defines them. */

#include "swap/library.h"
#include "swap/process.h"

#define HBVM_SWAP_SPEAKS hbvm_is_first_rank()

#include <hbvm/swap/cvode_functions.h>
