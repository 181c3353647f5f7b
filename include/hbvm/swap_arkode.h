/* Sends a program's ARKStep, ERKStep and SPRKStep calls to HBVMStep, with no edit:
 * compile each of its files with -include hbvm/swap_arkode.h and link HBVM::hbvm.
 *
 * Each ARKODE name becomes a macro for an HBVMStep function, for an adapter, or for a
 * compile error that names it. The ARKode* names of SUNDIALS 7.1 look at their memory,
 * so MRIStep and the other steppers keep theirs. Needs C99 or C++11. */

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

/* ARKODE declares its functions before any name changes; the program's own #include lines
 * then find the guards set. */
#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_bandpre.h>
#include <arkode/arkode_bbdpre.h>
#include <arkode/arkode_erkstep.h>
#include <hbvm/hbvmstep.h>
#if HBVM_SUNDIALS_AT_LEAST(6, 6)
#include <arkode/arkode_sprkstep.h>
#endif

#pragma pop_macro("_FEATURES_H")
#pragma pop_macro("_ATFILE_SOURCE")
#pragma pop_macro("_DEFAULT_SOURCE")
#pragma pop_macro("_LARGEFILE64_SOURCE")
#pragma pop_macro("_LARGEFILE_SOURCE")
#pragma pop_macro("_POSIX_C_SOURCE")
#pragma pop_macro("_POSIX_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE")
#pragma pop_macro("_XOPEN_SOURCE_EXTENDED")

#if HBVM_SUNDIALS_AT_LEAST(7, 6)
#pragma message("hbvm/swap_arkode.h: do not call an ARKODE function newer than 7.5")
#endif

/* These call ARKODE under its own names, so they come before the macros. */
#if HBVM_SUNDIALS_AT_LEAST(7, 1)
#include <hbvm/swap/dispatch.h>
#endif
#ifdef HBVM_SWAP_REFUSE_AT_RUN_TIME
#include <hbvm/swap/dispatch_refused.h>
#endif

#include <hbvm/swap/arkstep.h>
#include <hbvm/swap/erkstep.h>
#include <hbvm/swap/refused.h>
#if HBVM_SUNDIALS_AT_LEAST(6, 6)
#include <hbvm/swap/sprkstep.h>
#endif
#if HBVM_SUNDIALS_AT_LEAST(7, 1)
#include <hbvm/swap/unified.h>
#endif

#endif
