#include "report.h"
#include <math.h>
#include <string.h>

static const int row_order[ROWS] = {UNTUNED_ROW, NEWTON_ROW, HBVM,        SPRK,
                                    ERK,         DIRK,       REDUCED_ROW, CVODE,
                                    RK8PD,       BATCH_ROW,  THREADS_ROW};

static void print_processor(void)
{
  char line[256];
  const char* name = NULL;
  FILE* file = fopen("/proc/cpuinfo", "r");
  while (file && !name && fgets(line, sizeof line, file))
  {
    if (strncmp(line, "model name", strlen("model name")) == 0)
    {
      name = strchr(line, ':');
    }
  }
  printf("CPU%s", name ? name : ": unknown\n");
  if (file) { fclose(file); }
}

void report_header(void)
{
#if defined(SUNDIALS_ENABLE_ERROR_CHECKS)
  const char* checks = "on";
#else
  const char* checks = "off";
#endif
#ifdef SUN_BUILD_TYPE
  const char* type = SUN_BUILD_TYPE;
#else
  const char* type = "unknown";
#endif
  printf("HBVM %s (%s); SUNDIALS %s (build type %s, error checks %s, %d-bit indices); ",
         HBVMStepGetVersion(), COMPARE_BUILD, SUNDIALS_VERSION, type, checks,
         8 * (int)sizeof(sunindextype));
  print_processor();
}

double time_ratio(const Row* row, const Row* ours)
{
  if (row->name == NULL || row->absent || ours->best.count == 0) { return NAN; }
  return (row->best.count ? row->best.at[0].seconds : row->limit) /
         ours->best.at[0].seconds;
}

static double ratio(const Contest* contest, const Row* row)
{
  return time_ratio(row, &contest->rows[HBVM]);
}

const char* energy_mark(const Trial* trial)
{
  const bool misses = trial->config.family == HBVM && !(trial->dH < ROUND_OFF_ENERGY);
  return misses ? "  MISSES dH < 1e-12" : "";
}

static bool is_gauss(const Trial* trial)
{
  return trial->config.k > 0 && trial->config.k == trial->config.method;
}

static void print_row(const Contest* contest, const Row* row)
{
  const Trial* best = &row->best.at[0];
  printf("  %-20s", row->name);
  if (row->absent) { printf(" %s\n", row->absent); }
  else if (row->best.count == 0)
  {
    printf(" does not reach the target within %.2g s\n", row->limit);
  }
  if (row->best.count == 0) { return; }
  char label[LABEL_SIZE];
  config_label(&best->config, best->setting, label);
  printf(" %9.4g", best->seconds);
  printf(isnan(row->spread) ? "   once" : " %5.0f%%", 100 * row->spread);
  printf(isnan(ratio(contest, row)) ? "      -" : " %6.2f", ratio(contest, row));
  printf(" %8.1e %8.1e %8ld %9ld  %s%s%s\n", best->error, best->dH, best->steps,
         best->evaluations, label, is_gauss(best) ? " (k = s: Gauss)" : "",
         energy_mark(best));
  if (best->config.family != HBVM) { return; }
  printf("%85s%.1f sweeps a step%s", "", (double)best->sweeps / (double)best->steps,
         best->config.threads ? ", timed by the wall clock" : "");
  printf(isnan(row->overhead) ? "\n" : ", overhead %.0f%%\n", 100 * row->overhead);
}

void report_contest(const Contest* contest)
{
  const Case* c = &contest->bench.c;
  printf("\n%s: %s to t = %g, %s %g, and dH < %g for HBVM's best\n", c->name,
         c->problem.name, c->t_end,
         c->metric == ENERGY_ERROR ? "largest |H - H0|" : "error in q", c->target,
         c->round_off);
  if (contest->reference) { printf("  reference: %s\n", contest->origin); }
  printf("  %-20s %9s %6s %6s %8s %8s %8s %9s  %s\n", "", "seconds", "spread", "ratio",
         "error", "dH", "steps", "calls", "configuration");
  for (int i = 0; i < ROWS; i++)
  {
    const Row* row = &contest->rows[row_order[i]];
    if (row->name) { print_row(contest, row); }
  }
  fflush(stdout);
}

static void write_row(FILE* file, const Contest* contest, const Row* row)
{
  fprintf(file, "%s,%g,\"%s\",", contest->bench.c.name, contest->bench.c.target,
          row->name);
  if (row->best.count == 0)
  {
    fprintf(file, ",,,,,,,,\n");
    return;
  }
  const Trial* best = &row->best.at[0];
  char label[LABEL_SIZE];
  config_label(&best->config, best->setting, label);
  fprintf(file, "%s,%.4g,%.3f,%.4g,%.3g,%.3g,%ld,%.3f,%ld\n", label, best->seconds,
          row->spread, ratio(contest, row), best->error, best->dH, best->steps,
          row->overhead, best->evaluations);
}

bool report_csv(const char* path, const Contest* contests, int count)
{
  FILE* file = fopen(path, "w");
  if (file == NULL) { return false; }
  fprintf(file, "case,target,row,configuration,seconds,spread,ratio,error,dH,steps,"
                "overhead,calls\n");
  for (const Contest* contest = contests; contest < contests + count; contest++)
  {
    for (int i = 0; i < ROWS; i++)
    {
      const Row* row = &contest->rows[row_order[i]];
      if (row->best.count > 0 ||
          (row->name && (!row->absent || row->absent == found_nothing_earlier)))
      {
        write_row(file, contest, row);
      }
    }
  }
  return fclose(file) == 0;
}
