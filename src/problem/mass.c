/* Evaluating a mass matrix, and multiplying by it. */

#include "problem/mass.h"

#include "problem/mass_entries.h"

bool hbvm_mass_spans(const Space* space, SUNMatrix M)
{
  return hbvm_matrix_is_open(M) && hbvm_space_is_one_array(space);
}

void hbvm_mass_reset(MassMatrix* mass)
{
  const MassSource* const source = &mass->source;
  hbvm_matrix_free(&mass->own);
  hbvm_matrix_free(&mass->listed);
  hbvm_stages_free(&mass->inverse_size);
  hbvm_stages_free(&mass->work);
  *mass = (MassMatrix){.present = source->copy != NULL || source->has_solver ||
                                  source->fill != NULL || source->times != NULL,
                       .source = *source,
                       .space = mass->space,
                       .user_data = mass->user_data,
                       .counts = mass->counts};
}

/* The matrix that holds M, or in whose likeness one is made for the fill. With products
 * and no fill, a matrix that the library can fill serves only the mass solver. */
static SUNMatrix holder(const MassMatrix* mass, SUNMatrix A)
{
  const MassSource* const source = &mass->source;
  if (source->copy != NULL) { return source->copy; }
  if (source->attached == NULL)
  {
    return source->fill != NULL && hbvm_mass_spans(mass->space, A) ? A : NULL;
  }
  const bool is_room = source->fill == NULL && source->times != NULL &&
                       hbvm_mass_spans(mass->space, source->attached);
  return is_room ? NULL : source->attached;
}

const char* hbvm_mass_defect(const MassMatrix* mass, SUNMatrix A)
{
  SUNMatrix M = mass->matrix != NULL ? mass->matrix : holder(mass, A);
  if (mass->source.times != NULL || hbvm_mass_spans(mass->space, M)) { return NULL; }
  if (M == NULL)
  {
    return mass->source.fill != NULL
               ? "the mass function has no matrix to fill. Pass one to "
                 "HBVMStepSetMassLinearSolver, or use HBVMStepSetMassMatrix."
               : "the mass matrix is missing. Give it with HBVMStepSetMassMatrix, or its "
                 "product with HBVMStepSetMassTimes: again, if a mass solver has been "
                 "replaced.";
  }
  if (hbvm_matrix_is_open(M))
  {
    return "a dense, band or sparse mass matrix needs vectors that are one array on one "
           "rank. Give its product with HBVMStepSetMassTimes.";
  }
  return M->ops->matvec != NULL
             ? NULL
             : "the mass matrix lacks the operation Matvec. Add it, or "
               "give the product with HBVMStepSetMassTimes.";
}

bool hbvm_mass_alloc(MassMatrix* mass, SUNMatrix A, bool has_direct_solver)
{
  const MassSource* const source = &mass->source;
  if (mass->matrix == NULL) { mass->matrix = holder(mass, A); }
  if (mass->matrix != NULL && mass->matrix != source->copy &&
      mass->matrix != source->attached && mass->own == NULL)
  {
    mass->own = hbvm_matrix_clone(A);
    mass->matrix = mass->own;
    if (mass->own == NULL) { return false; }
  }
  /* ARKODE leaves the matrix of an iterative solver as it is. */
  mass->zeroes = mass->own != NULL || has_direct_solver;
  return hbvm_stages_alloc(&mass->inverse_size, mass->space, 1) &&
         hbvm_stages_alloc(&mass->work, mass->space, 3);
}

static Fault callback_fault(int flag)
{
  return hbvm_fault_from_flag(flag, FAULT_MASS_FATAL, FAULT_MASS_REFUSED);
}

static Fault fill_matrix(MassMatrix* mass)
{
  SUNMatrix M = mass->matrix;
  const N_Vector* const tmp = mass->work.vector;
  if (mass->zeroes && M->ops->zero != NULL && SUNMatZero(M) != 0)
  {
    return FAULT_MASS_FATAL;
  }
  mass->counts.fills++;
  return callback_fault(
      mass->source.fill(mass->t, M, *mass->user_data, tmp[0], tmp[1], tmp[2]));
}

static Fault evaluate(MassMatrix* mass)
{
  const MassSource* const source = &mass->source;
  SUNMatrix M = mass->matrix;
  Fault fault = FAULT_NONE;
  if (source->times_setup != NULL)
  {
    mass->counts.times_setups++;
    fault = hbvm_space_agree(
        mass->space, callback_fault(source->times_setup(mass->t, source->times_data)));
  }
  if (fault != FAULT_NONE || M == NULL) { return fault; }
  fault = hbvm_space_agree(mass->space,
                           source->fill != NULL ? fill_matrix(mass) : FAULT_NONE);
  if (fault != FAULT_NONE) { return fault; }
  if (hbvm_mass_spans(mass->space, M)) { return hbvm_mass_read_entries(mass); }
  if (source->times != NULL || M->ops->matvecsetup == NULL) { return FAULT_NONE; }
  mass->counts.matvec_setups++;
  return hbvm_space_agree(mass->space,
                          SUNMatMatvecSetup(M) == 0 ? FAULT_NONE : FAULT_MASS_FATAL);
}

Fault hbvm_mass_move(MassMatrix* mass, sunrealtype t)
{
  if (mass->is_current && (t == mass->t || !hbvm_mass_varies(mass)))
  {
    return FAULT_NONE;
  }
  mass->t = t;
  mass->entries.n = 0;
  const Fault fault = evaluate(mass);
  mass->is_current = fault == FAULT_NONE;
  return fault;
}

Fault hbvm_mass_times_vector(MassMatrix* mass, sunrealtype t, N_Vector out, N_Vector in)
{
  const MassSource* const source = &mass->source;
  const Fault fault = hbvm_mass_move(mass, t);
  if (fault != FAULT_NONE) { return fault; }
  mass->counts.products++;
  if (source->times == NULL && mass->entries.n > 0)
  {
    hbvm_sparse_multiply(&mass->entries, N_VGetArrayPointer(in), N_VGetArrayPointer(out));
    return FAULT_NONE;
  }
  const int flag = source->times != NULL ? source->times(in, out, t, source->times_data)
                                         : SUNMatMatvec(mass->matrix, in, out);
  return hbvm_fault_from_flag(flag, FAULT_MASS_PRODUCT_FATAL, FAULT_MASS_REFUSED);
}

Fault hbvm_mass_times(MassMatrix* mass, sunrealtype t, const Stages* out,
                      const Stages* in)
{
  Fault fault = hbvm_mass_move(mass, t);
  if (fault != FAULT_NONE) { return fault; }
  const Stages spare = hbvm_stages_slice(&mass->work, 0, 1);
  for (int i = 0; i < in->count && !hbvm_space_stops_at(mass->space, fault); i++)
  {
    Stages from = hbvm_stages_slice(in, i, 1);
    if (out->vector == in->vector)
    {
      hbvm_stages_copy(&spare, &from);
      from = spare;
    }
    fault = hbvm_fault_graver(
        fault, hbvm_mass_times_vector(mass, t, out->vector[i], from.vector[0]));
  }
  return fault;
}
