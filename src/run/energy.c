#include "run/energy.h"

#include <math.h>

#define LONGEST_WAIT 64
#define LONGEST_REST 100000

void hbvm_energy_restart(Energy* energy)
{
  energy->started = false;
  energy->largest_error = 0.0;
}

static Fault call(const Energy* energy, const Problem* problem, sunrealtype* H)
{
  *H = 0.0;
  Fault fault =
      hbvm_fault_from_flag(energy->function(problem->whole, H, problem->user_data),
                           FAULT_ENERGY_FATAL, FAULT_ENERGY_REFUSED);
  if (fault == FAULT_NONE && !isfinite(*H)) { fault = FAULT_ENERGY_REFUSED; }
  return hbvm_space_agree(&problem->space, fault);
}

/* Like f, the function gets a second try. */
static Fault evaluate(const Energy* energy, const Problem* problem, sunrealtype* H)
{
  const Fault fault = call(energy, problem, H);
  return hbvm_fault_is_recoverable(fault) ? call(energy, problem, H) : fault;
}

static Fault evaluate_at(const Energy* energy, const Problem* problem, const State* state,
                         sunrealtype* H)
{
  hbvm_problem_join(problem, &state->block, problem->whole);
  return evaluate(energy, problem, H);
}

Fault hbvm_energy_start(Energy* energy, const Stepper* stepper)
{
  if (energy->started) { return FAULT_NONE; }
  sunrealtype H = 0.0;
  const Fault fault = evaluate_at(energy, stepper->problem, &stepper->now, &H);
  energy->started = fault == FAULT_NONE;
  energy->first = energy->started ? H : 0.0;
  energy->now = energy->first;
  energy->anchor = energy->first;
  energy->variance = 0.0;
  return fault;
}

Fault hbvm_energy_revise(Energy* energy, const Stepper* stepper)
{
  return evaluate_at(energy, stepper->problem, &stepper->trial, &energy->trial);
}

/* What rounding alone does to H at a state, where its terms may be far larger than H.
 * H is probed to either side along y, and along the carry, which points anywhere. The
 * first differences give the effect of rounding y, the second H's own rounding. */
static Fault round_off(const Energy* energy, const Problem* problem, const State* state,
                       sunrealtype H, sunrealtype* level)
{
  const sunrealtype reach = 0x1p-31;
  for (int along_carry = 0; along_carry < 2; along_carry++)
  {
    sunrealtype probe[2];
    for (int side = 0; side < 2; side++)
    {
      const sunrealtype factor =
          (side ? reach : -reach) / (along_carry ? HBVM_EPS / 4 : 1.0);
      for (int i = 0; i < problem->parts; i++)
      {
        N_VLinearSum(factor, state->block.vector[along_carry * problem->parts + i], 1.0,
                     state->block.vector[i],
                     hbvm_problem_part(problem, problem->whole, i));
      }
      const Fault fault = evaluate(energy, problem, &probe[side]);
      if (fault != FAULT_NONE) { return fault; }
    }
    *level = fmax(*level, fabs(probe[1] - probe[0]) * (HBVM_EPS / (2 * reach)) +
                              fabs((probe[0] - H) + (probe[1] - H)) / 2);
  }
  return FAULT_NONE;
}

static sunrealtype change(const Energy* energy)
{
  return fabs(energy->trial - energy->now);
}

/* The change in H that counts as round-off. The probes run only when the plain bound
 * fails. H at the start is taken again, in case the user has changed a parameter. */
static Fault find_limit(Energy* energy, const Stepper* stepper)
{
  const Problem* const problem = stepper->problem;
  const sunrealtype scale = 2.0 * fmax(energy->slack, 1.0);
  sunrealtype level = HBVM_EPS * fabs(energy->now);
  Fault fault = FAULT_NONE;
  if (change(energy) > scale * level)
  {
    fault = round_off(energy, problem, &stepper->trial, energy->trial, &level);
  }
  if (fault == FAULT_NONE && change(energy) > scale * level)
  {
    sunrealtype H = 0.0;
    fault = evaluate_at(energy, problem, &stepper->now, &H);
    if (fault == FAULT_NONE)
    {
      energy->now = H;
      fault = round_off(energy, problem, &stepper->now, H, &level);
    }
  }
  energy->limit = scale * level;
  return fault;
}

/* No k helps. Near the limit that is noise in f, and the limit gives way. Otherwise the
 * steps go on at the lowest k, with tries that come ever more rarely. */
static void give_up(Energy* energy, const Stepper* stepper, const Reporter* reporter)
{
  const sunrealtype slack =
      fmax(energy->slack, 1.0) * 2.0 * change(energy) / energy->limit;
  if (slack <= 1e4)
  {
    energy->slack = slack;
    return;
  }
  energy->rung = 0;
  energy->sulk = energy->sulk < LONGEST_REST ? 4 * energy->sulk + 100 : energy->sulk;
  energy->rest = energy->sulk;
  if (energy->warned) { return; }
  energy->warned = true;
  hbvm_report(reporter, ARK_WARNING,
              "at t = %g the energy changes by %.3g in a step, and raising k to %d does "
              "not help. Check that f matches the energy function, that H has no time "
              "dependence or forcing, and that it is smooth (stop at a kink with a root "
              "function). The run goes on with k = %d.",
              stepper->now.t, change(energy),
              stepper->solver.ladder[stepper->attempt.rung].k, stepper->solver.plan.k);
}

static Fault climb(Energy* energy, Stepper* stepper, const Reporter* reporter)
{
  /* Once two rungs in a row change nothing, the quadrature has converged. */
  for (int idle = 0; change(energy) > energy->limit;)
  {
    if (idle == 2 || stepper->attempt.rung + 1 == stepper->solver.rungs)
    {
      give_up(energy, stepper, reporter);
      return FAULT_NONE;
    }
    const sunrealtype before = energy->trial;
    energy->redos++;
    Fault fault = hbvm_stepper_redo(stepper, stepper->attempt.rung + 1);
    if (fault == FAULT_NONE) { fault = hbvm_energy_revise(energy, stepper); }
    if (fault != FAULT_NONE) { return fault; }
    idle = fabs(energy->trial - before) < 1e-3 * change(energy) + 16 * energy->limit
               ? idle + 1
               : 0;
  }
  energy->rung = stepper->attempt.rung;
  return FAULT_NONE;
}

Fault hbvm_energy_check(Energy* energy, Stepper* stepper, const Reporter* reporter)
{
  Fault fault = hbvm_energy_revise(energy, stepper);
  energy->limit = 0.0;
  if (fault != FAULT_NONE || stepper->solver.rungs == 1 || energy->rest > 0)
  {
    return fault;
  }
  fault = find_limit(energy, stepper);
  if (fault != FAULT_NONE || change(energy) <= energy->limit) { return fault; }

  /* A lower k that fails at once is tried again after twice the wait. */
  if (energy->descending && energy->wait < LONGEST_WAIT)
  {
    energy->wait = 2 * energy->wait + 1;
  }
  energy->descending = false;
  energy->calm = 0;
  return climb(energy, stepper, reporter);
}

/* Errors that are each too small to see still add up faster than a random walk does.
 * Then k stays up, for longer each time, and rises if it was being held already. */
static void watch_drift(Energy* energy, int rungs)
{
  energy->variance += energy->limit * energy->limit;
  const bool watching = energy->limit > 0.0 && energy->rest == 0;
  if (watching &&
      fabs(energy->now - energy->anchor) <= 2 * energy->limit + sqrt(energy->variance))
  {
    return;
  }
  energy->anchor = energy->now;
  energy->variance = energy->limit * energy->limit;
  if (!watching) { return; }
  if (energy->rung + 1 < rungs &&
      energy->rung < (energy->wait > 4 * LONGEST_WAIT ? 2 : 1))
  {
    energy->rung++;
  }
  if (energy->wait < LONGEST_REST)
  {
    energy->wait = 4 * (energy->wait + 2 * LONGEST_WAIT);
  }
  energy->descending = false;
  energy->calm = 0;
}

void hbvm_energy_accept(Energy* energy, int rungs)
{
  energy->now = energy->trial;
  energy->largest_error = fmax(energy->largest_error, fabs(energy->now - energy->first));
  watch_drift(energy, rungs);
  energy->slack *= 0.999;
  if (energy->rest > 0) { energy->rest--; }
  if (energy->descending) { energy->wait /= 2; }
  energy->descending = energy->rung > 0 && ++energy->calm > 4 + energy->wait;
  if (energy->descending)
  {
    energy->rung--;
    energy->calm = 0;
  }
}
