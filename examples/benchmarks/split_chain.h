/* A chain of unit masses between two walls, with the spring energy d^2/2 + d^4/4, held in
 * any of SUNDIALS' host vectors. The parallel benchmark and the MPI tests share it. */

#ifndef HBVM_SPLIT_CHAIN_H
#define HBVM_SPLIT_CHAIN_H

#include "problems.h"
#include <mpi.h>

/* The first two keep the whole chain on each rank that creates one. */
typedef enum
{
  LAYOUT_SERIAL,
  LAYOUT_OPENMP,        /* two threads */
  LAYOUT_PARALLEL,      /* one parallel vector, with a rank's q before its p */
  LAYOUT_MPIPLUSX,      /* the same, around a serial vector */
  LAYOUT_MANY_PARALLEL, /* an MPIManyVector of two parallel vectors */
  LAYOUT_MANY_SERIAL    /* an MPIManyVector of two serial vectors */
} Layout;

typedef struct
{
  /* The caller sets these. */
  Layout layout;
  ProblemForm form; /* general, Hamiltonian or separable */
  sunindextype m;
  sunindextype surplus; /* masses that rank 0 holds beyond its share */
  ARKRhsFn f;           /* stands in for split_chain_f unless NULL */

  MPI_Comm comm;
  int neighbours[2];
  sunindextype first, length; /* this rank's masses */
  SUNContext ctx;
  N_Vector y, parts[2];
  SUNLinearSolver LS;
  void* mem; /* its user data is the chain */
} SplitChain;

/* Creates y(0) and the stepper. Here and below a failure ends the program. */
void split_chain_create(SplitChain* chain);
/* Attaches PCG in the separable form and SPGMR in the others. side is a SUN_PREC_*. */
void split_chain_attach_krylov(SplitChain* chain, int side);
void split_chain_free(SplitChain* chain);

/* This rank's q (half 0) or p (half 1) in a vector like y. */
sunrealtype* split_chain_half(const SplitChain* chain, N_Vector y, int half);
/* The largest difference between this rank's part of chain and the same part of whole. */
double split_chain_distance(const SplitChain* chain, const SplitChain* whole);

/* The form's callback and its Jacobian times v. Each exchanges halos. */
int split_chain_f(sunrealtype t, N_Vector x, N_Vector out, void* user_data);
int split_chain_jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                       void* user_data, N_Vector tmp);
/* The energy of the whole chain, by one reduction. */
int split_chain_energy(N_Vector y, sunrealtype* H, void* user_data);

#endif
