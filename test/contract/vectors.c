/* Vectors with operations of the program's own, and with no more than ARKODE demands. */

#include "program.h"
#include <stdlib.h>
#include <string.h>

static long calls;
static sunrealtype norm_factor;

static sunrealtype scaled_norm(N_Vector x, N_Vector w)
{
  return norm_factor * N_VWrmsNorm_Serial(x, w);
}

static Program* with_tolerance(Shape shape, N_Vector y, sunrealtype tolerance)
{
  Program* p = program_on(shape, y);
  CHECK_OK(ARKStepSStolerances(p->mem, tolerance, tolerance));
  CHECK_OK(ARKStepSetMaxNumSteps(p->mem, -1));
  CHECK_OK(fix_order(p, EITHER(4, 8)));
  return p;
}

static void a_norm_that_is_larger_acts_as_a_tighter_tolerance(void)
{
  FOR_EACH_SHAPE(shape)
  {
    N_Vector y = VECTOR(1, 0);
    y->ops->nvwrmsnorm = scaled_norm;
    norm_factor = 1e6;
    Program* runs[] = {with_tolerance(shape, y, 1e-4),
                       with_tolerance(shape, VECTOR(1, 0), 1e-10),
                       with_tolerance(shape, VECTOR(1, 0), 1e-4)};
    for (int i = 0; i < 3; i++) { CHECK_OK(evolve(runs[i], 30)); }
    CHECK_NEAR(COUNTER(runs[0], Steps), COUNTER(runs[1], Steps), EITHER(400, 3));
    CHECK_AT_LEAST(COUNTER(runs[0], Steps), 2 * COUNTER(runs[2], Steps));
    CHECK_AT_MOST(program_error(runs[0]), 1e-7);
  }
}

static void a_norm_of_zero_switches_the_error_test_off(void)
{
  N_Vector y = VECTOR(1, 0);
  y->ops->nvwrmsnorm = scaled_norm;
  norm_factor = 0;
  Program* p = with_tolerance(GENERAL, y, 1e-12);
  CHECK_OK(ARKStepSetInitStep(p->mem, 0.5));
  CHECK_OK(ARKStepSetMaxStep(p->mem, 0.5));
  CHECK_OK(evolve(p, 5));
  CHECK_EQUAL(COUNTER(p, Steps), 10);
  CHECK_AT_MOST(program_error(p), 1e-2);
}

static sunrealtype largest_entry(N_Vector x, N_Vector w)
{
  sunrealtype norm = 0;
  for (sunindextype i = 0; i < NV_LENGTH_S(x); i++)
  {
    norm = fmax(norm, fabs(NV_Ith_S(x, i) * NV_Ith_S(w, i)));
  }
  return norm;
}

/* One oscillator moves, among many at rest. */
static N_Vector one_in(sunindextype m)
{
  N_Vector y = vector_filled(2 * m, 0);
  NV_Ith_S(y, 0) = 1;
  return y;
}

static void a_maximum_norm_is_not_diluted_by_entries_at_rest(void)
{
  FOR_EACH_SHAPE(shape)
  {
    N_Vector y = one_in(2000);
    y->ops->nvwrmsnorm = largest_entry;
    Program* own = with_tolerance(shape, y, 1e-9);
    Program* plain = with_tolerance(shape, one_in(2000), 1e-9);
    CHECK_OK(evolve(own, 10));
    CHECK_OK(evolve(plain, 10));
    CHECK_AT_MOST(program_error(own), program_error(plain) / 8);
  }
}

static void own_linear_sum(sunrealtype a, N_Vector x, sunrealtype b, N_Vector y,
                           N_Vector z)
{
  calls++;
  N_VLinearSum_Serial(a, x, b, y, z);
}

static void own_scale(sunrealtype c, N_Vector x, N_Vector z)
{
  calls++;
  N_VScale_Serial(c, x, z);
}

static int own_combination(int count, sunrealtype* c, N_Vector* x, N_Vector z)
{
  calls++;
  return N_VLinearCombination_Serial(count, c, x, z);
}

static void replaced_arithmetic_does_the_stages(void)
{
  FOR_EACH_SHAPE(shape)
  {
    for (int which = 0; which < 3; which++)
    {
      N_Vector y = VECTOR(1, 0);
      if (which == 0) { y->ops->nvlinearsum = own_linear_sum; }
      if (which == 1) { y->ops->nvscale = own_scale; }
      if (which == 2) { y->ops->nvlinearcombination = own_combination; }
      Program* p = program_on(shape, y);
      CHECK_OK(ARKStepSetFixedStep(p->mem, 0.125));
      calls = 0;
      CHECK_OK(evolve(p, 2));
      CHECK_AT_LEAST(calls, 4 * COUNTER(p, Steps));
      CHECK_AT_MOST(program_error(p), 1e-4);
    }
  }
}

/* Keeps a mark past the last entry, as a program might keep ghost cells. */
static N_Vector marked_clone(N_Vector v)
{
  N_Vector clone = N_VCloneEmpty_Serial(v);
  NV_DATA_S(clone) = calloc((size_t)NV_LENGTH_S(v) + 1, sizeof(sunrealtype));
  REQUIRE(NV_DATA_S(clone) != NULL);
  NV_OWN_DATA_S(clone) = SUNTRUE;
  NV_Ith_S(clone, NV_LENGTH_S(v)) = 42;
  return clone;
}

static int marked_decay(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = -NV_Ith_S(y, 0);
  return NV_Ith_S(y, 1) == 42 && NV_Ith_S(ydot, 1) == 42 ? 0 : -1;
}

static void f_gets_the_programs_own_clones(void)
{
  N_Vector model = VECTOR(0);
  model->ops->nvclone = marked_clone;
  N_Vector y = keep_vector(N_VClone(model));
  N_VConst(1, y);
  void* mem = ARKStepCreate(marked_decay, NULL, 0, y, test_context());
  sunrealtype t = 0;
  CHECK_OK(ARKStepEvolve(mem, 1, y, &t, ARK_NORMAL));
  CHECK_NEAR(NV_Ith_S(y, 0), exp(-1), 1e-3);
  ARKStepFree(&mem);
}

static sunrealtype own_dot_product(N_Vector x, N_Vector y)
{
  return N_VDotProd_Serial(x, y);
}

static void fused_and_unrelated_operations_keep_the_kernels(void)
{
  if (!ON_HBVM) { return; }
  N_Vector y = VECTOR(1, 0);
  CHECK_OK(N_VEnableFusedOps_Serial(y, SUNTRUE));
  y->ops->nvdotprod = own_dot_product;
  const char* name = NULL;
  CHECK_OK(HBVMStepGetKernelName(program_on(GENERAL, y)->mem, &name));
  CHECK(strcmp(name, "nvector") != 0);
}

static void the_least_operations_serve(void)
{
  for (int extra = 0; extra < 4; extra++)
  {
    for (Shape shape = GENERAL; shape <= EITHER(GENERAL, PARTITIONED); shape++)
    {
      check_label("%s, extra operations %d", shape_name(shape), extra);
      N_Vector y = one_in(500);
      strip_operations(y, extra & 1, extra & 2);
      Program* p = with_tolerance(shape, y, 1e-10);
      Program* plain = with_tolerance(shape, one_in(500), 1e-10);
      CHECK_OK(evolve(p, 10));
      CHECK_OK(evolve(plain, 10));
      CHECK_NEAR(COUNTER(p, Steps), COUNTER(plain, Steps), 1);
      CHECK_AT_MOST(program_error(p), 1e-6);
      CHECK_AT_MOST(fabs(hypot(NV_Ith_S(y, 0), NV_Ith_S(y, 500)) - 1),
                    EITHER(1e-6, 1e-14));
    }
  }
}

static void each_optional_operation_may_be_missing_in_each_form(void)
{
  FOR_EACH_SHAPE(shape)
  {
    for (int which = 0; which < EITHER(3, 4); which++)
    {
      N_Vector y = VECTOR(1, 0);
      if (which == 0) { y->ops->nvl1norm = NULL; }
      if (which == 1) { y->ops->nvprod = NULL; }
      if (which == 2) { y->ops->nvmin = NULL; }
      if (which == 3) { y->ops->nvaddconst = NULL; }
      Program* p = with_tolerance(shape, y, 1e-8);
      CHECK_OK(evolve(p, 10));
      CHECK_AT_MOST(program_error(p), 1e-5);
    }
  }
}

static void huge_and_tiny_states_need_no_other_norm(void)
{
  const sunrealtype sizes[] = {1e-200, 1e200};
  for (int i = 0; i < COUNT(sizes); i++)
  {
    N_Vector y = VECTOR(sizes[i], 0);
    strip_operations(y, false, false);
    Program* p = program_on(GENERAL, y);
    CHECK_OK(ARKStepSStolerances(p->mem, 1e-9, 1e-9 * sizes[i]));
    CHECK_OK(evolve(p, 3));
    CHECK_NEAR(NV_Ith_S(y, 0) / sizes[i], cos(3), 1e-7);
  }
}

static int constant_weights(N_Vector y, N_Vector weights, void* p)
{
  N_VConst(((Program*)p)->value, weights);
  return 0;
}

static void signs_are_checked_without_min(void)
{
  N_Vector y = VECTOR(1, 0);
  strip_operations(y, false, false);
  Program* p = program_on(GENERAL, y);
  CHECK_OK(ARKStepWFtolerances(p->mem, constant_weights));
  p->value = 1e8;
  CHECK_OK(evolve(p, 1));
  CHECK_AT_MOST(program_error(p), 1e-6);
  N_Vector abstol = vector_copy(y);
  N_VConst(-1e-8, abstol);
  CHECK_FLAG(ARKStepSVtolerances(p->mem, 1e-8, abstol), ARK_ILL_INPUT);
  if (!ON_HBVM) { return; }
  p->value = -1;
  CHECK_FLAG(evolve(p, 9), ARK_ILL_INPUT);
  N_VConst(0, abstol);
  CHECK_OK(ARKStepSVtolerances(p->mem, 1e-8, abstol));
  CHECK_OK(evolve(p, 9));
}

TEST_MAIN(TEST(a_norm_that_is_larger_acts_as_a_tighter_tolerance),
          TEST(a_norm_of_zero_switches_the_error_test_off),
          TEST(a_maximum_norm_is_not_diluted_by_entries_at_rest),
          TEST(replaced_arithmetic_does_the_stages), TEST(f_gets_the_programs_own_clones),
          TEST(fused_and_unrelated_operations_keep_the_kernels),
          TEST(the_least_operations_serve),
          TEST(each_optional_operation_may_be_missing_in_each_form),
          TEST(huge_and_tiny_states_need_no_other_norm),
          TEST(signs_are_checked_without_min))
