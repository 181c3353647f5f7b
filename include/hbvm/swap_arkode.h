/* Sends a program's ARKStep, ERKStep and SPRKStep calls to HBVMStep, with no edit:
 * compile each of its files with -include hbvm/swap_arkode.h and link HBVM::hbvm.
 *
 * Each ARKODE name becomes a macro for a function that asks whose memory it has, so
 * MRIStep and the other steppers keep theirs. A function that HBVMStep cannot honour
 * fails when it is called, and each use of it raises a warning, unless
 * HBVM_SWAP_REFUSE_AT_RUN_TIME is defined. Needs C99 or C++11. */

#ifndef HBVM_SWAP_ARKODE_H
#define HBVM_SWAP_ARKODE_H

#include <hbvm/swap/begin.h>

#include <hbvm/swap/arkode.h>
/* The build writes this one, for its SUNDIALS. It has ARKODE declare its functions before
 * any name changes; the program's own #include lines then find the guards set. */
#include <hbvm/swap/arkode_functions.h>

#include <hbvm/swap/end.h>

#endif
