/* Every kind of vector, and every kernel, takes the steps of the portable serial path. */

#include "run.h"
#include <nvector/nvector_manyvector.h>
#include <stdlib.h>
#include <string.h>
#ifdef HAVE_OPENMP_VECTOR
#include <nvector/nvector_openmp.h>
#endif
#ifdef HAVE_PTHREADS_VECTOR
#include <nvector/nvector_pthreads.h>
#endif

typedef N_Vector (*MakeVector)(sunindextype n);

static N_Vector serial(sunindextype n) { return vector_filled(n, 0); }

static N_Vector pair(N_Vector first, N_Vector second)
{
  return keep_vector(N_VNew_ManyVector(2, (N_Vector[]){first, second}, test_context()));
}

static N_Vector halves(sunindextype n) { return pair(serial(n / 2), serial(n / 2)); }
static N_Vector uneven(sunindextype n) { return pair(serial(1), serial(n - 1)); }
static N_Vector nested(sunindextype n) { return pair(uneven(n / 2), uneven(n / 2)); }

/* A kind for y, and the kind of its q. */
typedef struct
{
  const char* name;
  MakeVector y, q;
  bool threaded; /* the tuned kernels must serve it all the same */
} Kind;

/* Copies v to the array, or back. Returns the end of what was copied. */
static sunrealtype* transfer(N_Vector v, sunrealtype* array, bool to_array)
{
  N_Vector pending[8] = {v};
  for (int count = 1; count > 0;)
  {
    N_Vector part = pending[--count];
    if (N_VGetVectorID(part) == SUNDIALS_NVEC_MANYVECTOR)
    {
      pending[count++] = N_VGetSubvector_ManyVector(part, 1);
      pending[count++] = N_VGetSubvector_ManyVector(part, 0);
      continue;
    }
    sunrealtype* data = N_VGetArrayPointer(part);
    memcpy(to_array ? array : data, to_array ? data : array,
           (size_t)N_VGetLength(part) * sizeof *array);
    array += N_VGetLength(part);
  }
  return array;
}

/* Serves an object on any kind of vector with the callbacks of a serial run. */
typedef struct
{
  Run* run;
  N_Vector x, out;
} Adapter;

static int adapt(ARKRhsFn f, sunrealtype t, N_Vector x, N_Vector out, Adapter* adapter)
{
  transfer(x, NV_DATA_S(adapter->x), true);
  N_VConst(0, adapter->out);
  const int flag = f(t, adapter->x, adapter->out, adapter->run);
  transfer(out, NV_DATA_S(adapter->out), false);
  return flag;
}

static int callback(sunrealtype t, N_Vector x, N_Vector out, void* adapter)
{
  return adapt(run_callback, t, x, out, adapter);
}

static int drift(sunrealtype t, N_Vector x, N_Vector out, void* adapter)
{
  return adapt(problem_drift, t, x, out, adapter);
}

static void* create_like(Run* run, const Kind* kind, N_Vector y)
{
  SUNContext sunctx = test_context();
  transfer(y, NV_DATA_S(run->y), false);
  void* mem = keep_stepper(
      run->form == FORM_GENERAL       ? HBVMStepCreate(callback, 0, y, sunctx)
      : run->form == FORM_HAMILTONIAN ? HBVMStepCreateHamiltonian(callback, 0, y, sunctx)
      : run->form == FORM_SEPARABLE
          ? HBVMStepCreateSeparable(callback, 0, y, sunctx)
          : HBVMStepCreatePartitioned(callback, drift, 0, y, sunctx));
  Adapter* adapter = check_defer(free, malloc(sizeof *adapter));
  *adapter = (Adapter){run, serial(run_solver_size(run)), serial(run_solver_size(run))};
  CHECK_OK(HBVMStepSetUserData(mem, adapter));
  if (run->form == FORM_SEPARABLE)
  {
    N_Vector masses = kind->q(run->problem.m);
    transfer(masses, NV_DATA_S(vector_of(run->problem.m, run->problem.masses)), false);
    CHECK_OK(HBVMStepSetMasses(mem, masses));
  }
  return mem;
}

typedef struct
{
  sunindextype m;
  int k, s;
  sunrealtype h; /* 0: adaptive */
  Solver solver;
} Setting;

static void evolve(void* mem, Setting c, N_Vector y)
{
  sunrealtype t = 0;
  CHECK_OK(HBVMStepSetMethod(mem, c.k, c.s));
  CHECK_OK(HBVMStepSetFixedStep(mem, c.h));
  CHECK_OK(HBVMStepSStolerances(mem, 1e-13, 1e-13));
  CHECK_OK(HBVMStepEvolve(mem, 0.25, y, &t, ARK_NORMAL));
}

static const char* kernel_name(void* mem)
{
  const char* name = "";
  CHECK_OK(HBVMStepGetKernelName(mem, &name));
  return name;
}

static void compare(const Kind* kind, Setting c)
{
  FOR_EACH_FORM(form)
  {
    check_label("%s, %s, m = %ld, (%d,%d), h = %g, %s", kind->name, form_names[form],
                (long)c.m, c.k, c.s, c.h, solver_names[c.solver]);
    Run* run = run_create(problem_with_masses(problem_chain(c.m)), form);
    N_Vector start = vector_copy(run->y);
    for (sunindextype i = 0; i < c.m; i++) { NV_Ith_S(start, c.m + i) = cos((double)i); }
    run_reset(run, 0, start);
    N_Vector y = kind->y(2 * c.m);
    void* mem = create_like(run, kind, y);
    if (c.solver != SOLVER_NONE)
    {
      N_Vector like = form == FORM_SEPARABLE ? kind->q(c.m) : y;
      CHECK_OK(HBVMStepSetLinearSolver(mem, solver_krylov(c.solver, like, SUN_PREC_NONE),
                                       NULL));
    }
    evolve(mem, c, y);
    if (kind->threaded) { CHECK(strcmp(kernel_name(mem), "nvector") != 0); }
    CHECK_OK(HBVMStepSetKernels(run->mem, HBVM_KERNELS_PORTABLE));
    evolve(run->mem, c, run->y);
    transfer(y, NV_DATA_S(start), true);
    CHECK_AT_MOST(vector_distance(start, run->y), c.h != 0 ? 1e-14 : 1e-11);
  }
}

static void compare_kind(Kind kind)
{
  const Setting settings[] = {
      {2, 4, 2, 0.1, SOLVER_NONE},      {7, 7, 3, 0.1, SOLVER_NONE},
      {7, 5, 2, 0.1, SOLVER_SPGMR},     {13, 8, 4, 0, SOLVER_NONE},
      {10000, 5, 3, 0.25, SOLVER_NONE}, {10001, 3, 2, 0.25, SOLVER_NONE}};
  for (int i = 0; i < COUNT(settings); i++)
  {
    /* A threaded vector is slow at the many small operations of a Krylov solver. */
    if (kind.threaded && settings[i].solver != SOLVER_NONE) { continue; }
    compare(&kind, settings[i]);
  }
}

static void fastest_kernels(void)
{
  const Kind kind = {"serial", serial, serial, false};
  compare_kind(kind);
  for (int m = 1; m <= 35; m++)
  {
    const int s = 1 + m % HBVM_MAX_S;
    compare(&kind, (Setting){m, s + m % 7, s, 0.1, m % 3 ? SOLVER_NONE : SOLVER_SPGMR});
  }
  compare(&kind, (Setting){517, HBVM_MAX_K, HBVM_MAX_S, 0.25, SOLVER_NONE});
}

static void many_vector(void) { compare_kind((Kind){"halves", halves, serial, false}); }
static void nested_many_vector(void)
{
  compare_kind((Kind){"nested", nested, uneven, false});
}

#ifdef HAVE_OPENMP_VECTOR
static N_Vector openmp(sunindextype n)
{
  return keep_vector(N_VNew_OpenMP(n, 2, test_context()));
}
#endif
#ifdef HAVE_PTHREADS_VECTOR
static N_Vector pthreads(sunindextype n)
{
  return keep_vector(N_VNew_Pthreads(n, 2, test_context()));
}
#endif

static void threaded_vectors(void)
{
#ifdef HAVE_OPENMP_VECTOR
  compare_kind((Kind){"OpenMP", openmp, openmp, true});
#endif
#ifdef HAVE_PTHREADS_VECTOR
  compare_kind((Kind){"Pthreads", pthreads, pthreads, true});
#endif
}

static void the_kernel_has_a_name(void)
{
  Run* run = run_fixed(problem_chain(40), FORM_GENERAL, 4, 2, 0.1);
  const char* fastest = "portable";
#ifdef HBVM_HAVE_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
  {
    fastest = "avx2";
  }
#endif
  CHECK(strcmp(kernel_name(run->mem), fastest) == 0);
  run_steps(run, 2);
  CHECK_OK(HBVMStepSetKernels(run->mem, HBVM_KERNELS_PORTABLE));
  CHECK_REFUSED(HBVMStepSetKernels(run->mem, 2), "");
  CHECK(strcmp(kernel_name(run->mem), "portable") == 0);
  CHECK_AT_MOST(run_steps(run, 2), 1e-14);
  CHECK_OK(HBVMStepSetKernels(run->mem, HBVM_KERNELS_FASTEST));
  CHECK(strcmp(kernel_name(run->mem), fastest) == 0);
  void* mem = keep_stepper(HBVMStepCreate(callback, 0, nested(80), test_context()));
  CHECK(strcmp(kernel_name(mem), "nvector") == 0);
}

TEST_MAIN(TEST(fastest_kernels), TEST(many_vector), TEST(nested_many_vector),
          TEST(threaded_vectors), TEST(the_kernel_has_a_name))
