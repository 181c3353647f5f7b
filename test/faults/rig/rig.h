/* A model, an integrator and every kind of callback, each of which a test can intercept.
 * A rig has its own SUNContext and shares nothing, and a test may make thousands. */

#ifndef HBVM_TEST_RIG_H
#define HBVM_TEST_RIG_H

#include "model.h"
#include <run.h>

/* Where the library calls out. */
typedef enum
{
  SITE_F, /* the constructor's callback, or f1 */
  SITE_F2,
  SITE_BATCH,
  SITE_ENERGY,
  SITE_ROOT,
  SITE_WEIGHTS,
  SITE_STABILITY,
  SITE_POSTPROCESS,
  SITE_JACOBIAN,
  SITE_LINSYS,
  SITE_JTSETUP,
  SITE_JTIMES,
  SITE_JTIMES_RHS,
  SITE_PSETUP,
  SITE_PSOLVE,
  SITE_CONNECT, /* the solver's SetATimes, SetPreconditioner and SetScalingVectors */
  SITE_INITIALIZE,
  SITE_SETUP,
  SITE_ZERO_GUESS,
  SITE_SOLVE,
  SITE_MATRIX_ZERO,
  SITE_MATRIX_COPY,
  SITE_MATRIX_SCALE,
  SITE_COUNT
} Site;

/* What a setup uses besides its solver and the analytic Jacobian. */
enum
{
  WITH_QUOTIENTS = 1 << 0,
  WITH_LINSYS = 1 << 1,
  WITH_JTIMES_RHS = 1 << 2,
  WITH_PRECONDITIONER = 1 << 3,
  WITH_UNTIDY_JACOBIAN = 1 << 4, /* unsorted, with repeats, and different at each call */
  WITH_MANYVECTOR = 1 << 5,
  WITH_BATCH = 1 << 6,
  WITH_ENERGY = 1 << 7,
  WITH_ROOTS = 1 << 8,
  WITH_WEIGHTS = 1 << 9,
  WITH_STABILITY = 1 << 10,
  WITH_POSTPROCESS = 1 << 11,
  WITH_CONSTRAINTS = 1 << 12,
  WITH_INTERPOLATION = 1 << 13,
  WITH_ACCUMULATION = 1 << 14,
  WITH_PORTABLE_KERNELS = 1 << 15,
  WITH_SINGLE_STEPS =
      1 << 16 /* a journey goes step by step from stop time to stop time */
};

typedef struct
{
  Solver solver;
  int iteration;
  int with;
  ProblemForm form;
  int k, s; /* k = 0 leaves k free to rise from 2s, and s = 0 sets no method */
  double h; /* in the model's own units; 0 for adaptive steps */
  double tolerance;
} Setup;

typedef struct Rig Rig;

struct Rig
{
  Model model;
  Setup setup;
  SUNContext sunctx;
  N_Vector y, like_y, like_x; /* x is what the solver sees: q, or y */
  SUNMatrix A, pattern;
  SUNLinearSolver LS;
  void* mem;
  sunrealtype t;
  int outputs; /* those of the journey that are done */
  Messages messages;

  /* If set, runs at the end of each callback and gives its return value. It may change
   * *value, one of the callback's results. */
  int (*hook)(Rig* rig, Site site, sunrealtype* value);
  /* If set, sees the flag of each call that the rig makes, and may have it made again. */
  bool (*again)(Rig* rig, int flag);
  void* data; /* the test's own */
  long calls[SITE_COUNT];

  double good_t, good_y[MODEL_MAX_N]; /* the last that postprocessing let through */
  double diagonal[MODEL_MAX_N];       /* the preconditioner */
  Random random;                      /* for the untidy Jacobian */
};

/* ---- rig.c ---- */

/* Makes the SUNDIALS objects, with y at the model's start, but no integrator yet. */
Rig* rig_open(const Model* model, Setup setup);
/* Creates the integrator and sets its options. Returns the first flag that is not 0. */
int rig_start(Rig* rig);
/* Both, for a test that expects no failure. */
Rig* rig_create(const Model* model, Setup setup);
void rig_close(Rig* rig);

/* Copy between an array and a serial vector or a ManyVector. */
void rig_read(N_Vector v, double* values);
void rig_write(const double* values, N_Vector v);
/* The address of the last entry. */
sunrealtype* rig_last(N_Vector v);

/* Sets flag to that of the call, made as often as rig->again asks. */
#define RIG_CALL(rig, flag, call) \
  do {                            \
    (flag) = (call);              \
  } while ((rig)->again != NULL && (rig)->again(rig, flag))

/* ---- callbacks.c and jacobians.c; the user data is the rig ---- */

int rig_visit(Rig* rig, Site site, sunrealtype* value);
int rig_f(sunrealtype t, N_Vector x, N_Vector out, void* rig);
int rig_f2(sunrealtype t, N_Vector x, N_Vector out, void* rig);
int rig_jtimes_rhs(sunrealtype t, N_Vector x, N_Vector out, void* rig);
int rig_batch(int count, const sunrealtype* t, N_Vector* x, N_Vector* out, void* rig);
int rig_energy(N_Vector y, sunrealtype* H, void* rig);
int rig_roots(sunrealtype t, N_Vector y, sunrealtype* g, void* rig); /* two of them */
int rig_weights(N_Vector y, N_Vector weights, void* rig);
int rig_stability(N_Vector y, sunrealtype t, sunrealtype* h, void* rig);
int rig_postprocess(sunrealtype t, N_Vector y, void* rig);

typedef struct
{
  ARKLsJacFn jac;
  ARKLsLinSysFn linsys;
  ARKLsJacTimesSetupFn jtsetup;
  ARKLsJacTimesVecFn jtimes;
  ARKLsPrecSetupFn psetup;
  ARKLsPrecSolveFn psolve;
} LinearCallbacks;

extern const LinearCallbacks rig_linear;

/* A matrix for a direct solver. A sparse one holds the pattern of the Jacobian. */
SUNMatrix rig_matrix(Rig* rig, Solver solver);

#endif
