#include "program.h"
#include <stdlib.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

const char* shape_name(Shape shape)
{
  return (const char*[]){"general", "partitioned", "Hamiltonian", "separable"}[shape];
}

/* The callbacks read the content of a serial vector, and so need none of its operations.
 */
static int write_force(Program* p, sunrealtype t, const sunrealtype* q, sunrealtype* out,
                       sunrealtype sign)
{
  const sunrealtype drive = t > p->drive_from ? pow(t - p->drive_from, 4) : 0;
  for (sunindextype i = 0; i < NV_LENGTH_S(p->y) / 2; i++)
  {
    out[i] = sign * (drive - q[i]);
  }
  return p->in_f != NULL ? p->in_f(p, t) : 0;
}

static int force(sunrealtype t, N_Vector q, N_Vector out, void* p)
{
  return write_force(p, t, NV_DATA_S(q), NV_DATA_S(out), 1);
}

static int drift(sunrealtype t, N_Vector y, N_Vector out, void* p)
{
  const sunindextype m = NV_LENGTH_S(y) / 2;
  for (sunindextype i = 0; i < m; i++)
  {
    NV_Ith_S(out, i) = NV_Ith_S(y, m + i);
    NV_Ith_S(out, m + i) = 0;
  }
  return 0;
}

static int kick(sunrealtype t, N_Vector y, N_Vector out, void* p)
{
  N_VConst_Serial(0, out);
  return write_force(p, t, NV_DATA_S(y), NV_DATA_S(out) + NV_LENGTH_S(y) / 2, 1);
}

static int rhs(sunrealtype t, N_Vector y, N_Vector out, void* p)
{
  drift(t, y, out, p);
  return write_force(p, t, NV_DATA_S(y), NV_DATA_S(out) + NV_LENGTH_S(y) / 2, 1);
}

static int gradient(sunrealtype t, N_Vector y, N_Vector out, void* p)
{
  N_VScale_Serial(1, y, out);
  return write_force(p, t, NV_DATA_S(y), NV_DATA_S(out), -1);
}

static void free_program(void* p)
{
  ARKStepFree(&((Program*)p)->mem);
  free(p);
}

static void free_solver(void* solver) { SUNNonlinSolFree(solver); }

Program* program_on(Shape shape, N_Vector y)
{
  SUNContext sunctx = test_context();
  Program* p = check_defer(free_program, malloc(sizeof *p));
  *p = (Program){.y = y, .shape = shape, .drive_from = INFINITY};
  p->mem = shape == GENERAL       ? ARKStepCreate(rhs, NULL, 0, y, sunctx)
           : shape == PARTITIONED ? ARKStepCreate(drift, kick, 0, y, sunctx)
           : shape == HAMILTONIAN ? HBVMStepCreateHamiltonian(gradient, 0, y, sunctx)
                                  : HBVMStepCreateSeparable(force, 0, y, sunctx);
  REQUIRE(p->mem != NULL);
  CHECK_OK(ARKStepSetUserData(p->mem, p));
  if (shape == PARTITIONED && !ON_HBVM)
  {
    CHECK_OK(ARKStepSetNonlinearSolver(
        p->mem, check_defer(free_solver, SUNNonlinSol_FixedPoint(y, 0, sunctx))));
  }
  return p;
}

Program* program(Shape shape)
{
  Program* p = program_on(shape, VECTOR(1, 0));
  CHECK_OK(ARKStepSStolerances(p->mem, 1e-8, 1e-8));
  return p;
}

int program_reinit(Program* p, sunrealtype t0)
{
  const ARKRhsFn first[] = {rhs, drift, gradient, force};
  p->t = t0;
  return ARKStepReInit(p->mem, first[p->shape], p->shape == PARTITIONED ? kick : NULL, t0,
                       p->y);
}

int fix_order(Program* p, int order)
{
  if (!ON_HBVM) { return ARKStepSetOrder(p->mem, order); }
  char value[16];
  snprintf(value, sizeof value, "%d", order);
  char* argv[] = {"program", "hbvm.order", value};
  return HBVMStepSetOptions(p->mem, NULL, NULL, COUNT(argv), argv);
}

int evolve(Program* p, sunrealtype tout)
{
  return ARKStepEvolve(p->mem, tout, p->y, &p->t, ARK_NORMAL);
}

int step(Program* p) { return ARKStepEvolve(p->mem, 1e9, p->y, &p->t, ARK_ONE_STEP); }

sunrealtype program_error(const Program* p)
{
  return hypot(NV_Ith_S(p->y, 0) - cos(p->t),
               NV_Ith_S(p->y, NV_LENGTH_S(p->y) / 2) + sin(p->t));
}

void strip_operations(N_Vector v, bool with_length, bool with_dot_product)
{
  const struct _generic_N_Vector_Ops all = *v->ops;
  *v->ops = (struct _generic_N_Vector_Ops){
      .nvclone = all.nvclone,
      .nvdestroy = all.nvdestroy,
      .nvlinearsum = all.nvlinearsum,
      .nvconst = all.nvconst,
      .nvdiv = all.nvdiv,
      .nvscale = all.nvscale,
      .nvabs = all.nvabs,
      .nvinv = all.nvinv,
      .nvaddconst = all.nvaddconst,
      .nvmaxnorm = all.nvmaxnorm,
      .nvwrmsnorm = all.nvwrmsnorm,
      .nvgetlength = with_length ? all.nvgetlength : NULL,
      .nvdotprod = with_dot_product ? all.nvdotprod : NULL};
}
