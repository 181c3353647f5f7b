#define _POSIX_C_SOURCE 200809L

#include "bench.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

void bench_fail(const char* claim, const char* file, int line)
{
  fprintf(stderr, "%s:%d: %s failed\n", file, line, claim);
  exit(EXIT_FAILURE);
}

long int bench_number(int argc, char* argv[], int i, long int least, long int fallback)
{
  if (i >= argc) { return fallback; }
  char* end = NULL;
  const double value = strtod(argv[i], &end);
  if (*end == '\0' && value >= (double)least && value <= 1e9) { return lround(value); }
  fprintf(stderr, "Argument %d is '%s'. Give a number from %ld to 1e9.\n", i, argv[i],
          least);
  exit(EXIT_FAILURE);
}

int bench_choice(int argc, char* argv[], int i, const char* const names[])
{
  if (i >= argc) { return 0; }
  for (int j = 0; names[j]; j++)
  {
    if (strcmp(argv[i], names[j]) == 0) { return j; }
  }
  fprintf(stderr, "Argument %d is '%s'. Give one of:", i, argv[i]);
  for (int j = 0; names[j]; j++) { fprintf(stderr, " %s", names[j]); }
  fputc('\n', stderr);
  exit(EXIT_FAILURE);
}

SUNContext bench_context(void)
{
  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  return ctx;
}

double bench_seconds(void)
{
  struct timespec now;
  REQUIRE(clock_gettime(CLOCK_MONOTONIC, &now) == 0);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int ascending(const void* a, const void* b)
{
  const double x = *(const double*)a;
  const double y = *(const double*)b;
  return (x > y) - (x < y);
}

double bench_median(double* values, int count)
{
  qsort(values, (size_t)count, sizeof *values, ascending);
  return values[count / 2];
}

double bench_distance(const sunrealtype* a, const sunrealtype* b, sunindextype count)
{
  double largest = 0;
  for (sunindextype i = 0; i < count; i++)
  {
    if (isnan(a[i] - b[i])) { return NAN; }
    largest = fmax(largest, fabs(a[i] - b[i]));
  }
  return largest;
}
