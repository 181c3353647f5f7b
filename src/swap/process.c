#include "swap/process.h"

#include <hbvm/hbvmstep.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

Package hbvm_package_of(const char* path)
{
  const char* const name = basename(path);
  if (strstr(name, "libsundials_arkode.so") == name) { return PACKAGE_ARKODE; }
  return strstr(name, "libsundials_cvode.so") == name ||
                 strstr(name, "libsundials_cvodes.so") == name
             ? PACKAGE_CVODE
             : PACKAGE_NONE;
}

bool hbvm_release_fits(long major, long minor, const char* file, const char* who)
{
  if (major == SUNDIALS_VERSION_MAJOR && minor == SUNDIALS_VERSION_MINOR) { return true; }
  (void)fprintf(stderr,
                "%s: the program uses SUNDIALS %ld.%ld (%s), but HBVMStep was built for "
                "%d.%d. Build HBVMStep against the program's SUNDIALS.\n",
                who, major, minor, file, SUNDIALS_VERSION_MAJOR, SUNDIALS_VERSION_MINOR);
  return false;
}

/* SUNDIALS x.y.z has libsundials_cvode.so.x.y.z, and ARKODE's x is one less. */
bool hbvm_version_fits(const char* path, const char* who)
{
  char file[PATH_MAX];
  if (realpath(path, file) == NULL) { return true; }
  const char* const suffix = strstr(basename(file), ".so.");
  if (suffix == NULL) { return true; }
  char* end = NULL;
  const long major = strtol(suffix + strlen(".so."), &end, 10) +
                     (hbvm_package_of(path) == PACKAGE_ARKODE);
  if (*end != '.') { return true; }
  return hbvm_release_fits(major, strtol(end + 1, NULL, 10), file, who);
}

bool hbvm_is_first_rank(void)
{
  static const char* const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
  for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
  {
    const char* const rank = getenv(names[i]);
    if (rank != NULL) { return strcmp(rank, "0") == 0; }
  }
  return true;
}

bool hbvm_switch_is_on(int which)
{
  int switches = 0;
  return HBVMStepCheckOptions(getenv("HBVM_OPTIONS"), &switches) == ARK_SUCCESS &&
         (switches & which) != 0;
}
