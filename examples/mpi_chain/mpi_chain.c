/* A chain of unit masses between two walls, with the spring energy d^2/2 + d^4/4, spread
 * over the MPI ranks. A bulge in the middle breaks up into solitary waves. y = (q,p) is
 * an MPIManyVector of two parallel vectors. Rank 0 then repeats the run alone, and
 * compares.
 *
 * Usage: mpirun -n 2 example_mpi_chain [masses on each rank = 400] */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <mpi.h>
#include <nvector/nvector_mpimanyvector.h>
#include <nvector/nvector_parallel.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_pcg.h>

#ifndef PLOT_SCRIPT
#define PLOT_SCRIPT "mpi_chain.gp"
#endif
/* MPI's own calls need no check: by default an error there ends the run. */
#define REQUIRE(claim) \
  ((claim) ? (void)0   \
           : (fputs(#claim " failed\n", stderr), exit(MPI_Abort(MPI_COMM_WORLD, 1))))

/* This rank's part of the chain. */
typedef struct
{
  MPI_Comm comm;
  int rank, ranks;
  sunindextype length;
} Chain;

/* Fetches the positions next to our first and last mass. A wall stays at 0. */
static void exchange(const Chain* chain, const sunrealtype* q, sunrealtype halo[2])
{
  const int left = chain->rank > 0 ? chain->rank - 1 : MPI_PROC_NULL;
  const int right = chain->rank + 1 < chain->ranks ? chain->rank + 1 : MPI_PROC_NULL;
  halo[0] = halo[1] = 0;
  MPI_Sendrecv(&q[chain->length - 1], 1, MPI_DOUBLE, right, 0, &halo[0], 1, MPI_DOUBLE,
               left, 0, chain->comm, MPI_STATUS_IGNORE);
  MPI_Sendrecv(&q[0], 1, MPI_DOUBLE, left, 1, &halo[1], 1, MPI_DOUBLE, right, 1,
               chain->comm, MPI_STATUS_IGNORE);
}

/* In the separable form, position and out are parallel vectors like q. */
static int force(sunrealtype t, N_Vector position, N_Vector out, void* user_data)
{
  const Chain* chain = user_data;
  const sunrealtype* q = N_VGetArrayPointer(position);
  sunrealtype* f = N_VGetArrayPointer(out);
  sunrealtype halo[2];
  exchange(chain, q, halo);
  sunrealtype before = q[0] - halo[0];
  for (sunindextype i = 0; i < chain->length; i++)
  {
    const sunrealtype after = (i + 1 < chain->length ? q[i + 1] : halo[1]) - q[i];
    f[i] = after * (1 + after * after) - before * (1 + before * before);
    before = after;
  }
  return 0;
}

/* Every rank gets the energy of the whole chain. */
static int energy(N_Vector y, sunrealtype* H, void* user_data)
{
  const Chain* chain = user_data;
  const sunrealtype* q = N_VGetSubvectorArrayPointer_MPIManyVector(y, 0);
  const sunrealtype* p = N_VGetSubvectorArrayPointer_MPIManyVector(y, 1);
  sunrealtype halo[2];
  exchange(chain, q, halo);
  /* Each mass counts the spring on its left; the last rank adds the one at the wall. */
  const sunindextype springs = chain->length + (chain->rank + 1 == chain->ranks);
  long double sum = 0;
  for (sunindextype i = 0; i < springs; i++)
  {
    const long double d = (i < chain->length ? q[i] : 0) - (i > 0 ? q[i - 1] : halo[0]);
    sum += d * d * (2 + d * d) / 4 + (i < chain->length ? p[i] * p[i] / 2 : 0);
  }
  *H = (sunrealtype)sum;
  MPI_Allreduce(MPI_IN_PLACE, H, 1, MPI_DOUBLE, MPI_SUM, chain->comm);
  return 0;
}

/* Integrates to t = 100, leaves our part of q in q_end and returns max |H/H0 - 1|. */
static sunrealtype integrate(Chain* chain, sunrealtype* q_end)
{
  const sunindextype m = chain->length * chain->ranks;
  SUNContext ctx = NULL;
#if SUNDIALS_VERSION_MAJOR < 7
  REQUIRE(SUNContext_Create(&chain->comm, &ctx) == 0);
#else
  REQUIRE(SUNContext_Create(chain->comm, &ctx) == 0);
#endif
  N_Vector qp[2] = {N_VMake_Parallel(chain->comm, chain->length, m, q_end, ctx),
                    N_VNew_Parallel(chain->comm, chain->length, m, ctx)};
  REQUIRE(qp[0] && qp[1]);
  for (sunindextype i = 0; i < chain->length; i++)
  {
    const sunrealtype x =
        (sunrealtype)(chain->rank * chain->length + i) - 0.5 * (double)m;
    q_end[i] = 12 / cosh(x / 8);
  }
  N_VConst(0, qp[1]);
  N_Vector y = N_VNew_MPIManyVector(2, qp, ctx);
  sunrealtype H0 = 0;
  REQUIRE(y && energy(y, &H0, chain) == 0);

  /* PCG needs no matrix, and the products with dforce/dq come from force itself. */
  SUNLinearSolver LS = SUNLinSol_PCG(qp[0], SUN_PREC_NONE, 20, ctx);
  void* mem = HBVMStepCreateSeparable(force, 0, y, ctx);
  REQUIRE(LS && mem);
  REQUIRE(HBVMStepSetUserData(mem, chain) == 0);
  REQUIRE(HBVMStepSetMethod(mem, 8, 4) == 0);
  REQUIRE(HBVMStepSetFixedStep(mem, 0.5) == 0);
  REQUIRE(HBVMStepSetLinearSolver(mem, LS, NULL) == 0);
  REQUIRE(HBVMStepSetEnergyFn(mem, energy) == 0);

  sunrealtype t = 0;
  sunrealtype current = 0;
  sunrealtype largest = 0;
  REQUIRE(HBVMStepEvolve(mem, 100, y, &t, ARK_NORMAL) == ARK_SUCCESS);
  REQUIRE(HBVMStepGetEnergyError(mem, &current, &largest) == 0);

  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  N_VDestroy(y);
  N_VDestroy(qp[0]);
  N_VDestroy(qp[1]);
  SUNContext_Free(&ctx);
  return largest / H0;
}

/* Runs the whole chain on this rank alone, draws both results, and returns the largest
 * difference between them. */
static sunrealtype compare_with_serial(const sunrealtype* q, sunindextype m)
{
  sunrealtype* serial = calloc((size_t)m, sizeof *serial);
  FILE* data = fopen("mpi_chain.dat", "w");
  REQUIRE(serial && data);
  Chain whole = {MPI_COMM_SELF, 0, 1, m};
  REQUIRE(integrate(&whole, serial) < 1e-13);
  sunrealtype difference = 0;
  for (sunindextype i = 0; i < m; i++)
  {
    difference = fmax(difference, fabs(q[i] - serial[i]));
    if (i > 0) { fprintf(data, "%g %g\n", q[i] - q[i - 1], serial[i] - serial[i - 1]); }
  }
  free(serial);
  REQUIRE(fclose(data) == 0);
  puts(system("gnuplot '" PLOT_SCRIPT "'") == 0
           ? "Drew mpi_chain.png."
           : "No picture: gnuplot is absent or failed. The data are in mpi_chain.dat.");
  return difference;
}

int main(int argc, char* argv[])
{
  MPI_Init(&argc, &argv);
  const long int length = argc > 1 ? strtol(argv[1], NULL, 10) : 400;
  REQUIRE(length >= 100 && length <= 10000000);
  Chain chain = {.comm = MPI_COMM_WORLD, .length = (sunindextype)length};
  MPI_Comm_rank(chain.comm, &chain.rank);
  MPI_Comm_size(chain.comm, &chain.ranks);

  const sunindextype m = chain.length * chain.ranks;
  sunrealtype* part = calloc((size_t)length, sizeof *part);
  sunrealtype* q = chain.rank == 0 ? calloc((size_t)m, sizeof *q) : NULL;
  REQUIRE(part && (q || chain.rank > 0));
  const sunrealtype dH = integrate(&chain, part);
  MPI_Gather(part, (int)length, MPI_DOUBLE, q, (int)length, MPI_DOUBLE, 0, chain.comm);

  if (q)
  {
    const sunrealtype difference = compare_with_serial(q, m);
    printf("%ld masses on %d ranks: HBVM(8,4), PCG\n", (long int)m, chain.ranks);
    printf("dH, the largest |H/H0 - 1|      %.1e\n", dH);
    printf("difference from the serial run  %.1e\n", difference);
    REQUIRE(dH < 1e-13 && difference < 1e-11);
  }
  free(q);
  free(part);
  MPI_Finalize();
  return EXIT_SUCCESS;
}
