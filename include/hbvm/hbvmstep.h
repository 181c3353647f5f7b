/* HBVMStep: the energy-conserving methods HBVM(k,s) as a SUNDIALS time stepper.
 *
 * They conserve H when y' = B grad H with a constant skew-symmetric structure matrix B,
 * as in canonical coordinates. They do not when B depends on y, as for a rigid body in
 * angular momenta. Write such a problem in canonical variables; or, where H is quadratic,
 * choose k = s, the Gauss method, which keeps every quadratic invariant.
 *
 * A function that ARKODE also has takes ARKODE's arguments. Unless its contract says
 * otherwise, a function returns ARK_SUCCESS, ARK_MEM_NULL when mem is NULL or is not
 * an HBVMStep object, ARK_ILL_INPUT for a bad argument (NaN and NULL included), or
 * ARK_MEM_FAIL. Every failure sends a message to the error handler and leaves the
 * object usable, with its last good state. A callback returns 0 when it succeeds, > 0
 * to ask for another try, and < 0 to stop the run. It may read its own object and set
 * its limits; a call that would disturb the step in progress is refused. */

#ifndef HBVM_HBVMSTEP_H
#define HBVM_HBVMSTEP_H

#include <arkode/arkode.h>
#include <arkode/arkode_butcher.h>
#include <arkode/arkode_butcher_dirk.h>
#include <arkode/arkode_butcher_erk.h>
#include <arkode/arkode_ls.h>
#include <arkode/arkode_mristep.h>
#include <stdio.h>
#include <sundials/sundials_config.h>

#define HBVM_VERSION_MAJOR 1
#define HBVM_VERSION_MINOR 1
#define HBVM_VERSION_PATCH 0

/* True when the SUNDIALS in use is this version or a later one. */
#define HBVM_SUNDIALS_AT_LEAST(major, minor) \
  (SUNDIALS_VERSION_MAJOR * 100 + SUNDIALS_VERSION_MINOR >= (major)*100 + (minor))

#if HBVM_SUNDIALS_AT_LEAST(6, 7)
#include <sundials/sundials_adaptcontroller.h>
#endif
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
#include <sundials/sundials_stepper.h>
#endif

#if defined(__GNUC__)
#define HBVM_EXPORT __attribute__((visibility("default")))
#else
#define HBVM_EXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The limits of the method: 1 <= s <= HBVM_MAX_S and s <= k <= HBVM_MAX_K. */
#define HBVM_MAX_S        16
#define HBVM_MAX_K        128
#define HBVM_MAX_NEWTON_S 12

/* For HBVMStepSetIteration. */
#define HBVM_ITER_DEFAULT     0
#define HBVM_ITER_FIXED_POINT 1
#define HBVM_ITER_BLENDED     2
#define HBVM_ITER_NEWTON      3

/* For HBVMStepSetOutputMode. */
#define HBVM_OUTPUT_CONSERVE    0
#define HBVM_OUTPUT_INTERPOLATE 1

/* For HBVMStepSetKernels. */
#define HBVM_KERNELS_FASTEST  0
#define HBVM_KERNELS_PORTABLE 1

/* For HBVMStepSetAccumulatedErrorType: the values of ARKODE 7.2's ARK_ACCUMERROR_*. */
#define HBVM_ACCUMERROR_NONE 0
#define HBVM_ACCUMERROR_MAX  1
#define HBVM_ACCUMERROR_SUM  2
#define HBVM_ACCUMERROR_AVG  3

/* What HBVMStepCheckOptions finds. */
#define HBVM_SWITCH_QUIET 1
#define HBVM_SWITCH_STATS 2

/* Writes the energy of y to *H. With MPI it gives the global energy on every rank. */
typedef int (*HBVMEnergyFn)(N_Vector y, sunrealtype* H, void* user_data);

/* Does the work of the constructor's callback for count points in one call. */
typedef int (*HBVMBatchFn)(int count, const sunrealtype* t, N_Vector* y, N_Vector* out,
                           void* user_data);

/* Called before an attempt at a step, and after one that has passed its tests. step
 * counts from 0, and attempt from 1. ARKODE 7.7's ARKPreStepFn and ARKPostStepFn. */
typedef int (*HBVMPreStepFn)(sunrealtype t, N_Vector y, long int step, int attempt,
                             void* user_data);
typedef int (*HBVMPostStepFn)(sunrealtype t, N_Vector y, long int step, void* user_data);

/* ARKLsLinSysFn without its argument M: CVODE's CVLsLinSysFn. */
typedef int (*HBVMPlainLinSysFn)(sunrealtype t, N_Vector y, N_Vector fy, SUNMatrix A,
                                 sunbooleantype jok, sunbooleantype* jcur,
                                 sunrealtype gamma, void* user_data, N_Vector tmp1,
                                 N_Vector tmp2, N_Vector tmp3);

/* Receives each error, and each warning with error_code = ARK_WARNING. */
typedef void (*HBVMErrHandlerFn)(int error_code, const char* module, const char* function,
                                 char* msg, void* user_data);

/* ---- Life cycle ---- */

/* The constructors copy y0. On failure they say why, through sunctx or on stderr, and
 * return NULL. A vector needs Clone, Destroy, LinearSum, Const, Div, Scale, Abs, Inv and
 * WrmsNorm. Operations that the program has replaced are used.
 * y = (q,p) is a serial, OpenMP or Pthreads vector with q in its first half, or a
 * ManyVector or MPIManyVector of two like subvectors of any kind. */

/* y' = f(t,y), in any layout. The Jacobian is df/dy. H is conserved only if f = B grad H
 * with a constant skew-symmetric B. If B depends on y, as for a rigid body in angular
 * momenta, write the problem in canonical variables; or, if H is quadratic, choose k =
 * s. */
HBVM_EXPORT void* HBVMStepCreate(ARKRhsFn f, sunrealtype t0, N_Vector y0,
                                 SUNContext sunctx);

/* q' = dH/dp, p' = -dH/dq, y = (q,p). grad_H writes (dH/dq, dH/dp). It must be a true
 * gradient, since closing the energy relies on that: a magnetic force in (x,v) belongs in
 * HBVMStepCreate. The Jacobian is the Hessian of H. */
HBVM_EXPORT void* HBVMStepCreateHamiltonian(ARKRhsFn grad_H, sunrealtype t0, N_Vector y0,
                                            SUNContext sunctx);

/* q' = M^-1 p, p' = force(t,q), y = (q,p). force must be a true gradient, -dV/dq, since
 * closing the energy relies on that. force, its Jacobian dforce/dq and the linear solver
 * work on vectors like q. Every other callback sees y. */
HBVM_EXPORT void* HBVMStepCreateSeparable(ARKRhsFn force, sunrealtype t0, N_Vector y0,
                                          SUNContext sunctx);

/* M q'' = force(t,q), y = (q,v) with v = q'. M is the identity until a mass matrix is
 * given. H = v.Mv/2 + V(q) is conserved if M is symmetric and constant. All else is as in
 * the separable form: force = -dV/dq, and M and the solvers are of the size of q. */
HBVM_EXPORT void* HBVMStepCreateSecondOrder(ARKRhsFn force, sunrealtype t0, N_Vector y0,
                                            SUNContext sunctx);

/* y' = f1 + f2. As in SPRKStep, each output is zeroed before the call. The Jacobian is
 * d(f1 + f2)/dy. */
HBVM_EXPORT void* HBVMStepCreatePartitioned(ARKRhsFn f1, ARKRhsFn f2, sunrealtype t0,
                                            N_Vector y0, SUNContext sunctx);

/* Starts a new run of the same size with the callback f: the gradient or the force
 * for an object made with one, else the whole right-hand side. Keeps the options;
 * clears the counters, the adaptive step size and the stop time. A new f drops the
 * batch function. */
HBVM_EXPORT int HBVMStepReInit(void* mem, ARKRhsFn f, sunrealtype t0, N_Vector y0);

/* HBVMStepReInit with y' = f1 + f2, for an object from HBVMStepCreate or
 * HBVMStepCreatePartitioned. */
HBVM_EXPORT int HBVMStepReInitPartitioned(void* mem, ARKRhsFn f1, ARKRhsFn f2,
                                          sunrealtype t0, N_Vector y0);

/* Continues from (tR, yR). Keeps options, counters and step size; clears the stop time.
 */
HBVM_EXPORT int HBVMStepReset(void* mem, sunrealtype tR, N_Vector yR);

/* Continues from (t0, ynew), of any length, with the next step times hscale if that is
 * positive. Keeps options, callbacks, counters and the stop time, and drops constraints.
 * Evolve is refused until what had the old length is given again: masses or a copied mass
 * matrix, a mass solver, one of SUNDIALS' linear solvers or matrices, and vector
 * tolerances, unless resize is given. That is called on those tolerances alone; all other
 * vectors are cloned from ynew. */
HBVM_EXPORT int HBVMStepResize(void* mem, N_Vector ynew, sunrealtype hscale,
                               sunrealtype t0, ARKVecResizeFn resize, void* resize_data);

/* Checks the options against each other and allocates what they need, which the first
 * Evolve call does otherwise. Calls no f, and changes no result. */
HBVM_EXPORT int HBVMStepInit(void* mem);

/* Frees *mem and sets it to NULL. The solver, matrix and controller stay the caller's. */
HBVM_EXPORT void HBVMStepFree(void** mem);

/* ---- Integration ---- */

/* Integrates to tout (ARK_NORMAL) or takes one step towards it (ARK_ONE_STEP). Returns
 * ARK_SUCCESS, ARK_TSTOP_RETURN or ARK_ROOT_RETURN with the solution at *tret in yout.
 * When a step fails, the flag is negative and yout and *tret hold the last good state. */
HBVM_EXPORT int HBVMStepEvolve(void* mem, sunrealtype tout, N_Vector yout,
                               sunrealtype* tret, int itask);

/* The k-th derivative at a time t in the last step. k = 0 follows the output mode; k >= 1
 * differentiates the stage polynomial, whose degree is that step's s, so k > s gives
 * zeros. Bad arguments give ARK_BAD_K, ARK_BAD_T or ARK_BAD_DKY. */
HBVM_EXPORT int HBVMStepGetDky(void* mem, sunrealtype t, int k, N_Vector dky);

/* No step, and no callback, goes past tstop. It is cleared once Evolve returns there. */
HBVM_EXPORT int HBVMStepSetStopTime(void* mem, sunrealtype tstop);
/* Removes the stop time. */
HBVM_EXPORT int HBVMStepClearStopTime(void* mem);
/* Steps allowed in one Evolve call. 0 gives the default, 500; < 0 means no limit. */
HBVM_EXPORT int HBVMStepSetMaxNumSteps(void* mem, long int mxsteps);
/* HBVM_OUTPUT_CONSERVE (default) gives a time between steps with order 2s and the energy
 * conserved: by a side step, or from work that many outputs in one step share. The
 * trajectory is left alone, unless an output shows that an adaptive step was wrong:
 * Evolve then takes that step again. HBVM_OUTPUT_INTERPOLATE evaluates the stage
 * polynomial, with an error O(h^(s+1)). */
HBVM_EXPORT int HBVMStepSetOutputMode(void* mem, int mode);
/* The pointer that every callback receives. */
HBVM_EXPORT int HBVMStepSetUserData(void* mem, void* user_data);
/* Calls ProcessStep on the end of each step before the step is accepted. The current
 * time, state and step are then that step's. It may change y, the tolerances, the stop
 * time and the size of a fixed step. A nonzero return gives ARK_POSTPROCESS_STEP_FAIL.
 * NULL removes it. */
HBVM_EXPORT int HBVMStepSetPostprocessStepFn(void* mem, ARKPostProcessFn ProcessStep);
/* Restores the default of every numeric option. Keeps the problem, its M, the
 * callbacks, the user data, the linear solver and the error handler. */
HBVM_EXPORT int HBVMStepSetDefaults(void* mem);
/* Sends messages to ehfun alone. NULL restores the default: on SUNDIALS 7 an error goes
 * to the handlers of the SUNContext, which log it to stderr unless the program has
 * changed them. Warnings, and errors on SUNDIALS 6, are printed. */
HBVM_EXPORT int HBVMStepSetErrHandlerFn(void* mem, HBVMErrHandlerFn ehfun, void* eh_data);
/* Where messages are printed, in place of stderr and of the context's logger. NULL
 * silences them. Handlers pushed on the context are still called. */
HBVM_EXPORT int HBVMStepSetErrFile(void* mem, FILE* errfp);
/* For wrappers such as the swap header: sends message, in the name of function, wherever
 * the object's own errors go. Returns ARK_ILL_INPUT. */
HBVM_EXPORT int HBVMStepReportError(void* mem, const char* function, const char* message);

/* ---- Hooks ---- */

/* A nonzero return stops the run, with the flag of ARKODE 7.7 for that hook. Before 7.7
 * it is ARK_POSTPROCESS_STEP_FAIL for the first two, and ARK_POSTPROCESS_STAGE_FAIL for
 * the others. NULL removes a hook. */

/* Calls fn before each attempt at a step, on a copy of the state that it starts from. */
HBVM_EXPORT int HBVMStepSetPreStepFn(void* mem, HBVMPreStepFn fn);
/* Calls fn after the step's postprocessing hook, with the same rights. */
HBVM_EXPORT int HBVMStepSetPostStepFn(void* mem, HBVMPostStepFn fn);
/* Calls ProcessStage on a copy of every point at which f is about to be evaluated: each
 * stage of each sweep, and single points too. f sees what it leaves there, and the
 * solution does not, so the run solves y' = f(t, ProcessStage(y)). That suits ghost cells
 * and boundary values. It also gets each output between steps. Points then go to f one by
 * one, without threads or a batch. In the separable form the point is q. */
HBVM_EXPORT int HBVMStepSetPostprocessStageFn(void* mem, ARKPostProcessFn ProcessStage);
/* Calls fn in the same way, after ProcessStage and before f. */
HBVM_EXPORT int HBVMStepSetPreRhsFn(void* mem, ARKPostProcessFn fn);

/* ---- Options as text ---- */

/* Reads each "id.key value..." in argv[1] to argv[argc - 1], and passes over all else. A
 * NULL or empty id stands for both "arkode" and "hbvm". The keys are order, method,
 * iteration, output_mode, threads, stats, and those of ARKODE that have a counterpart. An
 * unknown key or a bad value is refused with a list of the right ones, and no option
 * changes. As in ARKODE, file_name must be NULL or empty. */
HBVM_EXPORT int HBVMStepSetOptions(void* mem, const char* id, const char* file_name,
                                   int argc, char* argv[]);
/* For the swap: declares that mem stands in for another integrator. Applies the keys in
 * the environment variable HBVM_OPTIONS, after which calls that would change those
 * options succeed with no effect. An order or a table that the program sets then holds
 * for fixed steps only. */
HBVM_EXPORT int HBVMStepSetSwapped(void* mem);
/* Checks a text like that of HBVM_OPTIONS, or NULL, and says on stderr what is wrong.
 * Unless switches is NULL, it gets the sum of the HBVM_SWITCH_* that the text turns on.
 */
HBVM_EXPORT int HBVMStepCheckOptions(const char* options, int* switches);

/* ---- The method and the problem ---- */

/* HBVM(k,s), of order 2s, with k and s fixed. By default an adaptive run chooses s, k and
 * h together, and a fixed step is HBVM(8,4). */
HBVM_EXPORT int HBVMStepSetMethod(void* mem, int k, int s);
/* Fixes s = ceil(order/2). k is 2s, and rises for the energy at adaptive steps or with an
 * energy function. order <= 0 restores the default, after HBVMStepSetMethod too. */
HBVM_EXPORT int HBVMStepSetOrder(void* mem, int order);
/* Fixes s as it was last set, or at 4, and k at max(s, ceil(nu s/2)): the least k that
 * conserves a polynomial H of degree nu >= 1. */
HBVM_EXPORT int HBVMStepSetPolynomialDegree(void* mem, int nu);
/* HBVMStepSetOrder with the order of the ARKODE table (SPRK, ERK or DIRK) of that name.
 */
HBVM_EXPORT int HBVMStepSetMethodName(void* mem, const char* method);
/* The same for ARKStep's pair of names, one of which may be ARKODE_DIRK_NONE or
 * ARKODE_ERK_NONE. Of two orders the lower counts. */
HBVM_EXPORT int HBVMStepSetTableName(void* mem, const char* itable, const char* etable);
/* The same for ARKStep's pair of table numbers. */
HBVM_EXPORT int HBVMStepSetTableNum(void* mem, ARKODE_DIRKTableID itable,
                                    ARKODE_ERKTableID etable);
/* The (k,s) that the next step starts with. */
HBVM_EXPORT int HBVMStepGetMethod(void* mem, int* k, int* s);
/* The k-stage Runge-Kutta tableau of that method. The object owns it, and it lasts
 * until the next call of this function or of HBVMStepFree. */
HBVM_EXPORT int HBVMStepGetCurrentButcherTable(void* mem, ARKodeButcherTable* B);
/* Copies the diagonal of M, a positive vector like q. Separable form only. NULL gives
 * the default, unit masses. */
HBVM_EXPORT int HBVMStepSetMasses(void* mem, N_Vector masses);
/* Tracks the energy error. An adaptive run needs no such function to choose k. With one,
 * unless k is fixed, a step of any kind whose energy error is above round-off is redone
 * with a larger k, and k falls again when it can. If no k helps, one warning says so.
 * None helps unless y' = B grad H with a constant B: use canonical variables, or k = s
 * for a quadratic H. A failure of energy counts as one of f. NULL removes it. */
HBVM_EXPORT int HBVMStepSetEnergyFn(void* mem, HBVMEnergyFn energy);
/* Evaluates the stages of a sweep with batch, which stands for f, grad_H, force or
 * f1 + f2. Single points still go to the constructor's callback. NULL removes it. */
HBVM_EXPORT int HBVMStepSetBatchFn(void* mem, HBVMBatchFn batch);
/* Calls f (grad_H, force, or f1 and f2) for the stages of a sweep on up to n threads.
 * The caller promises that f allows concurrent calls, and that it neither throws nor
 * jumps out. n <= 0 gives the default, 1. Results, flags, messages and counters do not
 * depend on n: if stages fail, the first one decides, and calls for later ones are not
 * counted. Each thread has the caller's floating-point mode. Calls from f on its own
 * object are served one at a time. A batch function takes precedence, and is called
 * from the caller's thread, as all other callbacks are. With MPI vectors, or in a build
 * without OpenMP, n > 1 gives a warning and one thread. */
HBVM_EXPORT int HBVMStepSetNumThreads(void* mem, int n);
/* HBVM_KERNELS_FASTEST (default) uses AVX2 and FMA where the processor has them.
 * HBVM_KERNELS_PORTABLE uses plain C, which rounds alike with and without them. */
HBVM_EXPORT int HBVMStepSetKernels(void* mem, int kernels);
/* The stage arithmetic in use, as a static string: "avx2", "portable" or "nvector". */
HBVM_EXPORT int HBVMStepGetKernelName(void* mem, const char** name);

/* ---- Step size ---- */

/* Takes steps of the signed size hfixed; a change of sign turns the run round. 0, the
 * default, gives adaptive steps. */
HBVM_EXPORT int HBVMStepSetFixedStep(void* mem, sunrealtype hfixed);
/* Gives the next step, fixed or adaptive, the sign of stepdir. 0 changes nothing. The
 * run turns at the end of the last step; to turn at the time returned, Reset there first.
 */
HBVM_EXPORT int HBVMStepSetStepDirection(void* mem, sunrealtype stepdir);
/* 1 or -1, or 0 while the direction is open. */
HBVM_EXPORT int HBVMStepGetStepDirection(void* mem, sunrealtype* stepdir);
/* Error weights 1/(reltol |y| + abstol). The defaults are 1e-4 and 1e-9. */
HBVM_EXPORT int HBVMStepSStolerances(void* mem, sunrealtype reltol, sunrealtype abstol);
/* The same with an abstol for each component, which is copied. SUN_BIG_REAL leaves a
 * component out of the error test. */
HBVM_EXPORT int HBVMStepSVtolerances(void* mem, sunrealtype reltol, N_Vector abstol);
/* Error weights from efun. If it fails or gives a weight that is not positive and
 * finite, Evolve returns ARK_ILL_INPUT. */
HBVM_EXPORT int HBVMStepWFtolerances(void* mem, ARKEwtFn efun);
/* The size of the next adaptive step. 0, the default, estimates the first one. */
HBVM_EXPORT int HBVMStepSetInitStep(void* mem, sunrealtype hin);
/* A lower bound on |h|, but for a step to the stop time. <= 0 (default): none. */
HBVM_EXPORT int HBVMStepSetMinStep(void* mem, sunrealtype hmin);
/* An upper bound on |h|. <= 0 (default): none. Set one where f has a pulse so short that
 * a step could pass over it. */
HBVM_EXPORT int HBVMStepSetMaxStep(void* mem, sunrealtype hmax);
/* Error test failures in one step that give ARK_ERR_FAILURE. <= 0 gives 7. */
HBVM_EXPORT int HBVMStepSetMaxErrTestFails(void* mem, int maxnef);
/* Failed solves in one adaptive step that end the run. <= 0 gives 10. */
HBVM_EXPORT int HBVMStepSetMaxConvFails(void* mem, int maxncf);
/* A factor in (0,1] on each proposed step. <= 0 gives 0.96. */
HBVM_EXPORT int HBVMStepSetSafetyFactor(void* mem, sunrealtype safety);
/* A factor on the error that the controller sees. < 1 gives 1.5, or the default of the
 * user's controller. */
HBVM_EXPORT int HBVMStepSetErrorBias(void* mem, sunrealtype bias);
/* The most that h grows in a step. <= 1 gives the default: 20, but 4 while there is no
 * error to go by, and down to 3 once y moves by a good part of itself in a step. A limit
 * that is set replaces that caution. */
HBVM_EXPORT int HBVMStepSetMaxGrowth(void* mem, sunrealtype mx_growth);
/* The most that h grows after the first step. <= 1 gives the default: 10000, and down to
 * 3 if y moved by a good part of itself. A limit that is set replaces that caution. */
HBVM_EXPORT int HBVMStepSetMaxFirstGrowth(void* mem, sunrealtype etamx1);
/* The smallest factor on h after an error test. Outside (0,1) gives 0.1. */
HBVM_EXPORT int HBVMStepSetMinReduction(void* mem, sunrealtype eta_min);
/* The largest factor on h after repeated error test failures. Outside (0,1] gives 0.3. */
HBVM_EXPORT int HBVMStepSetMaxEFailGrowth(void* mem, sunrealtype etamxf);
/* The failures in one step from which that bound holds. <= 0 gives 2. */
HBVM_EXPORT int HBVMStepSetSmallNumEFails(void* mem, int small_nef);
/* The factor on h after a failed solve. Outside (0,1] gives 0.25. */
HBVM_EXPORT int HBVMStepSetMaxCFailGrowth(void* mem, sunrealtype etacf);
/* Keeps h when the proposed factor lies in [lb, ub]. Unless lb <= 1 <= ub, the default
 * holds: when a matrix is factored [0.9, 1.5], or [0.9, 1.15] after ten such steps, and
 * no band otherwise. */
HBVM_EXPORT int HBVMStepSetFixedStepBounds(void* mem, sunrealtype lb, sunrealtype ub);
/* Bounds each adaptive |h| by a fraction of what EStab gives, if that is positive. NULL
 * removes it. */
HBVM_EXPORT int HBVMStepSetStabilityFn(void* mem, ARKExpStabFn EStab, void* estab_data);
/* That fraction, which may exceed 1. <= 0 gives 0.5. */
HBVM_EXPORT int HBVMStepSetCFLFraction(void* mem, sunrealtype cfl_frac);
/* Added to the order 2s that the controller assumes. The default is 0. */
HBVM_EXPORT int HBVMStepSetAdaptivityAdjustment(void* mem, int adjust);
#if HBVM_SUNDIALS_AT_LEAST(6, 7)
/* Takes proposed steps from C, of type SUN_ADAPTCONTROLLER_H, which the caller keeps
 * alive. Its history needs one order, so s stays as it was set, or at 4. NULL restores
 * the built-in controller. */
HBVM_EXPORT int HBVMStepSetAdaptController(void* mem, SUNAdaptController C);
#endif
/* Copies ARKODE's sign constraints on y: 0 none, 1 or -1 for >= 0 or <= 0, 2 or -2 for
 * > 0 or < 0. A step that breaks one is shortened, or gives ARK_CONSTR_FAIL when it
 * cannot be. NULL removes them. */
HBVM_EXPORT int HBVMStepSetConstraints(void* mem, N_Vector constraints);
/* Constraint failures in one step that give ARK_CONSTR_FAIL. <= 0 gives 10. */
HBVM_EXPORT int HBVMStepSetMaxNumConstrFails(void* mem, int maxfails);
/* Starts to accumulate local errors, at fixed steps too: one of HBVM_ACCUMERROR_*. */
HBVM_EXPORT int HBVMStepSetAccumulatedErrorType(void* mem, int accum_type);
/* Starts the accumulation afresh. */
HBVM_EXPORT int HBVMStepResetAccumulatedError(void* mem);
/* reltol times the maximum, sum or time average of the weighted local errors. Returns
 * ARK_WARNING and 0 when accumulation is off. */
HBVM_EXPORT int HBVMStepGetAccumulatedError(void* mem, sunrealtype* accum_error);

/* ---- The iteration ---- */

/* One of HBVM_ITER_*. The default is blended with a linear solver attached, else fixed
 * point. Blended needs a linear solver. Newton needs a dense or band matrix, or a sparse
 * matrix and a build with KLU, and s <= HBVM_MAX_NEWTON_S. A conflict is refused by the
 * call that makes it; a missing solver by Evolve. */
HBVM_EXPORT int HBVMStepSetIteration(void* mem, int iteration);
/* 1 to 5, and < 0 for the default, extrapolate the last step as far as its coefficients
 * warrant. 0 gives the paper's iteration: it starts from zero, with no coarse sweeps, no
 * shortcut for q' = D p, and no jolt against drift in long runs. */
HBVM_EXPORT int HBVMStepSetPredictorMethod(void* mem, int method);
/* Sweeps on all k stages allowed in one solve. <= 0 gives the default: for fixed point
 * 200, or 100 at an adaptive step; for the others 1000, or 50 + 25 s. */
HBVM_EXPORT int HBVMStepSetMaxNonlinIters(void* mem, int maxcor);
/* Stops the iteration at this fraction of the tolerances, at a fixed step too. The
 * separable, second-order and Hamiltonian forms then close the energy, which stays at
 * round-off; the others give that up. <= 0 gives the default: 0.1 for an adaptive step
 * with k > s that can close the energy, and else an iteration to round-off. */
HBVM_EXPORT int HBVMStepSetNonlinConvCoef(void* mem, sunrealtype nlscoef);

/* ---- Linear solvers ---- */

/* The solver sees Sigma = M - gamma G. In the separable and second-order forms
 * G = dforce/dq and gamma = (rho h)^2; in the others G = df/dy and gamma = rho h. M is
 * the mass matrix, the diagonal masses or the identity. */

/* Attaches LS, and A unless LS is matrix-free. The caller keeps both alive, and gives
 * them to no other integrator. LS = NULL with A = NULL detaches the solver. A new solver
 * zeroes the linear counters, and drops the callbacks that served another kind of matrix;
 * with SUN_PREC_NONE, the preconditioner too. */
HBVM_EXPORT int HBVMStepSetLinearSolver(void* mem, SUNLinearSolver LS, SUNMatrix A);
/* jac fills the zeroed Jacobian that the constructor names; fy is the constructor's
 * callback at y. A sparse one may be unsorted, repeat entries (they add up), lack the
 * diagonal and change its pattern. NULL (default) gives difference quotients. */
HBVM_EXPORT int HBVMStepSetJacFn(void* mem, ARKLsJacFn jac);
/* Copies the pattern of that Jacobian from a CSC or CSR matrix, for coloured difference
 * quotients when A is sparse and there is no jac. NULL removes it. */
HBVM_EXPORT int HBVMStepSetJacSparsity(void* mem, SUNMatrix pattern);
/* linsys fills Sigma itself, in place of jac. Its argument M is the mass matrix at its
 * t, or NULL if no matrix holds one. It gets A as it
 * left it, or zeroed if the solver factors in place or linsys counts on zeros. Not with
 * Newton. */
HBVM_EXPORT int HBVMStepSetLinSysFn(void* mem, ARKLsLinSysFn linsys);
/* A Jacobian serves at most msbj steps, fewer if convergence slows. <= 0 gives 51. */
HBVM_EXPORT int HBVMStepSetJacEvalFrequency(void* mem, long int msbj);
/* A set-up serves at most msbp steps; < 0 sets up for every solve. 0, the default, keeps
 * factors until the Jacobian or h changes, and a preconditioner for 20 steps. */
HBVM_EXPORT int HBVMStepSetLSetupFrequency(void* mem, int msbp);
/* The relative change in gamma that calls for a set-up. <= 0 gives 0.35; or 0.2 for
 * s > 8, and 0.02 with Newton. */
HBVM_EXPORT int HBVMStepSetDeltaGammaMax(void* mem, sunrealtype dgmax);
/* Declares a Jacobian that does not depend on y. It is evaluated each step if timedepend
 * is nonzero, else once, and again only after a failure or a reset. */
HBVM_EXPORT int HBVMStepSetLinear(void* mem, int timedepend);
/* Undoes HBVMStepSetLinear. */
HBVM_EXPORT int HBVMStepSetNonlinear(void* mem);
/* jtimes multiplies by the Jacobian that the constructor names; jtsetup, if given, is
 * called when its point changes. NULL (default) gives difference quotients. */
HBVM_EXPORT int HBVMStepSetJacTimes(void* mem, ARKLsJacTimesSetupFn jtsetup,
                                    ARKLsJacTimesVecFn jtimes);
/* Those difference quotients use this function. NULL restores the problem's own. */
HBVM_EXPORT int HBVMStepSetJacTimesRhsFn(void* mem, ARKRhsFn jtimesRhsFn);
/* A preconditioner for Sigma. psetup may be NULL; psolve = NULL removes both. */
HBVM_EXPORT int HBVMStepSetPreconditioner(void* mem, ARKLsPrecSetupFn psetup,
                                          ARKLsPrecSolveFn psolve);
/* A Krylov solve reduces its residual by eplifac/10, and by more for s > 4. This sets the
 * number of sweeps, not the accuracy of the step. 1 or more counts as 0.9; <= 0 gives
 * 0.05. */
HBVM_EXPORT int HBVMStepSetEpsLin(void* mem, sunrealtype eplifac);

/* ---- Mass matrices ---- */

/* With any of the first four functions the problem becomes M y' = f, or M q'' = force.
 * They may come in any order, and the separable form refuses them. The blended and Newton
 * iterations only multiply by M; fixed point also needs a mass solver. A singular M is
 * refused. HBVMStepEvolve reports what it finds wrong with M by the ARK_MASS* flags. */

/* Copies a constant dense, band or sparse M, in place of any mass function or product.
 * Its kind need not be that of a solver's matrix. A sparse one may be unsorted and repeat
 * entries. NULL restores M = I, and detaches the mass solver. */
HBVM_EXPORT int HBVMStepSetMassMatrix(void* mem, SUNMatrix M);
/* Attaches a solver for M, with its matrix unless LS is matrix-free. The caller keeps
 * both alive. If M is given in no other way, that matrix holds it. time_dep declares that
 * the mass function or product depends on t; they are then called at each stage of each
 * sweep. Zeroes the mass counters. A solver that replaces another drops the mass
 * callbacks. */
HBVM_EXPORT int HBVMStepSetMassLinearSolver(void* mem, SUNLinearSolver LS, SUNMatrix M,
                                            sunbooleantype time_dep);
/* mass fills the mass solver's matrix, or with none a matrix like the linear solver's. It
 * is zeroed first, unless it belongs to an iterative solver. A constant M is evaluated
 * once, and again after this call or ReInit. */
HBVM_EXPORT int HBVMStepSetMassFn(void* mem, ARKLsMassFn mass);
/* mtimes multiplies by M, to round-off; mtsetup, if given, is called first for each new
 * t. Both get mtimes_data. Where a solver needs entries that no matrix holds, they are
 * found by one product for each column, up to 10000 columns. */
HBVM_EXPORT int HBVMStepSetMassTimes(void* mem, ARKLsMassTimesSetupFn mtsetup,
                                     ARKLsMassTimesVecFn mtimes, void* mtimes_data);
/* A preconditioner for the mass solver. psetup may be NULL; psolve = NULL removes both.
 */
HBVM_EXPORT int HBVMStepSetMassPreconditioner(void* mem, ARKLsMassPrecSetupFn psetup,
                                              ARKLsMassPrecSolveFn psolve);
/* A Krylov solve with M reduces its residual by eplifac/100. This sets the number of
 * sweeps, not the accuracy of the step. 1 or more counts as 0.9; <= 0 gives 0.05. */
HBVM_EXPORT int HBVMStepSetMassEpsLin(void* mem, sunrealtype eplifac);
/* The matrix that holds M as it was last evaluated; NULL if there is none. */
HBVM_EXPORT int HBVMStepGetCurrentMassMatrix(void* mem, SUNMatrix* M);
/* The last ARKLS_* flag of the mass matrix and its solver. */
HBVM_EXPORT int HBVMStepGetLastMassFlag(void* mem, long int* flag);
/* Calls of the mass function; with none, set-ups of the mass solver. */
HBVM_EXPORT int HBVMStepGetNumMassSetups(void* mem, long int* nmsetups);
/* Calls of the mass matrix's operation MatvecSetup. */
HBVM_EXPORT int HBVMStepGetNumMassMultSetups(void* mem, long int* nmvsetups);
/* Calls of mtsetup. */
HBVM_EXPORT int HBVMStepGetNumMTSetups(void* mem, long int* nmtsetups);
/* Products with M. */
HBVM_EXPORT int HBVMStepGetNumMassMult(void* mem, long int* nmvevals);
/* Solves with M. */
HBVM_EXPORT int HBVMStepGetNumMassSolves(void* mem, long int* nmsolves);
/* Krylov iterations of the mass solver. */
HBVM_EXPORT int HBVMStepGetNumMassIters(void* mem, long int* nmiters);
/* Its solves that missed their tolerance. */
HBVM_EXPORT int HBVMStepGetNumMassConvFails(void* mem, long int* nmcfails);
/* Calls of its psetup. */
HBVM_EXPORT int HBVMStepGetNumMassPrecEvals(void* mem, long int* nmpevals);
/* Calls of its psolve. */
HBVM_EXPORT int HBVMStepGetNumMassPrecSolves(void* mem, long int* nmpsolves);
/* The reals and the indices in the object's own copies of M. */
HBVM_EXPORT int HBVMStepGetMassWorkSpace(void* mem, long int* lenrwMLS,
                                         long int* leniwMLS);

/* ---- Roots ---- */

/* Looks for sign changes of the nrtfn components of g; 0 stops looking. Signs are taken
 * at s points a step, and two changes between neighbouring ones cancel. A zero at the
 * start, or at a Reset, is not reported. Any failure of g, or a value that is not
 * finite, gives ARK_RTFUNC_FAIL. With MPI, g gives the same values on every rank. */
HBVM_EXPORT int HBVMStepRootInit(void* mem, int nrtfn, ARKRootFn g);
/* For each component: 1 rising only, -1 falling only, 0 (default) both. */
HBVM_EXPORT int HBVMStepSetRootDirection(void* mem, const int* rootdir);
/* Silences the warning about a component that is still zero after the first step. */
HBVM_EXPORT int HBVMStepSetNoInactiveRootWarn(void* mem);
/* For each component at the last root: 1 it rose, -1 it fell, 0 no root. */
HBVM_EXPORT int HBVMStepGetRootInfo(void* mem, int* rootsfound);

/* ---- Checkpoints ---- */

/* How many vectors like y, and how many numbers, a checkpoint holds. The sizes follow the
 * options, and not the s that a run has chosen. */
HBVM_EXPORT int HBVMStepGetCheckpointSize(void* mem, int* nvectors, int* nnumbers);
/* Writes the state of the run to the caller's vectors and numbers, of exactly those
 * sizes. The next step refreshes the Jacobian, as that of a resumed run does. */
HBVM_EXPORT int HBVMStepGetCheckpoint(void* mem, int nvectors, N_Vector* vectors,
                                      int nnumbers, sunrealtype* numbers);
/* Resumes from a checkpoint, bit for bit. Options are not part of it: first give the
 * object the same problem, method and options. The stop time is left as it is. One of an
 * earlier format is accepted, with the sizes that it was written with. */
HBVM_EXPORT int HBVMStepSetCheckpoint(void* mem, int nvectors, N_Vector* vectors,
                                      int nnumbers, const sunrealtype* numbers);

/* ---- Inside ARKODE ---- */

/* Wraps mem as MRIStep's fast integrator. Free the wrapper with
 * MRIStepInnerStepper_Free; mem must outlive its use. */
HBVM_EXPORT int HBVMStepCreateMRIStepInnerStepper(void* mem,
                                                  MRIStepInnerStepper* stepper);
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
/* Wraps mem for SplittingStep, ForcingStep or MRIStep. Free the wrapper with
 * SUNStepper_Destroy; mem must outlive its use. */
HBVM_EXPORT int HBVMStepCreateSUNStepper(void* mem, SUNStepper* stepper);
#endif

/* ---- In CVODE's order of calls ---- */

/* As CVodeCreate: an object that takes options and has no problem yet. Until it has one,
 * a function that takes a vector like y returns ARK_NO_MALLOC. */
HBVM_EXPORT void* HBVMStepCreateEmpty(SUNContext sunctx);
/* As CVodeInit: HBVMStepResize to y0, then HBVMStepRestart with the callback f. */
HBVM_EXPORT int HBVMStepSetProblem(void* mem, ARKRhsFn f, sunrealtype t0, N_Vector y0);
/* As CVodeReInit: HBVMStepReInit that keeps the callbacks and the stop time. */
HBVM_EXPORT int HBVMStepRestart(void* mem, sunrealtype t0, N_Vector y0);
/* HBVMStepSetLinSysFn for a function of CVODE's type. */
HBVM_EXPORT int HBVMStepSetPlainLinSysFn(void* mem, HBVMPlainLinSysFn linsys);
/* The order 2s of the last step; 0 when there is none. */
HBVM_EXPORT int HBVMStepGetLastOrder(void* mem, int* order);

/* ---- The state of the run ---- */

/* The time at the end of the last step; in the postprocessing hook, of the new one. */
HBVM_EXPORT int HBVMStepGetCurrentTime(void* mem, sunrealtype* tcur);
/* A copy of the solution there, which the object owns. The next call overwrites it. In
 * the postprocessing hook, the hook's own y. */
HBVM_EXPORT int HBVMStepGetCurrentState(void* mem, N_Vector* state);
/* The time at the end of the last accepted step, in a hook too. */
HBVM_EXPORT int HBVMStepGetLastTime(void* mem, sunrealtype* tn);
/* A copy of the solution there, in the vector that HBVMStepGetCurrentState uses. */
HBVM_EXPORT int HBVMStepGetLastState(void* mem, N_Vector* yn);
/* In f or its hooks: which point of the sweep this is, from 0, and how many it has. A
 * single point is 0 of 1. Between calls of the integrator: 0 of the next step's k.
 * Refused while threads or a batch function take the points together. */
HBVM_EXPORT int HBVMStepGetStageIndex(void* mem, int* stage, int* max_stages);
/* The size of the first step. */
HBVM_EXPORT int HBVMStepGetActualInitStep(void* mem, sunrealtype* hinused);
/* The size of the last step. */
HBVM_EXPORT int HBVMStepGetLastStep(void* mem, sunrealtype* hlast);
/* The size that the next step tries, cut short at the stop time; in a callback, that of
 * the step in progress. */
HBVM_EXPORT int HBVMStepGetCurrentStep(void* mem, sunrealtype* hcur);
/* The number of steps and the four values above. */
HBVM_EXPORT int HBVMStepGetStepStats(void* mem, long int* nsteps, sunrealtype* hinused,
                                     sunrealtype* hlast, sunrealtype* hcur,
                                     sunrealtype* tcur);
/* The error weights at the current state. */
HBVM_EXPORT int HBVMStepGetErrWeights(void* mem, N_Vector eweight);
/* The same: no residual has weights of its own here. */
HBVM_EXPORT int HBVMStepGetResWeights(void* mem, N_Vector rweight);
/* The last local error estimate; zero if none was made. Its weighted norm is the
 * estimate, and its split over the components is a guide. */
HBVM_EXPORT int HBVMStepGetEstLocalErrors(void* mem, N_Vector ele);
/* After ARK_TOO_MUCH_ACC, the factor by which to raise the tolerances; else 1. */
HBVM_EXPORT int HBVMStepGetTolScaleFactor(void* mem, sunrealtype* tolsfac);
/* H - H0 now, and the largest |H - H0| at a step end. H0 is the energy at the last
 * (re)start. Needs an energy function. */
HBVM_EXPORT int HBVMStepGetEnergyError(void* mem, sunrealtype* current,
                                       sunrealtype* largest);
/* 2 while the right-hand side is f1 + f2, else 1. */
HBVM_EXPORT int HBVMStepGetNumTerms(void* mem, int* terms);
/* The pointer given to HBVMStepSetUserData. */
HBVM_EXPORT int HBVMStepGetUserData(void* mem, void** user_data);
/* The gamma of Sigma, as a matrix-embedded solver needs it. */
HBVM_EXPORT int HBVMStepGetCurrentGamma(void* mem, sunrealtype* gamma);
/* The last Jacobian, which the object owns; NULL when it holds none. */
HBVM_EXPORT int HBVMStepGetJac(void* mem, SUNMatrix* J);
/* The time of the last Jacobian. */
HBVM_EXPORT int HBVMStepGetJacTime(void* mem, sunrealtype* t_J);
/* The number of steps taken before it. */
HBVM_EXPORT int HBVMStepGetJacNumSteps(void* mem, long int* nst_J);
/* The last ARKLS_* flag. */
HBVM_EXPORT int HBVMStepGetLastLinFlag(void* mem, long int* flag);

/* ---- Counters, since creation or ReInit ---- */

/* Accepted steps. */
HBVM_EXPORT int HBVMStepGetNumSteps(void* mem, long int* nsteps);
/* Steps tried, accepted or not. */
HBVM_EXPORT int HBVMStepGetNumStepAttempts(void* mem, long int* step_attempts);
/* Step sizes chosen by the error estimate. */
HBVM_EXPORT int HBVMStepGetNumAccSteps(void* mem, long int* accsteps);
/* Step sizes chosen by the stability function. */
HBVM_EXPORT int HBVMStepGetNumExpSteps(void* mem, long int* expsteps);
/* Steps rejected by the error test, cut because no k holds their energy, or taken again
 * because an output contradicted them. */
HBVM_EXPORT int HBVMStepGetNumErrTestFails(void* mem, long int* netfails);
/* Steps rejected by a constraint. */
HBVM_EXPORT int HBVMStepGetNumConstrFails(void* mem, long int* nconstrfails);
/* Steps given up because their solve failed. */
HBVM_EXPORT int HBVMStepGetNumStepSolveFails(void* mem, long int* nncfails);
/* Steps solved again with a larger k, with or without an energy function. */
HBVM_EXPORT int HBVMStepGetNumEnergyRedos(void* mem, long int* nredos);
/* Points at which f (or the pair f1, f2) was evaluated, the linear solver's apart. */
HBVM_EXPORT int HBVMStepGetNumRhsEvals(void* mem, long int* nfevals);
/* Calls of the root function. */
HBVM_EXPORT int HBVMStepGetNumGEvals(void* mem, long int* ngevals);
/* Sweeps of the iteration, coarse ones and those for outputs included. */
HBVM_EXPORT int HBVMStepGetNumNonlinSolvIters(void* mem, long int* nniters);
/* Solves that failed, those that a second try mended included. */
HBVM_EXPORT int HBVMStepGetNumNonlinSolvConvFails(void* mem, long int* nnfails);
/* The two counts above. */
HBVM_EXPORT int HBVMStepGetNonlinSolvStats(void* mem, long int* nniters,
                                           long int* nnfails);
/* Set-ups of the linear solver. */
HBVM_EXPORT int HBVMStepGetNumLinSolvSetups(void* mem, long int* nlinsetups);
/* Jacobians evaluated. */
HBVM_EXPORT int HBVMStepGetNumJacEvals(void* mem, long int* njevals);
/* Calls of f for the linear solver: difference quotients, and the fy of its callbacks. */
HBVM_EXPORT int HBVMStepGetNumLinRhsEvals(void* mem, long int* nfevalsLS);
/* Krylov iterations. */
HBVM_EXPORT int HBVMStepGetNumLinIters(void* mem, long int* nliters);
/* Krylov solves that missed their tolerance. */
HBVM_EXPORT int HBVMStepGetNumLinConvFails(void* mem, long int* nlcfails);
/* Preconditioner set-ups that evaluated their Jacobian data anew. */
HBVM_EXPORT int HBVMStepGetNumPrecEvals(void* mem, long int* npevals);
/* Calls of psolve. */
HBVM_EXPORT int HBVMStepGetNumPrecSolves(void* mem, long int* npsolves);
/* Calls of jtsetup. */
HBVM_EXPORT int HBVMStepGetNumJTSetupEvals(void* mem, long int* njtsetups);
/* Jacobian-vector products. */
HBVM_EXPORT int HBVMStepGetNumJtimesEvals(void* mem, long int* njvevals);
/* The reals in all the vectors that the object holds, over all ranks, and the number of
 * those vectors. In the separable form most are like q. */
HBVM_EXPORT int HBVMStepGetWorkSpace(void* mem, long int* lenrw, long int* leniw);
/* The reals and the indices of the Jacobian and of its sparse assembly map. */
HBVM_EXPORT int HBVMStepGetLinWorkSpace(void* mem, long int* lenrwLS, long int* leniwLS);

/* ---- Reports ---- */

/* Prints the counters as "name = value" lines, or as one CSV row of name,value pairs. */
HBVM_EXPORT int HBVMStepPrintAllStats(void* mem, FILE* outfile, SUNOutputFormat fmt);
/* Prints the options. 0 stands for a default that depends on the run. */
HBVM_EXPORT int HBVMStepWriteParameters(void* mem, FILE* fp);
/* Prints the options and the counters; to stdout if outfile is NULL. */
HBVM_EXPORT void HBVMStepPrintMem(void* mem, FILE* outfile);
/* The name of an ARK_* flag, which the caller frees; NULL when memory has run out. */
HBVM_EXPORT char* HBVMStepGetReturnFlagName(long int flag);
/* The same for an ARKLS_* flag. */
HBVM_EXPORT char* HBVMStepGetLinReturnFlagName(long int flag);
/* The library's version, as a static string "major.minor.patch". */
HBVM_EXPORT const char* HBVMStepGetVersion(void);
/* Tells an HBVMStep object from NULL or from another SUNDIALS integrator's memory. */
HBVM_EXPORT sunbooleantype HBVMStepOwnsMemory(const void* mem);

/* ---- ARKODE options with nothing to change here ---- */

/* Each is accepted, so that a program moves over as it is, and has no effect. */

/* Sums are always compensated. */
HBVM_EXPORT int HBVMStepSetUseCompensatedSums(void* mem, sunbooleantype onoff);
/* Output between steps is chosen by HBVMStepSetOutputMode. */
HBVM_EXPORT int HBVMStepSetInterpolantType(void* mem, int itype);
/* The stage polynomial has degree s. */
HBVM_EXPORT int HBVMStepSetInterpolantDegree(void* mem, int degree);
/* A step ends on the stop time, so its interpolant and its end agree there. */
HBVM_EXPORT int HBVMStepSetInterpolateStopTime(void* mem, sunbooleantype interp);
/* A step too small to move t is an error, not a warning. */
HBVM_EXPORT int HBVMStepSetMaxHnilWarns(void* mem, int mxhnil);
/* No evaluation of f is saved by knowing it. */
HBVM_EXPORT int HBVMStepSetAutonomous(void* mem, sunbooleantype autonomous);
/* The step is always formed from the solved coefficients. */
HBVM_EXPORT int HBVMStepSetDeduceImplicitRhs(void* mem, sunbooleantype deduce);
/* The stopping rule measures the rate within each solve. */
HBVM_EXPORT int HBVMStepSetNonlinCRDown(void* mem, sunrealtype crdown);
/* Sweeps may grow for a while and still converge, so one ratio decides nothing. */
HBVM_EXPORT int HBVMStepSetNonlinRDiv(void* mem, sunrealtype rdiv);
/* Blending allows exactly for factors made with another h. */
HBVM_EXPORT int HBVMStepSetLinearSolutionScaling(void* mem, sunbooleantype onoff);
/* Krylov tolerances are relative, so no norm is converted. */
HBVM_EXPORT int HBVMStepSetLSNormFactor(void* mem, sunrealtype nrmfac);
/* Likewise for the mass solver. */
HBVM_EXPORT int HBVMStepSetMassLSNormFactor(void* mem, sunrealtype nrmfac);
/* A residual is measured against its own start, so it needs no absolute tolerance. */
HBVM_EXPORT int HBVMStepResStolerance(void* mem, sunrealtype rabstol);
/* Nor one for each component. */
HBVM_EXPORT int HBVMStepResVtolerance(void* mem, N_Vector rabstol);
/* Nor a weight function. */
HBVM_EXPORT int HBVMStepResFtolerance(void* mem, ARKRwtFn rfun);

#ifdef __cplusplus
}
#endif

#endif
