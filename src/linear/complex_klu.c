/* KLU factors the modes one after the other, with the same pivots as long as those suit
 * them all, and joint_lu.c solves with them side by side. */

#include <stdlib.h>

#include "base/memory.h"
#include "linear/complex_lu.h"
#include "linear/joint_lu.h"
#include "linear/klu_names.h"
#include "linear/klu_real.h"

#ifdef HBVM_HAVE_KLU

/* Modes that share their pivots. */
typedef struct
{
  sun_klu_numeric* numeric;
  sunrealtype rgrowth; /* when the pivots were new */
  JointLU joint;
} Group;

typedef struct
{
  sun_klu_common common;
  sun_klu_symbolic* symbolic;
  long int version; /* of the pattern analysed */
  sunrealtype* values;
  int modes;
  bool apart; /* each mode is a group; else the first group has them all */
  Group group[HBVM_MAX_MODES];
} Factors;

static void* create(const Jacobian* jacobian, SUNLinearSolver solver, int modes)
{
  (void)jacobian;
  Factors* const lu = calloc(1, sizeof(Factors));
  if (lu == NULL) { return NULL; }
  KLU_REAL(defaults)(&lu->common);
  if (hbvm_klu_is(solver)) { lu->common = *SUNLinSol_KLUGetCommon(solver); }
  lu->common.btf = 0; /* so that L and U are all there is */
  lu->modes = modes;
  return lu;
}

static void drop_pivots(Factors* lu, Group* group)
{
  KLU_COMPLEX(free_numeric)(&group->numeric, &lu->common);
  hbvm_joint_free(&group->joint);
}

static void forget(Factors* lu)
{
  for (int i = 0; i < lu->modes; i++) { drop_pivots(lu, &lu->group[i]); }
  KLU_REAL(free_symbolic)(&lu->symbolic, &lu->common);
  free(lu->values);
  lu->values = NULL;
  lu->apart = false;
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
  lu->values = hbvm_calloc((size_t)sigma->room, 2 * sizeof(sunrealtype));
  if (lu->values == NULL) { return false; }
  lu->symbolic = KLU_REAL(analyze)(sigma->n, sigma->starts, sigma->indices, &lu->common);
  lu->version = pattern->version;
  return lu->symbolic != NULL;
}

static sunrealtype measure_rgrowth(Factors* lu, const Group* group, const Sparse* a)
{
  return KLU_COMPLEX(rgrowth)(a->starts, a->indices, lu->values, lu->symbolic,
                              group->numeric, &lu->common)
             ? lu->common.rgrowth
             : 0.0;
}

static bool factor_with_old_pivots(Factors* lu, const Group* group, const Sparse* a)
{
  return group->numeric != NULL &&
         KLU_COMPLEX(refactor)(a->starts, a->indices, lu->values, lu->symbolic,
                               group->numeric, &lu->common) &&
         hbvm_klu_pivots_hold(measure_rgrowth(lu, group, a), group->rgrowth);
}

static Fault factor_with_new_pivots(Factors* lu, Group* group, const Sparse* a)
{
  drop_pivots(lu, group);
  group->numeric =
      KLU_COMPLEX(factor)(a->starts, a->indices, lu->values, lu->symbolic, &lu->common);
  if (group->numeric == NULL)
  {
    return lu->common.status == KLU_SINGULAR ? FAULT_SINGULAR : FAULT_MEMORY;
  }
  group->rgrowth = measure_rgrowth(lu, group, a);
  if (hbvm_joint_alloc(&group->joint, a->n, group->numeric->lnz, group->numeric->unz,
                       lu->apart ? 1 : lu->modes))
  {
    return FAULT_NONE;
  }
  drop_pivots(lu, group);
  return FAULT_MEMORY;
}

static void export_factors(Factors* lu, const Group* group, int matrix)
{
  const JointLU* const joint = &group->joint;
  const Triangle* const L = &joint->lower;
  const Triangle* const U = &joint->upper;
  KLU_COMPLEX(extract)
  (group->numeric, lu->symbolic, L->starts, L->rows, L->re, L->im, U->starts, U->rows,
   U->re, U->im, NULL, NULL, NULL, NULL, joint->row_order, joint->column_order,
   joint->scale, NULL, &lu->common);
  hbvm_joint_store(joint, matrix);
}

static Fault factor(void* state, const ComplexAssembly* matrices)
{
  Factors* const lu = state;
  const Pattern* const pattern = &matrices[0].real.jacobian->pattern;
  if (!analyse(lu, pattern)) { return FAULT_MEMORY; }
  bool pivots_are_new = false;
  for (int mode = 0; mode < lu->modes;)
  {
    Group* const group = &lu->group[lu->apart ? mode : 0];
    hbvm_assemble_values(&matrices[mode].real, lu->values, 2);
    hbvm_assemble_values(&matrices[mode].imaginary, lu->values + 1, 2);
    if (!factor_with_old_pivots(lu, group, &pattern->sigma))
    {
      if (mode > 0 && !lu->apart)
      {
        /* All start again: with new pivots, or, if those were new, each with its own. */
        drop_pivots(lu, group);
        lu->apart = pivots_are_new;
        mode = 0;
        continue;
      }
      const Fault fault = factor_with_new_pivots(lu, group, &pattern->sigma);
      if (fault != FAULT_NONE) { return fault; }
      pivots_are_new = true;
    }
    export_factors(lu, group, lu->apart ? 0 : mode);
    mode++;
  }
  return FAULT_NONE;
}

static void solve(void* state, int first, const Stages* block, sunrealtype* work)
{
  const Factors* const lu = state;
  if (!lu->apart) { hbvm_joint_solve(&lu->group[0].joint, first, block, work); }
  for (int i = 0; lu->apart && 2 * i < block->count; i++)
  {
    const Stages mode = hbvm_mode_of(block, i);
    hbvm_joint_solve(&lu->group[first + i].joint, 0, &mode, work);
  }
}

/* Measured against the joint solve, factoring is dearer than its fill alone says. */
static sunrealtype fill(const void* state)
{
  const Factors* const lu = state;
  return 3 * hbvm_klu_fill(lu->group[0].numeric);
}

const ComplexLU* hbvm_complex_klu(void)
{
  static const ComplexLU routines = {create, destroy, factor, solve, fill};
  return &routines;
}

#else

const ComplexLU* hbvm_complex_klu(void) { return NULL; }

#endif
