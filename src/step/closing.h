/* Closing the energy. What an unfinished iteration does to H is known from its last
 * residual and correction, with no energy function. A small move of the step's end takes
 * it out again. docs/method.md derives it. */

#ifndef HBVM_CLOSING_H
#define HBVM_CLOSING_H

#include "step/solver.h"

/* The slopes at the ends of a step. */
enum
{
  END_START,
  END_TRIAL,
  END_PATH, /* at the end of the path of the last sweep, before its correction */
  ENDS
};

typedef struct
{
  Solver* solver;
  const Task* task; /* that stopped early */
  State* to;        /* the end of the corrected step */
  sunrealtype t;    /* at which to call f there */
  const Stages* ends;
} Closing;

/* Whether the form tells what H is. */
static inline bool hbvm_problem_has_structure(const Problem* problem)
{
  return problem->parts == 2 || problem->form == FORM_HAMILTONIAN;
}

/* A mass matrix keeps that structure only if it is constant, and stands before q''. */
static inline bool hbvm_problem_can_close(const Problem* problem)
{
  const MassMatrix* const mass = &problem->mass_matrix;
  return hbvm_problem_has_structure(problem) && problem->forcing.count == 0 &&
         (!mass->present || (problem->parts == 2 && !hbvm_mass_varies(mass))) &&
         hbvm_space_has_dots(&problem->space);
}

/* Moves the end, and leaves the last two slopes in ends. *closed is false when no move
 * within the tolerances will do. Spends the residual and the correction. All ranks agree.
 */
Fault hbvm_close(const Closing* closing, bool* closed);

#endif
