#include "fixture.h"
#include <stdlib.h>
#include <string.h>

static SUNContext context;

SUNContext test_new_context(void)
{
  SUNContext sunctx = NULL;
#if SUNDIALS_VERSION_MAJOR >= 7
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &sunctx) == 0);
#else
  REQUIRE(SUNContext_Create(NULL, &sunctx) == 0);
#endif
  return sunctx;
}

static void free_context(void* unused)
{
  SUNContext_Free(&context);
  context = NULL;
}

SUNContext test_context(void)
{
  if (context == NULL) { context = check_defer(free_context, test_new_context()); }
  return context;
}

static void free_vector(void* v) { N_VDestroy(v); }
static void free_matrix(void* A) { SUNMatDestroy(A); }
static void free_solver(void* LS) { SUNLinSolFree(LS); }
static void free_stepper(void* mem) { HBVMStepFree(&mem); }

N_Vector keep_vector(N_Vector v) { return check_defer(free_vector, v); }
SUNMatrix keep_matrix(SUNMatrix A) { return check_defer(free_matrix, A); }
SUNLinearSolver keep_solver(SUNLinearSolver LS) { return check_defer(free_solver, LS); }

void* keep_stepper(void* mem)
{
  messages_watch(check_defer(free_stepper, mem));
  return mem;
}

N_Vector vector_filled(sunindextype n, sunrealtype value)
{
  N_Vector v = keep_vector(N_VNew_Serial(n, test_context()));
  N_VConst(value, v);
  return v;
}

N_Vector vector_of(sunindextype n, const sunrealtype* values)
{
  N_Vector v = vector_filled(n, 0);
  memcpy(NV_DATA_S(v), values, (size_t)n * sizeof *values);
  return v;
}

N_Vector vector_copy(N_Vector v)
{
  N_Vector copy = keep_vector(N_VClone(v));
  N_VScale(1, v, copy);
  return copy;
}

sunrealtype larger(sunrealtype a, sunrealtype b) { return isnan(a) || a > b ? a : b; }

sunrealtype array_distance(sunindextype n, const sunrealtype* a, const sunrealtype* b)
{
  sunrealtype distance = 0;
  for (sunindextype i = 0; i < n; i++) { distance = larger(distance, fabs(a[i] - b[i])); }
  return distance;
}

sunrealtype vector_distance(N_Vector a, N_Vector b)
{
  REQUIRE(N_VGetLength(a) == N_VGetLength(b));
  return array_distance(N_VGetLength(a), N_VGetArrayPointer(a), N_VGetArrayPointer(b));
}

static void close_file(void* file) { fclose(file); }

FILE* scratch_file(void) { return check_defer(close_file, tmpfile()); }

const char* file_text(FILE* file)
{
  REQUIRE(fseek(file, 0, SEEK_END) == 0);
  const size_t size = (size_t)ftell(file);
  char* text = check_defer(free, calloc(size + 1, 1));
  REQUIRE(fseek(file, 0, SEEK_SET) == 0 && fread(text, 1, size, file) == size);
  REQUIRE(fseek(file, 0, SEEK_END) == 0);
  return text;
}

long get_count(int (*getter)(void* mem, long* count), void* mem)
{
  long count = -1;
  CHECK_OK(getter(mem, &count));
  return count;
}

sunrealtype get_real(int (*getter)(void* mem, sunrealtype* value), void* mem)
{
  sunrealtype value = NAN;
  CHECK_OK(getter(mem, &value));
  return value;
}
