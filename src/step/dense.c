#include "step/dense.h"

#include "step/side.h"

#define DEGREE HBVM_MAX_S

/* A piece costs about as much as this many side steps. */
#define BREAK_EVEN 6

/* With its last two coefficients this far below the first two, a polynomial is exact to
 * round-off. That takes a fall by the second factor from each to the next. */
#define RESOLVED      1e-11
#define RESOLVED_FALL 0.15

void hbvm_dense_free(Dense* dense)
{
  hbvm_solver_free(&dense->solver);
  hbvm_stages_free(&dense->start.block);
  dense->solver.problem = NULL;
}

static Fault build(Dense* dense, const Stepper* stepper)
{
  if (dense->solver.problem != NULL) { return FAULT_NONE; }
  Problem* const problem = stepper->problem;
  const Plan plan = {DEGREE, DEGREE, HBVM_ITER_FIXED_POINT, false, false};
  const bool built =
      hbvm_solver_init(&dense->solver, &plan, problem, stepper->sigma) &&
      hbvm_stages_alloc(&dense->start.block, &problem->space, 2 * problem->parts);
  const Fault fault =
      hbvm_space_agree(&problem->space, built ? FAULT_NONE : FAULT_MEMORY);
  if (fault != FAULT_NONE) { hbvm_dense_free(dense); }
  return fault;
}

/* A piece starts from the start of the step, or from a side step. */
static Fault find_start(Dense* dense, Stepper* stepper, sunrealtype offset)
{
  const State* from = &stepper->before;
  if (offset != 0.0)
  {
    const Fault fault = hbvm_side_step(stepper, from->t + offset);
    if (fault != FAULT_NONE) { return fault; }
    from = &stepper->trial;
  }
  const Stages block = dense->start.block;
  hbvm_stages_copy(&block, &from->block);
  dense->start = *from;
  dense->start.block = block;
  return FAULT_NONE;
}

static bool is_resolved(const Solver* solver)
{
  const Problem* const problem = solver->problem;
  sunrealtype norms[DEGREE];
  hbvm_stages_norms(&(Norms){.block = &solver->gamma, .w = &problem->inverse_mass},
                    norms);
  hbvm_space_reduce(&problem->space, DEGREE, norms);
  return norms[DEGREE - 2] + norms[DEGREE - 1] <= RESOLVED * (norms[0] + norms[1]);
}

/* A stiff step makes the fixed-point iteration fail within a sweep or two. */
static Fault solve_piece(Dense* dense, Stepper* stepper, int piece)
{
  Solver* const solver = &dense->solver;
  const Polynomial* const last = &stepper->last;
  const sunrealtype fraction = 1.0 / dense->pieces;
  Fault fault = find_start(dense, stepper, piece * fraction * last->h);
  if (fault != FAULT_NONE) { return fault; }
  solver->pairs = stepper->solver.pairs;
  hbvm_solver_select(solver, DEGREE, DEGREE);
  hbvm_polynomial_restrict(&last->gamma, &solver->basis, piece * fraction, fraction,
                           &solver->gamma);
  Noise noise = stepper->noise;
  Task task = {.from = &dense->start,
               .h = fraction * last->h,
               .max_sweeps = 100,
               .patience = PATIENCE_NONE,
               .noise = &noise};
  fault = hbvm_solver_run(solver, &task);
  stepper->counts.sweeps += task.record.sweeps;
  if (fault == FAULT_NONE &&
      hbvm_side_contradicts(stepper, solver, piece * fraction, fraction))
  {
    return FAULT_CONTRADICTED;
  }
  return fault;
}

static int pieces_for(const Stepper* stepper, sunrealtype t, sunrealtype spacing)
{
  const Polynomial* const last = &stepper->last;
  if (stepper->problem->mass_matrix.present &&
      hbvm_mass_solver_defect(&stepper->sigma->mass_solver) != NULL)
  {
    return 0;
  }
  const sunrealtype needed = ceil(hbvm_polynomial_decay(last) / RESOLVED_FALL);
  const int pieces = (int)fmax(1.0, fmin(needed, HBVM_MOST_PIECES));
  return spacing > 0.0 && BREAK_EVEN * pieces * spacing <= fabs(stepper->now.t - t)
             ? pieces
             : 0;
}

static int piece_at(const Dense* dense, const Stepper* stepper, sunrealtype t)
{
  const int piece =
      (int)(dense->pieces * hbvm_state_distance(&stepper->before, t) / stepper->last.h);
  return piece < dense->pieces ? piece : dense->pieces - 1;
}

Fault hbvm_dense_output(Dense* dense, Stepper* stepper, sunrealtype t,
                        sunrealtype spacing, bool for_good, bool* found)
{
  *found = false;
  if (dense->step != stepper->changes || dense->pieces == 0)
  {
    const int pieces = pieces_for(stepper, t, spacing);
    hbvm_dense_begin(dense, stepper, pieces == 0 && for_good ? -1 : pieces);
  }
  while (dense->pieces > 0 && dense->in_hand != piece_at(dense, stepper, t))
  {
    const int piece = piece_at(dense, stepper, t);
    dense->in_hand = -1;
    Fault fault = build(dense, stepper);
    if (fault == FAULT_NONE) { fault = solve_piece(dense, stepper, piece); }
    if (fault != FAULT_NONE && !hbvm_fault_is_recoverable(fault)) { return fault; }
    if (fault == FAULT_NONE && is_resolved(&dense->solver)) { dense->in_hand = piece; }
    else if (fault == FAULT_NONE && 2 * dense->pieces <= HBVM_MOST_PIECES)
    {
      dense->pieces *= 2;
    }
    else { dense->pieces = -1; }
  }
  *found = dense->pieces > 0;
  if (!*found) { return FAULT_NONE; }
  stepper->holds_side_step = false;
  hbvm_polynomial_evaluate(&dense->solver.gamma, stepper->last.h / dense->pieces,
                           &dense->solver.basis, stepper->problem, &dense->start,
                           hbvm_state_distance(&dense->start, t), 0,
                           &stepper->trial.block);
  return FAULT_NONE;
}
