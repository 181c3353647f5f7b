#include "models.h"
#include "check.h"
#include <inlined.h>
#include <stdlib.h>

enum
{
  MAX_MEMBERS = 8
};

typedef struct
{
  ProblemInlined inlined; /* first: the problem's pointer to it leads to the bank */
  Oscillator members[MAX_MEMBERS];
  sunrealtype masses[MAX_MEMBERS], inverse_masses[MAX_MEMBERS];
} Bank;

static int separable_rhs(double t, const double* y, double* ydot, void* data)
{
  const Problem* problem = data;
  problem_velocity(problem->m, problem->inverse_masses, y + problem->m, ydot);
  problem->force(problem, y, ydot + problem->m);
  return 0;
}

static const ProblemInlined generic = {.array_rhs = separable_rhs};

static Oscillator member(const Problem* problem, sunindextype i)
{
  return ((const Bank*)problem->inlined)->members[i];
}

static void initial(const Problem* problem, sunrealtype* y)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    y[i] = member(problem, i).q0;
    y[problem->m + i] = member(problem, i).p0;
  }
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  long double sum = problem_kinetic_energy(problem, y);
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const long double q2 = (long double)y[i] * y[i];
    sum += (member(problem, i).k2 / 2 + member(problem, i).k4 * q2 / 4) * q2;
  }
  return sum;
}

static void exact(const Problem* problem, sunrealtype t, sunrealtype* y)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const Oscillator o = member(problem, i);
    const sunrealtype w = sqrt(o.k2 / o.mass);
    y[i] = o.q0 * cos(w * t) + o.p0 / o.mass * (w > 0 ? sin(w * t) / w : t);
    y[problem->m + i] = o.p0 * cos(w * t) - o.mass * w * o.q0 * sin(w * t);
  }
}

static void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    f[i] = -(member(problem, i).k2 + member(problem, i).k4 * q[i] * q[i]) * q[i];
  }
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const Oscillator o = member(problem, i);
    problem_put(entries, i, i, -o.k2 - 3 * o.k4 * q[i] * q[i]);
  }
}

Problem problem_bank(int m, const Oscillator* members)
{
  REQUIRE(m <= MAX_MEMBERS);
  Bank* bank = check_defer(free, malloc(sizeof *bank));
  bank->inlined = generic;
  for (int i = 0; i < m; i++)
  {
    bank->members[i] = members[i];
    bank->masses[i] = members[i].mass;
    bank->inverse_masses[i] = 1 / members[i].mass;
  }
  return (Problem){.name = "BANK",
                   .m = m,
                   .initial = initial,
                   .energy = energy,
                   .exact = exact,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .masses = bank->masses,
                   .inverse_masses = bank->inverse_masses,
                   .inlined = &bank->inlined};
}

Problem problem_with_masses(Problem problem)
{
  sunrealtype* masses = check_defer(free, malloc(2 * (size_t)problem.m * sizeof *masses));
  for (sunindextype i = 0; i < problem.m; i++)
  {
    masses[i] = pow(4, sin((sunrealtype)i + 1));
    masses[problem.m + i] = 1 / masses[i];
  }
  problem.masses = masses;
  problem.inverse_masses = masses + problem.m;
  problem.exact = NULL;
  problem.inlined = &generic;
  return problem;
}

static void no_jacobian(const Problem* problem, const sunrealtype* q,
                        ProblemEntries* entries)
{
}

Problem problem_of(sunindextype m, void (*start)(const Problem*, sunrealtype*),
                   long double (*hamiltonian)(const Problem*, const sunrealtype*),
                   ProblemFn f)
{
  return (Problem){.name = "own",
                   .m = m,
                   .initial = start,
                   .energy = hamiltonian,
                   .force = f,
                   .force_jacobian = no_jacobian,
                   .inlined = &generic};
}

static long double pendulum_energy(const Problem* problem, const sunrealtype* y)
{
  return problem_kinetic_energy(problem, y) - cosl(y[0]);
}

static void pendulum_force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  f[0] = -sin(q[0]);
}

static void pendulum_jacobian(const Problem* problem, const sunrealtype* q,
                              ProblemEntries* entries)
{
  problem_put(entries, 0, 0, -cos(q[0]));
}

Problem problem_pendulum(sunrealtype q0, sunrealtype p0)
{
  Problem problem = PROBLEM_BANK({1, 1, 0, q0, p0});
  problem.name = "pendulum";
  problem.energy = pendulum_energy;
  problem.exact = NULL;
  problem.force = pendulum_force;
  problem.force_jacobian = pendulum_jacobian;
  return problem;
}
