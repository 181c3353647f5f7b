/* The one way in which errors and warnings reach the user. */

#ifndef HBVM_REPORT_H
#define HBVM_REPORT_H

#include "base/compat.h"

typedef struct
{
  int flag;
  const char* function;
  char text[1536]; /* the longest lists the keys of the options */
} Message;

/* A message goes to the handler, if there is one. Otherwise an error goes to the handlers
 * of a SUNDIALS 7 context, with a file that was set in place of its logger, and all else
 * to the file. */
typedef struct
{
  const char* function; /* the public function at work */
  HBVMErrHandlerFn handler;
  void* data;
  SUNContext sunctx; /* NULL when there is none to go by */
  FILE* file;        /* NULL silences it */
  bool file_is_set;  /* by the user */
  Message* held;     /* points at last while errors are held back */
  Message last;
} Reporter;

/* Sends a printf-style message, and returns flag. */
#if defined(__GNUC__)
__attribute__((format(printf, 3, 4)))
#endif
int hbvm_report(const Reporter* reporter, int flag, const char* format, ...);

/* For a function that has no object to report through. */
static inline Reporter hbvm_reporter_for(const char* function, SUNContext sunctx)
{
  return (Reporter){.function = function, .sunctx = sunctx, .file = stderr};
}

/* A context's handler may throw, jump, or free the integrator and exit. So around work
 * that leaves the integrator busy, its last error waits for the release, which returns
 * flag. */
void hbvm_report_hold(Reporter* reporter);
int hbvm_report_release(Reporter* reporter, int flag);

int hbvm_report_no_memory(const Reporter* reporter);

/* ARK_ILL_INPUT for an argument that is NULL. */
int hbvm_report_null(const Reporter* reporter, const char* name);

#endif
