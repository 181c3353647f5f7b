#include "run/report.h"

#include <stdarg.h>

int hbvm_report(const Reporter* reporter, int flag, const char* format, ...)
{
  char message[512];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format,
                  arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
  va_end(arguments);
  if (reporter->handler != NULL)
  {
    reporter->handler(flag, "HBVMStep", reporter->function, message, reporter->data);
  }
  else if (reporter->file != NULL)
  {
    (void)fprintf(reporter->file, "%s: %s%s\n", reporter->function,
                  flag == ARK_WARNING ? "warning: " : "", message);
  }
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
