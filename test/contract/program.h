/* One program for ARKODE and for HBVMStep: q_i'' = -q_i, plus a drive from a given time.
 * A check holds on both, unless EITHER gives it two values. docs/arkode-functions.md
 * lists those differences. */

#ifndef HBVM_TEST_PROGRAM_H
#define HBVM_TEST_PROGRAM_H

#include "fixture.h"
#include <arkode/arkode_arkstep.h>

#if defined(HBVM_SWAP_ARKODE_H) || defined(LINKED_TO_SWAP)
#define ON_HBVM true
#else
#define ON_HBVM false
#endif

#define EITHER(on_arkode, on_hbvm) (ON_HBVM ? (on_hbvm) : (on_arkode))

/* ARKODE has the first two: one explicit term, and an explicit and an implicit one. */
typedef enum
{
  GENERAL,
  PARTITIONED,
  HAMILTONIAN,
  SEPARABLE
} Shape;

typedef struct Program
{
  void* mem;
  N_Vector y; /* (q,p) */
  sunrealtype t;
  Shape shape;
  sunrealtype drive_from; /* the force (t - drive_from)^4 acts after this time */
  int (*in_f)(struct Program* program, sunrealtype t); /* f returns what this does */
  long calls;                                          /* for a test's callbacks */
  sunrealtype value;                                   /* likewise */
} Program;

const char* shape_name(Shape shape);

#define FOR_EACH_SHAPE(shape)                                               \
  for (Shape shape = GENERAL; (shape) <= EITHER(PARTITIONED, SEPARABLE) &&  \
                              (check_label("%s", shape_name(shape)), true); \
       (shape)++)

/* Starts from y at t = 0, with the default options. It lasts until the test ends. */
Program* program_on(Shape shape, N_Vector y);
/* From (1,0), so that q = cos t, with both tolerances at 1e-8. */
Program* program(Shape shape);

int program_reinit(Program* p, sunrealtype t0);
/* Fixes the order of an adaptive run too, which on HBVM takes an option. */
int fix_order(Program* p, int order);
int evolve(Program* p, sunrealtype tout);
/* One step towards a far time. */
int step(Program* p);

/* The distance of the first oscillator from (cos t, -sin t). */
sunrealtype program_error(const Program* p);

/* Makes a serial vector a custom one with the operations that ARKODE demands of every
 * vector, and GetLength and DotProd if they are asked for. */
void strip_operations(N_Vector v, bool with_length, bool with_dot_product);

#define COUNTER(p, name) get_count(ARKStepGetNum##name, (p)->mem)
#define REAL(p, name)    get_real(ARKStepGet##name, (p)->mem)

#endif
