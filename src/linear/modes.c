#include "linear/modes.h"

#include <stdlib.h>

#include "base/memory.h"

static const ComplexLU* package_for(SUNMatrix A)
{
  return hbvm_matrix_kind(A) == SUNMATRIX_SPARSE ? hbvm_complex_klu()
                                                 : hbvm_complex_band();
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
    return "Newton needs KLU for a sparse matrix, and this build lacks it. Rebuild with "
           "it, or use HBVM_ITER_BLENDED.";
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
  modes->work = hbvm_calloc((size_t)rows, 2 * sizeof(sunrealtype) * (size_t)modes->count);
  return modes->lu != NULL && modes->work != NULL;
}

void hbvm_modes_free(Modes* modes)
{
  if (modes->lu != NULL) { modes->package->destroy(modes->lu); }
  free(modes->work);
  *modes = (Modes){0};
}

Fault hbvm_modes_factor(const Modes* modes, const Jacobian* jacobian, const Stages* mass,
                        const Basis* basis, sunrealtype h)
{
  ComplexAssembly matrices[HBVM_MAX_MODES];
  for (int i = 0; i < modes->count; i++)
  {
    const sunrealtype re = h * basis->spectrum.re[i];
    const sunrealtype im = h * basis->spectrum.im[i];
    matrices[i].real =
        (Assembly){jacobian, mass, 1.0, basis->power == 1 ? -re : im * im - re * re};
    matrices[i].imaginary =
        (Assembly){jacobian, mass, 0.0, basis->power == 1 ? -im : -2 * re * im};
  }
  return modes->package->factor(modes->lu, matrices);
}
