/* A chain of m masses with springs of energy d^2/2 + d^4/4, at rest on a half sine wave.
 */

#include "springs.h"
#include <math.h>

static long double potential(sunindextype i, long double d)
{
  (void)i;
  return d * d * (2 + d * d) / 4;
}

static inline sunrealtype tension(sunindextype i, sunrealtype d)
{
  (void)i;
  return d + d * d * d;
}

static sunrealtype stiffness(sunindextype i, sunrealtype d)
{
  (void)i;
  return 1 + 3 * d * d;
}

static void initial(const Problem* problem, sunrealtype* y)
{
  const sunindextype m = problem->m;
  for (sunindextype i = 0; i < m; i++)
  {
    y[i] = sin(PROBLEM_PI * (sunrealtype)(i + 1) / (sunrealtype)(m + 1));
    y[m + i] = 0;
  }
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  return springs_energy(problem, y, potential);
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  springs_force(problem->m, tension, q, f);
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  springs_jacobian(problem->m, stiffness, q, entries);
}

PROBLEM_INLINE_FORCE(force, problem->m, NULL);

Problem problem_chain(sunindextype m)
{
  return (Problem){.name = "CHAIN",
                   .m = m,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
