/* A soliton of the nonlinear Schroedinger equation i psi_t + psi_xx + 2 |psi|^2 psi = 0,
 * periodic on [-40,40), by second differences on m points. With psi = q + i p,
 *
 *   H = sum (|psi_(j+1) - psi_j|^2 / dx^2 - |psi_j|^4) / 2,
 *
 * which is not separable. The PDE's solution is psi = sech(x - 2t) exp(i x). */

#include "inlined.h"
#include <math.h>

static const sunrealtype length = 80;

/* 1/dx^2 */
static inline sunrealtype coupling(const Problem* problem)
{
  const sunrealtype density = (sunrealtype)problem->m / length;
  return density * density;
}

static void exact(const Problem* problem, sunrealtype t, sunrealtype* y)
{
  const sunindextype m = problem->m;
  for (sunindextype i = 0; i < m; i++)
  {
    const sunrealtype x = length * (sunrealtype)i / (sunrealtype)m - length / 2;
    const sunrealtype from_peak = remainder(x - 2 * t, length);
    y[i] = cos(from_peak + 2 * t) / cosh(from_peak);
    y[m + i] = sin(from_peak + 2 * t) / cosh(from_peak);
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
    const sunindextype next = i + 1 < m ? i + 1 : 0;
    const long double q = y[i];
    const long double p = y[m + i];
    const long double dq = y[next] - q;
    const long double dp = y[m + next] - p;
    sum += c * (dq * dq + dp * dp) - (q * q + p * p) * (q * q + p * p);
  }
  return sum / 2;
}

/* The gradient at point i. Differences of neighbours are nearly exact. */
static inline void at_point(sunindextype m, sunrealtype c, const sunrealtype* y,
                            sunindextype left, sunindextype i, sunindextype right,
                            sunrealtype* g)
{
  const sunrealtype* q = y;
  const sunrealtype* p = y + m;
  const sunrealtype attraction = 2 * (q[i] * q[i] + p[i] * p[i]);
  g[i] = c * ((q[i] - q[left]) - (q[right] - q[i])) - attraction * q[i];
  g[m + i] = c * ((p[i] - p[left]) - (p[right] - p[i])) - attraction * p[i];
}

static inline void gradient(const Problem* problem, const sunrealtype* y, sunrealtype* g)
{
  const sunindextype m = problem->m;
  const sunrealtype c = coupling(problem);
  at_point(m, c, y, m - 1, 0, 1, g);
  for (sunindextype i = 1; i < m - 1; i++) { at_point(m, c, y, i - 1, i, i + 1, g); }
  at_point(m, c, y, m - 2, m - 1, 0, g);
}

/* Row i of the periodic tridiagonal block that starts at (offset, offset). */
static void put_block_row(const Problem* problem, sunindextype offset, sunindextype i,
                          sunrealtype nonlinear, ProblemEntries* entries)
{
  const sunindextype last = problem->m - 1;
  const sunindextype row = offset + i;
  const sunrealtype c = coupling(problem);
  if (i == last) { problem_put(entries, row, offset, -c); }
  if (i > 0) { problem_put(entries, row, row - 1, -c); }
  problem_put(entries, row, row, 2 * c - nonlinear);
  if (i < last) { problem_put(entries, row, row + 1, -c); }
  if (i == 0) { problem_put(entries, row, offset + last, -c); }
}

static void hessian(const Problem* problem, const sunrealtype* y, ProblemEntries* entries)
{
  const sunindextype m = problem->m;
  const sunrealtype* q = y;
  const sunrealtype* p = y + m;
  for (sunindextype i = 0; i < m; i++)
  {
    put_block_row(problem, 0, i, 6 * q[i] * q[i] + 2 * p[i] * p[i], entries);
    problem_put(entries, i, m + i, -4 * q[i] * p[i]);
  }
  for (sunindextype i = 0; i < m; i++)
  {
    problem_put(entries, m + i, i, -4 * q[i] * p[i]);
    put_block_row(problem, m, i, 2 * q[i] * q[i] + 6 * p[i] * p[i], entries);
  }
}

PROBLEM_INLINE_GRADIENT(gradient, problem->m);

Problem problem_schroedinger(sunindextype m)
{
  return (Problem){.name = "SCHROEDINGER",
                   .m = m,
                   .exact = exact,
                   .initial = initial,
                   .energy = energy,
                   .gradient = gradient,
                   .hessian = hessian,
                   .inlined = &inlined};
}
