/* The harmonic oscillator H = (p^2 + q^2)/2, from (1,0). */

#include "inlined.h"
#include <math.h>

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  y[0] = 1;
  y[1] = 0;
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  return problem_kinetic_energy(problem, y) + (long double)y[0] * y[0] / 2;
}

static void exact(const Problem* problem, sunrealtype t, sunrealtype* y)
{
  (void)problem;
  y[0] = cos(t);
  y[1] = -sin(t);
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  f[0] = -q[0];
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  (void)problem;
  (void)q;
  problem_put(entries, 0, 0, -1);
}

PROBLEM_INLINE_FORCE(force, 1, NULL);

Problem problem_oscillator(void)
{
  return (Problem){.name = "OSC",
                   .m = 1,
                   .initial = initial,
                   .energy = energy,
                   .exact = exact,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
