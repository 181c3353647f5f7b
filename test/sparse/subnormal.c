/* Direct solvers flush subnormal numbers, where no callback and no result can tell. */

#include "matrices.h"
#include <float.h>

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__aarch64__))
#define CAN_FLUSH true
#else
#define CAN_FLUSH false
#endif

#define FOR_EACH_DIRECT_SCHEME(scheme, form) \
  FOR_EACH_SCHEME(scheme, form)              \
  if ((scheme)->solver <= SOLVER_CSR)

static bool is_flushing(void)
{
  volatile double x = DBL_MIN;
  x = x / 4;
  return x * 4 != DBL_MIN;
}

static long looks;
static long flushed_looks;

static void look(void)
{
  looks++;
  flushed_looks += is_flushing();
}

static int looking_hook(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  look();
  return 0;
}

static sunrealtype* looking_array(N_Vector v)
{
  look();
  return N_VGetArrayPointer_Serial(v);
}

static void looking_scale(sunrealtype c, N_Vector x, N_Vector z)
{
  look();
  N_VScale_Serial(c, x, z);
}

static struct _generic_SUNLinearSolver_Ops real_solver;
static SUNMatrix_ID real_id;

static SUNMatrix_ID looking_id(SUNMatrix A)
{
  look();
  return real_id;
}

static int looking_setup(SUNLinearSolver LS, SUNMatrix A)
{
  look();
  return real_solver.setup(LS, A);
}

static int looking_solve(SUNLinearSolver LS, SUNMatrix A, N_Vector x, N_Vector b,
                         sunrealtype tol)
{
  look();
  return real_solver.solve(LS, A, x, b, tol);
}

static void callbacks_and_operations_see_the_callers_mode(void)
{
  for (int own = 0; own < 4; own++)
  {
    FOR_EACH_DIRECT_SCHEME(scheme, form)
    {
      Run* run = run_use(run_adaptive(problem_chain(6), form, 1e-6), scheme);
      run->hook = looking_hook;
      real_solver = *run->LS->ops;
      real_id = SUNMatGetID(run->A);
      if (own == 1) { run->A->ops->getid = looking_id; }
      if (own == 2) { run->LS->ops->setup = looking_setup; }
      if (own == 3) { run->LS->ops->solve = looking_solve; }
      CHECK_OK(problem_attach_solver(run->mem, form, run->LS, run->A));
      looks = flushed_looks = 0;
      CHECK_OK(run_to(run, 0.5));
      look();
      CHECK_AT_LEAST(looks, 10);
      CHECK_EQUAL(flushed_looks, 0);
    }
  }
}

/* A ring of springs with the force unit (q_left - 2q + q_right), and masses of unit. */
typedef struct
{
  sunindextype m;
  sunrealtype unit;
  bool closed;
  sunrealtype first_diagonal; /* of the Jacobian */
} Ring;

static long most_subnormals; /* in one argument of the force */

static int ring_force(sunrealtype t, N_Vector q, N_Vector f, void* data)
{
  const Ring* ring = data;
  const sunindextype m = ring->m;
  const sunrealtype* u = NV_DATA_S(q);
  long subnormals = 0;
  for (sunindextype i = 0; i < m; i++)
  {
    const sunrealtype left = i > 0 || ring->closed ? u[(i + m - 1) % m] : 0;
    const sunrealtype right = i < m - 1 || ring->closed ? u[(i + 1) % m] : 0;
    NV_Ith_S(f, i) = ring->unit * ((left - u[i]) + (right - u[i]));
    subnormals += fpclassify(u[i]) == FP_SUBNORMAL;
  }
  if (subnormals > most_subnormals) { most_subnormals = subnormals; }
  return 0;
}

static int ring_jacobian(sunrealtype t, N_Vector q, N_Vector f, SUNMatrix J, void* data,
                         N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  const Ring* ring = data;
  const SUNMatrix_ID id = SUNMatGetID(J);
  sunindextype e = 0;
  for (sunindextype j = 0; j < ring->m; j++)
  {
    for (sunindextype at = j - 1; at <= j + 1; at++)
    {
      const sunindextype i = (at + ring->m) % ring->m;
      const sunrealtype diagonal = j == 0 ? ring->first_diagonal : -2;
      const sunrealtype value = ring->unit * (i == j ? diagonal : 1);
      if (i != at && !ring->closed) { continue; }
      if (id == SUNMATRIX_DENSE) { SM_ELEMENT_D(J, i, j) = value; }
      else if (id == SUNMATRIX_BAND) { SM_ELEMENT_B(J, i, j) = value; }
      else
      {
        SM_INDEXVALS_S(J)[e] = i;
        SM_DATA_S(J)[e++] = value;
        SM_INDEXPTRS_S(J)[j + 1] = e;
      }
    }
  }
  return 0;
}

typedef struct
{
  void* mem;
  N_Vector y;
  SUNMatrix A;
  SUNLinearSolver LS;
} Plucked;

/* At rest, with the first spring displaced. A band matrix leaves the ring open. */
static Plucked pluck(Ring* ring, const Scheme* scheme, sunrealtype size, bool spied)
{
  const sunindextype m = ring->m;
  ring->closed = scheme->solver != SOLVER_BAND;
  Plucked it = {.y = vector_filled(2 * m, 0)};
  NV_Ith_S(it.y, 0) = size;
  if (spied)
  {
    it.y->ops->nvgetarraypointer = looking_array;
    it.y->ops->nvscale = looking_scale;
  }
  it.A = scheme->solver == SOLVER_DENSE ? dense_matrix(m)
         : scheme->solver == SOLVER_BAND
             ? keep_matrix(SUNBandMatrix(m, 1, 1, test_context()))
             : sparse_matrix(m, 3 * m, scheme->solver == SOLVER_CSC ? CSC_MAT : CSR_MAT);
  it.LS = keep_solver(problem_create_solver(it.A, test_context()));
  it.mem = keep_stepper(HBVMStepCreateSeparable(ring_force, 0, it.y, test_context()));
  CHECK_OK(HBVMStepSetUserData(it.mem, ring));
  CHECK_OK(HBVMStepSetMasses(it.mem, vector_filled(m, ring->unit)));
  CHECK_OK(HBVMStepSetMethod(it.mem, 3, 3));
  CHECK_OK(HBVMStepSetFixedStep(it.mem, 2));
  CHECK_OK(HBVMStepSetLinearSolver(it.mem, it.LS, it.A));
  CHECK_OK(HBVMStepSetJacFn(it.mem, ring_jacobian));
  CHECK_OK(HBVMStepSetIteration(it.mem, scheme->iteration));
  return it;
}

static int evolve(const Plucked* it, sunrealtype tout)
{
  sunrealtype t = 0;
  return HBVMStepEvolve(it->mem, tout, it->y, &t, ARK_NORMAL);
}

#define FOR_EACH_RING_SCHEME(scheme)   \
  FOR_EACH_DIRECT_SCHEME(scheme, form) \
  if (form == FORM_SEPARABLE)

static void operations_of_a_vector_see_the_callers_mode(void)
{
  FOR_EACH_RING_SCHEME(scheme)
  {
    Ring ring = {8, 2, true, -2};
    const Plucked it = pluck(&ring, scheme, 1, true);
    looks = flushed_looks = 0;
    CHECK_OK(evolve(&it, 4));
    CHECK_AT_LEAST(looks, 1);
    CHECK_EQUAL(flushed_looks, 0);
  }
}

static void a_failed_factorization_restores_the_mode(void)
{
  FOR_EACH_RING_SCHEME(scheme)
  {
    /* At s = 1 and h = 2, Sigma = I - G. The force's own G would not make it 0. */
    Ring ring = {1, 1, false, 1};
    const Plucked it = pluck(&ring, scheme, 1, false);
    ring.closed = false;
    CHECK_OK(HBVMStepSetMethod(it.mem, 1, 1));
    CHECK_AT_MOST(evolve(&it, 2), -1);
    CHECK(!is_flushing());
  }
}

/* Powers of two change no digit, unless something underflows. */
static void tiny_units_lose_no_accuracy(void)
{
  const sunrealtype units[][2] = {
      {0x1p-1000, 1}, {1, 0x1p-1000}, {0x1p-1000, 0x1p900}, {0x1p900, 0x1p-1010}};
  FOR_EACH_RING_SCHEME(scheme)
  {
    Ring plain = {8, 1, true, -2};
    const Plucked reference = pluck(&plain, scheme, 1, false);
    CHECK_OK(evolve(&reference, 10));
    for (int i = 0; i < COUNT(units); i++)
    {
      check_label("%s, units %d", scheme->name, i);
      Ring ring = {8, units[i][1], true, -2};
      const Plucked it = pluck(&ring, scheme, units[i][0], false);
      CHECK_OK(evolve(&it, 10));
      N_VScale(1 / units[i][0], it.y, it.y);
      CHECK_AT_MOST(array_distance(8, NV_DATA_S(it.y), NV_DATA_S(reference.y)), 1e-13);
    }
  }
}

/* With a long step a solution decays so slowly that, left alone, rounding holds it at the
 * least subnormal number all the way round. The factors' fill does the same. */
static void a_decay_ends_in_zeros(void)
{
  FOR_EACH_RING_SCHEME(scheme)
  {
    if (scheme->solver == SOLVER_DENSE || !CAN_FLUSH) { continue; }
    Ring ring = {40000, 1, true, -2};
    const Plucked it = pluck(&ring, scheme, 1, false);
    CHECK_OK(HBVMStepSetFixedStep(it.mem, 32));
    most_subnormals = 0;
    CHECK_OK(evolve(&it, 32));
    CHECK_AT_MOST(most_subnormals, 20);
    CHECK(NV_Ith_S(it.y, ring.m / 2) == 0);
  }
}

TEST_MAIN(TEST(callbacks_and_operations_see_the_callers_mode),
          TEST(operations_of_a_vector_see_the_callers_mode),
          TEST(a_failed_factorization_restores_the_mode),
          TEST(tiny_units_lose_no_accuracy), TEST(a_decay_ends_in_zeros))
