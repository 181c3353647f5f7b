#include "rig.h"
#include <nvector/nvector_manyvector.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spfgmr.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunlinsol/sunlinsol_sptfqmr.h>

static int count_pieces(N_Vector v)
{
  return N_VGetVectorID(v) == SUNDIALS_NVEC_MANYVECTOR ? 2 : 1;
}

static N_Vector piece(N_Vector v, int i)
{
  return count_pieces(v) == 2 ? N_VGetSubvector_ManyVector(v, i) : v;
}

void rig_read(N_Vector v, double* values)
{
  for (int i = count_pieces(v) - 1; i >= 0; i--)
  {
    const size_t n = (size_t)NV_LENGTH_S(piece(v, i));
    memcpy(values + i * n, NV_DATA_S(piece(v, i)), n * sizeof *values);
  }
}

void rig_write(const double* values, N_Vector v)
{
  for (int i = count_pieces(v) - 1; i >= 0; i--)
  {
    const size_t n = (size_t)NV_LENGTH_S(piece(v, i));
    memcpy(NV_DATA_S(piece(v, i)), values + i * n, n * sizeof *values);
  }
}

sunrealtype* rig_last(N_Vector v)
{
  N_Vector last = piece(v, 1);
  return NV_DATA_S(last) + NV_LENGTH_S(last) - 1;
}

static N_Vector new_state(const Rig* rig)
{
  const int m = rig->model.m;
  if (!(rig->setup.with & WITH_MANYVECTOR)) { return N_VNew_Serial(2 * m, rig->sunctx); }
  N_Vector half = N_VNew_Serial(m, rig->sunctx);
  N_Vector pair = N_VNew_ManyVector(2, (N_Vector[]){half, half}, rig->sunctx);
  N_Vector owner = N_VClone(pair);
  N_VDestroy(pair);
  N_VDestroy(half);
  return owner;
}

static void make_solver(Rig* rig)
{
  SUNLinearSolver (*const krylov[])(N_Vector, int, int, SUNContext) = {
      SUNLinSol_SPGMR, SUNLinSol_SPFGMR, SUNLinSol_SPBCGS, SUNLinSol_SPTFQMR,
      SUNLinSol_PCG};
  const Solver solver = rig->setup.solver;
  if (solver >= SOLVER_SPGMR)
  {
    const int side =
        rig->setup.with & WITH_PRECONDITIONER ? SUN_PREC_LEFT : SUN_PREC_NONE;
    rig->LS = krylov[solver - SOLVER_SPGMR](rig->like_x, side, 10, rig->sunctx);
  }
  else
  {
    rig->A = rig_matrix(rig, solver);
    rig->LS = problem_create_solver(rig->A, rig->sunctx);
  }
  if (solver == SOLVER_CSC || solver == SOLVER_CSR)
  {
    rig->pattern = rig_matrix(rig, rig->setup.s % 2 ? SOLVER_CSC : SOLVER_CSR);
  }
  REQUIRE(rig->LS != NULL);
}

Rig* rig_open(const Model* model, Setup setup)
{
  Rig* rig = malloc(sizeof *rig);
  REQUIRE(rig != NULL);
  *rig = (Rig){.model = *model, .setup = setup, .sunctx = test_new_context()};
  rig->y = new_state(rig);
  rig->like_y = new_state(rig);
  rig->like_x = setup.form == FORM_SEPARABLE ? N_VNew_Serial(model->m, rig->sunctx)
                                             : new_state(rig);
  REQUIRE(rig->y != NULL && rig->like_y != NULL && rig->like_x != NULL);
  for (int i = 0; i < 2 * model->m; i++)
  {
    rig->good_y[i] = model->start[i] * model_unit(model, i);
  }
  rig_write(rig->good_y, rig->y);
  if (setup.solver != SOLVER_NONE) { make_solver(rig); }
  return rig;
}

Rig* rig_create(const Model* model, Setup setup)
{
  Rig* rig = rig_open(model, setup);
  REQUIRE(rig_start(rig) == ARK_SUCCESS);
  return rig;
}

void rig_close(Rig* rig)
{
  HBVMStepFree(&rig->mem);
  if (rig->LS != NULL) { SUNLinSolFree(rig->LS); }
  if (rig->A != NULL) { SUNMatDestroy(rig->A); }
  if (rig->pattern != NULL) { SUNMatDestroy(rig->pattern); }
  N_VDestroy(rig->y);
  N_VDestroy(rig->like_y);
  N_VDestroy(rig->like_x);
  SUNContext_Free(&rig->sunctx);
  free(rig);
}
