/* A row of m unit masses between two walls. Spring i, 0 <= i <= m, ends at mass i. */

#ifndef HBVM_PROBLEMS_SPRINGS_H
#define HBVM_PROBLEMS_SPRINGS_H

#include "inlined.h"

/* The tension or the stiffness of spring i when it is stretched by d. */
typedef sunrealtype (*SpringLaw)(sunindextype i, sunrealtype d);

static inline long double springs_energy(const Problem* problem, const sunrealtype* y,
                                         long double (*potential)(sunindextype i,
                                                                  long double d))
{
  long double sum = problem_kinetic_energy(problem, y);
  long double left = 0;
  for (sunindextype i = 0; i < problem->m; i++)
  {
    sum += potential(i, y[i] - left);
    left = y[i];
  }
  return sum + potential(problem->m, -left);
}

static inline void springs_force(sunindextype m, SpringLaw tension, const sunrealtype* q,
                                 sunrealtype* f)
{
  sunrealtype left = tension(0, q[0]);
  for (sunindextype i = 0; i + 1 < m; i++)
  {
    const sunrealtype right = tension(i + 1, q[i + 1] - q[i]);
    f[i] = right - left;
    left = right;
  }
  f[m - 1] = tension(m, -q[m - 1]) - left;
}

static inline void springs_jacobian(sunindextype m, SpringLaw stiffness,
                                    const sunrealtype* q, ProblemEntries* entries)
{
  sunrealtype left = stiffness(0, q[0]);
  for (sunindextype i = 0; i < m; i++)
  {
    const sunrealtype right = stiffness(i + 1, (i + 1 < m ? q[i + 1] : 0) - q[i]);
    if (i > 0) { problem_put(entries, i, i - 1, left); }
    problem_put(entries, i, i, -left - right);
    if (i + 1 < m) { problem_put(entries, i, i + 1, right); }
    left = right;
  }
}

#endif
