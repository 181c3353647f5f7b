/* A split chain with one callback that misbehaves on demand. Each callback does its
 * communication first, so the ranks stay in step only if the library keeps them so. */

#ifndef HBVM_TEST_FAULTY_CHAIN_H
#define HBVM_TEST_FAULTY_CHAIN_H

#include "ranks.h"

/* Those from SITE_JTSETUP on belong to the Krylov solver. */
typedef enum
{
  SITE_F,
  SITE_G,
  SITE_ENERGY,
  SITE_WEIGHTS,
  SITE_POSTPROCESS,
  SITE_JTSETUP,
  SITE_JTIMES,
  SITE_PSETUP,
  SITE_PSOLVE,
  SITE_F_IN_QUOTIENTS,
  SITES
} Site;

typedef enum
{
  FAULT_NAN,
  FAULT_RECOVERABLE,
  FAULT_FATAL,
  FAULT_KINDS
} FaultKind;

typedef struct
{
  SplitChain chain; /* first, since the callbacks get its address */
  Site site;
  FaultKind kind;
  long int good_calls; /* those that succeed before the fault */
  long int bad_calls;  /* those that then fail; 0 disarms the fault */
  long int fired;
  bool jtsetup_spoiled, psetup_spoiled; /* the set-up left a NaN for its users */
} FaultyChain;

/* Creates faulty->chain with the callback that the site needs. */
void faulty_chain_create(FaultyChain* faulty);

#endif
