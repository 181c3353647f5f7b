/* The keys by which options are set from text. */

#ifndef HBVM_KEYS_H
#define HBVM_KEYS_H

#include "api/api.h"

/* What follows a key. */
typedef enum
{
  TAKES_NOTHING,
  TAKES_SWITCH, /* nothing, or =0 or =1 */
  TAKES_INT,
  TAKES_LONG,
  TAKES_REAL,
  TAKES_CHOICE,
  TAKES_NAME,
  TAKES_TWO_INTS,
  TAKES_TWO_REALS,
  TAKES_TWO_NAMES
} Takes;

typedef struct
{
  const char* name;
  int value;
} Choice;

typedef struct
{
  const char* name;
  Takes takes;
  union
  {
    int (*nothing)(void* mem);
    int switch_bit;
    int (*one_int)(void* mem, int value); /* a choice too */
    int (*one_long)(void* mem, long int value);
    int (*one_real)(void* mem, sunrealtype value);
    int (*one_name)(void* mem, const char* value);
    int (*two_ints)(void* mem, int first, int second);
    int (*two_reals)(void* mem, sunrealtype first, sunrealtype second);
    int (*two_names)(void* mem, const char* first, const char* second);
  } set;
  /* The functions, less their prefix, that the key overrules from HBVM_OPTIONS. */
  const char* overrules;
  const Choice* choices; /* ends with a NULL name */
  bool is_per_method;    /* a value that was chosen for ARKODE's method would harm ours */
} Key;

/* The key with that index, or NULL past the last. */
const Key* hbvm_key(int index);

/* Makes that key overrule the program's calls. */
void hbvm_key_force(Swap* swap, const Key* key);

/* Not a switch for the user: the key write_parameters, which acts after all others. */
#define HBVM_SWITCH_WRITE 4

/* Words still to be read: the rest of one string, then further strings. */
typedef struct
{
  const char* rest;
  char* const* further;
  int count; /* of further */
} Words;

/* Reads a key and its values, and sets that option; or, unless for_us, passes over one
 * that is per method. Returns an ARK_* flag, after a message, and the key in *found. */
int hbvm_read_option(Integrator* it, Words* words, bool for_us, const Key** found);

/* Moves on to the next word of the string in hand. False if there is none. */
bool hbvm_words_remain(Words* words);

#endif
