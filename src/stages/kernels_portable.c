#include "stages/kernels_body.h"

const Kernels* hbvm_kernels_portable(void)
{
  static const Kernels kernels = {"portable", mix,   expand, advance,
                                  correct,    norms, sizes,  dots};
  return &kernels;
}
