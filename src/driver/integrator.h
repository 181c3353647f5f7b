/* The object behind the public void*. Only the driver and the adapters see it: each
 * member is handed on alone to the code that owns it. */

#ifndef HBVM_INTEGRATOR_H
#define HBVM_INTEGRATOR_H

#include <math.h>

#include "driver/control.h"
#include "driver/energy.h"
#include "driver/roots.h"
#include "driver/tolerances.h"
#include "step/estimate.h"

/* Defaults that both their setter and HBVMStepSetDefaults restore. */
#define HBVM_DEFAULT_S        4
#define HBVM_CFL_FRACTION     0.5
#define HBVM_CONSTRAINT_FAILS 10
#define HBVM_EPLIFAC          0.05

typedef struct
{
  int k;
  int s;
  bool k_is_fixed;
  int iteration;
  int output_mode;
  long int max_steps;
  int max_constraint_fails;
  sunrealtype fixed_step; /* its size; 0 for adaptive steps */
  sunrealtype first_step; /* likewise; 0 to estimate it */
  sunrealtype cfl_fraction;
} Options;

typedef struct
{
  ARKPostProcessFn postprocess;
  ARKExpStabFn stability;
  void* stability_data;
} Hooks;

/* Where the run is, as the user sees it. */
typedef struct
{
  sunrealtype direction; /* 1, -1, or 0 while it is open */
  bool has_stop_time;
  sunrealtype stop_time;
  sunrealtype returned;   /* the time of the last return */
  bool end_is_unreturned; /* of the last step */
  sunrealtype first_step;
  sunrealtype last_step;
} Run;

typedef struct
{
  int type;
  sunrealtype value;
  sunrealtype time; /* covered by its steps */
} Accumulator;

typedef struct
{
  long int attempts;
  long int accuracy_steps;
  long int stability_steps;
  long int error_fails;
  long int solve_fails;
  long int constraint_fails;
} Counts;

typedef struct
{
  uint32_t magic;
  bool busy; /* a callback may be running */
  SUNContext sunctx;
  Reporter reporter;
  Options options;
  Hooks hooks;
  Problem problem;
  Sigma sigma;
  Stepper stepper;
  Estimator estimator;
  Control control;
  Tolerances tolerances;
  Stages constraints;
  Energy energy;
  Roots roots;
  Run run;
  Accumulator accumulator;
  Counts counts;
  sunrealtype tolerance_scale;
  long int linear_flag;
  N_Vector weights; /* like y, for a weight function */
  N_Vector
      shown; /* like y, for the getters: a callback may be looking at problem.whole */
  ARKodeButcherTable table;
} Integrator;

/* ---- Entering a public function (entry.c) ---- */

#define HBVM_MAGIC \
  0x4D564249U /* odd, unlike the pointer that ARKODE's memory starts with */

/* The object behind mem; or NULL, after a message. */
Integrator* hbvm_enter(void* mem, const char* function);

#define HBVM_ENTER(it, mem)                         \
  Integrator* const it = hbvm_enter(mem, __func__); \
  if ((it) == NULL) { return ARK_MEM_NULL; }        \
  (void)0

/* The same for a function that would pull the ground from under a callback. */
#define HBVM_ENTER_IDLE(it, mem)                             \
  HBVM_ENTER(it, mem);                                       \
  if ((it)->busy) { return hbvm_refuse_busy(it, __func__); } \
  (void)0

int hbvm_refuse_busy(const Integrator* it, const char* function);

/* ARK_SUCCESS if v is like model, or x is finite; else ARK_ILL_INPUT, after a message. */
int hbvm_check_vector(const Integrator* it, N_Vector v, N_Vector model, const char* name);
int hbvm_check_number(const Integrator* it, sunrealtype x, const char* name);

/* ---- The life of a run (create.c) ---- */

/* Continues from (t,y) with no last step. Keeps the Jacobian and the stop time. */
int hbvm_restart(Integrator* it, sunrealtype t, N_Vector y);

/* hbvm_restart with new callbacks and no history. */
int hbvm_reinit(Integrator* it, ARKRhsFn f, ARKRhsFn f2, sunrealtype t0, N_Vector y0);

/* Goes on from the current state as if no step had led to it. */
void hbvm_drop_last_step(Integrator* it);

/* Gives the run a direction. Turning round drops the last step. */
void hbvm_set_direction(Integrator* it, sunrealtype direction);

/* ---- Options (options_*.c) ---- */

void hbvm_set_defaults(Integrator* it);
int hbvm_set_order(Integrator* it, int order);

/* *option = value if that is positive, else the fallback. A value that is not finite is
 * refused, and so is a fraction of 1 or more. */
int hbvm_set_positive(const Integrator* it, sunrealtype* option, sunrealtype value,
                      sunrealtype fallback);
int hbvm_set_fraction(const Integrator* it, sunrealtype* option, sunrealtype value,
                      sunrealtype fallback);

/* Refuses a stop time behind the run. */
int hbvm_check_stop_time(const Integrator* it, sunrealtype tstop);

/* ---- Getting ready (prepare.c) ---- */

/* Refuses Newton where s or the solver rules it out. */
int hbvm_check_newton(const Integrator* it, int iteration, int s, SUNLinearSolver solver,
                      SUNMatrix A);

/* Checks the options against each other, and builds what they need. Until it is for
 * stepping, the last step keeps the method that it was taken with. */
int hbvm_prepare(Integrator* it, bool stepping);

/* Gives the stepper the weights at a state. */
int hbvm_update_weights(Integrator* it, const State* state);
int hbvm_report_weights(const Integrator* it, sunrealtype t);

/* ---- Integrating (evolve.c, advance.c, step_size.c, output.c, failure.c) ---- */

/* HBVMStepEvolve on checked arguments. */
int hbvm_evolve(Integrator* it, sunrealtype tout, N_Vector yout, sunrealtype* tret,
                int itask);

/* Takes one step, however many attempts it needs. span is the distance to tout. */
int hbvm_advance(Integrator* it, sunrealtype span);

/* Settles the size of the first attempt at an adaptive step. */
int hbvm_size_next_step(Integrator* it, sunrealtype span);

/* The solution at a time in the last step, by an output mode. */
int hbvm_output(Integrator* it, sunrealtype t, int mode, N_Vector y);

/* Whether t lies in the last step, or at the current time if there is none. */
bool hbvm_is_in_last_step(const Integrator* it, sunrealtype t);

/* The flag for a fault in a step h (or 0) from t, after a message with cause and cure. */
int hbvm_report_fault(Integrator* it, Fault fault, sunrealtype t, sunrealtype h,
                      bool repeated);

/* An output time this close to the end of a step is that end. */
static inline sunrealtype hbvm_time_rounding(sunrealtype t, sunrealtype h)
{
  return 2 * HBVM_EPS * fabs(t) + 2 * HBVM_EPS * fabs(h);
}

/* Stop times and roots are told apart down to this: ARKODE's rule. */
static inline sunrealtype hbvm_time_resolution(sunrealtype t, sunrealtype h)
{
  return 50 * hbvm_time_rounding(t, h);
}

static inline bool hbvm_is_adaptive(const Integrator* it)
{
  return it->options.fixed_step == 0.0;
}

/* Signed, once the direction is known. */
static inline sunrealtype hbvm_next_step(const Integrator* it)
{
  const sunrealtype size =
      hbvm_is_adaptive(it) ? it->control.next : it->options.fixed_step;
  return it->run.direction < 0.0 ? -size : size;
}

static inline int hbvm_current_k(const Integrator* it)
{
  return it->energy.rung > 0 ? it->stepper.solver.ladder[it->energy.rung].k
                             : it->options.k;
}

static inline int hbvm_iteration(const Integrator* it)
{
  if (it->options.iteration != HBVM_ITER_DEFAULT) { return it->options.iteration; }
  return it->sigma.solver != NULL ? HBVM_ITER_BLENDED : HBVM_ITER_FIXED_POINT;
}

static inline bool hbvm_estimates_errors(const Integrator* it)
{
  return hbvm_is_adaptive(it) || it->accumulator.type != HBVM_ACCUMERROR_NONE;
}

static inline bool hbvm_uses_weights(const Integrator* it)
{
  return hbvm_estimates_errors(it) || it->stepper.options.fraction > 0.0;
}

#endif
