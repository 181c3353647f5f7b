#include "method/rules.h"

#include <stdlib.h>

/* The k that follows one of the choices. */
static int next_k(int k)
{
  if (k < 32) { return k + 2; }
  return k + (k < 48 ? 8 : (k < 64 ? 16 : 32));
}

bool hbvm_rules_alloc(Rules* rules, int k, int s)
{
  int nodes[HBVM_MAX_RULES];
  int count = 0;
  for (int below = 2; below < k; below = next_k(below)) { nodes[count++] = below; }
  nodes[count++] = k;
  size_t size = 0;
  for (int i = 0; i < count; i++)
  {
    size += hbvm_quadrature_size(nodes[i], nodes[i] < s ? nodes[i] : s);
  }
  rules->storage = malloc(size * sizeof(sunrealtype));
  rules->count = 0;
  if (rules->storage == NULL) { return false; }
  sunrealtype* place = rules->storage;
  for (int i = 0; i < count; i++)
  {
    const int columns = nodes[i] < s ? nodes[i] : s;
    hbvm_quadrature_place(&rules->rule[i], nodes[i], columns, place);
    place += hbvm_quadrature_size(nodes[i], columns);
  }
  rules->count = count;
  return true;
}

void hbvm_rules_free(Rules* rules)
{
  free(rules->storage);
  rules->storage = NULL;
  rules->count = 0;
}

int hbvm_rules_raise(int k, int times)
{
  for (; times > 0 && k < HBVM_MAX_K; times--)
  {
    const int wanted = k + k / 2;
    for (k = k / 2 * 2; k < wanted && k < HBVM_MAX_K;) { k = next_k(k); }
  }
  return k;
}
