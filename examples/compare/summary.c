/* The two tables that end the output: all ratios, and the measurements beside the aims.
 */

#include "report.h"
#include <math.h>

enum
{
  CELL_SIZE = 64
};

static const int summarized[] = {UNTUNED_ROW, NEWTON_ROW, THREADS_ROW, HBVM};
static const int summarized_count = sizeof summarized / sizeof *summarized;

static const char* setting_name(int row)
{
  static const char* const names[ROWS] = {[HBVM] = "best",
                                          [UNTUNED_ROW] = "untuned",
                                          [NEWTON_ROW] = "untuned Newton",
                                          [THREADS_ROW] = "2 threads, wall"};
  return names[row];
}

/* Returns the length of the cell. */
static int format_ratio(const Row* peer, const Row* ours, char cell[CELL_SIZE])
{
  const double value = time_ratio(peer, ours);
  return isnan(value)
             ? snprintf(cell, CELL_SIZE, "-")
             : snprintf(cell, CELL_SIZE, "%s%.3g", peer->best.count ? "" : ">", value);
}

static void print_ratios(const Contest* contest, int index)
{
  const Row* ours = &contest->rows[index];
  if (ours->best.count == 0) { return; }
  const Trial* best = &ours->best.at[0];
  printf("%-18s %-15s", contest->bench.c.name, setting_name(index));
  for (FamilyId peer = SPRK; peer < FAMILIES; peer++)
  {
    char cell[CELL_SIZE];
    format_ratio(&contest->rows[peer], ours, cell);
    printf(" %8s", cell);
  }
  printf(isnan(ours->overhead) ? "        -" : " %7.0f%%", 100 * ours->overhead);
  printf(" %8ld %8.1e%s\n", best->evaluations, best->dH, energy_mark(best));
}

void report_ratios(const Contest* contests, int count)
{
  printf("\nEach peer's time over HBVM's. Below 1 the peer wins.\nOverhead is the share "
         "of HBVM's time outside callbacks and linear solves.\n\n%-18s %-15s",
         "case", "HBVM");
  for (FamilyId peer = SPRK; peer < FAMILIES; peer++)
  {
    printf(" %8s", families[peer]->name);
  }
  printf(" %8s %8s %8s\n", "overhead", "calls", "dH");
  for (int i = 0; i < count; i++)
  {
    for (int j = 0; j < summarized_count; j++)
    {
      print_ratios(&contests[i], summarized[j]);
    }
  }
}

typedef struct
{
  int met, missed, unknown;
} Tally;

/* Pads a cell that holds a measurement, after adding the aim, if there is one. */
static void print_cell(char cell[CELL_SIZE], int used, double aim, bool known, bool met,
                       Tally* tally)
{
  if (aim > 0)
  {
    snprintf(cell + used, CELL_SIZE - (size_t)used, " (%g %s)", aim,
             known ? (met ? "met" : "MISSED") : "not run");
    tally->unknown += !known;
    tally->met += known && met;
    tally->missed += known && !met;
  }
  printf(" %-23s", cell);
}

static void print_aims(const Contest* contest, int index, Tally* tally)
{
  static const FamilyId peers[] = {RK8PD, SPRK, DIRK};
  const Case* c = &contest->bench.c;
  const Aim* aim = &c->aim[index];
  const Row* ours = &contest->rows[index];
  const Trial* best = &ours->best.at[0];
  const bool ran = ours->best.count > 0;
  char cell[CELL_SIZE];
  printf("%-18s %-6g %-15s", c->name, c->target, setting_name(index));
  int used = snprintf(cell, sizeof cell, ran ? "%ld" : "-", best->evaluations);
  print_cell(cell, used, (double)aim->calls, ran, best->evaluations <= aim->calls, tally);
  for (size_t i = 0; i < sizeof peers / sizeof *peers; i++)
  {
    const Row* peer = &contest->rows[peers[i]];
    const double value = time_ratio(peer, ours);
    const double wanted = aim->ratio[peers[i]];
    used = format_ratio(peer, ours, cell);
    print_cell(cell, used, wanted, !isnan(value), value >= wanted, tally);
  }
  used = snprintf(cell, sizeof cell, ran ? "%.1e" : "-", best->dH);
  print_cell(cell, used, ROUND_OFF_ENERGY, ran, best->dH < ROUND_OFF_ENERGY, tally);
  putchar('\n');
}

void report_aims(const Contest* contests, int count)
{
  bool any = false;
  for (int i = 0; i < count; i++) { any = any || has_aims(&contests[i].bench.c); }
  if (!any) { return; }
  printf("\nThe aims, in brackets: calls of f and dH at most, ratios at least.\n\n"
         "%-18s %-6s %-15s %-23s %-23s %-23s %-23s %s\n",
         "case", "error", "HBVM", "calls of f", "against rk8pd", "against SPRKStep",
         "against DIRK", "dH");
  Tally tally = {0};
  for (int j = 0; j < summarized_count; j++)
  {
    for (int i = 0; i < count; i++)
    {
      if (is_aim(&contests[i].bench.c.aim[summarized[j]]))
      {
        print_aims(&contests[i], summarized[j], &tally);
      }
    }
  }
  printf("\n%d aims met, %d missed, %d not run.\n", tally.met, tally.missed,
         tally.unknown);
}
