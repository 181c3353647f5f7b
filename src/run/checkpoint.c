#include "run/checkpoint.h"

#include <limits.h>

#include "stages/operations.h"
#include "stages/vectors.h"

#define FORMAT 1

enum
{
  AT_FORMAT,
  AT_PARTS,
  AT_LENGTH,
  AT_S,
  HEADER,
  AT_LAST_H = 12,
  AT_LAST_STEP = 36
};

/* One walk over the fields serves to save, to check and to restore them. */
typedef struct
{
  sunrealtype* out;      /* to save */
  const sunrealtype* in; /* to check, or to restore */
  bool restore;
  bool valid;
  int at;
} Walk;

static void walk_real(Walk* walk, sunrealtype* field, sunrealtype least, sunrealtype most)
{
  const int at = walk->at++;
  if (walk->out != NULL) { walk->out[at] = *field; }
  else if (!(walk->in[at] >= least && walk->in[at] <= most)) { walk->valid = false; }
  else if (walk->restore) { *field = walk->in[at]; }
}

static void walk_signed(Walk* walk, sunrealtype* field)
{
  walk_real(walk, field, -DBL_MAX, DBL_MAX);
}

static void walk_size(Walk* walk, sunrealtype* field)
{
  walk_real(walk, field, 0.0, DBL_MAX);
}

static void walk_int(Walk* walk, int* field, int most)
{
  sunrealtype value = *field;
  walk_real(walk, &value, 0.0, most);
  *field = (int)value;
}

static void walk_bool(Walk* walk, bool* field)
{
  int value = *field;
  walk_int(walk, &value, 1);
  *field = value != 0;
}

static void walk_stepper(Walk* walk, Stepper* stepper)
{
  State* const states[2] = {&stepper->now, &stepper->before};
  for (int i = 0; i < 2; i++)
  {
    walk_signed(walk, &states[i]->t);
    walk_signed(walk, &states[i]->t_carry);
    walk_size(walk, &states[i]->size[0]);
    walk_size(walk, &states[i]->size[1]);
  }
  walk_signed(walk, &stepper->last.h);
  walk_int(walk, &stepper->last.rung, stepper->solver.rungs - 1);
  for (int j = 0; j < HBVM_MAX_S; j++) { walk_size(walk, &stepper->last.norms[j]); }
  walk_size(walk, &stepper->noise.overall);
  walk_size(walk, &stepper->noise.entrywise);
}

static void walk_energy(Walk* walk, Energy* energy, int rungs)
{
  walk_bool(walk, &energy->started);
  walk_bool(walk, &energy->warned);
  walk_bool(walk, &energy->descending);
  walk_signed(walk, &energy->first);
  walk_signed(walk, &energy->now);
  walk_size(walk, &energy->largest_error);
  walk_size(walk, &energy->slack);
  walk_signed(walk, &energy->anchor);
  walk_size(walk, &energy->variance);
  walk_int(walk, &energy->rung, rungs - 1);
  walk_int(walk, &energy->calm, INT_MAX / 8);
  walk_int(walk, &energy->wait, INT_MAX / 8);
  walk_int(walk, &energy->rest, INT_MAX / 8);
  walk_int(walk, &energy->sulk, INT_MAX / 8);
}

static void walk_all(Walk* walk, Integrator* it)
{
  walk->at = HEADER;
  walk_stepper(walk, &it->stepper);
  walk_real(walk, &it->run.direction, -1.0, 1.0);
  walk_signed(walk, &it->run.returned);
  walk_bool(walk, &it->run.end_is_unreturned);
  walk_signed(walk, &it->run.first_step);
  walk_signed(walk, &it->run.last_step);
  walk_size(walk, &it->control.next);
  walk_size(walk, &it->control.last_step);
  walk_size(walk, &it->control.last_error);
  walk_size(walk, &it->control.ceiling);
  walk_int(walk, &it->control.held, INT_MAX / 8);
  walk_size(walk, &it->accumulator.value);
  walk_size(walk, &it->accumulator.time);
  walk_energy(walk, &it->energy, it->stepper.solver.rungs);
}

int hbvm_checkpoint_vectors(const Integrator* it)
{
  const int parts = it->problem.parts;
  return 4 + (it->options.s + parts - 1) / parts;
}

/* The stored vectors, cut into parts, are now, before and gamma, one after the other.
 * For odd s in the separable form one part is left over. */
static N_Vector own_part(const Stepper* stepper, int index)
{
  const Stages* const blocks[3] = {&stepper->now.block, &stepper->before.block,
                                   &stepper->last.gamma};
  for (int i = 0; i < 3; i++)
  {
    if (index < blocks[i]->count) { return blocks[i]->vector[index]; }
    index -= blocks[i]->count;
  }
  return NULL;
}

static void copy_vectors(const Integrator* it, N_Vector* vectors, bool save)
{
  const int parts = it->problem.parts;
  for (int index = 0; index < parts * hbvm_checkpoint_vectors(it); index++)
  {
    N_Vector stored =
        hbvm_problem_part(&it->problem, vectors[index / parts], index % parts);
    N_Vector own = own_part(&it->stepper, index);
    if (own != NULL) { N_VScale(1.0, save ? own : stored, save ? stored : own); }
    else if (save) { N_VConst(0.0, stored); }
  }
}

/* What a checkpoint cannot hold starts afresh, in the saved run as in the resumed one. */
static void drop_the_rest(Integrator* it)
{
  hbvm_refresh_everything(&it->stepper.refresh);
  hbvm_control_reset_user(&it->control);
  it->stepper.holds_side_step = false;
  it->estimator.has_start = false;
  it->roots.started = false;
}

int hbvm_checkpoint_save(Integrator* it, N_Vector* vectors, sunrealtype* numbers)
{
  const int flag = hbvm_prepare(it, true);
  if (flag != ARK_SUCCESS) { return flag; }
  numbers[AT_FORMAT] = FORMAT;
  numbers[AT_PARTS] = it->problem.parts;
  numbers[AT_LENGTH] = (sunrealtype)hbvm_vector_length(it->problem.whole);
  numbers[AT_S] = it->options.s;
  walk_all(&(Walk){.out = numbers}, it);
  copy_vectors(it, vectors, true);
  drop_the_rest(it);
  return ARK_SUCCESS;
}

static int check_contents(Integrator* it, N_Vector* vectors, const sunrealtype* numbers)
{
  if (numbers[AT_FORMAT] != FORMAT)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "the numbers are of format %g, and this release reads format %d. "
                       "Pass a checkpoint, or use a later release.",
                       numbers[AT_FORMAT], FORMAT);
  }
  if (numbers[AT_PARTS] != it->problem.parts ||
      numbers[AT_LENGTH] != (sunrealtype)hbvm_vector_length(it->problem.whole) ||
      numbers[AT_S] != it->options.s)
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "the checkpoint is of a %s problem of length %g with s = %g. Give "
                       "it to an object like that.",
                       numbers[AT_PARTS] == 2 ? "separable" : "first-order",
                       numbers[AT_LENGTH], numbers[AT_S]);
  }
  Walk walk = {.in = numbers, .valid = true};
  walk_all(&walk, it);
  if (numbers[AT_LAST_H] != 0.0 && numbers[AT_LAST_H] != numbers[AT_LAST_STEP])
  {
    walk.valid = false;
  }
  bool valid = !hbvm_space_any(&it->problem.space, !walk.valid);
  for (int i = 0; i < hbvm_checkpoint_vectors(it) && valid; i++)
  {
    sunrealtype sum = 0.0;
    for (int part = 0; part < it->problem.parts; part++)
    {
      sum += hbvm_space_norm_1(&it->problem.space,
                               hbvm_problem_part(&it->problem, vectors[i], part));
    }
    valid = !hbvm_space_any(&it->problem.space, !isfinite(sum));
  }
  if (valid) { return ARK_SUCCESS; }
  return hbvm_report(
      &it->reporter, ARK_ILL_INPUT,
      "the checkpoint has a value that is NaN or out of range. Store all of it in full "
      "precision, and set the method and the energy function as they were.");
}

int hbvm_checkpoint_load(Integrator* it, N_Vector* vectors, const sunrealtype* numbers)
{
  int flag = hbvm_prepare(it, true);
  if (flag == ARK_SUCCESS) { flag = check_contents(it, vectors, numbers); }
  if (flag != ARK_SUCCESS) { return flag; }
  const sunrealtype direction = it->run.direction;
  walk_all(&(Walk){.in = numbers, .restore = true}, it);
  if (it->run.direction != 0.0) { it->run.direction = copysign(1.0, it->run.direction); }
  else if (!hbvm_is_adaptive(it)) { it->run.direction = direction; }
  copy_vectors(it, vectors, false);
  drop_the_rest(it);
  return ARK_SUCCESS;
}
