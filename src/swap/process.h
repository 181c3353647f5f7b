/* What the swap libraries and hbvm-run read off the process and its files. */

#ifndef HBVM_PROCESS_H
#define HBVM_PROCESS_H

#include <stdbool.h>

typedef enum
{
  PACKAGE_NONE,
  PACKAGE_ARKODE,
  PACKAGE_CVODE /* or CVODES */
} Package;

/* The integrator that a shared library holds, by its name. */
Package hbvm_package_of(const char* path);

/* Whether HBVMStep was built for that release of SUNDIALS. If not, it says so in the name
 * of who. */
bool hbvm_release_fits(long major, long minor, const char* file, const char* who);

/* The same for a package's library, as far as the name of its file tells. */
bool hbvm_version_fits(const char* path, const char* who);

/* False if an MPI launcher has started this process as a rank other than 0. */
bool hbvm_is_first_rank(void);

/* Whether HBVM_OPTIONS has that HBVM_SWITCH_*. */
bool hbvm_switch_is_on(int which);

#endif
