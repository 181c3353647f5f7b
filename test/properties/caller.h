/* A user who calls the API at random, with good and bad arguments. */

#ifndef HBVM_TEST_CALLER_H
#define HBVM_TEST_CALLER_H

#include <rig.h>

typedef struct
{
  Rig* rig;
  Random random;
  FILE* sink;
  N_Vector scratch, other_length;
  N_Vector saved[HBVM_MAX_S + 4]; /* a checkpoint */
  sunrealtype numbers[128];
  int depth; /* of calls in progress */
} Caller;

/* Mostly plausible, sometimes extreme or not a number. */
int caller_int(Caller* caller);
sunrealtype caller_real(Caller* caller);

/* Each makes one random call, and returns its flag. */
int call_setter(Caller* caller); /* of a number, or of nothing */
int call_getter(Caller* caller);
int call_action(Caller* caller); /* anything else */

#endif
