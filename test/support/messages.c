#include "messages.h"
#include <ctype.h>

Messages messages;

void messages_record(int code, const char* module, const char* function, char* text,
                     void* data)
{
  Messages* self = data;
  if (code == ARK_WARNING) { self->warnings++; }
  else { self->errors++; }
  self->code = code;
  snprintf(self->module, sizeof self->module, "%s", module);
  snprintf(self->function, sizeof self->function, "%s", function);
  snprintf(self->text, sizeof self->text, "%s", text);
}

void messages_clear(void) { messages = (Messages){0}; }

static void clear(void* unused) { messages_clear(); }

void messages_watch(void* mem)
{
  REQUIRE(HBVMStepSetErrHandlerFn(mem, messages_record, &messages) == ARK_SUCCESS);
  check_defer(clear, &messages);
}

bool text_holds(const char* text, const char* words)
{
  for (;; text++)
  {
    size_t i = 0;
    while (words[i] != '\0' &&
           tolower((unsigned char)text[i]) == tolower((unsigned char)words[i]))
    {
      i++;
    }
    if (words[i] == '\0') { return true; }
    if (*text == '\0') { return false; }
  }
}

bool check_flag(CheckSite site, int flag, int want)
{
  if (flag == want) { return check_true(site, true); }
  return check_fail(site, "returned %d, not %d. Last message: %s", flag, want,
                    messages.text);
}

bool check_error(CheckSite site, int flag, int want, const char* words)
{
  if (!check_flag(site, flag, want)) { return false; }
  if (messages.errors == 1 && messages.code == want && messages.text[0] != '\0' &&
      text_holds(messages.text, words))
  {
    return true;
  }
  return check_fail(site, "sent %d errors, not one with \"%s\". Last message (%d): %s",
                    messages.errors, words, messages.code, messages.text);
}
