/* What the benchmarks share. A benchmark fails on a wrong result, never on a time. */

#ifndef HBVM_BENCH_H
#define HBVM_BENCH_H

#include <hbvm/hbvmstep.h>
#include <stdbool.h>

/* Ends the program, naming the claim, unless it holds. */
#define REQUIRE(claim) ((claim) ? (void)0 : bench_fail(#claim, __FILE__, __LINE__))
_Noreturn void bench_fail(const char* claim, const char* file, int line);

/* Argument i as a number in [least, 1e9], such as 1e6; fallback when it is absent. */
long int bench_number(int argc, char* argv[], int i, long int least, long int fallback);
/* The place of argument i in names, which ends with NULL; 0 when it is absent. */
int bench_choice(int argc, char* argv[], int i, const char* const names[]);

/* A context for serial vectors. */
SUNContext bench_context(void);
/* Wall time from an arbitrary origin. */
double bench_seconds(void);
/* Sorts the values and returns the middle one. */
double bench_median(double* values, int count);
/* The largest |a[i] - b[i]|, or NaN if there is one. */
double bench_distance(const sunrealtype* a, const sunrealtype* b, sunindextype count);

#endif
