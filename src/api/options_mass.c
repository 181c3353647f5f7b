/* The mass matrix and its solver. They may be set in any order. */

#include "api/api.h"

static int check_form(const Integrator* it)
{
  return it->problem.form != FORM_SEPARABLE
             ? ARK_SUCCESS
             : hbvm_report(
                   &it->reporter, ARK_ILL_INPUT,
                   "the separable form holds momenta, and takes only diagonal masses. "
                   "For a mass matrix use HBVMStepCreateSecondOrder, with y = (q,v).");
}

/* Copies M, if it has no defect at all. */
static int copy_matrix(Integrator* it, SUNMatrix M, MassMatrix* mass)
{
  Fault fault = FAULT_NONE;
  if (hbvm_matrix_kind(M) == SUNMATRIX_SPARSE)
  {
    const Sparse sparse = hbvm_sparse_of(M);
    if (!hbvm_sparse_check(&sparse, mass->detail)) { fault = FAULT_MASS_MALFORMED; }
  }
  if (fault == FAULT_NONE)
  {
    mass->source.copy = hbvm_matrix_clone(M);
    const bool built = mass->source.copy != NULL &&
                       SUNMatCopy(M, mass->source.copy) == 0 &&
                       hbvm_mass_alloc(mass, NULL, false);
    fault = built ? hbvm_mass_examine(mass, it->stepper.now.t) : FAULT_MEMORY;
  }
  if (fault == FAULT_NONE) { return ARK_SUCCESS; }
  char detail[HBVM_DETAIL_SIZE];
  (void)snprintf(detail, sizeof detail, "%s", mass->detail);
  hbvm_matrix_free(&mass->source.copy);
  hbvm_mass_reset(mass);
  return hbvm_refuse_mass(it, fault, detail);
}

static int check_matrix(const Integrator* it, SUNMatrix M)
{
  char detail[HBVM_DETAIL_SIZE];
  if (M->ops == NULL || !hbvm_matrix_is_open(M))
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "the mass matrix is not dense, band or sparse. Give one of those, or "
        "its product with HBVMStepSetMassTimes.");
  }
  return hbvm_matrix_is_of_wrong_size(&it->problem, M, detail)
             ? hbvm_report(&it->reporter, ARK_ILL_INPUT,
                           "the mass matrix does not fit: %s", detail)
             : ARK_SUCCESS;
}

/* A side step would apply the new M to a step that was taken with the old. */
static void change_equation(Integrator* it)
{
  hbvm_forget_mass(it);
  it->run.step_is_outdated = true;
}

static void attach(Integrator* it, SUNLinearSolver LS, SUNMatrix M)
{
  MassSource* const source = &it->problem.mass_matrix.source;
  source->has_solver = LS != NULL;
  source->attached = M;
  it->sigma.mass_solver.solver = LS;
  it->sigma.mass_solver.attached = M;
}

int HBVMStepSetMassMatrix(void* mem, SUNMatrix M)
{
  HBVM_ENTER_IDLE(it, mem);
  MassMatrix* const mass = &it->problem.mass_matrix;
  MassMatrix checked = {
      .present = M != NULL, .space = mass->space, .user_data = mass->user_data};
  int flag = check_form(it);
  if (flag == ARK_SUCCESS && M != NULL) { flag = check_matrix(it, M); }
  if (flag == ARK_SUCCESS && M != NULL) { flag = copy_matrix(it, M, &checked); }
  if (flag != ARK_SUCCESS) { return flag; }
  const MassSolver* const inverse = &it->sigma.mass_solver;
  hbvm_matrix_free(&mass->source.copy);
  change_equation(it);
  checked.counts = mass->counts;
  checked.source.time_dependent = M != NULL && mass->source.time_dependent;
  *mass = checked;
  it->outgrown.masses = false;
  it->outgrown.mass_solver &= M != NULL;
  attach(it, M != NULL ? inverse->solver : NULL, M != NULL ? inverse->attached : NULL);
  return ARK_SUCCESS;
}

int HBVMStepSetMassLinearSolver(void* mem, SUNLinearSolver LS, SUNMatrix M,
                                sunbooleantype time_dep)
{
  HBVM_ENTER_IDLE(it, mem);
  MassMatrix* const mass = &it->problem.mass_matrix;
  char detail[HBVM_DETAIL_SIZE];
  const int flag = check_form(it);
  if (flag != ARK_SUCCESS) { return flag; }
  if (LS == NULL) { return hbvm_report_null(&it->reporter, "LS"); }
  if (LS == it->sigma.solver && !it->outgrown.solver)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "this solver already serves Sigma. Make another for the mass matrix.");
  }
  if (hbvm_mass_solver_rejects(&it->problem, LS, M, detail))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT, "for the mass matrix, %s", detail);
  }
  /* As in ARKODE, a solver that replaces another starts without its callbacks. */
  if (mass->source.has_solver)
  {
    mass->source = (MassSource){.copy = mass->source.copy};
    it->sigma.mass_solver.psetup = NULL;
    it->sigma.mass_solver.psolve = NULL;
  }
  mass->source.time_dependent = time_dep != SUNFALSE;
  it->run.step_is_outdated |= !mass->present;
  attach(it, LS, M);
  it->outgrown.mass_solver = false;
  hbvm_forget_mass(it);
  hbvm_forget_mass_counts(it);
  return ARK_SUCCESS;
}

/* Makes way for a callback, which replaces a copied M. */
static int take_callback(Integrator* it, bool is_given, const char* name)
{
  const int flag = is_given ? check_form(it) : hbvm_report_null(&it->reporter, name);
  if (flag != ARK_SUCCESS) { return flag; }
  hbvm_matrix_free(&it->problem.mass_matrix.source.copy);
  it->outgrown.masses = false;
  return ARK_SUCCESS;
}

int HBVMStepSetMassFn(void* mem, ARKLsMassFn mass)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = take_callback(it, mass != NULL, "mass");
  if (flag != ARK_SUCCESS) { return flag; }
  it->problem.mass_matrix.source.fill = mass;
  change_equation(it);
  return ARK_SUCCESS;
}

int HBVMStepSetMassTimes(void* mem, ARKLsMassTimesSetupFn mtsetup,
                         ARKLsMassTimesVecFn mtimes, void* mtimes_data)
{
  HBVM_ENTER_IDLE(it, mem);
  const int flag = take_callback(it, mtimes != NULL, "mtimes");
  if (flag != ARK_SUCCESS) { return flag; }
  MassSource* const source = &it->problem.mass_matrix.source;
  source->times_setup = mtsetup;
  source->times = mtimes;
  source->times_data = mtimes_data;
  change_equation(it);
  return ARK_SUCCESS;
}

int HBVMStepSetMassPreconditioner(void* mem, ARKLsMassPrecSetupFn psetup,
                                  ARKLsMassPrecSolveFn psolve)
{
  HBVM_ENTER_IDLE(it, mem);
  MassSolver* const inverse = &it->sigma.mass_solver;
  inverse->psetup = psolve != NULL ? psetup : NULL;
  inverse->psolve = psolve;
  inverse->is_set_up = false;
  return ARK_SUCCESS;
}

int HBVMStepSetMassEpsLin(void* mem, sunrealtype eplifac)
{
  HBVM_ENTER(it, mem);
  return hbvm_set_eplifac(it, &it->sigma.mass_solver.eplifac, eplifac);
}
