/* Built with -include hbvm/swap_arkode.h and -Werror. The swap header has read the C
 * library's headers by now, yet these macros must neither clash nor come too late. */

#define _POSIX_C_SOURCE 199309L
#define _XOPEN_SOURCE   700
#define _GNU_SOURCE

#include <arkode/arkode_erkstep.h>
#include <hbvm/hbvmstep.h>
#include <nvector/nvector_serial.h>
#include <string.h>

static int at_rest(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VConst(0, ydot);
  return 0;
}

int main(void)
{
  SUNContext sunctx = NULL;
#if HBVM_SUNDIALS_AT_LEAST(7, 0)
  SUNContext_Create(SUN_COMM_NULL, &sunctx);
#else
  SUNContext_Create(NULL, &sunctx);
#endif
  N_Vector y = N_VNew_Serial(1, sunctx);
  N_VConst(1, y);
  void* mem = ERKStepCreate(at_rest, 0, y, sunctx);
  const int swapped = HBVMStepOwnsMemory(mem);
  HBVMStepFree(&mem);
  N_VDestroy(y);
  SUNContext_Free(&sunctx);
  /* Only _GNU_SOURCE declares memmem. */
  return !(swapped && memmem("swap", 4, "ap", 2));
}
