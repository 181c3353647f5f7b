/* Flushing subnormal numbers to zero, on x86-64 and AArch64; elsewhere nothing happens.
 * The fill of a periodic lattice decays into them and stays there, as do solutions, and
 * some processors take a hundred times as long over each.
 *
 * No code of the user's may run between begin and end, not even an operation of a vector
 * or a matrix. */

#ifndef HBVM_SUBNORMAL_H
#define HBVM_SUBNORMAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Sizes between this and its inverse are ordinary. Beside a product of three of them, a
 * subnormal number is far below round-off. */
#define HBVM_LEAST_ORDINARY 0x1p-250

/* The bits of this thread's floating-point mode that begin has set. */
typedef struct
{
  uint64_t bits;
} Flush;

Flush hbvm_flush_begin(bool wanted);
void hbvm_flush_end(Flush flush);

/* Whether x is not zero, and yet has no entry of ordinary size or more. NULL is zero. */
bool hbvm_is_tiny(const double* x, size_t n);

#endif
