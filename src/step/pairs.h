/* Positions and momenta in a first-order form. Most such problems have q' = D p, or that
 * plus a function of q, with a constant diagonal D. A few calls of f find out which
 * entries pair up so. Nothing that is found here changes the equations that are solved.
 */

#ifndef HBVM_PAIRS_H
#define HBVM_PAIRS_H

#include "method/basis.h"
#include "step/state.h"

typedef struct
{
  bool probed;
  bool found;
  bool are_plain; /* q' is D p and no more */
  /* y is so many runs of positions, each beside a run of their momenta. */
  size_t runs;
  size_t length; /* of a run */
  int q_side;    /* 0 if the positions come first, else 1 */
  /* D at each momentum and 0 at its position. At an entry that has no partner, minus the
   * mean of D. As a weight it makes accelerations of the slopes. */
  Stages factors;
} Pairs;

/* Whether the problem's vectors allow a probe. */
bool hbvm_pairs_are_possible(const Problem* problem);

/* Probes f near a state, for steps of about h. work is a block of three vectors.
 * Only a fatal failure of f is passed on. All ranks agree on it, and on found. */
Fault hbvm_pairs_probe(Pairs* pairs, Problem* problem, const State* state, sunrealtype h,
                       const Stages* work);

/* delta = eta, but that each position also gets h X D times the residual of its momentum,
 * which it would otherwise get in the next sweep. */
void hbvm_pairs_correct(const Pairs* pairs, const Basis* basis, sunrealtype h,
                        const Stages* eta, const Stages* delta);

/* If the pairs are plain, gives a guess the velocities that follow from its forces. */
void hbvm_pairs_complete(const Pairs* pairs, const Basis* basis, const State* state,
                         sunrealtype h, const Stages* guess);

/* The sum of |q| / h + |D p| over this rank's pairs. */
sunrealtype hbvm_pairs_size(const Pairs* pairs, const State* state, sunrealtype h);

#endif
