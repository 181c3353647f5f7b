/* The one way in which errors and warnings reach the user. */

#ifndef HBVM_REPORT_H
#define HBVM_REPORT_H

#include "base/compat.h"

typedef struct
{
  const char* function; /* the public function at work */
  HBVMErrHandlerFn handler;
  void* data;
  FILE* file; /* for the default handler; NULL silences it */
} Reporter;

/* Sends a printf-style message, and returns flag. */
#if defined(__GNUC__)
__attribute__((format(printf, 3, 4)))
#endif
int hbvm_report(const Reporter* reporter, int flag, const char* format, ...);

/* For a function that has no object to report through. */
static inline Reporter hbvm_reporter_for(const char* function)
{
  return (Reporter){.function = function, .file = stderr};
}

int hbvm_report_no_memory(const Reporter* reporter);

/* ARK_ILL_INPUT for an argument that is NULL. */
int hbvm_report_null(const Reporter* reporter, const char* name);

#endif
