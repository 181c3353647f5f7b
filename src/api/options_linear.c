/* Options of the linear solver. They may be set in any order; linear/callbacks.c says
 * which callbacks outlive their solver. */

#include "api/api.h"

int HBVMStepSetLinearSolver(void* mem, SUNLinearSolver LS, SUNMatrix A)
{
  HBVM_ENTER_IDLE(it, mem);
  char detail[HBVM_DETAIL_SIZE];
  if (hbvm_sigma_rejects(&it->problem, LS, A, detail))
  {
    return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s", detail);
  }
  if (LS != NULL && LS == it->sigma.mass_solver.solver && !it->outgrown.mass_solver)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "this solver already serves the mass matrix. Make another for Sigma.");
  }
  const int flag = hbvm_check_newton(it, it->options.iteration, it->options.s, LS, A);
  if (flag != ARK_SUCCESS) { return flag; }
  hbvm_sigma_attach(&it->sigma, LS, A);
  it->outgrown.solver = false;
  if (LS != NULL)
  {
    it->stepper.refresh.jacobian_step = 0;
    it->stepper.refresh.jacobian_time = 0.0;
    it->linear_flag = ARKLS_SUCCESS;
  }
  return ARK_SUCCESS;
}

int HBVMStepSetJacFn(void* mem, ARKLsJacFn jac)
{
  HBVM_ENTER_IDLE(it, mem);
  hbvm_sigma_release(&it->sigma);
  it->sigma.jacobian.jac = jac;
  it->sigma.jacobian.linsys = NULL;
  hbvm_sigma_note_callback(&it->sigma, ROLE_JACOBIAN);
  return ARK_SUCCESS;
}

static int set_linsys(Integrator* it, ARKLsLinSysFn linsys, bool is_plain)
{
  if (linsys != NULL && it->options.iteration == HBVM_ITER_NEWTON)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "Newton needs the Jacobian itself. Use HBVMStepSetJacFn, or HBVM_ITER_BLENDED.");
  }
  hbvm_sigma_release(&it->sigma);
  it->sigma.jacobian.linsys = linsys;
  it->sigma.jacobian.linsys_is_plain = is_plain;
  hbvm_sigma_note_callback(&it->sigma, ROLE_LINSYS);
  return ARK_SUCCESS;
}

int HBVMStepSetLinSysFn(void* mem, ARKLsLinSysFn linsys)
{
  HBVM_ENTER_IDLE(it, mem);
  return set_linsys(it, linsys, false);
}

int HBVMStepSetPlainLinSysFn(void* mem, HBVMPlainLinSysFn linsys)
{
  HBVM_ENTER_IDLE(it, mem);
  return set_linsys(it, (ARKLsLinSysFn)(void (*)(void))linsys, true);
}

static int check_pattern(const Integrator* it, SUNMatrix pattern)
{
  const sunindextype n = (sunindextype)it->problem.space.length;
  sunindextype rows = 0;
  sunindextype columns = 0;
  if (hbvm_matrix_kind(pattern) == SUNMATRIX_SPARSE)
  {
    hbvm_matrix_shape(pattern, &rows, &columns);
  }
  if (rows != n || columns != n)
  {
    return hbvm_report(
        &it->reporter, ARK_ILL_INPUT,
        "the pattern is of the wrong kind or size. Pass a %lld x %lld sparse matrix.",
        (long long)n, (long long)n);
  }
  char detail[HBVM_DETAIL_SIZE];
  const Sparse sparse = hbvm_sparse_of(pattern);
  return hbvm_sparse_check(&sparse, detail)
             ? ARK_SUCCESS
             : hbvm_report(&it->reporter, ARK_ILL_INPUT,
                           "the pattern is malformed: %s. Mend it.", detail);
}

int HBVMStepSetJacSparsity(void* mem, SUNMatrix pattern)
{
  HBVM_ENTER_IDLE(it, mem);
  Colouring colouring = {0};
  if (pattern != NULL)
  {
    const int flag = check_pattern(it, pattern);
    if (flag != ARK_SUCCESS) { return flag; }
    const Sparse sparse = hbvm_sparse_of(pattern);
    if (!hbvm_colouring_init(&colouring, &sparse))
    {
      return hbvm_report_no_memory(&it->reporter);
    }
  }
  hbvm_sigma_release(&it->sigma);
  hbvm_colouring_free(&it->sigma.jacobian.colouring);
  it->sigma.jacobian.colouring = colouring;
  return ARK_SUCCESS;
}

int HBVMStepSetJacEvalFrequency(void* mem, long int msbj)
{
  HBVM_ENTER(it, mem);
  it->stepper.refresh.options.jacobian_steps = msbj > 0 ? msbj : 0;
  return ARK_SUCCESS;
}

int HBVMStepSetLSetupFrequency(void* mem, int msbp)
{
  HBVM_ENTER(it, mem);
  it->stepper.refresh.options.setup_steps = msbp;
  return ARK_SUCCESS;
}

int HBVMStepSetDeltaGammaMax(void* mem, sunrealtype dgmax)
{
  HBVM_ENTER(it, mem);
  return hbvm_set_positive(it, &it->stepper.refresh.options.gamma_change, dgmax, 0.0);
}

int HBVMStepSetLinear(void* mem, int timedepend)
{
  HBVM_ENTER(it, mem);
  it->stepper.refresh.options.linear = true;
  it->stepper.refresh.options.time_dependent = timedepend != 0;
  return ARK_SUCCESS;
}

int HBVMStepSetNonlinear(void* mem)
{
  HBVM_ENTER(it, mem);
  it->stepper.refresh.options.linear = false;
  return ARK_SUCCESS;
}

int HBVMStepSetJacTimes(void* mem, ARKLsJacTimesSetupFn jtsetup,
                        ARKLsJacTimesVecFn jtimes)
{
  HBVM_ENTER_IDLE(it, mem);
  it->sigma.krylov.jtsetup = jtsetup;
  it->sigma.krylov.jtimes = jtimes;
  hbvm_sigma_note_callback(&it->sigma, ROLE_PRODUCTS);
  hbvm_refresh_everything(&it->stepper.refresh);
  return ARK_SUCCESS;
}

int HBVMStepSetJacTimesRhsFn(void* mem, ARKRhsFn jtimesRhsFn)
{
  HBVM_ENTER_IDLE(it, mem);
  it->sigma.krylov.jtimes_rhs = jtimesRhsFn;
  hbvm_sigma_note_callback(&it->sigma, ROLE_PRODUCTS);
  hbvm_refresh_everything(&it->stepper.refresh);
  return ARK_SUCCESS;
}

int HBVMStepSetPreconditioner(void* mem, ARKLsPrecSetupFn psetup, ARKLsPrecSolveFn psolve)
{
  HBVM_ENTER_IDLE(it, mem);
  it->sigma.krylov.psetup = psolve != NULL ? psetup : NULL;
  it->sigma.krylov.psolve = psolve;
  hbvm_sigma_note_callback(&it->sigma, ROLE_PRECONDITIONER);
  hbvm_refresh_everything(&it->stepper.refresh);
  return ARK_SUCCESS;
}

/* The sweeps run to round-off, so each solve has to reduce its residual, and their
 * forecast takes this factor for a rate of convergence. */
#define LOOSEST_EPLIFAC 0.9

int hbvm_set_eplifac(const Integrator* it, sunrealtype* option, sunrealtype eplifac)
{
  if (isfinite(eplifac) && eplifac >= 1.0) { eplifac = LOOSEST_EPLIFAC; }
  return hbvm_set_positive(it, option, eplifac, HBVM_EPLIFAC);
}

int HBVMStepSetEpsLin(void* mem, sunrealtype eplifac)
{
  HBVM_ENTER(it, mem);
  return hbvm_set_eplifac(it, &it->sigma.krylov.eplifac, eplifac);
}
