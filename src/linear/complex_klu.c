#include <stdlib.h>

#include "linear/complex_lu.h"
#include "linear/klu_names.h"
#include "linear/klu_real.h"

#ifdef HBVM_HAVE_KLU

typedef struct
{
  sun_klu_common common;
  sun_klu_symbolic* symbolic; /* shared by the modes */
  sun_klu_numeric* numeric[HBVM_MAX_MODES];
  sunrealtype rgrowth[HBVM_MAX_MODES];
  sunrealtype* values;
  long int version; /* of the pattern analysed */
  bool by_rows;
} Factors;

static void* create(const Jacobian* jacobian, SUNLinearSolver solver, int modes)
{
  (void)modes;
  Factors* const lu = calloc(1, sizeof(Factors));
  if (lu == NULL) { return NULL; }
  KLU_REAL(defaults)(&lu->common);
  if (hbvm_klu_is(solver)) { lu->common = *SUNLinSol_KLUGetCommon(solver); }
  lu->by_rows = jacobian->by_rows;
  return lu;
}

static void forget(Factors* lu)
{
  for (int i = 0; i < HBVM_MAX_MODES; i++)
  {
    KLU_COMPLEX(free_numeric)(&lu->numeric[i], &lu->common);
  }
  KLU_REAL(free_symbolic)(&lu->symbolic, &lu->common);
  free(lu->values);
  lu->values = NULL;
}

static void destroy(void* lu)
{
  forget(lu);
  free(lu);
}

static bool analyse(Factors* lu, const Pattern* pattern)
{
  if (lu->symbolic != NULL && lu->version == pattern->version) { return true; }
  forget(lu);
  const Sparse* const sigma = &pattern->sigma;
  lu->values = calloc((size_t)sigma->room, 2 * sizeof(sunrealtype));
  if (lu->values == NULL) { return false; }
  lu->symbolic = KLU_REAL(analyze)(sigma->n, sigma->starts, sigma->indices, &lu->common);
  lu->version = pattern->version;
  return lu->symbolic != NULL;
}

static sunrealtype measure_rgrowth(Factors* lu, int mode, const Sparse* a)
{
  return KLU_COMPLEX(rgrowth)(a->starts, a->indices, lu->values, lu->symbolic,
                              lu->numeric[mode], &lu->common)
             ? lu->common.rgrowth
             : 0.0;
}

static Fault factor(void* state, int mode, const Assembly* real,
                    const Assembly* imaginary)
{
  Factors* const lu = state;
  const Sparse* const a = &real->jacobian->pattern.sigma;
  if (!analyse(lu, &real->jacobian->pattern)) { return FAULT_MEMORY; }
  hbvm_assemble_values(real, lu->values, 2);
  hbvm_assemble_values(imaginary, lu->values + 1, 2);
  sun_klu_numeric** const numeric = &lu->numeric[mode];
  if (*numeric != NULL &&
      KLU_COMPLEX(refactor)(a->starts, a->indices, lu->values, lu->symbolic, *numeric,
                            &lu->common) &&
      hbvm_klu_pivots_hold(measure_rgrowth(lu, mode, a), lu->rgrowth[mode]))
  {
    return FAULT_NONE;
  }
  KLU_COMPLEX(free_numeric)(numeric, &lu->common);
  *numeric =
      KLU_COMPLEX(factor)(a->starts, a->indices, lu->values, lu->symbolic, &lu->common);
  if (*numeric == NULL)
  {
    return lu->common.status == KLU_SINGULAR ? FAULT_SINGULAR : FAULT_MEMORY;
  }
  lu->rgrowth[mode] = measure_rgrowth(lu, mode, a);
  return FAULT_NONE;
}

static void solve(void* state, int mode, sunrealtype* b)
{
  Factors* const lu = state;
  const sunindextype n = lu->symbolic->n;
  if (lu->by_rows)
  {
    KLU_COMPLEX(tsolve)(lu->symbolic, lu->numeric[mode], n, 1, b, 0, &lu->common);
  }
  else { KLU_COMPLEX(solve)(lu->symbolic, lu->numeric[mode], n, 1, b, &lu->common); }
}

static sunrealtype fill(const void* state)
{
  const Factors* const lu = state;
  return hbvm_klu_fill(lu->numeric[0]);
}

const ComplexLU* hbvm_complex_klu(void)
{
  static const ComplexLU routines = {create, destroy, factor, solve, fill};
  return &routines;
}

#else

const ComplexLU* hbvm_complex_klu(void) { return NULL; }

#endif
