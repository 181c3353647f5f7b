#include "linear/modes.h"

#include <stdlib.h>

static const ComplexLU* package_for(SUNMatrix A)
{
  return hbvm_matrix_kind(A) == SUNMATRIX_SPARSE ? hbvm_complex_klu()
                                                 : hbvm_complex_lapack();
}

const char* hbvm_modes_defect(const Jacobian* jacobian, SUNMatrix A)
{
  if (A == NULL)
  {
    return "Newton factors complex matrices, which a matrix-free solver cannot do. "
           "Attach a dense, band or sparse matrix, or use HBVM_ITER_BLENDED.";
  }
  if (!hbvm_matrix_is_open(A))
  {
    return "Newton needs a dense, band or sparse matrix. Attach one, or use "
           "HBVM_ITER_BLENDED.";
  }
  if (jacobian->linsys != NULL)
  {
    return "Newton needs the Jacobian itself, not a linsys function. Use "
           "HBVMStepSetJacFn, or HBVM_ITER_BLENDED.";
  }
  if (package_for(A) == NULL)
  {
    return "Newton needs KLU for a sparse matrix and LAPACK for a dense or band one, and "
           "this build lacks it. Rebuild with it, or use HBVM_ITER_BLENDED.";
  }
  return NULL;
}

bool hbvm_modes_alloc(Modes* modes, const Jacobian* jacobian, SUNLinearSolver solver,
                      const Basis* basis)
{
  sunindextype rows = 0;
  sunindextype columns = 0;
  hbvm_matrix_shape(jacobian->matrix, &rows, &columns);
  modes->count = basis->spectrum.modes;
  modes->package = package_for(jacobian->matrix);
  modes->lu = modes->package->create(jacobian, solver, modes->count);
  modes->b = calloc((size_t)rows, 2 * sizeof(sunrealtype));
  return modes->lu != NULL && modes->b != NULL;
}

void hbvm_modes_free(Modes* modes)
{
  if (modes->lu != NULL) { modes->package->destroy(modes->lu); }
  free(modes->b);
  *modes = (Modes){0};
}

Fault hbvm_modes_factor(const Modes* modes, const Jacobian* jacobian, const Stages* mass,
                        const Basis* basis, sunrealtype h)
{
  for (int i = 0; i < modes->count; i++)
  {
    const sunrealtype re = h * basis->spectrum.re[i];
    const sunrealtype im = h * basis->spectrum.im[i];
    const Assembly real = {jacobian, mass, 1.0,
                           basis->power == 1 ? -re : im * im - re * re};
    const Assembly imaginary = {jacobian, mass, 0.0,
                                basis->power == 1 ? -im : -2 * re * im};
    const Fault fault = modes->package->factor(modes->lu, i, &real, &imaginary);
    if (fault != FAULT_NONE) { return fault; }
  }
  return FAULT_NONE;
}

void hbvm_modes_solve(const Modes* modes, int mode, const Stages* block)
{
  const size_t n = (size_t)N_VGetLength(block->vector[0]);
  sunrealtype* const re = N_VGetArrayPointer(block->vector[0]);
  sunrealtype* const im = block->count > 1 ? N_VGetArrayPointer(block->vector[1]) : NULL;
  sunrealtype* const b = modes->b;
  for (size_t i = 0; i < n; i++)
  {
    b[2 * i] = re[i];
    b[2 * i + 1] = im != NULL ? im[i] : 0.0;
  }
  modes->package->solve(modes->lu, mode, b);
  for (size_t i = 0; i < n; i++)
  {
    re[i] = b[2 * i];
    if (im != NULL) { im[i] = b[2 * i + 1]; }
  }
}
