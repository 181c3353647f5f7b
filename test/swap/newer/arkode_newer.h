/* Stands for the header of a newer ARKODE: the seven functions that came with SUNDIALS
 * 7.7, and two that no table knows. */

#ifndef HBVM_TEST_ARKODE_NEWER_H
#define HBVM_TEST_ARKODE_NEWER_H

#include <arkode/arkode.h>

typedef int (*ARKPreStepFn)(sunrealtype, N_Vector, long int, int, void*);
typedef int (*ARKPostStepFn)(sunrealtype, N_Vector, long int, void*);
typedef int (*ARKPreRhsFn)(sunrealtype, N_Vector, void*);

int ARKodeInit(void* arkode_mem);
int ARKodeGetStageIndex(void* arkode_mem, int* stage, int* stages);
int ARKodeGetLastTime(void* arkode_mem, sunrealtype* t);
int ARKodeGetLastState(void* arkode_mem, N_Vector* y);
int ARKodeSetPreStepFn(void* arkode_mem, ARKPreStepFn hook);
int ARKodeSetPostStepFn(void* arkode_mem, ARKPostStepFn hook);
int ARKodeSetPreRhsFn(void* arkode_mem, ARKPreRhsFn hook);

int ARKodeSetNovelty(void* arkode_mem, sunrealtype x, const int counts[2]);
const char* ARKodeGetNoveltyName(void* arkode_mem);

#endif
