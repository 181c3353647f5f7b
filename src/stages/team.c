#include "stages/team.h"

#include <fenv.h>

void hbvm_run_shares(int count, void (*work)(void* data, int share), void* data)
{
#ifdef HBVM_HAVE_OPENMP
  /* A pooled thread keeps the rounding and flushing modes that it was created with. */
  fenv_t callers;
  (void)fegetenv(&callers);
#pragma omp parallel num_threads(count) firstprivate(callers)
  {
    const int thread = omp_get_thread_num();
    fenv_t own;
    if (thread > 0)
    {
      (void)fegetenv(&own);
      (void)fesetenv(&callers);
    }
    for (int i = thread; i < count; i += omp_get_num_threads()) { work(data, i); }
    if (thread > 0) { (void)fesetenv(&own); }
  }
#else
  for (int i = 0; i < count; i++) { work(data, i); }
#endif
}

void hbvm_team_run(Team* team, int count, void (*work)(void* data, int share), void* data)
{
#ifdef HBVM_HAVE_OPENMP
  omp_init_nest_lock(&team->lock);
#endif
  team->running = true;
  team->has_shown_state = false;
  hbvm_run_shares(count, work, data);
  team->running = false;
#ifdef HBVM_HAVE_OPENMP
  omp_destroy_nest_lock(&team->lock);
#endif
}
