#define _POSIX_C_SOURCE 200809L

#include "cost.h"
#include "bench.h"
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

double cost_peak_mebibytes(void)
{
  struct rusage usage;
  REQUIRE(getrusage(RUSAGE_SELF, &usage) == 0);
  return (double)usage.ru_maxrss / 1024;
}

static Cost run_apart(Cost (*run)(const void* job), const void* job)
{
  int ends[2];
  REQUIRE(fflush(stdout) == 0 && pipe(ends) == 0);
  const pid_t child = fork();
  REQUIRE(child >= 0);
  Cost cost;
  if (child == 0)
  {
    cost = run(job);
    REQUIRE(write(ends[1], &cost, sizeof cost) == (ssize_t)sizeof cost);
    exit(EXIT_SUCCESS);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child && status == 0);
  REQUIRE(read(ends[0], &cost, sizeof cost) == (ssize_t)sizeof cost);
  REQUIRE(close(ends[0]) == 0 && close(ends[1]) == 0);
  return cost;
}

Cost cost_measure(Cost (*run)(const void* job), const void* job, const char* name,
                  long int size)
{
  Cost cost;
  double times[COST_REPEATS];
  for (int i = 0; i < COST_REPEATS; i++)
  {
    cost = run_apart(run, job);
    times[i] = cost.seconds;
  }
  cost.seconds = bench_median(times, COST_REPEATS);
  printf("%-10s %9ld %7ld %9.3f %9.1f\n", name, size, cost.sweeps, cost.seconds,
         cost.mebibytes);
  return cost;
}

void cost_print_header(const char* first_column)
{
  printf("%-10s %9s %7s %9s %9s\n", first_column, "m", "sweeps", "seconds", "MiB");
}

void cost_print_growth(const char* name, Cost small, Cost large)
{
  printf("  %-26s %8.1fx %8.1fx\n", name, large.seconds / small.seconds,
         large.mebibytes / small.mebibytes);
}
