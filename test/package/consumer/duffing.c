/* A user's C program: q'' = -q - q^3, through each kind of solver that the package
 * promises to bring along. Fails unless every run conserves energy. */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_sparse.h>
#ifdef WITH_KLU
#include <sunlinsol/sunlinsol_klu.h>
#endif

static int force(sunrealtype t, N_Vector q, N_Vector out, void* user_data)
{
  NV_Ith_S(out, 0) = -NV_Ith_S(q, 0) - pow(NV_Ith_S(q, 0), 3);
  return 0;
}

static void require(int condition, const char* name)
{
  if (condition) { return; }
  fprintf(stderr, "failed: %s\n", name);
  exit(EXIT_FAILURE);
}

/* Takes over LS and A. A build may refuse Newton's iteration, which then prints nothing.
 */
static void run(const char* name, int iteration, SUNLinearSolver LS, SUNMatrix A,
                SUNContext sunctx)
{
  N_Vector y = N_VNew_Serial(2, sunctx);
  N_VConst(1.0, y);
  void* mem = HBVMStepCreateSeparable(force, 0.0, y, sunctx);
  require(HBVMStepSetLinearSolver(mem, LS, A) == ARK_SUCCESS, name);
  if (A != NULL && SUNMatGetID(A) == SUNMATRIX_SPARSE)
  {
    SUNSparseMatrix_IndexPointers(A)[0] = 0;
    SUNSparseMatrix_IndexPointers(A)[1] = 1;
    SUNSparseMatrix_IndexValues(A)[0] = 0;
    require(HBVMStepSetJacSparsity(mem, A) == ARK_SUCCESS, name);
  }
  require(HBVMStepSetFixedStep(mem, 0.25) == ARK_SUCCESS, name);
  require(HBVMStepSetFixedStep(mem, (sunrealtype)NAN) == ARK_ILL_INPUT, "a step of NaN");

  if (HBVMStepSetIteration(mem, iteration) == ARK_SUCCESS)
  {
    sunrealtype t = 0.0;
    require(HBVMStepEvolve(mem, 10.0, y, &t, ARK_NORMAL) == ARK_SUCCESS, name);
    const sunrealtype q = NV_Ith_S(y, 0), p = NV_Ith_S(y, 1);
    require(fabs((p * p + q * q) / 2 + pow(q, 4) / 4 - 1.25) < 1e-13, name);
    require(fabs(q - 1.0) > 1e-3, name);
    const char* kernels = NULL;
    require(HBVMStepGetKernelName(mem, &kernels) == ARK_SUCCESS, name);
    printf("%s q = %.17g\nkernels %s\n", name, q, kernels);
  }
  else { require(iteration == HBVM_ITER_NEWTON, name); }

  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  N_VDestroy(y);
}

int main(void)
{
  SUNContext sunctx = NULL;
#if SUNDIALS_VERSION_MAJOR >= 7
  require(SUNContext_Create(SUN_COMM_NULL, &sunctx) == 0, "context");
#else
  require(SUNContext_Create(NULL, &sunctx) == 0, "context");
#endif
  printf("version %s\n", HBVMStepGetVersion());
  N_Vector q = N_VNew_Serial(1, sunctx);

  SUNMatrix A = SUNDenseMatrix(1, 1, sunctx);
  run("dense", HBVM_ITER_BLENDED, SUNLinSol_Dense(q, A, sunctx), A, sunctx);
  A = SUNDenseMatrix(1, 1, sunctx);
  run("newton", HBVM_ITER_NEWTON, SUNLinSol_Dense(q, A, sunctx), A, sunctx);
  A = SUNBandMatrix(1, 0, 0, sunctx);
  run("band", HBVM_ITER_BLENDED, SUNLinSol_Band(q, A, sunctx), A, sunctx);
  run("spgmr", HBVM_ITER_BLENDED, SUNLinSol_SPGMR(q, SUN_PREC_NONE, 0, sunctx), NULL,
      sunctx);
#ifdef WITH_KLU
  A = SUNSparseMatrix(1, 1, 1, CSC_MAT, sunctx);
  run("klu", HBVM_ITER_BLENDED, SUNLinSol_KLU(q, A, sunctx), A, sunctx);
#endif

  N_VDestroy(q);
  SUNContext_Free(&sunctx);
  return EXIT_SUCCESS;
}
