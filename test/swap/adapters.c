/* ARKStep, ERKStep and SPRKStep calls whose arguments the swap header rearranges. */

#define HBVM_SWAP_REFUSE_AT_RUN_TIME

#include "fixture.h"
#include <hbvm/swap_arkode.h>

/* y' = y is "explicit" and y' = -3y "implicit", so y(1) tells which were integrated. */
static int fe(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(1, y, ydot);
  return 0;
}

static int fi(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(-3, y, ydot);
  return 0;
}

static void* arkstep(ARKRhsFn explicit_part, ARKRhsFn implicit_part)
{
  return keep_stepper(
      ARKStepCreate(explicit_part, implicit_part, 0, VECTOR(1), test_context()));
}

static sunrealtype growth_rate(void* mem)
{
  N_Vector y = VECTOR(0);
  sunrealtype t = 0;
  CHECK_OK(ARKStepSStolerances(mem, 1e-10, 1e-12));
  CHECK_OK(ARKStepEvolve(mem, 1, y, &t, ARK_NORMAL));
  return log(NV_Ith_S(y, 0));
}

/* The order of a fixed step. */
static int order_of(void* mem)
{
  int k = 0;
  int s = 0;
  CHECK_OK(ARKStepSetFixedStep(mem, 0.125));
  CHECK_OK(HBVMStepGetMethod(mem, &k, &s));
  CHECK_OK(ARKStepSetFixedStep(mem, 0));
  return 2 * s;
}

static void integrates_the_terms_given(void)
{
  const ARKRhsFn terms[][2] = {{fe, NULL}, {NULL, fi}, {fe, fi}};
  const sunrealtype rates[] = {1, -3, -2};
  for (int first = 0; first < 3; first++)
  {
    void* mem = arkstep(terms[first][0], terms[first][1]);
    CHECK_NEAR(growth_rate(mem), rates[first], 1e-8);
    for (int next = 0; next < 3; next++)
    {
      CHECK_OK(ARKStepReInit(mem, terms[next][0], terms[next][1], 0, VECTOR(1)));
      CHECK_NEAR(growth_rate(mem), rates[next], 1e-8);
    }
    CHECK_FLAG(ARKStepReInit(mem, NULL, NULL, 0, VECTOR(1)), ARK_ILL_INPUT);
  }
  CHECK(ARKStepCreate(NULL, NULL, 0, VECTOR(1), test_context()) == NULL);
}

static void free_table(void* B) { ARKodeButcherTable_Free(B); }

static void every_table_selects_its_order(void)
{
  void* mem = arkstep(fe, NULL);
  for (int id = ARKODE_MIN_ERK_NUM; id <= ARKODE_MAX_DIRK_NUM; id++)
  {
    if (id > ARKODE_MAX_ERK_NUM && id < ARKODE_MIN_DIRK_NUM) { continue; }
    check_label("table %d", id);
    const bool erk = id <= ARKODE_MAX_ERK_NUM;
    ARKodeButcherTable B = check_defer(free_table, erk ? ARKodeButcherTable_LoadERK(id)
                                                       : ARKodeButcherTable_LoadDIRK(id));
    const int order = B->q + B->q % 2;
    CHECK_OK(ARKStepSetOrder(mem, 20));
    CHECK_OK(erk ? ERKStepSetTableNum(mem, id)
                 : ARKStepSetTableNum(mem, id, ARKODE_ERK_NONE));
    CHECK_EQUAL(order_of(mem), order);
    CHECK_OK(ARKStepSetOrder(mem, 20));
    CHECK_OK(erk ? ERKStepSetTable(mem, B) : ARKStepSetTables(mem, 0, 0, B, NULL));
    CHECK_EQUAL(order_of(mem), order);
  }
}

static void tables_by_name(void)
{
  void* mem = arkstep(fe, NULL);
  CHECK_OK(ERKStepSetTableName(mem, "ARKODE_DORMAND_PRINCE_7_4_5"));
  CHECK_EQUAL(order_of(mem), 6);
  CHECK_OK(ARKStepSetTableName(mem, "ARKODE_SDIRK_2_1_2", "ARKODE_ERK_NONE"));
  CHECK_EQUAL(order_of(mem), 2);
  CHECK_FLAG(ERKStepSetTableName(mem, "RK4"), ARK_ILL_INPUT);
  CHECK_FLAG(ERKStepSetTable(mem, NULL), ARK_ILL_INPUT);
  CHECK_FLAG(ARKStepSetTables(mem, 4, 3, NULL, NULL), ARK_ILL_INPUT);
  CHECK_EQUAL(order_of(mem), 2);
}

/* ARKStep would go on with one of its two terms. */
static void one_table_for_two_terms_is_refused(void)
{
  void* mem = arkstep(fe, fi);
  ARKodeButcherTable B =
      check_defer(free_table, ARKodeButcherTable_LoadERK(ARKODE_HEUN_EULER_2_1_2));
  CHECK_FLAG(ARKStepSetTables(mem, 2, 1, NULL, B), ARK_ILL_INPUT);
  CHECK_FLAG(ARKStepSetTableNum(mem, ARKODE_SDIRK_2_1_2, ARKODE_ERK_NONE), ARK_ILL_INPUT);
  CHECK_FLAG(ARKStepSetTableName(mem, "ARKODE_DIRK_NONE", "ARKODE_HEUN_EULER_2_1_2"),
             ARK_ILL_INPUT);
  CHECK_EQUAL(order_of(mem), 8);
  CHECK_OK(ARKStepSetTables(mem, 3, 2, B, B));
  CHECK_EQUAL(order_of(mem), 4);
}

static void reports_its_own_table(void)
{
  void* mem = arkstep(fe, fi);
  ARKodeButcherTable Bi = NULL;
  ARKodeButcherTable Be = NULL;
  CHECK_OK(HBVMStepSetMethod(mem, 5, 2));
  CHECK_OK(ARKStepGetCurrentButcherTables(mem, &Bi, &Be));
  CHECK(Bi && Bi == Be && Bi->stages == 5 && Bi->q == 4);

  FILE* file = tmpfile();
  REQUIRE(file != NULL);
  CHECK_OK(ARKStepWriteButcher(mem, file));
  CHECK_AT_LEAST(ftell(file), 5 * 5);
  fclose(file);
  CHECK_FLAG(ARKStepWriteButcher(mem, NULL), ARK_ILL_INPUT);
}

static void counters(void)
{
  void* mem = arkstep(fe, fi);
  CHECK_OK(ARKStepSetInitStep(mem, 1));
  growth_rate(mem);
  long n[7] = {-1, -1, -1, -1, -1, -1, -1};
  CHECK_OK(ARKStepGetTimestepperStats(mem, n, n + 1, n + 2, n + 3, n + 4, n + 5, n + 6));
  int (*const getters[])(void*, long*) = {
      HBVMStepGetNumExpSteps,    HBVMStepGetNumAccSteps, HBVMStepGetNumStepAttempts,
      HBVMStepGetNumRhsEvals,    HBVMStepGetNumRhsEvals, HBVMStepGetNumLinSolvSetups,
      HBVMStepGetNumErrTestFails};
  for (int i = 0; i < 7; i++) { CHECK_EQUAL(n[i], get_count(getters[i], mem)); }

  CHECK_OK(ARKStepGetNumRhsEvals(mem, n, n + 1));
  CHECK(n[0] > 0 && n[0] == n[3] && n[1] == n[3]);
  CHECK_FLAG(ARKStepGetNumRhsEvals(mem, n, NULL), ARK_ILL_INPUT);
}

static void inert_options_leave_the_run_alone(void)
{
  void* mem = arkstep(fe, fi);
  CHECK_OK(ARKStepSetAdaptivityMethod(mem, 2, 1, 0, NULL));
  CHECK_OK(ARKStepSetAdaptivityFn(mem, NULL, NULL));
  CHECK_OK(ARKStepSetOptimalParams(mem));
  CHECK_OK(ARKStepSetImEx(mem));
  CHECK_OK(ARKStepSetMaxNonlinIters(mem, 1));
  CHECK_OK(ARKStepSetNonlinConvCoef(mem, 1e6));
  CHECK_OK(ARKStepSetPredictorMethod(mem, 0));
  CHECK_OK(ARKStepSetOrder(mem, 2));
  CHECK_OK(ARKStepResStolerance(mem, 1));
  CHECK_EQUAL(growth_rate(mem), growth_rate(arkstep(fe, fi)));
  CHECK_FLAG(ARKStepSetImEx(NULL), ARK_MEM_NULL);
}

static void a_refused_call_fails_by_name_and_loses_nothing(void)
{
  void* mem = arkstep(fe, fi);
  CHECK_REFUSED(ARKStepSetExplicit(mem), "pass NULL for the other");
  CHECK(text_holds(messages.function, "ARKStepSetExplicit"));
  CHECK_REFUSED(ARKStepSetImplicit(mem), "pass NULL for the other");
  CHECK(text_holds(messages.function, "ARKStepSetImplicit"));
  CHECK_REFUSED(ARKBandPrecInit(mem, 1, 0, 0), "band solver");
  CHECK(text_holds(messages.function, "ARKBandPrecInit"));
  CHECK_NEAR(growth_rate(mem), -2, 1e-8);
}

static void a_single_term_may_be_called_explicit_or_implicit(void)
{
  void* mem = arkstep(fe, fi);
  int terms = 0;
  CHECK(HBVMStepGetNumTerms(mem, &terms) == ARK_SUCCESS && terms == 2);
  CHECK_OK(ARKStepReInit(mem, fe, NULL, 0, VECTOR(1)));
  CHECK_OK(ARKStepSetExplicit(mem));
  CHECK_NEAR(growth_rate(mem), 1, 1e-8);
  CHECK_OK(ARKStepSetImplicit(arkstep(NULL, fi)));
  CHECK_REFUSED(HBVMStepGetNumTerms(mem, NULL), "NULL");
}

#if HBVM_SUNDIALS_AT_LEAST(6, 6)
#define SPRKSTEP_TESTS TEST(sprkstep)

static void sprkstep(void)
{
  void* mem = keep_stepper(SPRKStepCreate(fe, fi, 0, VECTOR(1), test_context()));
  CHECK_NEAR(growth_rate(mem), -2, 1e-8);
  ARKodeSPRKTable table = ARKodeSPRKTable_Load(ARKODE_SPRK_MCLACHLAN_5_6);
  CHECK_OK(SPRKStepSetMethod(mem, table));
  ARKodeSPRKTable_Free(table);
  CHECK_EQUAL(order_of(mem), 6);
  CHECK_OK(SPRKStepSetMethodName(mem, "ARKODE_SPRK_SOFRONIOU_10_36"));
  CHECK_EQUAL(order_of(mem), 10);
  CHECK_FLAG(SPRKStepSetMethod(mem, NULL), ARK_ILL_INPUT);
  CHECK_OK(SPRKStepReInit(mem, fe, fe, 0, VECTOR(1)));
  CHECK_NEAR(growth_rate(mem), 2, 1e-8);
}
#else
#define SPRKSTEP_TESTS
#endif

TEST_MAIN(TEST(integrates_the_terms_given), TEST(every_table_selects_its_order),
          TEST(tables_by_name), TEST(one_table_for_two_terms_is_refused),
          TEST(reports_its_own_table), TEST(counters),
          TEST(inert_options_leave_the_run_alone),
          TEST(a_single_term_may_be_called_explicit_or_implicit),
          TEST(a_refused_call_fails_by_name_and_loses_nothing), SPRKSTEP_TESTS)
