/* The discrete problem of one step, gamma = P' Omega f(y0 + h I gamma), and the
 * iterations that solve it. The separable form is the same with h and X squared. */

#ifndef HBVM_SOLVER_H
#define HBVM_SOLVER_H

#include "linear/sigma.h"
#include "method/quadrature.h"
#include "step/state.h"
#include "step/stop.h"

#define HBVM_MAX_RUNGS 12

/* What a solver is built for. */
typedef struct
{
  int k;
  int s;
  int iteration; /* HBVM_ITER_*, not the default */
  bool k_can_rise;
} Plan;

/* Whether its sweeps solve linear systems. */
static inline bool hbvm_plan_is_implicit(const Plan* plan)
{
  return plan->iteration != HBVM_ITER_FIXED_POINT;
}

typedef struct
{
  Plan plan;
  Problem* problem;
  Sigma* sigma;
  Basis basis;
  Quadrature ladder[HBVM_MAX_RUNGS]; /* the plan's k, then larger ones */
  int rungs;
  Stages gamma;  /* the guess on entry, the solution on return */
  Stages points; /* as many as the plan's k: a larger k goes through them in turns */
  Stages slopes;
  Stages eta;  /* the residual, then the correction */
  Stages work; /* for blending and Newton */
} Solver;

typedef struct
{
  const State* from;
  sunrealtype h;
  int rung;
  int max_sweeps;
  sunrealtype fraction;  /* of the tolerances at which to stop; 0 for round-off */
  const Stages* weights; /* the error weights, if fraction > 0 */
  Level* noise;
  int sweeps; /* set on return */
} Task;

/* Iterates from the guess in gamma. Sigma is set up. All ranks agree on the fault. */
Fault hbvm_solver_run(Solver* solver, Task* task);

/* Turns the residual eta into a correction, by the plan's iteration. */
Fault hbvm_solver_correct(Solver* solver, sunrealtype h);

/* The weighted sums of squares of each vector of a block like gamma, on this rank: as a
 * change in y or p, into sums[0..], and in the separable form as one in q, into the next
 * block->count sums. Returns how many sums there are. Overwrites the first point. */
int hbvm_solver_weigh(const Solver* solver, const Stages* block, const Stages* weights,
                      sunrealtype* sums);

#endif
