/* Counts this rank's communication through MPI's profiling interface. */

#ifndef HBVM_MPI_COUNTS_H
#define HBVM_MPI_COUNTS_H

typedef struct
{
  long int reductions; /* calls of MPI_Allreduce, the only one SUNDIALS' vectors make */
  long int messages;   /* those that MPI_Sendrecv sent to another rank */
} MpiCounts;

/* The counts since the last call. */
MpiCounts mpi_counts_take(void);

#endif
