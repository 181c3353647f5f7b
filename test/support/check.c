#include "check.h"
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Deferred
{
  void (*release)(void* object);
  void* object;
  struct Deferred* next;
} Deferred;

static Deferred* deferred;
static char label[200];
static long checks, failures;
static bool verbose;

static void print_site(CheckSite site, const char* verdict)
{
  printf("%s:%d: %s [%s] %s", site.file, site.line, verdict, label, site.text);
}

bool check_fail(CheckSite site, const char* format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  print_site(site, "FAILED");
  printf(": ");
  vprintf(format, arguments);
  printf("\n");
  va_end(arguments);
  failures++;
  return false;
}

_Noreturn void check_abort(CheckSite site)
{
  check_fail(site, "the test cannot go on");
  exit(EXIT_FAILURE);
}

bool check_true(CheckSite site, bool condition)
{
  checks++;
  return condition || check_fail(site, "is false");
}

bool check_equal(CheckSite site, long double x, long double want)
{
  checks++;
  return x == want || check_fail(site, "is %.17Lg, not %.17Lg", x, want);
}

bool check_between(CheckSite site, long double x, long double low, long double high)
{
  checks++;
  if (!(low <= x && x <= high))
  {
    return check_fail(site, "is %.17Lg, not in [%.17Lg, %.17Lg]", x, low, high);
  }
  if (verbose)
  {
    print_site(site, "ok");
    printf(" = %.6Lg in [%.6Lg, %.6Lg]\n", x, low, high);
  }
  return true;
}

bool check_near(CheckSite site, long double x, long double want, long double tol)
{
  return check_between(site, x, want - tol, want + tol);
}

void check_label(const char* format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(label, sizeof label, format, arguments);
  va_end(arguments);
}

void* check_defer(void (*release)(void* object), void* object)
{
  Deferred* entry = malloc(sizeof *entry);
  REQUIRE(object != NULL && entry != NULL);
  *entry = (Deferred){release, object, deferred};
  deferred = entry;
  return object;
}

static void run_test(const Test* test)
{
  const long checks_before = checks;
  const long failures_before = failures;
  label[0] = '\0';
  test->run();
  while (deferred != NULL)
  {
    Deferred* entry = deferred;
    deferred = entry->next;
    entry->release(entry->object);
    free(entry);
  }
  printf("%-6s %s (%ld checks)\n", failures == failures_before ? "ok" : "FAILED",
         test->name, checks - checks_before);
}

static bool is_given(const char* word, int argc, char** argv)
{
  for (int i = 1; i < argc; i++)
  {
    if (strcmp(argv[i], word) == 0) { return true; }
  }
  return false;
}

int check_main(int argc, char** argv, const Test* tests, int count)
{
  setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
  verbose = is_given("-v", argc, argv);
  const bool all = argc == (verbose ? 2 : 1);
  for (int i = 0; i < count; i++)
  {
    if (all || is_given(tests[i].name, argc, argv)) { run_test(&tests[i]); }
  }
  if (checks == 0) { printf("FAILED: nothing was checked\n"); }
  return checks > 0 && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
