#include "method/legendre.h"

#include <math.h>

long double hbvm_legendre_xi(int j)
{
  return j == 0 ? 0.0L : 0.5L / sqrtl(4.0L * j * j - 1.0L);
}

/* The classical L_k(x) on [-1,1], and its slope. */
static long double classical(int k, long double x, long double* slope)
{
  long double lower = 1.0L;
  long double value = x;
  for (int j = 1; j < k; j++)
  {
    const long double higher = ((2 * j + 1) * x * value - j * lower) / (j + 1);
    lower = value;
    value = higher;
  }
  *slope = k * (lower - x * value) / ((1.0L - x) * (1.0L + x));
  return value;
}

void hbvm_legendre_gauss(int k, long double* c, long double* b)
{
  const double pi = acos(-1.0);
  for (int i = 0; 2 * i < k; i++)
  {
    long double x = 2 * i + 1 == k ? 0.0 : cos(pi * (i + 0.75) / (k + 0.5));
    long double slope = 0.0L;
    for (int newton = 0; newton < 10; newton++)
    {
      const long double change = classical(k, x, &slope) / slope;
      x -= change;
      if (fabsl(change) <= LDBL_EPSILON) { break; }
    }
    c[i] = (1.0L - x) / 2;
    c[k - 1 - i] = (1.0L + x) / 2;
    b[i] = 1.0L / ((1.0L - x) * (1.0L + x) * slope * slope);
    b[k - 1 - i] = b[i];
  }
}

void hbvm_legendre_values(int s, const long double* xi, int order, long double tau,
                          long double* out)
{
  /* (tau - 1/2) P_j = (j+1) xi_{j+1} P_{j+1} + j xi_j P_{j-1}, differentiated d times.
   * p[j + 1] holds P_j, so that p[0] can stand for P_{-1} = 0. */
  long double p[HBVM_MAX_S + 4] = {0.0L};
  for (int d = 0; d == 0 || d <= order; d++)
  {
    long double lower_order = p[1];
    p[1] = d == 0 ? 1.0L : 0.0L;
    for (int j = 0; j < s - (order >= 0); j++)
    {
      const long double sum =
          (tau - 0.5L) * p[j + 1] + d * lower_order - j * xi[j] * p[j];
      lower_order = p[j + 2];
      p[j + 2] = sum / ((j + 1) * xi[j + 1]);
    }
  }
  for (int j = 0; j < s; j++)
  {
    if (order >= 0) { out[j] = p[j + 1]; }
    else { out[j] = j == 0 ? tau : xi[j + 1] * p[j + 2] - xi[j] * p[j]; }
  }
}

void hbvm_legendre_times_x(int s, const long double* xi, long double* row)
{
  long double left = 0.0L;
  for (int j = 0; j < s; j++)
  {
    const long double own = row[j];
    row[j] = j == 0 ? own / 2 : -xi[j] * left;
    if (j + 1 < s) { row[j] += xi[j + 1] * row[j + 1]; }
    left = own;
  }
}
