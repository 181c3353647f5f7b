/* What the public functions share. They check their arguments, store them and report;
 * every decision is taken in run/ or below. */

#ifndef HBVM_API_H
#define HBVM_API_H

#include "run/integrator.h"

/* Defaults that both their setter and HBVMStepSetDefaults restore. */
#define HBVM_DEFAULT_S        4
#define HBVM_CFL_FRACTION     0.5
#define HBVM_CONSTRAINT_FAILS 10
#define HBVM_EPLIFAC          0.05

/* ---- Entering a public function (entry.c) ---- */

#define HBVM_MAGIC \
  0x4D564249U /* odd, unlike the pointer that ARKODE's memory starts with */

/* Callbacks on several threads enter their object one at a time: this holds the lock of
 * its team, if that is running, to the end of the enclosing block. */
#ifdef HBVM_HAVE_OPENMP
#define HBVM_GUARD(mem) \
  Team* const guard __attribute__((cleanup(hbvm_unguard), unused)) = hbvm_guard(mem)
#else
#define HBVM_GUARD(mem) (void)0
#endif

/* The team that it has locked, or NULL. */
Team* hbvm_guard(void* mem);

static inline void hbvm_unguard(Team* const* guard)
{
  if (*guard != NULL) { hbvm_team_unlock(*guard); }
}

/* The object behind mem; or NULL, after a message. */
Integrator* hbvm_enter(void* mem, const char* function);

/* Whether HBVM_OPTIONS has set what that public function sets (keys.c). */
bool hbvm_keys_overrule(const Swap* swap, const char* function);

static inline bool hbvm_is_forced(const Integrator* it, const char* function)
{
  return it->swap.has_forced && hbvm_keys_overrule(&it->swap, function);
}

/* A function whose option HBVM_OPTIONS has set ends here. */
#define HBVM_ENTER(it, mem)                                 \
  HBVM_GUARD(mem);                                          \
  Integrator* const it = hbvm_enter(mem, __func__);         \
  if ((it) == NULL) { return ARK_MEM_NULL; }                \
  if (hbvm_is_forced(it, __func__)) { return ARK_SUCCESS; } \
  (void)0

/* The same for a function that would pull the ground from under a callback. */
#define HBVM_ENTER_IDLE(it, mem)                             \
  HBVM_ENTER(it, mem);                                       \
  if ((it)->busy) { return hbvm_refuse_busy(it, __func__); } \
  (void)0

/* The same for an option that the postprocessing hook may set for the next step. */
#define HBVM_ENTER_BETWEEN_STEPS(it, mem)                                              \
  HBVM_ENTER(it, mem);                                                                 \
  if ((it)->busy && !(it)->run.shows_trial) { return hbvm_refuse_busy(it, __func__); } \
  (void)0

int hbvm_refuse_busy(const Integrator* it, const char* function);

/* ARK_SUCCESS if v is like model, or x is finite; else ARK_ILL_INPUT, after a message. */
int hbvm_check_vector(const Integrator* it, N_Vector v, N_Vector model, const char* name);
int hbvm_check_number(const Integrator* it, sunrealtype x, const char* name);

/* ---- Starting again (create.c) ---- */

/* Refuses a vector that cannot be the state of that form. */
int hbvm_check_start(const Reporter* reporter, Form form, N_Vector y0, const char* name);

/* Checks (t,y), and calls hbvm_start_at. */
int hbvm_restart(Integrator* it, sunrealtype t, N_Vector y);

/* hbvm_restart with new callbacks and no history. */
int hbvm_reinit(Integrator* it, ARKRhsFn f, ARKRhsFn f2, sunrealtype t0, N_Vector y0);

/* ---- Reading (getters.c) ---- */

/* The step in progress, or else the next one, as far as the stop time lets it go. */
sunrealtype hbvm_current_step(const Integrator* it);

/* The counters on stderr, for the key stats (print.c). */
void hbvm_print_final_stats(const Integrator* it);

/* Calls of the mass function; with none, set-ups of the mass solver. */
long int hbvm_mass_setups(const Integrator* it);

/* ---- Options (options_*.c) ---- */

void hbvm_set_defaults(Integrator* it);

/* Reads HBVM_OPTIONS, and lets its keys overrule later calls. */
int hbvm_apply_environment(Integrator* it);

/* The order as the program asks for it: hbvm_follow_order in a swapped program, where it
 * was chosen for another method and holds for fixed steps only; else hbvm_fix_order. */
int hbvm_set_order(Integrator* it, int order);
int hbvm_follow_order(Integrator* it, int order);
int hbvm_fix_order(Integrator* it, int order);

int hbvm_set_eplifac(const Integrator* it, sunrealtype* option, sunrealtype eplifac);

/* *option = value if that is positive, else the fallback. A value that is not finite is
 * refused. */
int hbvm_set_positive(const Integrator* it, sunrealtype* option, sunrealtype value,
                      sunrealtype fallback);

#endif
