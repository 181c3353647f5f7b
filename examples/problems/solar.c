/* The outer solar system: the Sun, with the inner planets' mass, and five planets, in AU,
 * days and solar masses. The data are those of E. Hairer, C. Lubich and G. Wanner,
 * Geometric Numerical Integration; the end positions are from E. Hairer's GniCodes. */

#include "inlined.h"
#include <math.h>

enum
{
  BODIES = 6,
  M = 3 * BODIES
};

static const sunrealtype G = 2.95912208286e-4;

#define FOR_EACH_MASS(f)                                                               \
  f(1.00000597682), f(0.000954786104043), f(0.000285583733151), f(0.0000437273164546), \
      f(0.0000517759138449), f(7.692307692307693e-09)
#define THRICE(mass)         (mass), (mass), (mass)
#define THRICE_INVERSE(mass) THRICE(1 / (mass))

static const sunrealtype masses[M] = {FOR_EACH_MASS(THRICE)};
static const sunrealtype inverse_masses[M] = {FOR_EACH_MASS(THRICE_INVERSE)};

static const sunrealtype positions[M] = {
    0.0,         0.0,         0.0,         /* Sun */
    -3.5023653,  -3.8169847,  -1.5507963,  /* Jupiter */
    9.0755314,   -3.0458353,  -1.6483708,  /* Saturn */
    8.310142,    -16.2901086, -7.2521278,  /* Uranus */
    11.4707666,  -25.7294829, -10.8169456, /* Neptune */
    -15.5387357, -25.2225594, -3.1902382,  /* Pluto */
};

static const sunrealtype velocities[M] = {
    0.0,        0.0,         0.0,         /* Sun */
    0.00565429, -0.0041249,  -0.00190589, /* Jupiter */
    0.00168318, 0.00483525,  0.00192462,  /* Saturn */
    0.00354178, 0.00137102,  0.00055029,  /* Uranus */
    0.0028893,  0.00114527,  0.00039677,  /* Neptune */
    0.00276725, -0.00170702, -0.00136504, /* Pluto */
};

const sunrealtype problem_solar_positions[M] = {
    3.084118473380683,  -1.227726356581642, -0.6162537634647217,  /* Sun */
    7.766584086800482,  0.2531065754551048, -0.09410571402013185, /* Jupiter */
    -5.564967162844037, 1.674849740822012,  0.9767232069533176,   /* Saturn */
    19.63899572895227,  8.95850455228646,   3.611839157057347,    /* Uranus */
    24.93570870305177,  17.69518676153705,  6.583785164549242,    /* Neptune */
    31.78592511375764,  38.63618958160644,  3.192794169732889,    /* Pluto */
};

/* Enters the derivatives of the force of b on a. A body goes by the index
 * of its first coordinate. */
static void add_pair(const sunrealtype* q, int a, int b, sunrealtype J[M][M])
{
  const sunrealtype d[3] = {q[b] - q[a], q[b + 1] - q[a + 1], q[b + 2] - q[a + 2]};
  const sunrealtype r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
  const sunrealtype scale = G * masses[a] * masses[b] / (r2 * sqrt(r2));
  for (int i = 0; i < 3; i++)
  {
    for (int j = 0; j < 3; j++)
    {
      J[a + i][b + j] = scale * ((i == j) - 3 * d[i] * d[j] / r2);
      J[a + i][a + j] -= J[a + i][b + j];
    }
  }
}

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  for (int i = 0; i < M; i++)
  {
    y[i] = positions[i];
    y[M + i] = masses[i] * velocities[i];
  }
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  long double sum = problem_kinetic_energy(problem, y);
  for (int a = 0; a < M; a += 3)
  {
    for (int b = 0; b < a; b += 3)
    {
      long double r2 = 0;
      for (int i = 0; i < 3; i++)
      {
        const long double d = (long double)y[a + i] - y[b + i];
        r2 += d * d;
      }
      sum -= (long double)G * masses[a] * masses[b] / sqrtl(r2);
    }
  }
  return sum;
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  for (int a = 0; a < M; a += 3)
  {
    sunrealtype sum[3] = {0, 0, 0};
    for (int b = 0; b < a; b += 3)
    {
      const sunrealtype d[3] = {q[b] - q[a], q[b + 1] - q[a + 1], q[b + 2] - q[a + 2]};
      const sunrealtype r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
      const sunrealtype scale = G * masses[a] * masses[b] / (r2 * sqrt(r2));
      for (int i = 0; i < 3; i++)
      {
        sum[i] += scale * d[i];
        f[b + i] -= scale * d[i];
      }
    }
    for (int i = 0; i < 3; i++) { f[a + i] = sum[i]; }
  }
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  (void)problem;
  sunrealtype J[M][M] = {{0}};
  for (int a = 0; a < M; a += 3)
  {
    for (int b = 0; b < M; b += 3)
    {
      if (a != b) { add_pair(q, a, b, J); }
    }
  }
  for (int i = 0; i < M; i++)
  {
    for (int j = 0; j < M; j++) { problem_put(entries, i, j, J[i][j]); }
  }
}

PROBLEM_INLINE_FORCE(force, M, inverse_masses);

Problem problem_solar(void)
{
  return (Problem){.name = "SOLAR",
                   .m = M,
                   .masses = masses,
                   .inverse_masses = inverse_masses,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
