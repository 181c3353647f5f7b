/* Stands for that ARKODE's library. */

#include "arkode_newer.h"

int ARKodeInit(void* arkode_mem) { return 1; }
int ARKodeGetStageIndex(void* arkode_mem, int* stage, int* stages) { return 2; }
int ARKodeGetLastTime(void* arkode_mem, sunrealtype* t) { return 3; }
int ARKodeGetLastState(void* arkode_mem, N_Vector* y) { return 4; }
int ARKodeSetPreStepFn(void* arkode_mem, ARKPreStepFn hook) { return 5; }
int ARKodeSetPostStepFn(void* arkode_mem, ARKPostStepFn hook) { return 6; }
int ARKodeSetPreRhsFn(void* arkode_mem, ARKPreRhsFn hook) { return 7; }

int ARKodeSetNovelty(void* arkode_mem, sunrealtype x, const int counts[2])
{
  return (int)x + counts[1];
}

const char* ARKodeGetNoveltyName(void* arkode_mem) { return "novelty"; }
