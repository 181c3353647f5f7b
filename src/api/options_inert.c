/* ARKODE's options that have nothing to change here. hbvmstep.h says why. */

#include "api/api.h"

#define INERT(name, type, argument)                    \
  int name(void* mem, type argument)                   \
  {                                                    \
    HBVM_ENTER(it, mem);                               \
    return hbvm_check_number(it, argument, #argument); \
  }

INERT(HBVMStepSetUseCompensatedSums, sunbooleantype, onoff)
INERT(HBVMStepSetInterpolantType, int, itype)
INERT(HBVMStepSetInterpolantDegree, int, degree)
INERT(HBVMStepSetInterpolateStopTime, sunbooleantype, interp)
INERT(HBVMStepSetMaxHnilWarns, int, mxhnil)
INERT(HBVMStepSetAutonomous, sunbooleantype, autonomous)
INERT(HBVMStepSetDeduceImplicitRhs, sunbooleantype, deduce)
INERT(HBVMStepSetNonlinCRDown, sunrealtype, crdown)
INERT(HBVMStepSetNonlinRDiv, sunrealtype, rdiv)
INERT(HBVMStepSetLinearSolutionScaling, sunbooleantype, onoff)
INERT(HBVMStepSetLSNormFactor, sunrealtype, nrmfac)
INERT(HBVMStepSetMassLSNormFactor, sunrealtype, nrmfac)
INERT(HBVMStepResStolerance, sunrealtype, rabstol)

int HBVMStepResVtolerance(void* mem, N_Vector rabstol)
{
  HBVM_ENTER(it, mem);
  return hbvm_check_vector(it, rabstol, it->problem.whole, "rabstol");
}

int HBVMStepResFtolerance(void* mem, ARKRwtFn rfun)
{
  HBVM_ENTER(it, mem);
  return rfun != NULL ? ARK_SUCCESS : hbvm_report_null(&it->reporter, "rfun");
}
