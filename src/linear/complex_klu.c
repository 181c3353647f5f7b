/* KLU orders the pattern and chooses pivots, which serve all modes as long as they suit
 * them all. joint_lu.c factors the modes with those, side by side.
 *
 * Symmetric matrices try their diagonals first. Where M is definite and -G semidefinite,
 * as for waves, the values of x* (M - mu G) x lie in a half plane, and no pivot can be
 * small. */

#include <stdlib.h>

#include "base/memory.h"
#include "linear/complex_lu.h"
#include "linear/joint_lu.h"
#include "linear/klu_names.h"
#include "linear/klu_real.h"
#include "linear/symmetry.h"

#ifdef HBVM_HAVE_KLU

/* KLU's numbers for its orderings. */
enum
{
  ORDERING_AMD,
  ORDERING_COLAMD
};

/* Modes that share their pivots. */
typedef struct
{
  sunrealtype rgrowth; /* when the pivots were new */
  JointLU joint;
} Group;

typedef struct
{
  sun_klu_common common;
  sun_klu_symbolic* symbolic;
  long int version;    /* of the pattern analysed */
  sunrealtype* values; /* of G, of M, and then room for those of one complex matrix */
  sunindextype* work;
  bool may_be_symmetric; /* the pattern is, and diagonal pivots have not failed */
  int modes;             /* at most */
  bool apart;            /* each mode is a group; else the first group has them all */
  Group group[HBVM_MAX_SIDES];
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

static void forget(Factors* lu)
{
  for (int i = 0; i < lu->modes; i++) { hbvm_joint_free(&lu->group[i].joint); }
  KLU_REAL(free_symbolic)(&lu->symbolic, &lu->common);
  free(lu->values);
  free(lu->work);
  lu->values = NULL;
  lu->work = NULL;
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
  lu->values = hbvm_calloc((size_t)sigma->room, 4 * sizeof(sunrealtype));
  lu->work = hbvm_indices_alloc((size_t)sigma->n);
  if (lu->values == NULL || lu->work == NULL) { return false; }
  /* SUNDIALS' default orders for any pivots, and on a mesh doubles the fill. */
  sun_klu_common common = lu->common;
  const bool is_symmetric = hbvm_is_symmetric(sigma, NULL, lu->work);
  if (is_symmetric && common.ordering == ORDERING_COLAMD)
  {
    common.ordering = ORDERING_AMD;
  }
  lu->may_be_symmetric = is_symmetric;
  lu->symbolic = KLU_REAL(analyze)(sigma->n, sigma->starts, sigma->indices, &common);
  lu->version = pattern->version;
  return lu->symbolic != NULL;
}

/* By factoring one mode. Only the patterns and the orders are kept. */
static Fault choose_pivots(Factors* lu, JointLU* joint, const ModeMatrices* matrices,
                           int mode)
{
  const Sparse* const a = &matrices->assembly->pattern->sigma;
  const sunrealtype* const c = matrices->factor[mode];
  sunrealtype* const values = lu->values + 2 * (size_t)a->room;
  hbvm_assemble_values(matrices->assembly, 1.0, c[0], values, 2);
  hbvm_assemble_values(matrices->assembly, 0.0, c[1], values + 1, 2);
  hbvm_joint_free(joint);
  const Flush flush = hbvm_flush_begin(matrices->may_flush);
  sun_klu_numeric* numeric =
      KLU_COMPLEX(factor)(a->starts, a->indices, values, lu->symbolic, &lu->common);
  hbvm_flush_end(flush);
  if (numeric == NULL)
  {
    return lu->common.status == KLU_SINGULAR ? FAULT_SINGULAR : FAULT_MEMORY;
  }
  const bool ok = hbvm_joint_alloc(joint, a->n, numeric->lnz, numeric->unz,
                                   lu->apart ? 1 : lu->modes);
  if (ok)
  {
    /* KLU exports no pattern without its entries. */
    sunrealtype* const re = joint->values;
    sunrealtype* const im = re + joint->entries;
    KLU_COMPLEX(extract)
    (numeric, lu->symbolic, joint->lower.starts, joint->lower.rows, re, im,
     joint->upper.starts, joint->upper.rows, re, im, NULL, NULL, NULL, NULL,
     joint->row_order, joint->column_order, NULL, NULL, &lu->common);
    hbvm_joint_adopt(joint);
  }
  KLU_COMPLEX(free_numeric)(&numeric, &lu->common);
  return ok ? FAULT_NONE : FAULT_MEMORY;
}

/* Factors count modes from first on. False if the pivots do not suit them all. */
static bool try_pivots(const Factors* lu, Group* group, const ModeMatrices* matrices,
                       int first, int count, bool are_new)
{
  if (group->joint.values == NULL) { return false; }
  const Sparse* const pattern = &matrices->assembly->pattern->sigma;
  Pencil pencil = {*pattern, lu->values + pattern->room, matrices->factor + first, count};
  pencil.G.values = lu->values;
  sunrealtype rgrowth[HBVM_MAX_SIDES];
  const Flush flush = hbvm_flush_begin(matrices->may_flush);
  hbvm_joint_factor(&group->joint, &pencil, rgrowth);
  hbvm_flush_end(flush);
  if (are_new) { group->rgrowth = rgrowth[0]; }
  bool hold = true;
  for (int i = 0; i < count; i++)
  {
    hold = hold && hbvm_klu_pivots_hold(rgrowth[i], group->rgrowth);
  }
  return hold;
}

/* With the old pivots, or else with those of its first mode. */
static Fault factor_group(Factors* lu, const ModeMatrices* matrices, int first, int count)
{
  Group* const group = &lu->group[first];
  if (try_pivots(lu, group, matrices, first, count, false)) { return FAULT_NONE; }
  const Fault fault = choose_pivots(lu, &group->joint, matrices, first);
  if (fault != FAULT_NONE) { return fault; }
  return try_pivots(lu, group, matrices, first, count, true) ? FAULT_NONE
                                                             : FAULT_SINGULAR;
}

/* FAULT_SINGULAR, with no factors left, unless the matrices are symmetric and their
 * diagonals serve as pivots. */
static Fault factor_symmetric(Factors* lu, const ModeMatrices* matrices)
{
  const Sparse* const pattern = &matrices->assembly->pattern->sigma;
  Group* const group = &lu->group[0];
  if (hbvm_is_symmetric(pattern, lu->values, lu->work) &&
      hbvm_is_symmetric(pattern, lu->values + pattern->room, lu->work))
  {
    if (!group->joint.is_symmetric &&
        !hbvm_joint_analyse_symmetric(&group->joint, pattern, lu->symbolic->Q, lu->modes))
    {
      return FAULT_MEMORY;
    }
    group->rgrowth = 1.0;
    if (try_pivots(lu, group, matrices, 0, matrices->count, false)) { return FAULT_NONE; }
  }
  hbvm_joint_free(&group->joint);
  lu->may_be_symmetric = false;
  return FAULT_SINGULAR;
}

static Fault factor(void* state, const ModeMatrices* matrices)
{
  Factors* const lu = state;
  if (!analyse(lu, matrices->assembly->pattern)) { return FAULT_MEMORY; }
  hbvm_assemble_values(matrices->assembly, 0.0, 1.0, lu->values, 1);
  hbvm_assemble_values(matrices->assembly, 1.0, 0.0,
                       lu->values + matrices->assembly->pattern->sigma.room, 1);
  if (lu->may_be_symmetric)
  {
    const Fault fault = factor_symmetric(lu, matrices);
    if (fault != FAULT_SINGULAR) { return fault; }
  }
  if (!lu->apart)
  {
    const Fault fault = factor_group(lu, matrices, 0, matrices->count);
    if (fault != FAULT_SINGULAR) { return fault; }
    lu->apart = true;
  }
  Fault fault = FAULT_NONE;
  for (int mode = 0; mode < matrices->count && fault == FAULT_NONE; mode++)
  {
    fault = factor_group(lu, matrices, mode, 1);
  }
  return fault;
}

static void solve(void* state, const Side* sides, int count)
{
  const Factors* const lu = state;
  if (!lu->apart) { hbvm_joint_solve(&lu->group[0].joint, sides, count); }
  for (int i = 0; lu->apart && i < count; i++)
  {
    hbvm_joint_solve(&lu->group[sides[i].matrix].joint,
                     &(Side){sides[i].re, sides[i].im, 0}, 1);
  }
}

static sunrealtype fill(const void* state)
{
  const JointLU* const joint = &((const Factors*)state)->group[0].joint;
  return (sunrealtype)joint->entries / (sunrealtype)joint->n;
}

const ComplexLU* hbvm_complex_klu(void)
{
  static const ComplexLU routines = {create, destroy, factor, solve, fill};
  return &routines;
}

#else

const ComplexLU* hbvm_complex_klu(void) { return NULL; }

#endif
