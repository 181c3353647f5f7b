#include "counting.h"

static const ProblemInlined* note_call(void* problem)
{
  Run* run = run_of(problem);
  run->evaluations++;
  return run->uncounted;
}

static int rhs(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  return note_call(problem)->rhs(t, y, ydot, problem);
}

static int kick(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  return note_call(problem)->kick(t, y, ydot, problem);
}

static int array_rhs(double t, const double* y, double* ydot, void* problem)
{
  return note_call(problem)->array_rhs(t, y, ydot, problem);
}

void count_calls(Run* run)
{
  run->uncounted = run->problem.inlined;
  run->counted = *run->uncounted;
  run->counted.rhs = rhs;
  run->counted.kick = kick;
  run->counted.array_rhs = array_rhs;
  run->problem.inlined = &run->counted;
}
