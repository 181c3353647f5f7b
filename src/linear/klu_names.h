/* KLU's routines for the index width in use, and the test for stale pivots. */

#ifndef HBVM_KLU_NAMES_H
#define HBVM_KLU_NAMES_H

#include "base/compat.h"

#ifdef HBVM_HAVE_KLU

#include <sunlinsol/sunlinsol_klu.h>

#if defined(SUNDIALS_INT32_T)
#define KLU_REAL(name)    klu_##name
#define KLU_COMPLEX(name) klu_z_##name
#else
#define KLU_REAL(name)    klu_l_##name
#define KLU_COMPLEX(name) klu_zl_##name
#endif

/* Pivots chosen for another matrix lose digits in silence. They are chosen again when
 * the reciprocal pivot growth has fallen far below what it was when they were new. */
static inline bool hbvm_klu_pivots_hold(double rgrowth, double rgrowth_when_new)
{
  return rgrowth > 1e-3 * rgrowth_when_new;
}

/* The entries of the factors, per row. */
static inline sunrealtype hbvm_klu_fill(const sun_klu_numeric* numeric)
{
  return ((sunrealtype)numeric->lnz + (sunrealtype)numeric->unz) /
         (sunrealtype)numeric->n;
}

#endif

#endif
