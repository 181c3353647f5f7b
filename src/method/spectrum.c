#include "method/spectrum.h"

#include <complex.h>
#include <math.h>

typedef long double complex Complex;

static long double squared_modulus(Complex z)
{
  return creall(z) * creall(z) + cimagl(z) * cimagl(z);
}

/* Solves the first s - 1 rows of X v = z v from v_0 = 1. What is left over in the last
 * row is proportional to det(z I - X), and is returned with that leading coefficient. */
static Complex eigenvector(int s, const long double* xi, Complex z, Complex* v)
{
  long double scale = 1.0L;
  v[0] = 1.0L;
  for (int j = 0; j < s; j++)
  {
    v[j + 1] = ((j == 0 ? 0.5L : xi[j] * v[j - 1]) - z * v[j]) / xi[j + 1];
    scale *= -xi[j + 1];
  }
  return scale * v[s];
}

/* The Weierstrass iteration on the modes and, implicitly, their conjugates. */
static void eigenvalues(int s, const long double* xi, Complex* z)
{
  const int modes = (s + 1) / 2;
  for (int i = 0; i < modes; i++)
  {
    /* The eigenvalues lie near this arc. */
    const double place = (double)(s - 1 - 2 * i) / s;
    const double radius = 1.0 / (1.326 * s + 0.67 + 0.45 * (s - 1) * place * place);
    z[i] = radius * cos(1.25 * place) + radius * sin(1.25 * place) * I;
  }
  long double largest = 1.0L;
  for (int pass = 0, polish = 0; pass < 200 && polish < 2; pass++)
  {
    if (largest < 1e-14L) { polish++; }
    largest = 0.0L;
    for (int i = 0; i < modes; i++)
    {
      Complex v[HBVM_MAX_S + 1];
      Complex others = 1.0L;
      for (int j = 0; j < modes; j++)
      {
        if (j != i) { others *= z[i] - z[j]; }
        if (2 * j + 1 < s) { others *= z[i] - conjl(z[j]); }
      }
      const Complex change = eigenvector(s, xi, z[i], v) / others;
      z[i] -= 2 * i + 1 < s ? change : creall(change);
      largest = fmaxl(largest, squared_modulus(change) / squared_modulus(z[i]));
    }
  }
}

void hbvm_spectrum_init(Spectrum* spectrum, int s, const long double* xi)
{
  Complex z[HBVM_MAX_MODES];
  eigenvalues(s, xi, z);
  spectrum->modes = (s + 1) / 2;
  spectrum->rho = 1.0;
  for (int i = 0; i < spectrum->modes; i++)
  {
    spectrum->re[i] = (sunrealtype)creall(z[i]);
    spectrum->im[i] = (sunrealtype)cimagl(z[i]);
    spectrum->rho = fmin(spectrum->rho, (sunrealtype)sqrtl(squared_modulus(z[i])));

    /* X' = D X D with D = diag((-1)^j), so D v is the left eigenvector. */
    Complex v[HBVM_MAX_S + 1];
    eigenvector(s, xi, z[i], v);
    Complex product = 0.0L;
    for (int j = 0; j < s; j++) { product += (j % 2 ? -v[j] : v[j]) * v[j]; }
    const bool paired = 2 * i + 1 < s;
    for (int j = 0; j < s; j++)
    {
      const Complex left = (j % 2 ? -v[j] : v[j]) / product;
      spectrum->to_modes[j * s + 2 * i] = (sunrealtype)creall(left);
      spectrum->from_modes[2 * i * s + j] =
          (sunrealtype)((paired ? 2 : 1) * creall(v[j]));
      if (!paired) { continue; }
      spectrum->to_modes[j * s + 2 * i + 1] = (sunrealtype)cimagl(left);
      spectrum->from_modes[(2 * i + 1) * s + j] = (sunrealtype)(-2 * cimagl(v[j]));
    }
  }
}

void hbvm_spectrum_function(const Spectrum* spectrum, int s,
                            const double _Complex* values, sunrealtype* matrix)
{
  for (int j = 0; j < s; j++)
  {
    const sunrealtype* const to = spectrum->to_modes + (ptrdiff_t)j * s;
    sunrealtype* const column = matrix + (ptrdiff_t)j * s;
    for (int i = 0; i < s; i++) { column[i] = 0.0; }
    for (int row = 0; row < s; row += 2)
    {
      const bool paired = row + 1 < s;
      const double complex z =
          values[row / 2] * (to[row] + (paired ? to[row + 1] : 0.0) * I);
      const sunrealtype* const from = spectrum->from_modes + (ptrdiff_t)row * s;
      for (int i = 0; i < s; i++)
      {
        column[i] += from[i] * creal(z) + (paired ? from[s + i] * cimag(z) : 0.0);
      }
    }
  }
}
