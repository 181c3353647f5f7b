/* HBVMStepCreatePartitioned takes SPRKStep's callbacks in any layout and either order. */

#include "run.h"
#include <sunlinsol/sunlinsol_dense.h>

/* Where (q1, q2, p1, p2) of Kepler's problem lie in y. */
typedef struct
{
  const char* name;
  int at[4];
} Layout;

static Layout layouts[] = {{"(q,p)", {0, 1, 2, 3}},
                           {"(p,q)", {2, 3, 0, 1}},
                           {"interleaved", {0, 2, 1, 3}},
                           {"shuffled", {3, 0, 1, 2}}};

/* As under SPRKStep, each adds its own entries to an output that it takes to be zero. */
static int kick(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  const int* at = ((const Layout*)data)->at;
  const sunrealtype r = hypot(NV_Ith_S(y, at[0]), NV_Ith_S(y, at[1]));
  for (int i = 0; i < 2; i++)
  {
    NV_Ith_S(ydot, at[2 + i]) -= NV_Ith_S(y, at[i]) / (r * r * r);
  }
  return 0;
}

static int drift(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  const int* at = ((const Layout*)data)->at;
  for (int i = 0; i < 2; i++) { NV_Ith_S(ydot, at[i]) += NV_Ith_S(y, at[2 + i]); }
  return 0;
}

static N_Vector arrange(const Layout* layout, N_Vector y)
{
  N_Vector arranged = vector_filled(4, 0);
  for (int i = 0; i < 4; i++) { NV_Ith_S(arranged, layout->at[i]) = NV_Ith_S(y, i); }
  return arranged;
}

static void evolve(void* mem, N_Vector y, sunrealtype h, sunrealtype tout, bool blended)
{
  if (blended)
  {
    const sunindextype n = N_VGetLength(y);
    SUNMatrix A = keep_matrix(SUNDenseMatrix(n, n, test_context()));
    SUNLinearSolver LS = keep_solver(SUNLinSol_Dense(y, A, test_context()));
    CHECK_OK(HBVMStepSetLinearSolver(mem, LS, A));
  }
  sunrealtype t = 0;
  CHECK_OK(HBVMStepSetFixedStep(mem, h));
  CHECK_OK(HBVMStepEvolve(mem, tout, y, &t, ARK_NORMAL));
}

static void any_layout_and_order(void)
{
  Run* separable = run_fixed(problem_kepler(0.6), FORM_SEPARABLE, 8, 4, 0.05);
  N_Vector y0 = vector_copy(separable->y);
  CHECK_OK(run_to(separable, 10));
  for (int i = 0; i < 4 * COUNT(layouts); i++)
  {
    Layout* layout = &layouts[i / 4];
    const bool kick_first = i & 1;
    check_label("%s, variant %d", layout->name, i % 4);
    N_Vector y = arrange(layout, y0);
    void* mem = keep_stepper(HBVMStepCreatePartitioned(
        kick_first ? kick : drift, kick_first ? drift : kick, 0, y, test_context()));
    CHECK_OK(HBVMStepSetUserData(mem, layout));
    evolve(mem, y, 0.05, 10, i & 2);
    CHECK_AT_MOST(vector_distance(y, arrange(layout, separable->y)), 1e-12);
  }
}

/* Three unknowns; both parts write the first two, which spiral in, and one reads t. */
static int rotate(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = -NV_Ith_S(y, 1);
  NV_Ith_S(ydot, 1) = NV_Ith_S(y, 0);
  return 0;
}

static int decay(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  N_VScale(-t, y, ydot);
  return 0;
}

static void parts_may_overlap(void)
{
  N_Vector y = VECTOR(1, 0, 1);
  void* mem =
      keep_stepper(HBVMStepCreatePartitioned(rotate, decay, 0, y, test_context()));
  evolve(mem, y, 0.05, 2, false);
  const sunrealtype r = exp(-2);
  CHECK_AT_MOST(vector_distance(y, VECTOR(r * cos(2), r * sin(2), r)), 1e-14);
}

TEST_MAIN(TEST(any_layout_and_order), TEST(parts_may_overlap))
