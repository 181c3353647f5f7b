#include "heap.h"
#include <stdlib.h>
#include <sunmatrix/sunmatrix_sparse.h>
#ifdef HBVM_HAVE_KLU
#include <sunlinsol/sunlinsol_klu.h>
#endif

Heap heap;

static bool grant(long double bytes)
{
  heap.requests++;
  if (bytes > heap.largest) { heap.largest = bytes; }
  const bool refused = (heap.limit > 0 && bytes > heap.limit) ||
                       heap.requests == heap.fail_at ||
                       (heap.lasting && heap.fail_at > 0 && heap.requests > heap.fail_at);
  heap.refusals += refused;
  return !refused;
}

static void* counted(void* block)
{
  heap.live += block != NULL;
  return block;
}

/* Declares the real function, and starts the definition of its stand-in. */
#define WRAP(type, name, ...)      \
  type __real_##name(__VA_ARGS__); \
  type __wrap_##name(__VA_ARGS__); \
  type __wrap_##name(__VA_ARGS__)

WRAP(void*, malloc, size_t size)
{
  return grant(size) ? counted(__real_malloc(size)) : NULL;
}

WRAP(void*, calloc, size_t count, size_t size)
{
  return grant((long double)count * size) ? counted(__real_calloc(count, size)) : NULL;
}

WRAP(void*, aligned_alloc, size_t alignment, size_t size)
{
  return grant(size) ? counted(__real_aligned_alloc(alignment, size)) : NULL;
}

WRAP(void*, realloc, void* block, size_t size)
{
  if (block == NULL) { return __wrap_malloc(size); }
  return grant(size) ? __real_realloc(block, size) : NULL;
}

WRAP(void, free, void* block)
{
  heap.live -= block != NULL;
  __real_free(block);
}

/* SUNDIALS' constructors fail as a whole: not all survive a failure half-way. */

WRAP(SUNMatrix, SUNSparseMatrix, sunindextype m, sunindextype n, sunindextype nnz,
     int type, SUNContext sunctx)
{
  return grant(0) ? __real_SUNSparseMatrix(m, n, nnz, type, sunctx) : NULL;
}

WRAP(int, SUNSparseMatrix_Reallocate, SUNMatrix A, sunindextype nnz)
{
  return grant(0) ? __real_SUNSparseMatrix_Reallocate(A, nnz) : -1;
}

WRAP(ARKodeButcherTable, ARKodeButcherTable_Alloc, int stages, sunbooleantype embedded)
{
  return grant(0) ? __real_ARKodeButcherTable_Alloc(stages, embedded) : NULL;
}

WRAP(int, MRIStepInnerStepper_Create, SUNContext sunctx, MRIStepInnerStepper* stepper)
{
  return grant(0) ? __real_MRIStepInnerStepper_Create(sunctx, stepper) : ARK_MEM_FAIL;
}

#if HBVM_SUNDIALS_AT_LEAST(7, 2)
WRAP(SUNErrCode, SUNStepper_Create, SUNContext sunctx, SUNStepper* stepper)
{
  return grant(0) ? __real_SUNStepper_Create(sunctx, stepper) : SUN_ERR_MALLOC_FAIL;
}
#endif

static void destroy_clone(N_Vector v)
{
  heap.live--;
  N_VDestroy_Serial(v);
}

static N_Vector counted_clone(N_Vector v)
{
  v->ops->nvdestroy = destroy_clone;
  return counted(v);
}

static N_Vector clone_vector(N_Vector v)
{
  return grant(0) ? counted_clone(N_VClone_Serial(v)) : NULL;
}

static N_Vector clone_empty_vector(N_Vector v)
{
  return grant(0) ? counted_clone(N_VCloneEmpty_Serial(v)) : NULL;
}

void heap_watch_vector(N_Vector v)
{
  v->ops->nvclone = clone_vector;
  v->ops->nvcloneempty = clone_empty_vector;
}

static SUNMatrix (*real_clone_matrix)(SUNMatrix A);

static SUNMatrix clone_matrix(SUNMatrix A)
{
  return grant(0) ? real_clone_matrix(A) : NULL;
}

void heap_watch_matrix(SUNMatrix A)
{
  real_clone_matrix = A->ops->clone;
  A->ops->clone = clone_matrix;
}

#ifdef HBVM_HAVE_KLU
/* KLU frees with its own hook, so its blocks are left to the leak checkers. */
static void* klu_allocate(size_t size)
{
  return grant(size) ? __real_malloc(size) : NULL;
}
#endif

void heap_watch_klu(void)
{
#if defined(HBVM_HAVE_KLU) && SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(klu_allocate);
#elif defined(HBVM_HAVE_KLU)
  SuiteSparse_config.malloc_func = klu_allocate;
#endif
}
