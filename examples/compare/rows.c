/* How each row of a contest gets its finalists. */

#include "contest.h"
#include "ladder.h"
#include <math.h>

/* A peer other than SPRKStep, with no aim on the case, is given up at this multiple of
 * our best time. On a fine lattice the implicit peers are worth a longer wait. */
static const double out_of_the_race = 10;
static const double out_of_the_lattice_race = 30;

/* A setting that holds the energy is sought up to this multiple of the untuned time. */
static const double longest_conserving = 20;

const char found_nothing_earlier[] = "the earlier search found nothing";

typedef struct
{
  Contest* contest;
  const Bench *bench, *coarse;
  const Options* options;
} Stage;

static const char* row_name(int index)
{
  static const char* const names[ROWS] = {[UNTUNED_ROW] = "HBVM, untuned",
                                          [NEWTON_ROW] = "HBVM, untuned Newton",
                                          [BATCH_ROW] = "HBVM, batch",
                                          [THREADS_ROW] = "HBVM, 2 threads",
                                          [REDUCED_ROW] = "DIRK, reduced"};
  return index < FAMILIES ? families[index]->name : names[index];
}

Row* open_row(Contest* contest, int index)
{
  const Case* c = &contest->bench.c;
  fprintf(stderr, "[%4.0f s] %s: %s\n", cpu_seconds(), c->name, row_name(index));
  contest->rows[index] =
      (Row){.name = row_name(index), .limit = c->time_limit, .overhead = NAN};
  return &contest->rows[index];
}

/* The bench with no bound on dH. */
static Bench any_energy(const Bench* bench)
{
  Bench loose = *bench;
  loose.c.round_off = INFINITY;
  return loose;
}

/* Watches a trial, and enters it if it reaches the target. */
static bool enter(const Bench* bench, Trial trial, Row* row)
{
  trial_watch(bench, &trial, INFINITY, true, NULL);
  if (shortfall(&bench->c, &trial) <= 1) { finalists_add(&row->best, &trial); }
  return row->best.count > 0;
}

/* Fills a row from an earlier run. False if it must be searched after all. */
static bool reuse(const Stage* stage, const Bench* bench, FamilyId family, Row* row)
{
  const Options* options = stage->options;
  if (options->earlier == NULL || (family == HBVM && options->peers_only))
  {
    return false;
  }
  const char* label = earlier_label(options->earlier, bench->c.name, row->name);
  if (label && *label == '\0' && family != HBVM)
  {
    row->absent = found_nothing_earlier;
    return true;
  }
  Trial trial = {0};
  if (label && config_parse(label, family, &bench->c, &trial.config, &trial.setting) &&
      trial.setting > 0 && enter(bench, trial, row))
  {
    return true;
  }
  fprintf(stderr, "    no earlier setting reaches the target: searching\n");
  return false;
}

/* Only the tolerances are chosen, and by the error alone. */
static void fill_untuned(const Stage* stage, int index, int iteration)
{
  const Bench bench = any_energy(stage->bench);
  Row* row = open_row(stage->contest, index);
  if (reuse(stage, &bench, HBVM, row)) { return; }
  Trial trial = {.config = {.family = HBVM,
                            .order = DEFAULT_ORDER,
                            .adaptive = true,
                            .general = bench.c.general,
                            .iteration = iteration,
                            .solver = stage->coarse ? KLU_COLAMD : NO_SOLVER}};
  const Bench first = stage->coarse ? any_energy(stage->coarse) : bench;
  if (ladder_search(&first, &trial, 0, row->limit) &&
      (!stage->coarse || ladder_refine(&bench, &trial, row->limit)))
  {
    finalists_add(&row->best, &trial);
  }
}

static void search_row(const Bench* bench, const Bench* coarse, FamilyId family,
                       double limit, Row* row)
{
  Configs seeds = {0};
  families[family]->seeds(&bench->c, &seeds);
  search_family(bench, coarse, &seeds, limit, &row->best);
}

/* The fastest setting that holds the energy or, if there is none, the fastest. */
static void fill_best(const Stage* stage)
{
  const Bench* bench = stage->bench;
  const Row* rows = stage->contest->rows;
  Row* row = open_row(stage->contest, HBVM);
  if (reuse(stage, bench, HBVM, row)) { return; }
  double limit = row->limit;
  if (rows[UNTUNED_ROW].best.count > 0 && !bench->quick && !stage->coarse)
  {
    limit = fmin(limit, longest_conserving * rows[UNTUNED_ROW].best.at[0].seconds);
  }
  search_row(bench, stage->coarse, HBVM, limit, row);
  if (stage->coarse) { search_stops(bench, limit, &row->best); }
  for (int i = UNTUNED_ROW; i <= NEWTON_ROW; i++)
  {
    const Finalists* untuned = &rows[i].best;
    if (untuned->count > 0 && shortfall(&bench->c, &untuned->at[0]) <= 1)
    {
      finalists_add(&row->best, &untuned->at[0]);
    }
  }
  if (row->best.count > 0) { return; }
  const Bench loose = any_energy(bench);
  const Bench loose_coarse = any_energy(stage->coarse ? stage->coarse : bench);
  search_row(&loose, stage->coarse ? &loose_coarse : NULL, HBVM, row->limit, row);
}

static void fill_batch(const Stage* stage)
{
  const Finalists* best = &stage->contest->rows[HBVM].best;
  if (best->count == 0) { return; }
  const Bench bench = any_energy(stage->bench);
  Row* row = open_row(stage->contest, BATCH_ROW);
  for (int i = 0; i < (stage->coarse ? 1 : best->count); i++)
  {
    Trial trial = best->at[i];
    trial.config.batch = true;
    enter(&bench, trial, row);
  }
}

static void fill_threads(const Stage* stage)
{
  const Finalists* untuned = &stage->contest->rows[UNTUNED_ROW].best;
  if (untuned->count == 0) { return; }
  const Bench bench = any_energy(stage->bench);
  Row* row = open_row(stage->contest, THREADS_ROW);
  Trial trial = untuned->at[0];
  trial.config.threads = 2;
  if (!enter(&bench, trial, row))
  {
    row->absent = "does not run on threads in this build";
  }
}

/* The configuration that the user named. With a setting it runs whatever its error, and
 * always whatever its dH. */
static void fill_named(const Stage* stage)
{
  Row* row = open_row(stage->contest, HBVM);
  const Bench first = any_energy(stage->coarse ? stage->coarse : stage->bench);
  Trial trial = {0};
  config_parse(stage->options->hbvm, HBVM, &stage->bench->c, &trial.config,
               &trial.setting);
  if (trial.setting == 0 && !ladder_search(&first, &trial, 0, row->limit)) { return; }
  trial_watch(stage->bench, &trial, INFINITY, true, NULL);
  if (trial.outcome == COMPLETE) { finalists_add(&row->best, &trial); }
  else { row->absent = "the run broke down"; }
}

static void fill_ours(const Stage* stage)
{
  const Options* options = stage->options;
  const bool further = !options->headline_only;
  fill_untuned(stage, UNTUNED_ROW, HBVM_ITER_DEFAULT);
  if (further && stage->coarse) { fill_untuned(stage, NEWTON_ROW, HBVM_ITER_NEWTON); }
  fill_best(stage);
  if (further && !options->aims_only) { fill_batch(stage); }
  if (further && stage->bench->c.threaded) { fill_threads(stage); }
}

static const char* why_absent(const Case* c, FamilyId id)
{
  if (c->problem.mass_matrix && id != SPRK && id != DIRK)
  {
    return "takes no mass matrix";
  }
  return families[id]->absent ? families[id]->absent(c) : NULL;
}

static void fill_reduced(const Stage* stage)
{
  const Finalists* best = &stage->contest->rows[DIRK].best;
  if (best->count == 0) { return; }
  Row* row = open_row(stage->contest, REDUCED_ROW);
  if (reuse(stage, stage->bench, DIRK, row)) { return; }
  Trial trial = best->at[0];
  trial.config.reduced = true;
  enter(stage->bench, trial, row);
}

static void fill_peer(const Stage* stage, FamilyId id)
{
  const Bench* bench = stage->bench;
  const Finalists* ours = &stage->contest->rows[HBVM].best;
  Row* row = open_row(stage->contest, id);
  row->absent = why_absent(&bench->c, id);
  if (row->absent || reuse(stage, bench, id, row)) { return; }
  const bool patient = id == SPRK || has_aim_against(&bench->c, id) || bench->quick ||
                       (stage->coarse && stage->options->chosen[id]);
  if (ours->count > 0 && !patient)
  {
    const double multiple = stage->coarse ? out_of_the_lattice_race : out_of_the_race;
    row->limit = fmin(row->limit, multiple * ours->at[0].seconds);
  }
  search_row(bench, stage->coarse, id, row->limit, row);
}

bool any_chosen(const Options* options)
{
  bool any = options->hbvm != NULL;
  for (int i = 0; i < FAMILIES; i++) { any = any || options->chosen[i]; }
  return any;
}

void contest_fill(Contest* contest, const Bench* coarse, const Options* options)
{
  const Stage stage = {contest, &contest->bench, coarse, options};
  const Case* c = &contest->bench.c;
  const bool chosen = any_chosen(options);
  if (options->hbvm) { fill_named(&stage); }
  else if (chosen ? options->chosen[HBVM] : !c->skip[HBVM]) { fill_ours(&stage); }
  for (FamilyId id = SPRK; id < FAMILIES; id++)
  {
    const bool usual = options->aims_only ? has_aim_against(c, id) : !c->skip[id];
    if (chosen ? options->chosen[id] : usual) { fill_peer(&stage, id); }
  }
  if (c->problem.mass_matrix) { fill_reduced(&stage); }
}
