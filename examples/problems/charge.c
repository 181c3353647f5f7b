/* A charge in a uniform magnetic field and a quartic well, which is not separable:
 * H = ((p1 + q2/2)^2 + (p2 - q1/2)^2)/2 + |q|^4/4, from q = (1,0), p = (0,1). */

#include "inlined.h"

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  y[0] = y[3] = 1;
  y[1] = y[2] = 0;
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  (void)problem;
  const long double v1 = y[2] + y[1] / 2.0L;
  const long double v2 = y[3] - y[0] / 2.0L;
  const long double r2 = (long double)y[0] * y[0] + (long double)y[1] * y[1];
  return (v1 * v1 + v2 * v2) / 2 + r2 * r2 / 4;
}

static inline void gradient(const Problem* problem, const sunrealtype* y, sunrealtype* g)
{
  (void)problem;
  const sunrealtype v1 = y[2] + y[1] / 2;
  const sunrealtype v2 = y[3] - y[0] / 2;
  const sunrealtype r2 = y[0] * y[0] + y[1] * y[1];
  g[0] = r2 * y[0] - v2 / 2;
  g[1] = r2 * y[1] + v1 / 2;
  g[2] = v1;
  g[3] = v2;
}

static void hessian(const Problem* problem, const sunrealtype* y, ProblemEntries* entries)
{
  (void)problem;
  const sunrealtype base = y[0] * y[0] + y[1] * y[1] + 0.25;
  problem_put(entries, 0, 0, base + 2 * y[0] * y[0]);
  problem_put(entries, 0, 1, 2 * y[0] * y[1]);
  problem_put(entries, 0, 3, -0.5);
  problem_put(entries, 1, 0, 2 * y[0] * y[1]);
  problem_put(entries, 1, 1, base + 2 * y[1] * y[1]);
  problem_put(entries, 1, 2, 0.5);
  problem_put(entries, 2, 1, 0.5);
  problem_put(entries, 2, 2, 1);
  problem_put(entries, 3, 0, -0.5);
  problem_put(entries, 3, 3, 1);
}

PROBLEM_INLINE_GRADIENT(gradient, 2);

Problem problem_charge(void)
{
  return (Problem){.name = "CHARGE",
                   .m = 2,
                   .initial = initial,
                   .energy = energy,
                   .gradient = gradient,
                   .hessian = hessian,
                   .inlined = &inlined};
}
