#include "ways.h"
#include <sunlinsol/sunlinsol_spgmr.h>

#define END       9.1
#define TOLERANCE 1e-7

static void free_arkode(void* mem) { ARK(Free)(&mem); }

static bool is_fixed(Way way) { return way > 4; }

Run* way_start(Way way)
{
  const ProblemForm form =
      way == WAY_ARKODE ? FORM_GENERAL : (ProblemForm)((way - 1) % 4);
  const Problem chain = problem_with_masses(problem_chain(6));
  check_label("%s, %s", way == WAY_ARKODE ? "ARKODE" : form_names[form],
              is_fixed(way) ? "fixed" : "adaptive");
  if (is_fixed(way)) { return run_fixed(chain, form, 6, 3, 2); }
  Run* run = run_adaptive(chain, form, TOLERANCE);
  if (way == WAY_ARKODE)
  {
    run->mem = check_defer(free_arkode,
                           ARKStepCreate(NULL, run_callback, 0, run->y, test_context()));
    CHECK_OK(CALL(run, SetUserData, run));
    CHECK_OK(CALL(run, SStolerances, TOLERANCE, TOLERANCE));
    CHECK_OK(CALL(run, SetMaxNumSteps, 100000));
  }
  return run;
}

void way_restart(Run* run)
{
  run->problem.initial(&run->problem, N_VGetArrayPointer(run->y));
  run->t = 0;
  if (!HBVMStepOwnsMemory(run->mem))
  {
    CHECK_OK(ARKStepReInit(run->mem, NULL, run_callback, 0, run->y));
  }
  else if (run->form == FORM_PARTITIONED)
  {
    CHECK_OK(HBVMStepReInitPartitioned(run->mem, run_callback, problem_drift, 0, run->y));
  }
  else { CHECK_OK(HBVMStepReInit(run->mem, run_callback, 0, run->y)); }
}

int way_evolve(Run* run) { return CALL(run, Evolve, END, run->y, &run->t, ARK_NORMAL); }

void way_check(Run* run, Way way, double allowance)
{
  CHECK_OK(way_evolve(run));
  Run* dense = way_start(way);
  way_attach_direct(dense, run_matrix(dense, STORAGE_DENSE));
  CHECK_OK(CALL(dense, SetJacFn, problem_jacobian_fn(dense->form)));
  CHECK_OK(way_evolve(dense));
  CHECK_AT_MOST(vector_distance(run->y, dense->y),
                is_fixed(way) ? 1e-12 : 1e3 * TOLERANCE);
  CHECK_AT_MOST(COUNTER(run, Steps), 1.2 * COUNTER(dense, Steps) + 1);
  CHECK_AT_MOST(COUNTER(run, NonlinSolvIters),
                allowance * COUNTER(dense, NonlinSolvIters));
}

void way_attach_direct(Run* run, SUNMatrix A)
{
  run->A = A;
  run->LS = keep_solver(problem_create_solver(A, test_context()));
  CHECK_OK(CALL(run, SetLinearSolver, run->LS, A));
}

void way_attach_spgmr(Run* run, int side, SUNMatrix A)
{
  const sunindextype n = run_solver_size(run);
  run->A = A;
  run->LS =
      keep_solver(SUNLinSol_SPGMR(vector_filled(n, 0), side, (int)n, test_context()));
  CHECK_OK(CALL(run, SetLinearSolver, run->LS, A));
}

bool way_is_plain(const Run* run)
{
  return run->form == FORM_GENERAL || run->form == FORM_PARTITIONED;
}
