/* The Fermi-Pasta-Ulam problem: six masses, and springs of energy d^4 and w^2 d^2/4 in
 * turn, soft at both walls. The first stiff spring starts excited. */

#include "springs.h"
#include <math.h>

enum
{
  M = 6
};

static const sunrealtype w = 1000;

static long double potential(sunindextype i, long double d)
{
  return i % 2 ? w * w * d * d / 4 : d * d * d * d;
}

static inline sunrealtype tension(sunindextype i, sunrealtype d)
{
  return i % 2 ? w * w / 2 * d : 4 * d * d * d;
}

static sunrealtype stiffness(sunindextype i, sunrealtype d)
{
  return i % 2 ? w * w / 2 : 12 * d * d;
}

static void initial(const Problem* problem, sunrealtype* y)
{
  (void)problem;
  for (int i = 0; i < 2 * M; i++) { y[i] = 0; }
  y[0] = (1 - 1 / w) / sqrt(2);
  y[1] = (1 + 1 / w) / sqrt(2);
  y[M + 1] = sqrt(2);
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  return springs_energy(problem, y, potential);
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  (void)problem;
  springs_force(M, tension, q, f);
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  springs_jacobian(problem->m, stiffness, q, entries);
}

PROBLEM_INLINE_FORCE(force, M, NULL);

Problem problem_fpu(void)
{
  return (Problem){.name = "FPU",
                   .m = M,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .inlined = &inlined};
}
