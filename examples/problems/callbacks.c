/* A problem's state, energy and right-hand side, in each of HBVMStep's forms. */

#include "inlined.h"

N_Vector problem_initial_state(const Problem* problem, SUNContext sunctx)
{
  N_Vector y = N_VNew_Serial(2 * problem->m, sunctx);
  if (y == NULL) { return NULL; }
  N_VConst(0, y);
  problem->initial(problem, NV_DATA_S(y));
  return y;
}

long double problem_kinetic_energy(const Problem* problem, const sunrealtype* y)
{
  long double sum = 0;
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const long double p = y[problem->m + i];
    sum += problem->masses ? p * p / problem->masses[i] : p * p;
  }
  return sum / 2;
}

long double problem_energy(const Problem* problem, N_Vector y)
{
  return problem->energy(problem, N_VGetArrayPointer(y));
}

int problem_energy_fn(N_Vector y, sunrealtype* H, void* problem)
{
  *H = (sunrealtype)problem_energy(problem, y);
  return 0;
}

int problem_force(sunrealtype t, N_Vector q, N_Vector force, void* problem)
{
  const Problem* self = problem;
  (void)t;
  self->force(self, N_VGetArrayPointer(q), N_VGetArrayPointer(force));
  return 0;
}

int problem_gradient(sunrealtype t, N_Vector y, N_Vector gradient, void* problem)
{
  const Problem* self = problem;
  const sunindextype m = self->m;
  const sunrealtype* x = N_VGetArrayPointer(y);
  sunrealtype* out = N_VGetArrayPointer(gradient);
  (void)t;
  if (self->gradient)
  {
    self->gradient(self, x, out);
    return 0;
  }
  self->force(self, x, out);
  for (sunindextype i = 0; i < m; i++) { out[i] = -out[i]; }
  problem_velocity(m, self->inverse_masses, x + m, out + m);
  return 0;
}

int problem_rhs(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  const Problem* self = problem;
  return self->inlined->array_rhs(t, N_VGetArrayPointer(y), N_VGetArrayPointer(ydot),
                                  problem);
}

/* The right-hand side, with the half that starts at the given index set to zero. */
static int rhs_without(sunindextype start, sunrealtype t, N_Vector y, N_Vector ydot,
                       Problem* problem)
{
  const int flag = problem_rhs(t, y, ydot, problem);
  sunrealtype* half = N_VGetArrayPointer(ydot) + start;
  for (sunindextype i = 0; i < problem->m; i++) { half[i] = 0; }
  return flag;
}

int problem_kick(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  return rhs_without(0, t, y, ydot, problem);
}

int problem_drift(sunrealtype t, N_Vector y, N_Vector ydot, void* problem)
{
  Problem* self = problem;
  if (self->gradient) { return rhs_without(self->m, t, y, ydot, self); }
  problem_velocity(self->m, self->inverse_masses, N_VGetArrayPointer(y) + self->m,
                   N_VGetArrayPointer(ydot));
  return 0;
}
