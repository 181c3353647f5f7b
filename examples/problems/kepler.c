/* Kepler's problem H = |p|^2/2 - 1/|q|, from the pericentre of an orbit of period 2 pi.
 */

#include "inlined.h"
#include <math.h>

/* Solves E - e sin E = t modulo 2 pi. From pi, Newton's method converges for any e < 1.
 */
static long double eccentric_anomaly(long double e, long double t)
{
  const long double pi = acosl(-1);
  const long double mean = t - 2 * pi * floorl(t / (2 * pi));
  long double E = pi;
  for (int i = 0; i < 50; i++) { E -= (E - e * sinl(E) - mean) / (1 - e * cosl(E)); }
  return E;
}

static void initial(const Problem* problem, sunrealtype* y)
{
  const sunrealtype e = problem->parameter;
  y[0] = 1 - e;
  y[1] = y[2] = 0;
  y[3] = sqrt((1 + e) / (1 - e));
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  return problem_kinetic_energy(problem, y) - 1 / hypotl(y[0], y[1]);
}

static void exact(const Problem* problem, sunrealtype t, sunrealtype* y)
{
  const long double e = problem->parameter;
  const long double E = eccentric_anomaly(e, t);
  const long double minor_axis = sqrtl((1 - e) * (1 + e));
  const long double rate = 1 / (1 - e * cosl(E));
  y[0] = (sunrealtype)(cosl(E) - e);
  y[1] = (sunrealtype)(minor_axis * sinl(E));
  y[2] = (sunrealtype)(-rate * sinl(E));
  y[3] = (sunrealtype)(rate * minor_axis * cosl(E));
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  const sunrealtype x = q[0];
  const sunrealtype y = q[1];
  const sunrealtype r2 = x * x + y * y;
  const sunrealtype scale = -1 / (r2 * sqrt(r2));
  f[0] = scale * x;
  f[1] = scale * y;
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  (void)problem;
  const sunrealtype r2 = q[0] * q[0] + q[1] * q[1];
  const sunrealtype r3 = r2 * sqrt(r2);
  for (int i = 0; i < 2; i++)
  {
    for (int j = 0; j < 2; j++)
    {
      problem_put(entries, i, j, (3 * q[i] * q[j] / r2 - (i == j)) / r3);
    }
  }
}

PROBLEM_INLINE_FORCE(force, 2, NULL);

Problem problem_kepler(sunrealtype eccentricity)
{
  return (Problem){.name = "KEPLER",
                   .m = 2,
                   .parameter = eccentricity,
                   .initial = initial,
                   .energy = energy,
                   .exact = exact,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
