/* The test problem of the HBVM paper: q'' = 1e4 q (4q^3 - 3q^2 - 2q + 1), from (0,1).
 * H has degree 5. It is 0.5, but its terms reach 1e4. */

#include "inlined.h"

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  y[0] = 0;
  y[1] = 1;
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  const long double q = y[0];
  return problem_kinetic_energy(problem, y) -
         1e4L * q * q * (((48 * q - 45) * q - 40) * q + 30) / 60;
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  const sunrealtype x = q[0];
  f[0] = 1e4 * x * (((4 * x - 3) * x - 2) * x + 1);
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  (void)problem;
  const sunrealtype x = q[0];
  problem_put(entries, 0, 0, 1e4 * (((16 * x - 9) * x - 4) * x + 1));
}

PROBLEM_INLINE_FORCE(force, 1, NULL);

Problem problem_paper(void)
{
  return (Problem){.name = "PAPER",
                   .m = 1,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
