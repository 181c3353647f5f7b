/* The quadrature rules among which a run may choose: k is even up to 32, and then one of
 * a few values up to HBVM_MAX_K. A k that the user fixes may be any. */

#ifndef HBVM_RULES_H
#define HBVM_RULES_H

#include "method/quadrature.h"

#define HBVM_MAX_RULES 24

typedef struct
{
  Quadrature rule[HBVM_MAX_RULES]; /* by rising k */
  int count;
  sunrealtype* storage;
} Rules;

/* Makes room for the rule of k nodes and those below it, each for any s up to the given
 * one. Their numbers are computed on first use. False when memory has run out. */
bool hbvm_rules_alloc(Rules* rules, int k, int s);
void hbvm_rules_free(Rules* rules);

/* The first rule with at least k nodes, or the last. */
static inline Quadrature* hbvm_rules_find(Rules* rules, int k)
{
  int i = k < 32 ? (k - 1) / 2 : 15;
  if (i >= rules->count) { i = rules->count - 1; }
  while (rules->rule[i].k < k && i + 1 < rules->count) { i++; }
  return &rules->rule[i];
}

/* The k of the choice that is about half as large again, so many times over. */
int hbvm_rules_raise(int k, int times);

#endif
