/* Random calls of the functions that set or get a number. */

#include "caller.h"
#include <float.h>
#include <limits.h>

#define PICK(caller, array) (array)[random_int(&(caller)->random, 0, COUNT(array) - 1)]

int caller_int(Caller* caller)
{
  static const int extremes[] = {INT_MIN, -2, 12, 13, 16, 17, 128, 129, INT_MAX};
  return random_one_in(&caller->random, 6) ? PICK(caller, extremes)
                                           : random_int(&caller->random, -1, 5);
}

sunrealtype caller_real(Caller* caller)
{
  static const double extremes[] = {0,   0,   1,     5e-324,  DBL_MIN,  1e-30, 1e-15,
                                    1e3, 1e9, 1e150, DBL_MAX, INFINITY, NAN};
  const double size = random_one_in(&caller->random, 4)
                          ? PICK(caller, extremes)
                          : pow(10, random_real(&caller->random, -3, 0.5));
  return random_one_in(&caller->random, 5) ? -size : size;
}

int call_setter(Caller* caller)
{
  static int (*const of_real[])(void*, sunrealtype) = {
      HBVMStepSetFixedStep,      HBVMStepSetFixedStep,      HBVMStepSetStopTime,
      HBVMStepSetStepDirection,  HBVMStepSetInitStep,       HBVMStepSetMinStep,
      HBVMStepSetMaxStep,        HBVMStepSetSafetyFactor,   HBVMStepSetErrorBias,
      HBVMStepSetMaxGrowth,      HBVMStepSetMaxFirstGrowth, HBVMStepSetMinReduction,
      HBVMStepSetMaxEFailGrowth, HBVMStepSetMaxCFailGrowth, HBVMStepSetCFLFraction,
      HBVMStepSetNonlinConvCoef, HBVMStepSetDeltaGammaMax,  HBVMStepSetEpsLin};
  static int (*const of_int[])(void*, int) = {HBVMStepSetOrder,
                                              HBVMStepSetPolynomialDegree,
                                              HBVMStepSetOutputMode,
                                              HBVMStepSetKernels,
                                              HBVMStepSetMaxErrTestFails,
                                              HBVMStepSetMaxConvFails,
                                              HBVMStepSetSmallNumEFails,
                                              HBVMStepSetAdaptivityAdjustment,
                                              HBVMStepSetMaxNumConstrFails,
                                              HBVMStepSetAccumulatedErrorType,
                                              HBVMStepSetIteration,
                                              HBVMStepSetPredictorMethod,
                                              HBVMStepSetMaxNonlinIters,
                                              HBVMStepSetLSetupFrequency,
                                              HBVMStepSetLinear};
  static int (*const of_nothing[])(void*) = {
      HBVMStepClearStopTime, HBVMStepResetAccumulatedError, HBVMStepSetNonlinear,
      HBVMStepSetNoInactiveRootWarn};
  void* mem = caller->rig->mem;
  const sunrealtype first = caller_real(caller);
  const sunrealtype second = caller_real(caller);
  const int number = caller_int(caller);
  switch (random_int(&caller->random, 0, 15))
  {
  case 0: return PICK(caller, of_nothing)(mem);
  case 1: return HBVMStepSetMethod(mem, caller_int(caller), number);
  case 2: return HBVMStepSStolerances(mem, first, second);
  case 3: return HBVMStepSetFixedStepBounds(mem, first, second);
  case 4: return HBVMStepSetJacEvalFrequency(mem, number);
  case 5: return HBVMStepSetFixedStep(mem, number % 2 ? first : 0);
  default: break;
  }
  return random_one_in(&caller->random, 2) ? PICK(caller, of_real)(mem, first)
                                           : PICK(caller, of_int)(mem, number);
}

int call_getter(Caller* caller)
{
  static int (*const of_real[])(void*, sunrealtype*) = {
      HBVMStepGetCurrentTime,  HBVMStepGetActualInitStep, HBVMStepGetLastStep,
      HBVMStepGetCurrentStep,  HBVMStepGetStepDirection,  HBVMStepGetTolScaleFactor,
      HBVMStepGetCurrentGamma, HBVMStepGetJacTime,        HBVMStepGetAccumulatedError};
  void* mem = caller->rig->mem;
  sunrealtype reals[3];
  long counts[2];
  int ints[2];
  N_Vector state = NULL;
  SUNMatrix J = NULL;
  ARKodeButcherTable table = NULL;
  switch (random_int(&caller->random, 0, 15))
  {
  case 0: return HBVMStepGetCurrentState(mem, &state);
  case 1: return HBVMStepGetErrWeights(mem, caller->scratch);
  case 2: return HBVMStepGetEstLocalErrors(mem, caller->scratch);
  case 3: return HBVMStepGetEnergyError(mem, reals, reals + 1);
  case 4: return HBVMStepGetJac(mem, &J);
  case 5: return HBVMStepGetCurrentButcherTable(mem, &table);
  case 6: return HBVMStepGetMethod(mem, ints, ints + 1);
  case 7: return HBVMStepGetRootInfo(mem, ints);
  case 8: return HBVMStepGetWorkSpace(mem, counts, counts + 1);
  case 9: return HBVMStepGetLinWorkSpace(mem, counts, counts + 1);
  case 10: return HBVMStepGetCheckpointSize(mem, ints, ints + 1);
  case 11: return HBVMStepPrintAllStats(mem, caller->sink, SUN_OUTPUTFORMAT_CSV);
  case 12: return HBVMStepWriteParameters(mem, caller->sink);
  default: return PICK(caller, of_real)(mem, reals);
  }
}
