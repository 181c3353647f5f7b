/* Captures the library's messages, and checks flags together with them. */

#ifndef HBVM_TEST_MESSAGES_H
#define HBVM_TEST_MESSAGES_H

#include "check.h"
#include <hbvm/hbvmstep.h>

typedef struct
{
  int errors, warnings;
  int code; /* of the last message, as are the strings */
  char module[32], function[64], text[2048];
} Messages;

/* What the watched objects have said since messages_clear, or since the test began. */
extern Messages messages;

/* Sends the messages of mem to `messages`. */
void messages_watch(void* mem);
void messages_clear(void);
/* The handler behind messages_watch. Its data is the Messages to fill. */
void messages_record(int code, const char* module, const char* function, char* text,
                     void* data);

/* The call returns that flag; if not, the last message is shown. */
#define CHECK_FLAG(call, flag) check_flag(CHECK_SITE(#call), call, flag)
#define CHECK_OK(call)         check_flag(CHECK_SITE(#call), call, ARK_SUCCESS)
/* The call returns that flag, and sends one error, with that flag, that holds the words
 * in either case. */
#define CHECK_ERROR(call, flag, words) \
  (messages_clear(), check_error(CHECK_SITE(#call), call, flag, words))
#define CHECK_REFUSED(call, words) CHECK_ERROR(call, ARK_ILL_INPUT, words)

bool check_flag(CheckSite site, int flag, int want);
bool check_error(CheckSite site, int flag, int want, const char* words);

/* Whether text holds the words, in either case. */
bool text_holds(const char* text, const char* words);

#endif
