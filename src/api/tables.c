/* The bridge to ARKODE's Butcher tables: ours as one of them, theirs as an order. */

#include <string.h>

#include "api/api.h"

#if HBVM_HAVE_SPRKSTEP
#include <arkode/arkode_sprk.h>
#endif

#define NO_TABLE 0
#define UNKNOWN  (-1)

int HBVMStepGetCurrentButcherTable(void* mem, ARKodeButcherTable* B)
{
  HBVM_ENTER(it, mem);
  if (B == NULL) { return hbvm_report_null(&it->reporter, "B"); }
  const int k = hbvm_current_k(it);
  if (it->problem.team.running && it->table != NULL && it->table->stages == k &&
      it->table->q == 2 * hbvm_next_method(it).s)
  {
    *B = it->table; /* another thread may be reading it */
    return ARK_SUCCESS;
  }
  ARKodeButcherTable table = ARKodeButcherTable_Alloc(k, SUNFALSE);
  if (table == NULL) { return hbvm_report_no_memory(&it->reporter); }
  hbvm_quadrature_tableau(k, hbvm_next_method(it).s, table->A, table->b, table->c);
  table->q = 2 * hbvm_next_method(it).s;
  if (it->table != NULL) { ARKodeButcherTable_Free(it->table); }
  it->table = table;
  *B = table;
  return ARK_SUCCESS;
}

static int consume(ARKodeButcherTable table)
{
  if (table == NULL) { return UNKNOWN; }
  const int order = table->q;
  ARKodeButcherTable_Free(table);
  return order;
}

/* ARKODE's loaders print an error for a name of another family, so the name picks one. */
static int order_of(const char* name)
{
  if (strcmp(name, "ARKODE_DIRK_NONE") == 0 || strcmp(name, "ARKODE_ERK_NONE") == 0)
  {
    return NO_TABLE;
  }
  if (strncmp(name, "ARKODE_", strlen("ARKODE_")) != 0) { return UNKNOWN; }
#if HBVM_HAVE_SPRKSTEP
  if (strstr(name, "_SPRK_") != NULL)
  {
    ARKodeSPRKTable table = ARKodeSPRKTable_LoadByName(name);
    if (table == NULL) { return UNKNOWN; }
    const int order = table->q;
    ARKodeSPRKTable_Free(table);
    return order;
  }
#endif
  static const char* const implicit[] = {"DIRK",   "BILLINGTON", "TRBDF",   "KVAERNO",
                                         "CASH_5", "BACKWARD",   "IMPLICIT"};
  for (size_t i = 0; i < sizeof implicit / sizeof implicit[0]; i++)
  {
    if (strstr(name, implicit[i]) != NULL)
    {
      return consume(ARKodeButcherTable_LoadDIRKByName(name));
    }
  }
  return consume(ARKodeButcherTable_LoadERKByName(name));
}

int HBVMStepSetMethodName(void* mem, const char* method)
{
  HBVM_ENTER_IDLE(it, mem);
  if (method == NULL) { return hbvm_report_null(&it->reporter, "method"); }
  const int order = order_of(method);
  if (order > 0) { return hbvm_set_order(it, order); }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                     "this ARKODE has no table named %.80s. Name one that it has, or "
                     "call HBVMStepSetOrder.",
                     method);
}

static int set_pair(Integrator* it, int implicit, int explicit)
{
  if (implicit == UNKNOWN || explicit == UNKNOWN ||
      (implicit == NO_TABLE && explicit == NO_TABLE))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT,
                       "a table is unknown to this ARKODE, or neither is given. Choose "
                       "one that it has, or call HBVMStepSetOrder.");
  }
  if (implicit != NO_TABLE && explicit != NO_TABLE)
  {
    return hbvm_set_order(it, implicit < explicit ? implicit : explicit);
  }
  if (it->problem.form != FORM_PARTITIONED)
  {
    return hbvm_set_order(it, implicit + explicit);
  }
  return hbvm_report(
      &it->reporter, ARK_ILL_INPUT,
      "with one table ARKStep would drop one of the two terms, and HBVMStep integrates "
      "both. Give both tables, or create the object with one callback.");
}

int HBVMStepSetTableName(void* mem, const char* itable, const char* etable)
{
  HBVM_ENTER_IDLE(it, mem);
  if (itable == NULL || etable == NULL)
  {
    return hbvm_report_null(&it->reporter, "a table name");
  }
  return set_pair(it, order_of(itable), order_of(etable));
}

int HBVMStepSetTableNum(void* mem, ARKODE_DIRKTableID itable, ARKODE_ERKTableID etable)
{
  HBVM_ENTER_IDLE(it, mem);
  return set_pair(it,
                  itable < 0 ? NO_TABLE : consume(ARKodeButcherTable_LoadDIRK(itable)),
                  etable < 0 ? NO_TABLE : consume(ARKodeButcherTable_LoadERK(etable)));
}
