/* Part of swap_arkode.h and of the swap library: ARKODE's signatures over HBVMStep's,
 * where the two differ. */

#ifndef HBVM_SWAP_ARKODE_ADAPTERS_H
#define HBVM_SWAP_ARKODE_ADAPTERS_H

#include <hbvm/hbvmstep.h>
#if HBVM_SUNDIALS_AT_LEAST(6, 6)
#include <arkode/arkode_sprk.h>
#endif

/* XBraid's braid_App points at this. */
struct _braid_App_struct;

/* ---- What the generated functions ask of a table's adapters ---- */

static inline int hbvm_swap_arkode_owns(const void* mem)
{
  return HBVMStepOwnsMemory(mem);
}

static inline int hbvm_swap_arkode_refuse(void* mem, const char* name, const char* why)
{
  return HBVMStepReportError(mem, name, why);
}

static inline int hbvm_swap_arkode_accept(void* mem, const char* name)
{
  return mem ? ARK_SUCCESS : HBVMStepReportError(mem, name, "");
}

/* ---- The problem ---- */

static inline void* hbvm_swap_start(void* mem)
{
  if (mem && HBVMStepSetSwapped(mem) != ARK_SUCCESS) { HBVMStepFree(&mem); }
  return mem;
}

static inline void* hbvm_swap_create_single(ARKRhsFn f, sunrealtype t0, N_Vector y0,
                                            SUNContext sunctx)
{
  return hbvm_swap_start(HBVMStepCreate(f, t0, y0, sunctx));
}

static inline void* hbvm_swap_create_pair(ARKRhsFn f1, ARKRhsFn f2, sunrealtype t0,
                                          N_Vector y0, SUNContext sunctx)
{
  return hbvm_swap_start(HBVMStepCreatePartitioned(f1, f2, t0, y0, sunctx));
}

static inline void* hbvm_swap_create(ARKRhsFn fe, ARKRhsFn fi, sunrealtype t0,
                                     N_Vector y0, SUNContext sunctx)
{
  if (fe && fi) { return hbvm_swap_create_pair(fe, fi, t0, y0, sunctx); }
  return hbvm_swap_create_single(fe ? fe : fi, t0, y0, sunctx);
}

static inline int hbvm_swap_reinit(void* mem, ARKRhsFn fe, ARKRhsFn fi, sunrealtype t0,
                                   N_Vector y0)
{
  if (fe && fi) { return HBVMStepReInitPartitioned(mem, fe, fi, t0, y0); }
  return HBVMStepReInit(mem, fe ? fe : fi, t0, y0);
}

/* With one term there is nothing to drop, and programs make these calls all the same. */
static inline int hbvm_swap_one_term(void* mem, const char* name)
{
  int terms = 0;
  const int flag = HBVMStepGetNumTerms(mem, &terms);
  if (flag != ARK_SUCCESS || terms == 1) { return flag; }
  return HBVMStepReportError(mem, name,
                             "HBVMStep cannot drop fe or fi. To integrate one of them "
                             "alone, pass NULL for the other to ARKStepReInit.");
}

static inline int hbvm_swap_explicit(void* mem)
{
  return hbvm_swap_one_term(mem, "ARKStepSetExplicit");
}

static inline int hbvm_swap_implicit(void* mem)
{
  return hbvm_swap_one_term(mem, "ARKStepSetImplicit");
}

/* ---- Tables: only the order carries over ---- */

static inline int hbvm_swap_table(void* mem, ARKodeButcherTable B)
{
  if (!B) { return HBVMStepReportError(mem, "ERKStepSetTable", "the table is NULL."); }
  return HBVMStepSetOrder(mem, B->q);
}

static inline int hbvm_swap_table_num(void* mem, ARKODE_ERKTableID etable)
{
  return HBVMStepSetTableNum(mem, ARKODE_DIRK_NONE, etable);
}

static inline int hbvm_swap_tables(void* mem, int q, int p, ARKodeButcherTable Bi,
                                   ARKodeButcherTable Be)
{
  /* A single table would drop fe or fi, which HBVMStepSetTableNum knows to refuse. */
  const int flag = HBVMStepSetTableNum(mem, Bi ? ARKODE_SDIRK_2_1_2 : ARKODE_DIRK_NONE,
                                       Be ? ARKODE_HEUN_EULER_2_1_2 : ARKODE_ERK_NONE);
  (void)p;
  if (flag != ARK_SUCCESS) { return flag; }
  if (Bi && Be) { return HBVMStepSetOrder(mem, q); }
  return hbvm_swap_table(mem, Bi ? Bi : Be);
}

#if HBVM_SUNDIALS_AT_LEAST(6, 6)
static inline int hbvm_swap_sprk_table(void* mem, ARKodeSPRKTable table)
{
  if (!table)
  {
    return HBVMStepReportError(mem, "SPRKStepSetMethod", "the table is NULL.");
  }
  return HBVMStepSetOrder(mem, table->q);
}
#endif

static inline int hbvm_swap_get_tables(void* mem, ARKodeButcherTable* Bi,
                                       ARKodeButcherTable* Be)
{
  const int flag = HBVMStepGetCurrentButcherTable(mem, Bi);
  if (flag == ARK_SUCCESS && Be) { *Be = *Bi; }
  return flag;
}

static inline int hbvm_swap_write_table(void* mem, FILE* fp)
{
  ARKodeButcherTable B = NULL;
  const int flag = HBVMStepGetCurrentButcherTable(mem, &B);
  if (flag != ARK_SUCCESS) { return flag; }
  if (!fp) { return HBVMStepReportError(mem, "WriteButcher", "the file is NULL."); }
  ARKodeButcherTable_Write(B, fp);
  return ARK_SUCCESS;
}

/* ---- Counters: both parts of the right-hand side are evaluated at every point ---- */

static inline int hbvm_swap_rhs_evals(void* mem, long int* nf1, long int* nf2)
{
  const int flag = HBVMStepGetNumRhsEvals(mem, nf1);
  return flag != ARK_SUCCESS ? flag : HBVMStepGetNumRhsEvals(mem, nf2);
}

static inline int hbvm_swap_partition_evals(void* mem, int partition, long int* nfevals)
{
  if (partition > 1)
  {
    return HBVMStepReportError(mem, "ARKodeGetNumRhsEvals",
                               "the partition must be 1 or less.");
  }
  return HBVMStepGetNumRhsEvals(mem, nfevals);
}

static inline int hbvm_swap_erk_stats(void* mem, long int* expsteps, long int* accsteps,
                                      long int* attempts, long int* nfevals,
                                      long int* netfails)
{
  int flag = HBVMStepGetNumExpSteps(mem, expsteps);
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetNumAccSteps(mem, accsteps); }
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetNumStepAttempts(mem, attempts); }
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetNumRhsEvals(mem, nfevals); }
  return flag != ARK_SUCCESS ? flag : HBVMStepGetNumErrTestFails(mem, netfails);
}

static inline int hbvm_swap_ark_stats(void* mem, long int* expsteps, long int* accsteps,
                                      long int* attempts, long int* nfe, long int* nfi,
                                      long int* nlinsetups, long int* netfails)
{
  int flag = hbvm_swap_erk_stats(mem, expsteps, accsteps, attempts, nfe, netfails);
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetNumRhsEvals(mem, nfi); }
  return flag != ARK_SUCCESS ? flag : HBVMStepGetNumLinSolvSetups(mem, nlinsetups);
}

/* What a matrix-embedded linear solver needs. There is no single stage, so z and zpred
 * are the state that the step starts from, and Fi and sdata are NULL. */
static inline int hbvm_swap_system_data(void* mem, sunrealtype* tcur, N_Vector* zpred,
                                        N_Vector* z, N_Vector* Fi, sunrealtype* gamma,
                                        N_Vector* sdata, void** user_data)
{
  int flag = HBVMStepGetCurrentTime(mem, tcur);
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetCurrentState(mem, zpred); }
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetCurrentState(mem, z); }
  if (flag == ARK_SUCCESS) { flag = HBVMStepGetCurrentGamma(mem, gamma); }
  if (Fi) { *Fi = NULL; }
  if (sdata) { *sdata = NULL; }
  return flag != ARK_SUCCESS ? flag : HBVMStepGetUserData(mem, user_data);
}

#endif
