#include "step/trend.h"

#include <math.h>

#include "base/logarithm.h"

/* The z for which a_j goes as z^j, from the coefficients up to top. Symmetry and unequal
 * weights make odd and even ones differ, so like is set against like, in pairs. a_0 may
 * be mostly drift, and is not believed if it is far above the trend. */
static sunrealtype frequency(const sunrealtype* a, int top)
{
  if (top < 3)
  {
    const sunrealtype z = a[top] / (a[top - 1] + DBL_MIN);
    return top == 1 ? z : sqrt(z * hbvm_smaller(z, a[1] / (a[0] + DBL_MIN)));
  }
  const sunrealtype lowest =
      top > 3 ? a[top - 3] : hbvm_smaller(a[0], 4 * a[1] * a[2] / a[3]);
  sunrealtype z = 1.0;
  for (int pass = 0; pass < 2; pass++)
  {
    z = sqrt((a[top] + z * a[top - 1]) / (a[top - 2] + z * lowest + DBL_MIN));
  }
  return z;
}

static sunrealtype power(sunrealtype x, int n)
{
  sunrealtype product = 1.0;
  for (; n > 0; n /= 2)
  {
    product *= n % 2 ? x : 1.0;
    x *= x;
  }
  return product;
}

/* Near a singularity the coefficients fall by about the same ratio throughout. The first
 * two may be mostly a slower motion, so the fall is also taken from the third on. */
static sunrealtype geometric_error(int s, const sunrealtype* size, sunrealtype decay)
{
  const sunrealtype below = size[s - 1] * decay;
  const sunrealtype square =
      size[s] * size[s] + size[s + 1] * size[s + 1] + below * below;
  const sunrealtype from_first =
      square / (size[0] * size[0] + size[1] * size[1] + DBL_MIN);
  sunrealtype flow = from_first < 1.0 ? from_first : 1.0;
  if (s > 2)
  {
    const sunrealtype fall = square / (size[2] * size[2] + size[3] * size[3] + DBL_MIN);
    const sunrealtype from_third =
        fall < 1.0 ? 4 * hbvm_exp2(hbvm_log2(fall) * s / (s - 2)) : 1.0;
    if (from_third > flow) { flow = from_third; }
  }
  return sqrt(square * flow);
}

/* The local error is the s-th coefficient of y' times that of the flow's derivative. For
 * an oscillation of frequency z/h the j-th of either is z^j xi_1 ... xi_j times the
 * first. The top coefficients may be those of a small, fast oscillation, unless the
 * iteration shows that no mode is that fast. */
Trend hbvm_trend(const Basis* basis, const sunrealtype* size, sunrealtype fastest,
                 sunrealtype noise)
{
  const int s = basis->s;
  sunrealtype a[HBVM_MAX_S + 2];
  int top = 0;
  for (int j = 0; j <= s + 1; j++)
  {
    a[j] = size[j] * basis->per_decay[j];
    if (size[j] > (16 * (j + 1) * HBVM_EPS + noise) * size[0]) { top = j; }
  }
  if (top == 0) { return (Trend){0.0, 0.0, 0.0}; }
  /* g_{s+1} vanishes for a linear problem, so it can only steepen the trend. */
  sunrealtype z = frequency(a, top);
  const sunrealtype linear = top > s && s > 0 ? frequency(a, s) : z;
  if (linear > z) { z = linear; }
  const bool resolved = z < basis->resolved[s];
  if (!resolved) { z = basis->resolved[s]; }
  const int last = top < s ? top : s;
  sunrealtype term = basis->decay[s] * basis->decay[s] * power(z, 2 * s - top);
  sunrealtype square = 0.0;
  for (int j = top; j > 0 && j >= last - 1; j--)
  {
    square += (a[j] * term) * (a[j] * term);
    term *= z;
  }
  sunrealtype error = sqrt(square);
  const sunrealtype decay = z * basis->xi[last];
  if (top >= s)
  {
    if (fastest < z) { error *= power(fastest / z, s); }
    const sunrealtype geometric = geometric_error(s, size, decay);
    if (geometric > error) { error = geometric; }
  }
  return (Trend){error, resolved ? z / basis->resolved[s] : 1.0, decay};
}
