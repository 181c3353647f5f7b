/* Where a run of HBVMStep spends its time. */

#ifndef COMPARE_PROFILE_H
#define COMPARE_PROFILE_H

#include "trial.h"

/* The share of the time outside the callbacks and the linear solvers, found by sampling
 * the program counter. NaN unless this is Linux on x86-64 and the library is a shared
 * one. */
double overhead_share(const Bench* bench, const Trial* trial);

#endif
