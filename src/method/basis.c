#include "method/basis.h"

#include <math.h>

#include "method/legendre.h"

/* Solves X x = b in place. The pivots of the tridiagonal elimination are positive. */
static void solve_x(int s, const long double* xi, long double* b)
{
  long double pivot[HBVM_MAX_S] = {0.5L};
  for (int j = 1; j < s; j++)
  {
    pivot[j] = xi[j] * xi[j] / pivot[j - 1];
    b[j] -= xi[j] / pivot[j - 1] * b[j - 1];
  }
  for (int j = s - 1; j >= 0; j--)
  {
    if (j + 1 < s) { b[j] += xi[j + 1] * b[j + 1]; }
    b[j] /= pivot[j];
  }
}

void hbvm_basis_init(Basis* basis, int s, int power)
{
  basis->s = s;
  basis->power = power;
  for (int j = 0; j <= s; j++) { basis->exact_xi[j] = hbvm_legendre_xi(j); }

  for (int j = 0; j <= s + 1; j++)
  {
    basis->xi[j] = (sunrealtype)hbvm_legendre_xi(j);
    basis->end[j] = sqrt(2.0 * j + 1.0);
    basis->decay[j] = j == 0 ? 1.0 : basis->decay[j - 1] * basis->xi[j];
  }
  basis->resolved = pow(basis->decay[s], -1.0 / s);
  hbvm_spectrum_init(&basis->spectrum, s, basis->exact_xi);
  for (int j = 0; j < s; j++)
  {
    long double column[HBVM_MAX_S] = {0.0L};
    column[j] = hbvm_basis_raise(basis, basis->spectrum.rho);
    for (int p = 0; p < power; p++) { solve_x(s, basis->exact_xi, column); }
    for (int i = 0; i < s; i++) { basis->blend[j * s + i] = (sunrealtype)column[i]; }
  }
}

void hbvm_basis_move(const Basis* basis, sunrealtype start, sunrealtype length,
                     sunrealtype* matrix)
{
  /* Column j is P_j(start + length tau). The three-term recurrence builds it, with
   * multiplication by tau - 1/2 as the tridiagonal matrix of the beta_i = i xi_i. */
  const int s = basis->s;
  const sunrealtype centre = start + length / 2 - 0.5;
  for (int i = 0; i < s * s; i++) { matrix[i] = 0.0; }
  matrix[0] = 1.0;
  sunrealtype* column = matrix;
  for (int j = 0; j + 1 < s; j++, column += s)
  {
    const sunrealtype scale = 1.0 / ((j + 1) * basis->xi[j + 1]);
    for (int i = 0; i <= j + 1; i++)
    {
      sunrealtype sum = centre * column[i];
      if (i > 0) { sum += length * i * basis->xi[i] * column[i - 1]; }
      if (i < j)
      {
        sum += length * (i + 1) * basis->xi[i + 1] * column[i + 1] -
               j * basis->xi[j] * column[i - s];
      }
      column[s + i] = scale * sum;
    }
  }
}

void hbvm_basis_integral(const Basis* basis, int order, bool twice, sunrealtype tau,
                         sunrealtype* weights)
{
  long double row[HBVM_MAX_S];
  hbvm_legendre_values(basis->s, basis->exact_xi, order - 1, tau, row);
  if (twice) { hbvm_legendre_times_x(basis->s, basis->exact_xi, row); }
  for (int j = 0; j < basis->s; j++) { weights[j] = (sunrealtype)row[j]; }
}
