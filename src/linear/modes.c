#include "linear/modes.h"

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
                      int s)
{
  modes->count = (s + 1) / 2;
  modes->package = package_for(jacobian->matrix);
  modes->lu = modes->package->create(jacobian, solver, modes->count);
  return modes->lu != NULL;
}

void hbvm_modes_free(Modes* modes)
{
  if (modes->lu != NULL) { modes->package->destroy(modes->lu); }
  *modes = (Modes){0};
}

Fault hbvm_modes_factor(Modes* modes, const Assembly* assembly, const Basis* basis,
                        sunrealtype h)
{
  modes->count = basis->spectrum.modes;
  ModeMatrices matrices = {
      .assembly = assembly, .may_flush = modes->may_flush, .count = modes->count};
  for (int i = 0; i < modes->count; i++)
  {
    const sunrealtype re = h * basis->spectrum.re[i];
    const sunrealtype im = h * basis->spectrum.im[i];
    matrices.factor[i][0] = basis->power == 1 ? -re : im * im - re * re;
    matrices.factor[i][1] = basis->power == 1 ? -im : -2 * re * im;
  }
  return modes->package->factor(modes->lu, &matrices);
}

static void solve(const Modes* modes, const Side* sides, int count, const Space* space)
{
  const Flush flush =
      hbvm_flush_for_sides(modes->may_flush, sides, count, (size_t)space->length);
  modes->package->solve(modes->lu, sides, count);
  hbvm_flush_end(flush);
}

void hbvm_modes_solve(const Modes* modes, const Stages* block)
{
  Side sides[HBVM_MAX_SIDES];
  for (int i = 0; i < modes->count; i++) { sides[i] = hbvm_side_of(block, i, i); }
  solve(modes, sides, modes->count, block->space);
}

void hbvm_modes_solve_last(const Modes* modes, const Stages* block)
{
  Side sides[HBVM_MAX_SIDES];
  for (int row = 0; row < block->count;)
  {
    int count = 0;
    while (count < HBVM_MAX_SIDES && row < block->count)
    {
      sides[count++] =
          (Side){N_VGetArrayPointer(block->vector[row++]), NULL, modes->count - 1};
    }
    solve(modes, sides, count, block->space);
  }
}
