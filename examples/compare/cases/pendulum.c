/* A whole problem in one file, to copy: the pendulum H = p^2/2 + 1 - cos q. */

#include "case.h"
#include "inlined.h"
#include <math.h>

static void initial(const Problem* problem, sunrealtype* y)
{
  y[0] = 2;
  y[1] = 0;
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  const long double half = sinl(y[0] / 2);
  return problem_kinetic_energy(problem, y) + 2 * half * half;
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  f[0] = -sin(q[0]);
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  problem_put(entries, 0, 0, -cos(q[0]));
}

PROBLEM_INLINE_FORCE(force, 1, NULL);

void add_pendulum_cases(Cases* cases)
{
  const Problem pendulum = {.name = "PENDULUM",
                            .m = 1,
                            .initial = initial,
                            .energy = energy,
                            .force = force,
                            .force_jacobian = force_jacobian,
                            .inlined = &inlined};
  cases_add(cases, (Case){.name = "pendulum",
                          .set = ON_REQUEST,
                          .problem = pendulum,
                          .t_end = 100,
                          .target = 1e-8});
}
