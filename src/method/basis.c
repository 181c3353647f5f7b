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

void hbvm_basis_init(Basis* basis, int power)
{
  basis->s = 0;
  basis->power = power;
  for (int j = 0; j <= HBVM_MAX_S + 1; j++)
  {
    basis->exact_xi[j] = hbvm_legendre_xi(j);
    basis->xi[j] = (sunrealtype)basis->exact_xi[j];
    basis->end[j] = sqrt(2.0 * j + 1.0);
    basis->decay[j] = j == 0 ? 1.0 : basis->decay[j - 1] * basis->xi[j];
    basis->per_decay[j] = 1.0 / basis->decay[j];
    basis->resolved[j] = j == 0 ? 0.0 : pow(basis->decay[j], -1.0 / j);
    basis->beta[j] = j * basis->xi[j];
    basis->per_beta[j] = j == 0 ? 0.0 : 1.0 / basis->beta[j];
  }
}

void hbvm_basis_find_spectrum(Basis* basis)
{
  const int s = basis->s;
  hbvm_spectrum_init(&basis->spectrum, s, basis->exact_xi);
  for (int j = 0; j < s; j++)
  {
    long double column[HBVM_MAX_S] = {0.0L};
    column[j] = hbvm_basis_raise(basis, basis->spectrum.rho);
    for (int p = 0; p < basis->power; p++) { solve_x(s, basis->exact_xi, column); }
    for (int i = 0; i < s; i++) { basis->blend[j * s + i] = (sunrealtype)column[i]; }
  }
}

void hbvm_basis_move(const Basis* basis, sunrealtype start, sunrealtype length, int j,
                     sunrealtype* matrix)
{
  /* The three-term recurrence, with multiplication by tau - 1/2 as the tridiagonal matrix
   * of the beta_i. */
  sunrealtype* const column = matrix + (ptrdiff_t)j * HBVM_MAX_S;
  if (j == 0)
  {
    column[0] = 1.0;
    return;
  }
  const sunrealtype* const beta = basis->beta;
  const sunrealtype* const last = column - HBVM_MAX_S;
  const sunrealtype centre = start + length / 2 - 0.5;
  for (int i = 0; i <= j; i++)
  {
    sunrealtype sum = centre * last[i];
    if (i > 0) { sum += length * beta[i] * last[i - 1]; }
    if (i + 1 < j)
    {
      sum += length * beta[i + 1] * last[i + 1] - beta[j - 1] * last[i - HBVM_MAX_S];
    }
    column[i] = basis->per_beta[j] * sum;
  }
}

void hbvm_basis_integral(const Basis* basis, int s, int order, bool twice,
                         sunrealtype tau, sunrealtype* weights)
{
  long double row[HBVM_MAX_S];
  hbvm_legendre_values(s, basis->exact_xi, order - 1, tau, row);
  if (twice) { hbvm_legendre_times_x(s, basis->exact_xi, row); }
  for (int j = 0; j < s; j++) { weights[j] = (sunrealtype)row[j]; }
}
