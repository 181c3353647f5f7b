/* From a rig's setup to the calls that a user would make. */

#include "rig.h"

/* Makes the call if it is wanted, and leaves the function if it fails. */
#define SET(wanted, call)                     \
  if (wanted)                                 \
  {                                           \
    int flag = ARK_SUCCESS;                   \
    RIG_CALL(rig, flag, call);                \
    if (flag != ARK_SUCCESS) { return flag; } \
  }                                           \
  (void)0

static int construct(Rig* rig)
{
  void* (*const constructors[])(ARKRhsFn, sunrealtype, N_Vector, SUNContext) = {
      HBVMStepCreate, HBVMStepCreateHamiltonian, HBVMStepCreateSeparable};
  rig->mem = rig->setup.form == FORM_PARTITIONED
                 ? HBVMStepCreatePartitioned(rig_f, rig_f2, 0, rig->y, rig->sunctx)
                 : constructors[rig->setup.form](rig_f, 0, rig->y, rig->sunctx);
  return rig->mem != NULL ? ARK_SUCCESS : ARK_MEM_FAIL;
}

static int set_method(Rig* rig, void* mem, const Setup* setup)
{
  const Model* model = &rig->model;
  double values[MODEL_MAX_N];
  for (int i = 0; i < 2 * model->m; i++) { values[i] = model_mass(model, i % model->m); }
  rig_write(values, rig->like_x);
  SET(setup->form == FORM_SEPARABLE, HBVMStepSetMasses(mem, rig->like_x));
  SET(setup->k > 0, HBVMStepSetMethod(mem, setup->k, setup->s));
  SET(setup->k == 0 && setup->s > 0, HBVMStepSetOrder(mem, 2 * setup->s));
  SET(true, HBVMStepSetFixedStep(mem, setup->h * model->t_unit));
  for (int i = 0; i < 2 * model->m; i++)
  {
    values[i] = setup->tolerance * model_unit(model, i);
  }
  rig_write(values, rig->like_y);
  SET(setup->tolerance > 0, HBVMStepSVtolerances(mem, setup->tolerance, rig->like_y));
  return ARK_SUCCESS;
}

static int set_solver(Rig* rig, void* mem, int with)
{
  const bool exact = !(with & (WITH_QUOTIENTS | WITH_JTIMES_RHS));
  const LinearCallbacks* own = &rig_linear;
  SET(rig->LS != NULL, HBVMStepSetLinearSolver(mem, rig->LS, rig->A));
  SET(true, HBVMStepSetIteration(mem, rig->setup.iteration));
  SET(exact, HBVMStepSetJacFn(mem, own->jac));
  SET(exact, HBVMStepSetJacTimes(mem, own->jtsetup, own->jtimes));
  SET(!exact, HBVMStepSetJacSparsity(mem, rig->pattern));
  SET(with & WITH_LINSYS, HBVMStepSetLinSysFn(mem, own->linsys));
  SET(with & WITH_JTIMES_RHS, HBVMStepSetJacTimesRhsFn(mem, rig_jtimes_rhs));
  SET(with & WITH_PRECONDITIONER,
      HBVMStepSetPreconditioner(mem, own->psetup, own->psolve));
  return ARK_SUCCESS;
}

static int set_extras(Rig* rig, void* mem, int with)
{
  N_VConst(0, rig->like_y);
  SET(with & WITH_CONSTRAINTS, HBVMStepSetConstraints(mem, rig->like_y));
  SET(with & WITH_BATCH, HBVMStepSetBatchFn(mem, rig_batch));
  SET(with & WITH_ENERGY, HBVMStepSetEnergyFn(mem, rig_energy));
  SET(with & WITH_ROOTS, HBVMStepRootInit(mem, 2, rig_roots));
  SET(with & WITH_WEIGHTS, HBVMStepWFtolerances(mem, rig_weights));
  SET(with & WITH_STABILITY, HBVMStepSetStabilityFn(mem, rig_stability, rig));
  SET(with & WITH_POSTPROCESS, HBVMStepSetPostprocessStepFn(mem, rig_postprocess));
  SET(with & WITH_INTERPOLATION, HBVMStepSetOutputMode(mem, HBVM_OUTPUT_INTERPOLATE));
  SET(with & WITH_ACCUMULATION,
      HBVMStepSetAccumulatedErrorType(mem, HBVM_ACCUMERROR_AVG));
  SET(with & WITH_PORTABLE_KERNELS, HBVMStepSetKernels(mem, HBVM_KERNELS_PORTABLE));
  return ARK_SUCCESS;
}

int rig_start(Rig* rig)
{
  SET(true, construct(rig));
  SET(true, HBVMStepSetErrHandlerFn(rig->mem, messages_record, &rig->messages));
  SET(true, HBVMStepSetUserData(rig->mem, rig));
  SET(true, HBVMStepSetMaxNumSteps(rig->mem, 10000));
  int result = set_method(rig, rig->mem, &rig->setup);
  if (result == ARK_SUCCESS) { result = set_solver(rig, rig->mem, rig->setup.with); }
  return result == ARK_SUCCESS ? set_extras(rig, rig->mem, rig->setup.with) : result;
}
