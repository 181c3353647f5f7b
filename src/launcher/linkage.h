/* Which libraries a program would load, learnt without running it. */

#ifndef HBVM_LINKAGE_H
#define HBVM_LINKAGE_H

#include <limits.h>
#include <stdbool.h>

typedef struct
{
  bool arkode, cvode;
  bool other_version;       /* of SUNDIALS; a message has said so */
  char sanitizer[PATH_MAX]; /* AddressSanitizer's library, or "" */
} Linkage;

/* Writes to path the file that the command name stands for, as a shell would find it.
 * Returns 0, or the errno that running it would give. */
int hbvm_find_program(const char* name, char path[PATH_MAX]);

/* Nothing is set for a script or a static program. */
Linkage hbvm_linkage_of(const char* path);

#endif
