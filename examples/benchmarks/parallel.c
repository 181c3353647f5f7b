/* The speed-up on two OpenMP threads and on the MPI ranks against the serial run, and
 * what a step communicates, for a chain of m masses in the separable form. The threads
 * run on rank 0 while the other ranks sleep, so that rank must not be bound to one core.
 *
 * Usage: mpirun -n 2 --bind-to none example_parallel [m = 4e5] */

#define _POSIX_C_SOURCE 200809L

#include "bench.h"
#include "mpi_counts.h"
#include "split_chain.h"
#include <omp.h>
#include <stdlib.h>
#include <time.h>

enum
{
  SERIAL,
  THREADS,
  RANKS,
  MODES
};
enum
{
  STEPS = 10,
  REPEATS = 5
};

typedef struct
{
  const char* name;
  int k, s;
  sunrealtype h;
  bool krylov;
} Setting;

typedef struct
{
  double seconds[REPEATS];
  long int sweeps, iterations;
  MpiCounts counts;
} Cost;

/* A barrier that leaves the core to others. */
static void sleep_until_all_arrive(void)
{
  const struct timespec pause = {0, 2000000};
  MPI_Request request;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE), !arrived;)
  {
    nanosleep(&pause, NULL);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

/* The first step, which allocates, is not measured. */
static void run(SplitChain* chain, const Setting* setting, Cost* cost, int repeat)
{
  split_chain_create(chain);
  void* mem = chain->mem;
  REQUIRE(HBVMStepSetMethod(mem, setting->k, setting->s) == 0);
  REQUIRE(HBVMStepSetFixedStep(mem, setting->h) == 0);
  if (setting->krylov)
  {
    split_chain_attach_krylov(chain, SUN_PREC_NONE);
    REQUIRE(HBVMStepSetJacTimes(mem, NULL, split_chain_jtimes) == 0);
  }
  sunrealtype t = 0;
  long int sweeps = 0;
  long int iterations = 0;
  REQUIRE(HBVMStepEvolve(mem, setting->h, chain->y, &t, ARK_ONE_STEP) == 0);
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &sweeps) == 0);
  REQUIRE(!setting->krylov || HBVMStepGetNumLinIters(mem, &iterations) == 0);

  MPI_Barrier(chain->comm);
  mpi_counts_take();
  const double begun = bench_seconds();
  REQUIRE(HBVMStepEvolve(mem, (STEPS + 1) * setting->h, chain->y, &t, ARK_NORMAL) == 0);
  MPI_Barrier(chain->comm);
  cost->seconds[repeat] = bench_seconds() - begun;
  cost->counts = mpi_counts_take();
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &cost->sweeps) == 0);
  REQUIRE(!setting->krylov || HBVMStepGetNumLinIters(mem, &cost->iterations) == 0);
  cost->sweeps -= sweeps;
  cost->iterations -= iterations;
}

/* One run in each mode. Rank 0 holds the others to the serial one. */
static void run_modes(const Setting* setting, sunindextype m, int rank, Cost costs[MODES],
                      int repeat)
{
  static const Layout layouts[MODES] = {LAYOUT_SERIAL, LAYOUT_OPENMP,
                                        LAYOUT_MANY_PARALLEL};
  SplitChain chains[MODES];
  for (int mode = 0; mode < MODES; mode++)
  {
    chains[mode] = (SplitChain){.layout = layouts[mode], .form = FORM_SEPARABLE, .m = m};
    sleep_until_all_arrive();
    if (rank > 0 && mode != RANKS) { continue; }
    run(&chains[mode], setting, &costs[mode], repeat);
    REQUIRE(rank > 0 || split_chain_distance(&chains[mode], &chains[SERIAL]) < 1e-11);
  }
  for (int mode = rank > 0 ? RANKS : 0; mode < MODES; mode++)
  {
    split_chain_free(&chains[mode]);
  }
}

static void print_count(const char* name, long int count, const Cost* cost)
{
  printf("  %-26s %7.1f a step, %5.2f a sweep\n", name, (double)count / STEPS,
         (double)count / (double)cost->sweeps);
}

static void print(const Setting* setting, Cost costs[MODES], int ranks)
{
  printf("\n%s, HBVM(%d,%d), h = %g\n", setting->name, setting->k, setting->s,
         setting->h);
  const double serial = bench_median(costs[SERIAL].seconds, REPEATS);
  const double threaded = bench_median(costs[THREADS].seconds, REPEATS);
  const double split = bench_median(costs[RANKS].seconds, REPEATS);
  printf("  serial     %7.3f s\n", serial);
  printf("  2 threads  %7.3f s, speed-up %.2f\n", threaded, serial / threaded);
  printf("  %d ranks    %7.3f s, speed-up %.2f\n", ranks, split, serial / split);
  const Cost* cost = &costs[RANKS];
  print_count("sweeps", cost->sweeps, cost);
  if (setting->krylov) { print_count("PCG iterations", cost->iterations, cost); }
  print_count("reductions", cost->counts.reductions, cost);
  print_count("messages to each neighbour", cost->counts.messages, cost);
}

int main(int argc, char* argv[])
{
  static const Setting settings[] = {{"Fixed point", 8, 4, 0.5, false},
                                     {"Blended with PCG", 4, 2, 0.5, true}};
  int provided = 0;
  int rank = 0;
  int ranks = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const long int m = bench_number(argc, argv, 1, 100, 400000);
  if (rank == 0)
  {
    printf("A chain of %ld masses, %d steps, medians of %d runs\n", m, STEPS, REPEATS);
    if (ranks < 2 || omp_get_num_procs() < 2)
    {
      puts("There is one rank, or one core for the threads. For a speed-up, start this\n"
           "program with mpirun -n 2 --bind-to none.");
    }
  }
  for (size_t i = 0; i < sizeof settings / sizeof settings[0]; i++)
  {
    Cost costs[MODES] = {{.sweeps = 0}};
    for (int repeat = 0; repeat < REPEATS; repeat++)
    {
      run_modes(&settings[i], (sunindextype)m, rank, costs, repeat);
    }
    if (rank == 0) { print(&settings[i], costs, ranks); }
  }
  MPI_Finalize();
  return EXIT_SUCCESS;
}
