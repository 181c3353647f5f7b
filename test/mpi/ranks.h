/* What the MPI tests share. A failed check ends its rank, and with it the whole run. */

#ifndef HBVM_TEST_RANKS_H
#define HBVM_TEST_RANKS_H

#include "bench.h"
#include "split_chain.h"

typedef struct
{
  const char* name;
  Layout layout;
  ProblemForm form;
} Arrangement;

/* Each kind of MPI vector in each form that takes it. */
enum
{
  ARRANGEMENTS = 7
};
extern const Arrangement arrangements[ARRANGEMENTS];

/* Runs test, between MPI_Init and MPI_Finalize, on the arrangement whose index is the
 * program's argument, or else on each. */
int ranks_main(int argc, char* argv[], void (*test)(const Arrangement* arrangement));
int ranks_rank(void);
/* Whether a Krylov solver can work there: it needs dot products over all ranks. */
bool ranks_allow_krylov(const Arrangement* arrangement);

/* Whether all ranks hold the same value. */
bool ranks_agree(double value);
/* Whether HBVMStepPrintAllStats prints the same on all ranks. */
bool ranks_agree_on_stats(void* mem);

/* A root function: the position of the last mass, the same on every rank. */
int last_position(sunrealtype t, N_Vector y, sunrealtype* g, void* user_data);
/* A preconditioner that only scales, and waits for the other ranks as a real one would.
 */
int scale_residual(sunrealtype t, N_Vector y, N_Vector fy, N_Vector r, N_Vector z,
                   sunrealtype gamma, sunrealtype delta, int lr, void* user_data);

#endif
