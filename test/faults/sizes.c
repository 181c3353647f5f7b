/* Sizes at the edge of sunindextype and of int: no arithmetic wraps round, and what is
 * past the stated limits is refused before anything is allocated. */

#include "heap.h"
#include <limits.h>
#include <sunmatrix/sunmatrix_band.h>
#include <sunmatrix/sunmatrix_sparse.h>

static const sunindextype index_max =
    sizeof(sunindextype) == 4 ? INT32_MAX : (sunindextype)INT64_MAX;

static Rig* watched_rig(Setup setup)
{
  const Model model = model_pair();
  Rig* rig = rig_create(&model, setup);
  CHECK_OK(HBVMStepSetErrHandlerFn(rig->mem, messages_record, &messages));
  heap = (Heap){.limit = 1 << 28, .live = heap.live};
  return rig;
}

/* A vector that claims a length and has no room for it. It is never read: the memory for
 * the stages is refused first. */
static N_Vector clone_hollow(N_Vector v)
{
  static sunrealtype nothing;
  N_Vector clone = N_VCloneEmpty_Serial(v);
  NV_DATA_S(clone) = &nothing;
  return clone;
}

/* With a new Clone alone, the stages would be full clones. */
static N_Vector clone_empty(N_Vector v) { return N_VCloneEmpty_Serial(v); }

static void the_longest_vectors_ask_for_all_they_need(void)
{
  void* (*const constructors[])(ARKRhsFn, sunrealtype, N_Vector, SUNContext) = {
      HBVMStepCreate, HBVMStepCreateHamiltonian, HBVMStepCreateSeparable};
  const sunindextype lengths[] = {index_max - 1, index_max / 2 + 3, index_max / 4 + 3,
                                  index_max / 8 + 3, index_max / 16 + 3};
  sunrealtype nothing = 0;
  N_Vector y = keep_vector(N_VMake_Serial(1, &nothing, test_context()));
  y->ops->nvclone = clone_hollow;
  y->ops->nvcloneempty = clone_empty;
  for (int i = 0; i < 3 * COUNT(lengths); i++)
  {
    NV_LENGTH_S(y) = lengths[i / 3];
    check_label("%s, length %lld", form_names[i % 3], (long long)NV_LENGTH_S(y));
    heap = (Heap){.limit = 1 << 28};
    CHECK(constructors[i % 3](rig_f, 0, y, test_context()) == NULL);
    CHECK_EQUAL(heap.live, 0);
    /* A state is y and its carry. What a size_t cannot count is not even asked for. */
    const long double needed = 2.0L * NV_LENGTH_S(y) * sizeof(sunrealtype);
    if (heap.refusals > 0) { CHECK_AT_LEAST(heap.largest, needed); }
    else { CHECK_AT_LEAST(needed, SIZE_MAX / 2); }
  }
}

static void the_most_root_functions_ask_for_all_they_need(void)
{
  Rig* rig =
      watched_rig((Setup){.solver = SOLVER_NONE, .with = WITH_ROOTS, .s = 2, .h = 0.4});
  const int counts[] = {INT_MAX, INT_MAX / 2 + 2, INT_MAX / 3 + 2};
  for (int i = 0; i < COUNT(counts); i++)
  {
    heap.largest = 0;
    CHECK_ERROR(HBVMStepRootInit(rig->mem, counts[i], rig_roots), ARK_MEM_FAIL, "memory");
    CHECK_AT_LEAST(heap.largest, (long double)counts[i] * sizeof(sunrealtype));
  }
  CHECK_FLAG(HBVMStepEvolve(rig->mem, 2, rig->y, &rig->t, ARK_NORMAL), ARK_ROOT_RETURN);
  rig_close(rig);
}

static void methods_past_the_limits_are_refused_at_once(void)
{
  Rig* rig = watched_rig(
      (Setup){.solver = SOLVER_NONE, .k = HBVM_MAX_K, .s = HBVM_MAX_S, .h = 0.4});
  void* mem = rig->mem;
  const int wrong[][2] = {{HBVM_MAX_K + 1, 1}, {HBVM_MAX_K, HBVM_MAX_S + 1},
                          {INT_MAX, 1},        {INT_MAX, INT_MAX},
                          {65536, 65536},      {INT_MIN, INT_MIN}};
  for (int i = 0; i < COUNT(wrong); i++)
  {
    CHECK_REFUSED(HBVMStepSetMethod(mem, wrong[i][0], wrong[i][1]), "128");
  }
  CHECK_REFUSED(HBVMStepSetOrder(mem, 2 * HBVM_MAX_S + 1), "32");
  CHECK_REFUSED(HBVMStepSetOrder(mem, INT_MAX), "32");
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, 2 * HBVM_MAX_K / HBVM_MAX_S + 1), "128");
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, INT_MAX), "128");
  CHECK_REFUSED(HBVMStepSetPolynomialDegree(mem, (1 << 28) + 1), "128");
  CHECK_REFUSED(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON), "12");
  CHECK_EQUAL(heap.requests, 0);
  CHECK_OK(HBVMStepEvolve(mem, 0.4, rig->y, &rig->t, ARK_NORMAL));
  CHECK_NEAR(model_energy(&rig->model, NV_DATA_S(rig->y)),
             model_energy(&rig->model, rig->model.start), 1e-15);
  rig_close(rig);
}

static void the_largest_limits_are_no_limits(void)
{
  int (*const setters[])(void*, int) = {
      HBVMStepSetMaxNonlinIters,      HBVMStepSetMaxErrTestFails,
      HBVMStepSetMaxConvFails,        HBVMStepSetSmallNumEFails,
      HBVMStepSetMaxNumConstrFails,   HBVMStepSetLSetupFrequency,
      HBVMStepSetAdaptivityAdjustment};
  Rig* rig = watched_rig((Setup){.solver = SOLVER_DENSE, .s = 4, .tolerance = 1e-8});
  for (int i = 0; i < COUNT(setters); i++) { CHECK_OK(setters[i](rig->mem, INT_MAX)); }
  CHECK_OK(HBVMStepSetMaxNumSteps(rig->mem, LONG_MAX));
  CHECK_OK(HBVMStepSetJacEvalFrequency(rig->mem, LONG_MAX));
  CHECK_OK(HBVMStepEvolve(rig->mem, 2, rig->y, &rig->t, ARK_NORMAL));
  CHECK_EQUAL(rig->t, 2);
  rig_close(rig);
}

static void matrices_that_claim_too_much_are_refused_at_once(void)
{
  Rig* rig = watched_rig((Setup){.solver = SOLVER_BAND, .s = 2, .h = 0.4});
  SUNMatrix pattern = rig_matrix(rig, SOLVER_CSC);
  sunindextype* const fields[] = {
      &SM_INDEXPTRS_S(pattern)[4], &SM_INDEXVALS_S(pattern)[0], &SM_ROWS_S(pattern),
      &SM_COLUMNS_S(pattern),      &SM_ROWS_B(rig->A),          &SM_COLUMNS_B(rig->A)};
  for (int i = 0; i < 2 * COUNT(fields); i++)
  {
    check_label("field %d", i / 2);
    const sunindextype kept = *fields[i / 2];
    *fields[i / 2] = i % 2 ? index_max : -index_max - 1;
    CHECK_REFUSED(i / 2 < 4 ? HBVMStepSetJacSparsity(rig->mem, pattern)
                            : HBVMStepSetLinearSolver(rig->mem, rig->LS, rig->A),
                  "");
    *fields[i / 2] = kept;
  }
  CHECK_EQUAL(heap.largest, 0);
  CHECK_OK(HBVMStepEvolve(rig->mem, 0.4, rig->y, &rig->t, ARK_NORMAL));
  SUNMatDestroy(pattern);
  rig_close(rig);
}

TEST_MAIN(TEST(the_longest_vectors_ask_for_all_they_need),
          TEST(the_most_root_functions_ask_for_all_they_need),
          TEST(methods_past_the_limits_are_refused_at_once),
          TEST(the_largest_limits_are_no_limits),
          TEST(matrices_that_claim_too_much_are_refused_at_once))
