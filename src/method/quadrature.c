#include "method/quadrature.h"

#include <stdlib.h>

#include "method/legendre.h"

bool hbvm_quadrature_alloc(Quadrature* rule, int k, int s)
{
  const size_t entries = (size_t)k * (size_t)s;
  *rule =
      (Quadrature){.k = k, .nodes = calloc((size_t)k + 2 * entries, sizeof(sunrealtype))};
  if (rule->nodes == NULL) { return false; }
  rule->integrate = rule->nodes + k;
  rule->project = rule->integrate + entries;
  return true;
}

void hbvm_quadrature_free(Quadrature* rule)
{
  free(rule->nodes);
  *rule = (Quadrature){0};
}

/* Fills stage i from its mirror image, by identities that are exact in floating point.
 * The method as rounded is then still symmetric in time. Rounding each entry on its own
 * would leave a bias of order eps h^2 in each step's energy: a linear drift. */
static void mirror(Quadrature* rule, const Basis* basis, int i)
{
  const int k = rule->k;
  const int s = basis->s;
  const int image = k - 1 - i;
  rule->nodes[i] = 1.0 - rule->nodes[image];
  for (int j = 0; j < s; j++)
  {
    const sunrealtype sign = j % 2 ? -1.0 : 1.0;
    const sunrealtype other = rule->integrate[j * k + image];
    sunrealtype own = basis->power == 1 ? -sign * other : sign * other;
    if (j == 0) { own += basis->power == 1 ? 1.0 : 0.5 - rule->nodes[image]; }
    if (j == 1 && basis->power == 2) { own -= basis->xi[1]; }
    rule->integrate[j * k + i] = own;
    rule->project[i * s + j] = sign * rule->project[image * s + j];
  }
}

void hbvm_quadrature_fill(Quadrature* rule, const Basis* basis)
{
  if (rule->filled) { return; }
  const int k = rule->k;
  const int s = basis->s;
  long double c[HBVM_MAX_K];
  long double b[HBVM_MAX_K];
  hbvm_legendre_gauss(k, c, b);
  for (int i = k / 2; i < k; i++)
  {
    long double value[HBVM_MAX_S];
    long double integral[HBVM_MAX_S];
    hbvm_legendre_values(s, basis->exact_xi, 0, c[i], value);
    hbvm_legendre_values(s, basis->exact_xi, -1, c[i], integral);
    if (basis->power == 2) { hbvm_legendre_times_x(s, basis->exact_xi, integral); }
    rule->nodes[i] = (sunrealtype)c[i];
    for (int j = 0; j < s; j++)
    {
      rule->integrate[j * k + i] = (sunrealtype)integral[j];
      rule->project[i * s + j] = (sunrealtype)(b[i] * value[j]);
    }
  }
  for (int i = 0; i < k / 2; i++) { mirror(rule, basis, i); }
  rule->filled = true;
}

void hbvm_quadrature_tableau(int k, int s, sunrealtype* const* a, sunrealtype* b,
                             sunrealtype* c)
{
  long double xi[HBVM_MAX_S + 1];
  long double node[HBVM_MAX_K];
  long double weight[HBVM_MAX_K];
  for (int j = 0; j <= s; j++) { xi[j] = hbvm_legendre_xi(j); }
  hbvm_legendre_gauss(k, node, weight);
  for (int i = 0; i < k; i++)
  {
    long double integral[HBVM_MAX_S];
    hbvm_legendre_values(s, xi, -1, node[i], integral);
    for (int l = 0; l < k; l++)
    {
      long double value[HBVM_MAX_S];
      hbvm_legendre_values(s, xi, 0, node[l], value);
      long double sum = 0.0L;
      for (int j = 0; j < s; j++) { sum += integral[j] * value[j]; }
      a[i][l] = (sunrealtype)(sum * weight[l]);
    }
    b[i] = (sunrealtype)weight[i];
    c[i] = (sunrealtype)node[i];
  }
}
