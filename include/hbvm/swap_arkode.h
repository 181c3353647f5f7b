/* Sends a program's ARKStep, ERKStep and SPRKStep calls to HBVMStep, with no edit:
 * compile each of its files with -include hbvm/swap_arkode.h and link HBVM::hbvm.
 *
 * Each ARKODE name becomes a macro for a function that asks whose memory it has, so
 * MRIStep and the other steppers keep theirs. A function that HBVMStep cannot honour
 * fails when it is called, and each use of it raises a warning, unless
 * HBVM_SWAP_REFUSE_AT_RUN_TIME is defined. Needs C99 or C++11. */

#ifndef HBVM_SWAP_ARKODE_H
#define HBVM_SWAP_ARKODE_H

/* The C library settles its feature-test macros in the first of its headers, which is now
 * one of ours. Restoring them afterwards lets the program define its own as before. */
#pragma push_macro("_FEATURES_H")
#pragma push_macro("_ATFILE_SOURCE")
#pragma push_macro("_DEFAULT_SOURCE")
#pragma push_macro("_LARGEFILE64_SOURCE")
#pragma push_macro("_LARGEFILE_SOURCE")
#pragma push_macro("_POSIX_C_SOURCE")
#pragma push_macro("_POSIX_SOURCE")
#pragma push_macro("_XOPEN_SOURCE")
#pragma push_macro("_XOPEN_SOURCE_EXTENDED")

#include <hbvm/swap/arkode.h>
/* The build writes this one, for its SUNDIALS. It has ARKODE declare its functions before
 * any name changes; the program's own #include lines then find the guards set. */
#include <hbvm/swap/arkode_functions.h>

#pragma pop_macro("_FEATURES_H")
#pragma pop_macro("_ATFILE_SOURCE")
#pragma pop_macro("_DEFAULT_SOURCE")
#pragma pop_macro("_LARGEFILE64_SOURCE")
#pragma pop_macro("_LARGEFILE_SOURCE")
#pragma pop_macro("_POSIX_C_SOURCE")
#pragma pop_macro("_POSIX_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE_EXTENDED")

#endif
