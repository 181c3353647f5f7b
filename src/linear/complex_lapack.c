#include <limits.h>
#include <stdlib.h>

#include "linear/complex_lu.h"

#ifdef HBVM_HAVE_LAPACK

/* The last argument of the solves is Fortran's hidden length of trans. */
void zgetrf_(const int* m, const int* n, double* a, const int* lda, int* pivots,
             int* info);
void zgetrs_(const char* trans, const int* n, const int* nrhs, const double* a,
             const int* lda, const int* pivots, double* b, const int* ldb, int* info,
             size_t length);
void zgbtrf_(const int* m, const int* n, const int* kl, const int* ku, double* ab,
             const int* ldab, int* pivots, int* info);
void zgbtrs_(const char* trans, const int* n, const int* kl, const int* ku,
             const int* nrhs, const double* ab, const int* ldab, const int* pivots,
             double* b, const int* ldb, int* info, size_t length);

typedef struct
{
  int modes;
  bool dense;
  int n;
  int lower;
  int upper;
  int height;
  Band band; /* the real parts of mode 0; the other modes follow */
  int* pivots;
} Factors;

static void destroy(void* state)
{
  Factors* const lu = state;
  free(lu->band.data);
  free(lu->pivots);
  free(lu);
}

static void* create(const Jacobian* jacobian, SUNLinearSolver solver, int modes)
{
  (void)solver;
  const Band J = hbvm_band_of(jacobian->matrix);
  const bool dense = hbvm_matrix_kind(jacobian->matrix) == SUNMATRIX_DENSE;
  const size_t n = (size_t)J.n;
  const size_t offset = dense ? 0 : (size_t)J.lower + (size_t)J.upper;
  const size_t height = dense ? n : offset + (size_t)J.lower + 1;
  if (n > INT_MAX / height) { return NULL; }
  Factors* const lu = calloc(1, sizeof(Factors));
  if (lu == NULL) { return NULL; }
  const Band band = {calloc(n * height, 2 * sizeof(sunrealtype) * (size_t)modes),
                     n * height,
                     2,
                     offset,
                     dense ? height : height - 1,
                     J.n,
                     J.upper,
                     J.lower};
  *lu = (Factors){
      modes,        dense,       (int)n, (int)J.lower,
      (int)J.upper, (int)height, band,   calloc(n, sizeof(int) * (size_t)modes)};
  if (lu->band.data != NULL && lu->pivots != NULL) { return lu; }
  destroy(lu);
  return NULL;
}

static sunrealtype* matrix_of(const Factors* lu, int mode)
{
  return lu->band.data + 2 * lu->band.size * (size_t)mode;
}

static int* pivots_of(const Factors* lu, int mode)
{
  return lu->pivots + (size_t)lu->n * (size_t)mode;
}

static bool factor_mode(const Factors* lu, int mode, const ComplexAssembly* matrix)
{
  sunrealtype* const a = matrix_of(lu, mode);
  Band part = lu->band;
  part.data = a;
  hbvm_assemble_band(&matrix->real, &part);
  part.data = a + 1;
  hbvm_assemble_band(&matrix->imaginary, &part);
  int info = 0;
  if (lu->dense) { zgetrf_(&lu->n, &lu->n, a, &lu->height, pivots_of(lu, mode), &info); }
  else
  {
    zgbtrf_(&lu->n, &lu->n, &lu->lower, &lu->upper, a, &lu->height, pivots_of(lu, mode),
            &info);
  }
  return info == 0;
}

static Fault factor(void* state, const ComplexAssembly* matrices)
{
  const Factors* const lu = state;
  for (int mode = 0; mode < lu->modes; mode++)
  {
    if (!factor_mode(lu, mode, &matrices[mode])) { return FAULT_SINGULAR; }
  }
  return FAULT_NONE;
}

static void solve_mode(const Factors* lu, int mode, sunrealtype* b)
{
  const sunrealtype* const a = matrix_of(lu, mode);
  const int one = 1;
  int info = 0;
  if (lu->dense)
  {
    zgetrs_("N", &lu->n, &one, a, &lu->height, pivots_of(lu, mode), b, &lu->n, &info, 1);
  }
  else
  {
    zgbtrs_("N", &lu->n, &lu->lower, &lu->upper, &one, a, &lu->height,
            pivots_of(lu, mode), b, &lu->n, &info, 1);
  }
}

static void solve(void* state, int first, const Stages* block, sunrealtype* work)
{
  const Factors* const lu = state;
  const size_t n = (size_t)lu->n;
  for (int mode = 0; 2 * mode < block->count; mode++)
  {
    const Stages parts = hbvm_mode_of(block, mode);
    sunrealtype* const re = N_VGetArrayPointer(parts.vector[0]);
    sunrealtype* const im = parts.count > 1 ? N_VGetArrayPointer(parts.vector[1]) : NULL;
    for (size_t i = 0; i < n; i++)
    {
      work[2 * i] = re[i];
      work[2 * i + 1] = im != NULL ? im[i] : 0.0;
    }
    solve_mode(lu, first + mode, work);
    for (size_t i = 0; i < n; i++)
    {
      re[i] = work[2 * i];
      if (im != NULL) { im[i] = work[2 * i + 1]; }
    }
  }
}

static sunrealtype fill(const void* state)
{
  const Factors* const lu = state;
  return lu->height;
}

const ComplexLU* hbvm_complex_lapack(void)
{
  static const ComplexLU routines = {create, destroy, factor, solve, fill};
  return &routines;
}

#else

const ComplexLU* hbvm_complex_lapack(void) { return NULL; }

#endif
