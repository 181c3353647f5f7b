/* SUNDIALS objects that last until the end of the test that makes them. */

#ifndef HBVM_TEST_FIXTURE_H
#define HBVM_TEST_FIXTURE_H

#include "messages.h"
#include <nvector/nvector_serial.h>

/* A new context, which the caller frees, on any version of SUNDIALS. */
SUNContext test_new_context(void);
/* The test's own context. */
SUNContext test_context(void);

/* Each frees its argument when the test ends, and ends the program if it is NULL. */
N_Vector keep_vector(N_Vector v);
SUNMatrix keep_matrix(SUNMatrix A);
SUNLinearSolver keep_solver(SUNLinearSolver LS);
/* The same for an HBVMStep object, whose messages are also watched. */
void* keep_stepper(void* mem);

/* A serial vector of n equal values, or of the values listed. */
N_Vector vector_filled(sunindextype n, sunrealtype value);
N_Vector vector_of(sunindextype n, const sunrealtype* values);
#define VECTOR(...) \
  vector_of(COUNT(((sunrealtype[]){__VA_ARGS__})), (sunrealtype[]){__VA_ARGS__})
/* A copy of any vector. */
N_Vector vector_copy(N_Vector v);

/* The largest |a[i] - b[i]|; NaN if any is. It is 0 only if the two are equal. */
sunrealtype array_distance(sunindextype n, const sunrealtype* a, const sunrealtype* b);
/* The same for two vectors with host arrays. */
sunrealtype vector_distance(N_Vector a, N_Vector b);
/* The larger of the two; NaN if either is. */
sunrealtype larger(sunrealtype a, sunrealtype b);

/* A temporary file, and all that has been written to it so far. */
FILE* scratch_file(void);
const char* file_text(FILE* file);

/* What a getter gives, as in get_count(HBVMStepGetNumSteps, mem). */
long get_count(int (*getter)(void* mem, long* count), void* mem);
sunrealtype get_real(int (*getter)(void* mem, sunrealtype* value), void* mem);

#endif
