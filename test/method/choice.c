/* The ways to choose k and s. */

#include "run.h"
#include <limits.h>

#define CHECK_METHOD(mem, k, s) check_method(CHECK_SITE(#k ", " #s), mem, k, s)

static void check_method(CheckSite site, void* mem, int want_k, int want_s)
{
  int k = 0;
  int s = 0;
  CHECK_OK(HBVMStepGetMethod(mem, &k, &s));
  check_equal(site, k, want_k);
  check_equal(site, s, want_s);
}

static void* any_stepper(void)
{
  return run_create(problem_oscillator(), FORM_GENERAL)->mem;
}

static void by_k_and_s(void)
{
  void* mem = any_stepper();
  CHECK_METHOD(mem, 8, 4);
  CHECK_OK(HBVMStepSetMethod(mem, HBVM_MAX_K, HBVM_MAX_S));
  CHECK_METHOD(mem, 128, 16);
  CHECK_OK(HBVMStepSetMethod(mem, 5, 2));
  const int bad[][2] = {{2, 3},      {0, 0},   {4, 0},   {4, -1},
                        {-4, 2},     {17, 17}, {129, 4}, {INT_MAX, INT_MAX},
                        {INT_MIN, 1}};
  for (int i = 0; i < COUNT(bad); i++)
  {
    check_label("(%d,%d)", bad[i][0], bad[i][1]);
    CHECK_REFUSED(HBVMStepSetMethod(mem, bad[i][0], bad[i][1]), "s <=");
    CHECK_METHOD(mem, 5, 2);
  }
}

static void by_order(void)
{
  void* mem = any_stepper();
  for (int order = 1; order <= 2 * HBVM_MAX_S; order++)
  {
    const int s = (order + 1) / 2;
    CHECK_OK(HBVMStepSetOrder(mem, order));
    CHECK_METHOD(mem, 2 * s, s);
  }
  CHECK_REFUSED(HBVMStepSetOrder(mem, 33), "");
  CHECK_REFUSED(HBVMStepSetOrder(mem, INT_MAX), "");
  CHECK_METHOD(mem, 32, 16);
  for (int order = -1; order <= 0; order++)
  {
    CHECK_OK(HBVMStepSetMethod(mem, 1, 1));
    CHECK_OK(HBVMStepSetOrder(mem, order));
    CHECK_METHOD(mem, 8, 4);
  }
}

static void by_polynomial_degree(void)
{
  void* mem = any_stepper();
  const int cases[][3] = {/* s, nu, k */ {3, 1, 3},
                          {3, 2, 3},
                          {3, 3, 5},
                          {2, 5, 5},
                          {1, 7, 4},
                          {1, 256, 128},
                          {16, 16, 128}};
  for (int i = 0; i < COUNT(cases); i++)
  {
    CHECK_OK(HBVMStepSetMethod(mem, 20, cases[i][0]));
    CHECK_OK(HBVMStepSetPolynomialDegree(mem, cases[i][1]));
    CHECK_METHOD(mem, cases[i][2], cases[i][0]);
  }
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, 17), "");
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, INT_MAX), "");
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, 0), "");
  CHECK_METHOD(mem, 128, 16);
}

static void that_k_is_the_least_that_conserves(void)
{
  const Problem quartic = PROBLEM_BANK({1, 1, 4, 1, 0});
  FOR_EACH_FORM(form)
  {
    for (int s = 1; s <= 3; s++)
    {
      Run* run = run_fixed(quartic, form, s, s, 0.25);
      CHECK_OK(HBVMStepSetPolynomialDegree(run->mem, 4));
      CHECK_AT_MOST(run_steps(run, 100), 1e-14);
      CHECK_AT_LEAST(run_steps(run_fixed(quartic, form, 2 * s - 1, s, 0.25), 100), 1e-12);
    }
  }
}

static void by_the_name_of_an_arkode_table(void)
{
  const struct
  {
    const char* name;
    int s;
  } tables[] = {
#if HBVM_SUNDIALS_AT_LEAST(6, 6)
    {"ARKODE_SPRK_EULER_1_1", 1},
    {"ARKODE_SPRK_RUTH_3_3", 2},
    {"ARKODE_SPRK_YOSHIDA_6_8", 3},
    {"ARKODE_SPRK_SOFRONIOU_10_36", 5},
#endif

    {"ARKODE_HEUN_EULER_2_1_2", 1},
    {"ARKODE_DORMAND_PRINCE_7_4_5", 3},
    {"ARKODE_FEHLBERG_13_7_8", 4},
    {"ARKODE_SDIRK_5_3_4", 2},
    {"ARKODE_ARK548L2SA_DIRK_8_4_5", 3}
  };
  void* mem = any_stepper();
  for (int i = 0; i < COUNT(tables); i++)
  {
    check_label("%s", tables[i].name);
    CHECK_OK(HBVMStepSetMethodName(mem, tables[i].name));
    CHECK_METHOD(mem, 2 * tables[i].s, tables[i].s);
  }
  const char* const bad[] = {NULL,          "", "RK4", "ARKODE_", "ARKODE_ERK_NONE",
                             "ARKODE_SPRK_"};
  for (int i = 0; i < COUNT(bad); i++)
  {
    check_label("bad name %d", i);
    CHECK_REFUSED(HBVMStepSetMethodName(mem, bad[i]), "");
  }
  CHECK_METHOD(mem, 6, 3);
}

static void by_a_pair_of_tables(void)
{
  void* mem = any_stepper();
  CHECK_OK(HBVMStepSetTableName(mem, "ARKODE_DIRK_NONE", "ARKODE_CASH_KARP_6_4_5"));
  CHECK_METHOD(mem, 6, 3);
  CHECK_OK(HBVMStepSetTableName(mem, "ARKODE_SDIRK_2_1_2", "ARKODE_ERK_NONE"));
  CHECK_METHOD(mem, 2, 1);
  CHECK_OK(HBVMStepSetTableName(mem, "ARKODE_SDIRK_5_3_4", "ARKODE_FEHLBERG_13_7_8"));
  CHECK_METHOD(mem, 4, 2);
  CHECK_OK(HBVMStepSetTableNum(mem, ARKODE_DIRK_NONE, ARKODE_FEHLBERG_13_7_8));
  CHECK_METHOD(mem, 8, 4);
  CHECK_OK(HBVMStepSetTableNum(mem, ARKODE_KVAERNO_7_4_5, ARKODE_ERK_NONE));
  CHECK_METHOD(mem, 6, 3);
  CHECK_OK(HBVMStepSetTableNum(mem, ARKODE_KVAERNO_7_4_5, ARKODE_HEUN_EULER_2_1_2));
  CHECK_METHOD(mem, 2, 1);

  CHECK_REFUSED(HBVMStepSetTableName(mem, "ARKODE_DIRK_NONE", "ARKODE_ERK_NONE"), "");
  CHECK_REFUSED(HBVMStepSetTableName(mem, NULL, "ARKODE_CASH_KARP_6_4_5"), "");
  CHECK_REFUSED(HBVMStepSetTableName(mem, "ARKODE_SDIRK_5_3_4", NULL), "");
  CHECK_REFUSED(HBVMStepSetTableName(mem, "ARKODE_SDIRK_5_3_4", "RK4"), "");
  CHECK_REFUSED(HBVMStepSetTableNum(mem, ARKODE_DIRK_NONE, ARKODE_ERK_NONE), "");
  CHECK_REFUSED(HBVMStepSetTableNum(mem, (ARKODE_DIRKTableID)99, ARKODE_ERK_NONE), "");
  CHECK_REFUSED(HBVMStepSetTableNum(mem, ARKODE_SDIRK_5_3_4, (ARKODE_ERKTableID)99), "");
  CHECK_METHOD(mem, 2, 1);
}

TEST_MAIN(TEST(by_k_and_s), TEST(by_order), TEST(by_polynomial_degree),
          TEST(that_k_is_the_least_that_conserves), TEST(by_the_name_of_an_arkode_table),
          TEST(by_a_pair_of_tables))
