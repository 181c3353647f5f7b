#include "run/report.h"

#include <stdarg.h>
#include <string.h>

#if HBVM_HAVE_CONTEXT_HANDLERS
/* No public function calls a context's handlers. SUNDIALS installs these headers. */
#include <sundials/priv/sundials_context_impl.h>
#include <sundials/priv/sundials_errors_impl.h>
#endif

static void print(FILE* file, const Message* message)
{
  if (file == NULL) { return; }
  (void)fprintf(file, "%s: %s%s\n", message->function,
                message->flag == ARK_WARNING ? "warning: " : "", message->text);
}

#if HBVM_HAVE_CONTEXT_HANDLERS

/* As ARKODE does: each handler in turn, of which the context's first one logs. The
 * arguments are copies, since a handler may free the integrator. */
static void call_context(Reporter reporter, Message message)
{
  SUNContext sunctx = reporter.sunctx;
  const bool logs = !reporter.file_is_set && HBVM_LOGGER_PRINTS_ERRORS;
  if (reporter.file_is_set) { print(reporter.file, &message); }
  /* SUNDIALS' own handlers take the text for a printf format. */
  for (char* c = message.text; (c = strchr(c, '%')) != NULL;) { *c = '?'; }
  for (SUNErrHandler handler = sunctx->err_handler; handler != NULL;)
  {
    const struct SUNErrHandler_ own = *handler;
    handler = own.previous;
    if (logs || own.call != SUNLogErrHandlerFn)
    {
      own.call(0, message.function, "HBVMStep", message.text, message.flag, own.data,
               sunctx);
    }
    else if (!reporter.file_is_set) { print(reporter.file, &message); }
  }
  /* With error checks on, an error left in the context makes later clones fail. */
  (void)SUNContext_GetLastError(sunctx);
}

#else

static void call_context(Reporter reporter, Message message)
{
  print(reporter.file, &message);
}

#endif

int hbvm_report(const Reporter* reporter, int flag, const char* format, ...)
{
  Message message = {.flag = flag, .function = reporter->function};
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message.text, sizeof message.text, format,
                  arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
  va_end(arguments);
  if (reporter->handler != NULL)
  {
    reporter->handler(flag, "HBVMStep", message.function, message.text, reporter->data);
  }
  else if (flag == ARK_WARNING || reporter->sunctx == NULL)
  {
    print(reporter->file, &message);
  }
  else if (reporter->held == NULL || !HBVM_HAVE_CONTEXT_HANDLERS)
  {
    call_context(*reporter, message);
  }
  else
  {
    /* One error is kept back. With the slot empty, a handler's own errors cannot recur.
     */
    const Message earlier = *reporter->held;
    reporter->held->flag = ARK_SUCCESS;
    if (earlier.flag != ARK_SUCCESS) { call_context(*reporter, earlier); }
    *reporter->held = message;
  }
  return flag;
}

void hbvm_report_hold(Reporter* reporter)
{
  reporter->last.flag = ARK_SUCCESS;
  reporter->held = &reporter->last;
}

int hbvm_report_release(Reporter* reporter, int flag)
{
  reporter->held = NULL;
  if (reporter->last.flag != ARK_SUCCESS) { call_context(*reporter, reporter->last); }
  return flag;
}

int hbvm_report_no_memory(const Reporter* reporter)
{
  return hbvm_report(
      reporter, ARK_MEM_FAIL,
      "a memory allocation failed. Free some memory, or use a smaller k or s.");
}

int hbvm_report_null(const Reporter* reporter, const char* name)
{
  return hbvm_report(reporter, ARK_ILL_INPUT, "%s is NULL. Pass a valid pointer.", name);
}
