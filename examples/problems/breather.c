/* A breather of the sine-Gordon equation u_tt = u_xx - sin u, periodic on [-40,40), by
 * second differences on m points. q = u and p = u_t, so H is the PDE's energy over dx. */

#include "inlined.h"
#include <math.h>

static const sunrealtype length = 80;
static const sunrealtype g = 1.5;

/* 1/dx^2 */
static inline sunrealtype coupling(const Problem* problem)
{
  const sunrealtype density = (sunrealtype)problem->m / length;
  return density * density;
}

/* Differences of neighbours are nearly exact; left - 2u + right would not be. */
static inline sunrealtype acceleration(sunrealtype c, sunrealtype left, sunrealtype u,
                                       sunrealtype right)
{
  return c * ((right - u) - (u - left)) - sin(u);
}

static void exact(const Problem* problem, sunrealtype t, sunrealtype* y)
{
  /* u = 4 atan(a sin wt), a = sech(x/g) / (g w) */
  const sunindextype m = problem->m;
  const sunrealtype w = sqrt(1 - 1 / (g * g));
  for (sunindextype i = 0; i < m; i++)
  {
    const sunrealtype x = length * (sunrealtype)i / (sunrealtype)m - length / 2;
    const sunrealtype a = 1 / (g * w * cosh(x / g));
    const sunrealtype z = a * sin(w * t);
    y[i] = 4 * atan(z);
    y[m + i] = 4 * a * w * cos(w * t) / (1 + z * z);
  }
}

static void initial(const Problem* problem, sunrealtype* y) { exact(problem, 0, y); }

static long double energy(const Problem* problem, const sunrealtype* y)
{
  const sunindextype m = problem->m;
  const long double c = coupling(problem);
  long double sum = 0;
  for (sunindextype i = 0; i < m; i++)
  {
    const long double d = (long double)y[i + 1 < m ? i + 1 : 0] - y[i];
    const long double half = sin(y[i] / 2); /* 1 - cos u = 2 sin^2(u/2) */
    sum += c * d * d / 2 + 2 * half * half;
  }
  return sum + problem_kinetic_energy(problem, y);
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  const sunindextype last = problem->m - 1;
  const sunrealtype c = coupling(problem);
  f[0] = acceleration(c, q[last], q[0], q[1]);
  for (sunindextype i = 1; i < last; i++)
  {
    f[i] = acceleration(c, q[i - 1], q[i], q[i + 1]);
  }
  f[last] = acceleration(c, q[last - 1], q[last], q[0]);
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  const sunindextype last = problem->m - 1;
  const sunrealtype c = coupling(problem);
  for (sunindextype i = 0; i <= last; i++)
  {
    if (i == last) { problem_put(entries, i, 0, c); }
    if (i > 0) { problem_put(entries, i, i - 1, c); }
    problem_put(entries, i, i, -2 * c - cos(q[i]));
    if (i < last) { problem_put(entries, i, i + 1, c); }
    if (i == 0) { problem_put(entries, i, last, c); }
  }
}

PROBLEM_INLINE_FORCE(force, problem->m, NULL);

Problem problem_breather(sunindextype m)
{
  return (Problem){.name = "BREATHER",
                   .m = m,
                   .exact = exact,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
