#include "run/tolerances.h"

#include <math.h>

#include "stages/operations.h"

/* On this rank. */
static bool are_usable(const Problem* problem, N_Vector weights)
{
  bool usable = true;
  for (int i = 0; i < problem->parts; i++)
  {
    N_Vector part = hbvm_problem_part(problem, weights, i);
    usable &= hbvm_space_is_positive(&problem->space, part, true);
    usable &= isfinite(hbvm_space_norm_1(&problem->space, part)) != 0;
  }
  return usable;
}

bool hbvm_tolerances_call(Tolerances* tolerances, const Problem* problem, N_Vector y,
                          N_Vector out)
{
  tolerances->in_function = true;
  const int flag = tolerances->function(y, out, problem->user_data);
  tolerances->in_function = false;
  return !hbvm_space_any(&problem->space, flag != 0) &&
         !hbvm_space_any(&problem->space, !are_usable(problem, out));
}

/* weights = 1 / (rtol |y| + atol) in one pass over host arrays. False, on this rank, if a
 * tolerance vanishes. */
static bool weigh_on_host(const Tolerances* tolerances, const State* state,
                          const Stages* weights, int parts)
{
  const size_t local = weights->space->local;
  const size_t stride = weights->space->stride;
  const sunrealtype relative = tolerances->relative;
  const sunrealtype absolute = tolerances->absolute;
  const sunrealtype* const absolutes = tolerances->absolutes.data;
  const bool may_vanish = tolerances->may_vanish;
  const sunrealtype* const y = state->block.data;
  sunrealtype* const w = weights->data;
  for (size_t first = 0; first < (size_t)parts * stride; first += stride)
  {
    for (size_t x = first; x < first + local; x++)
    {
      const sunrealtype tolerance =
          relative * fabs(y[x]) + (absolutes != NULL ? absolutes[x] : absolute);
      if (may_vanish && tolerance <= 0.0) { return false; }
      w[x] = 1.0 / tolerance;
    }
  }
  return true;
}

bool hbvm_tolerances_weigh(Tolerances* tolerances, const Problem* problem,
                           const State* state, const Stages* parts, N_Vector y,
                           N_Vector out)
{
  if (tolerances->function != NULL)
  {
    hbvm_problem_join(problem, &state->block, y);
    if (!hbvm_tolerances_call(tolerances, problem, y, out)) { return false; }
    if (parts != NULL) { hbvm_problem_split(problem, out, parts); }
    return true;
  }
  if (parts != NULL && parts->data != NULL && problem->space.threads == 1)
  {
    const bool found = weigh_on_host(tolerances, state, parts, problem->parts);
    return !tolerances->may_vanish || !hbvm_space_any(&problem->space, !found);
  }
  for (int i = 0; i < problem->parts; i++)
  {
    N_Vector w = parts != NULL ? parts->vector[i] : hbvm_problem_part(problem, out, i);
    N_VAbs(state->block.vector[i], w);
    N_VScale(tolerances->relative, w, w);
    if (tolerances->absolutes.count > 0)
    {
      N_VLinearSum(1.0, w, 1.0, tolerances->absolutes.vector[i], w);
    }
    else { hbvm_space_add_constant(&problem->space, w, tolerances->absolute, w); }
    if (tolerances->may_vanish &&
        hbvm_space_any(&problem->space,
                       !hbvm_space_is_positive(&problem->space, w, true)))
    {
      return false;
    }
    N_VInv(w, w);
  }
  return true;
}

sunrealtype hbvm_constraints_factor(const Stages* constraints, const State* from,
                                    const State* to, N_Vector* work)
{
  sunrealtype factor = 1.0;
  for (int i = 0; i < constraints->count; i++)
  {
    if (N_VConstrMask(constraints->vector[i], to->block.vector[i], work[0])) { continue; }
    /* Where the straight line between the states leaves the allowed region. */
    N_VLinearSum(1.0, from->block.vector[i], -1.0, to->block.vector[i], work[1]);
    N_VProd(work[0], work[1], work[1]);
    factor =
        fmin(factor, 0.9 * fmin(1.0, N_VMinQuotient(from->block.vector[i], work[1])));
  }
  /* Where q and p are serial vectors on each rank, the ranks differ so far. */
  sunrealtype votes[2] = {factor < 1.0, factor < 1.0 ? fmax(factor, 0.1) : 0.0};
  hbvm_space_reduce(constraints->space, 2, votes);
  return votes[0] > 0.0 ? votes[1] / votes[0] : 1.0;
}
