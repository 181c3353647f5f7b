/* The names of flags, and the version. ARKODE's own functions for this are not public in
 * every version, and do not survive a failed allocation. */

#include <stdlib.h>
#include <string.h>

#include "base/compat.h"

typedef struct
{
  long int flag;
  const char* name;
} Name;

#define NAME(flag) \
  {                \
    flag, #flag    \
  }

static char* copy_name(const Name* names, size_t count, long int flag)
{
  const char* name = "NONE";
  for (size_t i = 0; i < count; i++)
  {
    if (names[i].flag == flag) { name = names[i].name; }
  }
  const size_t size = strlen(name) + 1;
  char* const copy = malloc(size);
  return copy != NULL ? memcpy(copy, name, size) : NULL;
}

char* HBVMStepGetReturnFlagName(long int flag)
{
  static const Name names[] = {
#if HBVM_HAVE_ADAPT_CONTROLLER
    NAME(ARK_CONTROLLER_ERR),
#endif
    NAME(ARK_SUCCESS),
    NAME(ARK_TSTOP_RETURN),
    NAME(ARK_ROOT_RETURN),
    NAME(ARK_WARNING),
    NAME(ARK_TOO_MUCH_WORK),
    NAME(ARK_TOO_MUCH_ACC),
    NAME(ARK_ERR_FAILURE),
    NAME(ARK_CONV_FAILURE),
    NAME(ARK_LINIT_FAIL),
    NAME(ARK_LSETUP_FAIL),
    NAME(ARK_LSOLVE_FAIL),
    NAME(ARK_RHSFUNC_FAIL),
    NAME(ARK_FIRST_RHSFUNC_ERR),
    NAME(ARK_REPTD_RHSFUNC_ERR),
    NAME(ARK_UNREC_RHSFUNC_ERR),
    NAME(ARK_RTFUNC_FAIL),
    NAME(ARK_CONSTR_FAIL),
    NAME(ARK_MEM_FAIL),
    NAME(ARK_MEM_NULL),
    NAME(ARK_ILL_INPUT),
    NAME(ARK_NO_MALLOC),
    NAME(ARK_BAD_K),
    NAME(ARK_BAD_T),
    NAME(ARK_BAD_DKY),
    NAME(ARK_TOO_CLOSE),
    NAME(ARK_POSTPROCESS_STEP_FAIL)
  };
  return copy_name(names, sizeof names / sizeof names[0], flag);
}

char* HBVMStepGetLinReturnFlagName(long int flag)
{
  static const Name names[] = {NAME(ARKLS_SUCCESS),         NAME(ARKLS_MEM_NULL),
                               NAME(ARKLS_LMEM_NULL),       NAME(ARKLS_ILL_INPUT),
                               NAME(ARKLS_MEM_FAIL),        NAME(ARKLS_PMEM_NULL),
                               NAME(ARKLS_JACFUNC_UNRECVR), NAME(ARKLS_JACFUNC_RECVR),
                               NAME(ARKLS_SUNMAT_FAIL),     NAME(ARKLS_SUNLS_FAIL)};
  return copy_name(names, sizeof names / sizeof names[0], flag);
}

#define TEXT(x)                      #x
#define VERSION(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char* HBVMStepGetVersion(void)
{
  return VERSION(HBVM_VERSION_MAJOR, HBVM_VERSION_MINOR, HBVM_VERSION_PATCH);
}
