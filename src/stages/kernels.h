/* The jobs of arithmetic.h on host arrays. A kernel does the entries from begin to end,
 * both multiples of HBVM_PACK, and writes its sums over them. */

#ifndef HBVM_KERNELS_H
#define HBVM_KERNELS_H

#include "base/compat.h"

#define HBVM_PACK        4
#define HBVM_MAX_THREADS 128

typedef void (*Kernel)(const void* job, size_t begin, size_t end, sunrealtype* sums);

typedef struct
{
  const char* name;
  Kernel mix;
  Kernel expand;
  Kernel advance;
  Kernel correct;
  Kernel norms;
  Kernel sizes;
  Kernel dots;
} Kernels;

const Kernels* hbvm_kernels_portable(void);
const Kernels* hbvm_kernels_avx2(void);

#endif
