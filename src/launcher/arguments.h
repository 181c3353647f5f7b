/* The command line of hbvm-run. */

#ifndef HBVM_ARGUMENTS_H
#define HBVM_ARGUMENTS_H

#include <stdbool.h>

/* Exit statuses of hbvm-run itself, as env(1) has them. */
#define EXIT_REFUSED    125
#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND  127

typedef struct
{
  char**
      command; /* the program and its arguments, or NULL when there is nothing to run */
  int status;  /* to exit with in that case */
  bool cvode;
} Request;

/* Reads the command line, and adds its options to HBVM_OPTIONS. */
Request hbvm_read_arguments(int argc, char** argv);

/* Sets a variable of the environment to first, separator and second; to one of the two if
 * the other is NULL or empty. False, after a message, when memory has run out. */
bool hbvm_join_into(const char* variable, const char* first, char separator,
                    const char* second);

#endif
