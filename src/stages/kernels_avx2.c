/* The one file compiled for AVX2 and FMA. It runs only after a check of the processor. */

#include "stages/kernels.h"

#ifdef HBVM_HAVE_AVX2

#define HBVM_PACK_AVX2
#include "stages/kernels_body.h"

const Kernels* hbvm_kernels_avx2(void)
{
  static const Kernels kernels = {"avx2",  mix,   expand, advance,
                                  correct, norms, sizes,  dots};
  return &kernels;
}

#endif
