#include "ranks.h"
#include <stdlib.h>
#include <string.h>

const Arrangement arrangements[ARRANGEMENTS] = {
    {"parallel, general", LAYOUT_PARALLEL, FORM_GENERAL},
    {"MPIPlusX, general", LAYOUT_MPIPLUSX, FORM_GENERAL},
    {"two parallel, general", LAYOUT_MANY_PARALLEL, FORM_GENERAL},
    {"two parallel, Hamiltonian", LAYOUT_MANY_PARALLEL, FORM_HAMILTONIAN},
    {"two parallel, separable", LAYOUT_MANY_PARALLEL, FORM_SEPARABLE},
    {"two serial, Hamiltonian", LAYOUT_MANY_SERIAL, FORM_HAMILTONIAN},
    {"two serial, separable", LAYOUT_MANY_SERIAL, FORM_SEPARABLE},
};

int ranks_main(int argc, char* argv[], void (*test)(const Arrangement* arrangement))
{
  int ranks = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  REQUIRE(ranks == 2);
  /* The last line printed names the case that failed or hangs. */
  REQUIRE(setvbuf(stdout, NULL, _IOLBF, BUFSIZ) == 0);
  const long int chosen = bench_number(argc, argv, 1, 0, -1);
  REQUIRE(chosen < ARRANGEMENTS);
  for (int i = 0; i < ARRANGEMENTS; i++)
  {
    if (chosen < 0 || chosen == i) { test(&arrangements[i]); }
  }
  MPI_Finalize();
  return EXIT_SUCCESS;
}

int ranks_rank(void)
{
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

bool ranks_allow_krylov(const Arrangement* arrangement)
{
  return arrangement->layout != LAYOUT_MANY_SERIAL || arrangement->form != FORM_SEPARABLE;
}

bool ranks_agree(double value)
{
  double values[2];
  MPI_Allgather(&value, 1, MPI_DOUBLE, values, 1, MPI_DOUBLE, MPI_COMM_WORLD);
  return values[0] == values[1];
}

bool ranks_agree_on_stats(void* mem)
{
  enum
  {
    SIZE = 4096
  };
  char texts[2][SIZE] = {{0}};
  FILE* file = tmpfile();
  REQUIRE(file && HBVMStepPrintAllStats(mem, file, SUN_OUTPUTFORMAT_TABLE) == 0);
  rewind(file);
  REQUIRE(fread(texts[ranks_rank()], 1, SIZE - 1, file) > 0 && feof(file));
  REQUIRE(fclose(file) == 0);
  MPI_Allgather(MPI_IN_PLACE, 0, MPI_CHAR, texts, SIZE, MPI_CHAR, MPI_COMM_WORLD);
  if (strcmp(texts[0], texts[1]) == 0) { return true; }
  if (ranks_rank() == 0) { printf("Rank 0:\n%sRank 1:\n%s", texts[0], texts[1]); }
  return false;
}

int last_position(sunrealtype t, N_Vector y, sunrealtype* g, void* user_data)
{
  const SplitChain* chain = user_data;
  int ranks = 0;
  MPI_Comm_size(chain->comm, &ranks);
  g[0] = split_chain_half(chain, y, 0)[chain->length - 1];
  MPI_Bcast(g, 1, MPI_DOUBLE, ranks - 1, chain->comm);
  return 0;
}

int scale_residual(sunrealtype t, N_Vector y, N_Vector fy, N_Vector r, N_Vector z,
                   sunrealtype gamma, sunrealtype delta, int lr, void* user_data)
{
  const SplitChain* chain = user_data;
  MPI_Barrier(chain->comm);
  N_VScale(1 / (1 + 2 * gamma), r, z);
  return 0;
}
