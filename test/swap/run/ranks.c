/* An ARKODE program with a pendulum on each rank. It prints "kept" or "lost" for the
 * energy. */

#include <arkode/arkode_erkstep.h>
#include <math.h>
#include <nvector/nvector_parallel.h>

static int pendulum(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_P(ydot, 0) = NV_Ith_P(y, 1);
  NV_Ith_P(ydot, 1) = -sin(NV_Ith_P(y, 0));
  return 0;
}

int main(int argc, char** argv)
{
  MPI_Init(&argc, &argv);
  MPI_Comm world = MPI_COMM_WORLD;
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(world, &rank);
  MPI_Comm_size(world, &size);
  SUNContext sunctx = NULL;
#if SUNDIALS_VERSION_MAJOR < 7
  SUNContext_Create(&world, &sunctx);
#else
  SUNContext_Create(world, &sunctx);
#endif
  const sunrealtype q0 = 2.0 / (1 + rank);
  sunrealtype t = 0;
  sunrealtype u[] = {q0, 0};
  N_Vector y = N_VMake_Parallel(world, 2, 2 * size, u, sunctx);
  void* mem = ERKStepCreate(pendulum, t, y, sunctx);
  const int flag = ERKStepEvolve(mem, 16, y, &t, ARK_NORMAL);
  puts(fabs(u[1] * u[1] / 2 - cos(u[0]) + cos(q0)) < 1e-13 ? "kept" : "lost");
  ERKStepFree(&mem);
  N_VDestroy(y);
  SUNContext_Free(&sunctx);
  MPI_Finalize();
  return flag != ARK_SUCCESS;
}
