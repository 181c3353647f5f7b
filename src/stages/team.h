/* Work shared among OpenMP threads. Without OpenMP the shares run one after another. */

#ifndef HBVM_TEAM_H
#define HBVM_TEAM_H

#include "base/compat.h"

#ifdef HBVM_HAVE_OPENMP
#include <omp.h>
#endif

/* Calls work(data, share) for each share below count, on up to count threads, all in the
 * caller's floating-point environment. */
void hbvm_run_shares(int count, void (*work)(void* data, int share), void* data);

/* The threads that call the user's functions. These may call back into the library, so
 * a team has a lock. */
typedef struct
{
  int size;
  bool running;
  bool has_shown_state; /* a getter has handed y to a thread in this run */
#ifdef HBVM_HAVE_OPENMP
  omp_nest_lock_t lock; /* exists while the team is running */
#endif
} Team;

/* hbvm_run_shares, with the lock in force. */
void hbvm_team_run(Team* team, int count, void (*work)(void* data, int share),
                   void* data);

/* These nest, and do nothing unless the team is running. */
static inline void hbvm_team_lock(Team* team)
{
#ifdef HBVM_HAVE_OPENMP
  if (team->running) { omp_set_nest_lock(&team->lock); }
#else
  (void)team;
#endif
}

static inline void hbvm_team_unlock(Team* team)
{
#ifdef HBVM_HAVE_OPENMP
  if (team->running) { omp_unset_nest_lock(&team->lock); }
#else
  (void)team;
#endif
}

#endif
