/* A cluster of 64 bodies of mass 1/64 in space, with G = 1 and the softened distance
 * sqrt(r^2 + 0.01). The i-th coordinate, body by body from i = 1, starts at 0.7 sin(i^2)
 * with the velocity 0.6 cos(2 i^2). */

#include "inlined.h"
#include <math.h>

enum
{
  BODIES = 64,
  M = 3 * BODIES
};

#define MASS (1.0 / BODIES)
static const sunrealtype softening = 0.01; /* added to r^2 */

#define TIMES_4(...)  __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
#define FOR_BODIES(x) TIMES_4(TIMES_4(TIMES_4(x, x, x)))

static const sunrealtype masses[M] = {FOR_BODIES(MASS)};
static const sunrealtype inverse_masses[M] = {FOR_BODIES(1 / MASS)};

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  for (int i = 1; i <= M; i++)
  {
    y[i - 1] = 0.7 * sin(i * i);
    y[M + i - 1] = MASS * 0.6 * cos(2 * i * i);
  }
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  long double sum = problem_kinetic_energy(problem, y);
  for (int a = 0; a < M; a += 3)
  {
    for (int b = 0; b < a; b += 3)
    {
      long double r2 = softening;
      for (int i = 0; i < 3; i++)
      {
        const long double d = (long double)y[a + i] - y[b + i];
        r2 += d * d;
      }
      sum -= MASS * MASS / sqrtl(r2);
    }
  }
  return sum;
}

/* Writes q_b - q_a and returns its softened square. A body goes by the index of its first
 * coordinate. */
static inline sunrealtype separation(const sunrealtype* q, int a, int b, sunrealtype d[3])
{
  for (int i = 0; i < 3; i++) { d[i] = q[b + i] - q[a + i]; }
  return d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + softening;
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  for (int a = 0; a < M; a += 3)
  {
    sunrealtype sum[3] = {0, 0, 0};
    for (int b = 0; b < a; b += 3)
    {
      sunrealtype d[3];
      const sunrealtype r2 = separation(q, a, b, d);
      const sunrealtype scale = MASS * MASS / (r2 * sqrt(r2));
      for (int i = 0; i < 3; i++)
      {
        sum[i] += scale * d[i];
        f[b + i] -= scale * d[i];
      }
    }
    for (int i = 0; i < 3; i++) { f[a + i] = sum[i]; }
  }
}

/* Enters the derivatives of the force of b on a into a's three rows. */
static void add_pair(const sunrealtype* q, int a, int b, sunrealtype rows[3][M])
{
  sunrealtype d[3];
  const sunrealtype r2 = separation(q, a, b, d);
  const sunrealtype scale = MASS * MASS / (r2 * sqrt(r2));
  for (int i = 0; i < 3; i++)
  {
    for (int j = 0; j < 3; j++)
    {
      rows[i][b + j] = scale * ((i == j) - 3 * d[i] * d[j] / r2);
      rows[i][a + j] -= rows[i][b + j];
    }
  }
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  (void)problem;
  for (int a = 0; a < M; a += 3)
  {
    sunrealtype rows[3][M] = {{0}};
    for (int b = 0; b < M; b += 3)
    {
      if (a != b) { add_pair(q, a, b, rows); }
    }
    for (int i = 0; i < 3; i++)
    {
      for (int j = 0; j < M; j++) { problem_put(entries, a + i, j, rows[i][j]); }
    }
  }
}

PROBLEM_INLINE_FORCE(force, M, inverse_masses);

Problem problem_cluster(void)
{
  return (Problem){.name = "CLUSTER",
                   .m = M,
                   .masses = masses,
                   .inverse_masses = inverse_masses,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
