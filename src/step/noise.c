#include "step/noise.h"

#include <math.h>

/* Between the points, as a part of the step. They seldom span a knot of a table, and
 * still differ in single precision. */
#define SPACING 3e-5

/* The mean of k noisy values, for the k in common use. */
#define AVERAGING 0.4

/* The fourth difference of f from the place start on, scaled to the noise of one call.
 * The points lie on the path of gamma_0 alone. */
static Fault difference(Solver* solver, const Task* task, sunrealtype start,
                        const Stages* out)
{
  static const sunrealtype binomials[5] = {1.0, -4.0, 6.0, -4.0, 1.0};
  Problem* const problem = solver->problem;
  const Stages point = hbvm_stages_slice(&solver->points, 0, 1);
  const Stages slope = hbvm_stages_slice(&solver->slopes, 0, 1);
  hbvm_stages_zero(out);
  Fault fault = FAULT_NONE;
  for (int i = 0; i < 5 && !hbvm_space_stops_at(&problem->space, fault); i++)
  {
    const sunrealtype tau = start + i * SPACING;
    const sunrealtype integral = problem->parts == 2 ? tau * tau / 2 : tau;
    const sunrealtype t = task->from->t + tau * task->h;
    hbvm_stages_expand(&(Expand){&point, &task->from->block, task->h,
                                 hbvm_coefficients(&integral, 1, 1, 1), &tau,
                                 &solver->gamma, &problem->inverse_mass, false});
    fault = hbvm_fault_graver(fault, hbvm_problem_slopes(problem, &t, &point, &slope));
    hbvm_stages_add(out, binomials[i] / sqrt(70.0), &slope);
  }
  return fault;
}

/* A kink or a jump in f spoils one difference in three at most. */
static sunrealtype median(const sunrealtype* x)
{
  return fmax(fmin(x[0], x[1]), fmin(fmax(x[0], x[1]), x[2]));
}

Fault hbvm_noise_measure(Solver* solver, const Task* task, Roughness* found)
{
  const Problem* const problem = solver->problem;
  const Stages out = hbvm_stages_slice(&solver->eta, 0, 1);
  const Stages first = hbvm_stages_slice(&solver->gamma, 0, solver->basis.s > 1 ? 2 : 1);
  sunrealtype sums[9] = {0.0}; /* three sizes, three weighted squares, the size of f */
  Fault fault = FAULT_NONE;
  for (int i = 0; i < 3 && !hbvm_space_stops_at(&problem->space, fault); i++)
  {
    fault = hbvm_fault_graver(fault, difference(solver, task, 0.2 + 0.3 * i, &out));
    hbvm_problem_scale_slopes(problem, &out);
    hbvm_stages_norms(&(Norms){.block = &out, .w = &problem->inverse_mass}, &sums[i]);
    if (task->weights == NULL) { continue; }
    sunrealtype sizes[SIZES];
    hbvm_stages_sizes(&(Sizes){&out, task->weights, &problem->inverse_mass}, sizes);
    sums[3 + i] = sizes[SIZE_OWN] + task->h * task->h / 4 * sizes[SIZE_IN_Q];
  }
  hbvm_stages_norms(&(Norms){.block = &first, .w = &problem->inverse_mass}, &sums[6]);
  fault = hbvm_space_settle(&problem->space, fault, 8, sums);
  found->size = median(sums);
  found->relative = found->size / (sums[6] + sums[7] + found->size + DBL_MIN);
  found->weighted = task->weights == NULL
                        ? INFINITY
                        : AVERAGING * fabs(task->h) *
                              sqrt(median(sums + 3) / hbvm_problem_length(problem));
  return fault;
}
