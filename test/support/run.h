/* A problem, its HBVMStep object and its solution, which last until the test ends.
 *
 *   Run* run = run_fixed(problem_kepler(0.6), FORM_SEPARABLE, 9, 3, 0.01);
 *   run_attach(run, SOLVER_DENSE);
 *   CHECK_AT_MOST(run_steps(run, 100), 1e-13);
 */

#ifndef HBVM_TEST_RUN_H
#define HBVM_TEST_RUN_H

#include "fixture.h"
#include "models.h"

typedef enum
{
  SOLVER_DENSE = STORAGE_DENSE,
  SOLVER_BAND = STORAGE_BAND,
  SOLVER_CSC = STORAGE_CSC,
  SOLVER_CSR = STORAGE_CSR,
  SOLVER_SPGMR,
  SOLVER_SPFGMR,
  SOLVER_SPBCGS,
  SOLVER_SPTFQMR,
  SOLVER_PCG,
  SOLVER_NONE
} Solver;

extern const char* const form_names[];
extern const char* const solver_names[];

/* Loops over the four forms, and labels the checks with each. */
#define FOR_EACH_FORM(form)                                                       \
  for (ProblemForm form = FORM_GENERAL;                                           \
       (form) <= FORM_PARTITIONED && (check_label("%s", form_names[form]), true); \
       (form)++)

#define TWO_PI (2 * PROBLEM_PI)

typedef struct Run Run;

struct Run
{
  Problem problem; /* first, so that a Run serves as the problem's user data */
  ProblemForm form;
  void* mem;
  sunrealtype t;
  N_Vector y;
  long double H0;
  SUNMatrix A;
  SUNLinearSolver LS;

  /* The calls of the constructor's callback (of f1 if there are two), and their times. */
  long calls;
  sunrealtype earliest, latest;
  /* If set, runs after each such call, may change out, and gives the return value. */
  int (*hook)(Run* run, sunrealtype t, N_Vector x, N_Vector out);
  void* data; /* the test's own */
};

/* An adaptive run from t = 0 with no limit on its steps, and with its messages watched.
 */
Run* run_create(Problem problem, ProblemForm form);
/* The same with HBVM(k,s) at the fixed step h. */
Run* run_fixed(Problem problem, ProblemForm form, int k, int s, sunrealtype h);
/* The same with the default method and both tolerances at tol. */
Run* run_adaptive(Problem problem, ProblemForm form, sunrealtype tol);
/* The same at order 8, for what the controller does at one order. */
Run* run_of_order_8(Problem problem, ProblemForm form, sunrealtype tol);
/* The callback that the run's constructor was given; f1 if there are two. */
int run_callback(sunrealtype t, N_Vector x, N_Vector out, void* run);
/* For a hook: adds a force on coordinate i to out, whatever the form. */
void run_add_force(const Run* run, N_Vector out, sunindextype i, sunrealtype force);

/* Whether this build has the solver, and has it with that HBVM_ITER_* iteration. */
bool solver_exists(Solver solver, int iteration);
/* A Krylov solver with a SUN_PREC_* side, for vectors like the given one. */
SUNLinearSolver solver_krylov(Solver solver, N_Vector like, int side);
/* The length of the vectors that the run's linear solver sees. */
sunindextype run_solver_size(const Run* run);
/* A matrix with room for the run's Jacobian and for its Sigma. */
SUNMatrix run_matrix(const Run* run, ProblemStorage storage);
/* Attaches a direct solver with the analytic Jacobian, or a bare Krylov solver. */
void run_attach(Run* run, Solver solver);

/* A way to solve the stage equations. */
typedef struct
{
  const char* name;
  Solver solver;
  int iteration;
} Scheme;

/* Fixed point, then blending and Newton on each solver that this build has for them,
 * with SPGMR for the Krylov solvers. A NULL name ends the list. */
const Scheme* all_schemes(void);
/* Attaches the scheme's solver and chooses its iteration. Returns run. */
Run* run_use(Run* run, const Scheme* scheme);

/* Loops over the schemes and the forms, and labels the checks with each pair. */
#define FOR_EACH_SCHEME(scheme, form)                                             \
  for (const Scheme*(scheme) = all_schemes(); (scheme)->name != NULL; (scheme)++) \
    for (ProblemForm form = FORM_GENERAL;                                         \
         (form) <= FORM_PARTITIONED &&                                            \
         (check_label("%s, %s", (scheme)->name, form_names[form]), true);         \
         (form)++)

/* Resets the run, and H0, to (t, y). */
void run_reset(Run* run, sunrealtype t, N_Vector y);
/* Evolve in ARK_NORMAL mode, and in ARK_ONE_STEP mode in the direction of the run. */
int run_to(Run* run, sunrealtype tout);
int run_step(Run* run);
/* Each takes single steps, checks their flags, and returns the largest run_energy_error,
 * or NaN after a failure. The second ends exactly at tstop. */
sunrealtype run_steps(Run* run, long count);
sunrealtype run_steps_to(Run* run, sunrealtype tstop);

/* |H/H0 - 1| at y. */
sunrealtype run_energy_error(const Run* run);
/* The largest error in q at t, against the problem's exact solution. */
sunrealtype run_error(const Run* run);

/* What HBVMStepGetNum<name> gives, as in RUN_COUNT(run, Steps). */
#define RUN_COUNT(run, name) get_count(HBVMStepGetNum##name, (run)->mem)
/* What HBVMStepGet<name> gives, as in RUN_REAL(run, LastStep). */
#define RUN_REAL(run, name) get_real(HBVMStepGet##name, (run)->mem)

#endif
