/* The mass matrix of M y' = f or M q'' = force: its entries, its products and its scale.
 * linear/mass_solver.h solves with it. */

#ifndef HBVM_MASS_H
#define HBVM_MASS_H

#include "base/storage.h"
#include "stages/stages.h"

/* The most columns of M that are found by one product each. */
#define HBVM_MOST_PROBED_COLUMNS 10000

/* M as the user has given it. */
typedef struct
{
  SUNMatrix copy;     /* of a constant M; the object owns it */
  SUNMatrix attached; /* came with the mass solver */
  bool has_solver;
  bool time_dependent; /* as declared */
  ARKLsMassFn fill;
  ARKLsMassTimesSetupFn times_setup;
  ARKLsMassTimesVecFn times;
  void* times_data;
} MassSource;

typedef struct
{
  long int fills;
  long int matvec_setups;
  long int times_setups;
  long int products;
} MassCounts;

typedef struct
{
  bool present; /* else M = I, or the diagonal masses of the separable form */
  MassSource source;
  Space* space;
  void* const* user_data;
  bool zeroes;      /* the matrix before each fill */
  SUNMatrix matrix; /* that holds M; NULL if there are only products */
  SUNMatrix own;    /* that one, for a fill that came with no matrix */
  SUNMatrix listed; /* the entries, unless the matrix is sparse itself */
  Sparse entries;   /* of M at t; n = 0 until they are known */
  bool is_current;  /* the matrix and the products are those for t */
  sunrealtype t;
  Stages inverse_size; /* 1 over the size of each row: a rough inverse of M */
  bool is_measured;
  bool is_regular; /* as far as hbvm_mass_examine can tell */
  Stages work;     /* any function below may overwrite it */
  MassCounts counts;
  char detail[HBVM_DETAIL_SIZE]; /* what FAULT_MASS_MALFORMED or _SINGULAR found */
} MassMatrix;

static inline bool hbvm_mass_varies(const MassMatrix* mass)
{
  const MassSource* const source = &mass->source;
  return source->time_dependent && (source->fill != NULL || source->times != NULL);
}

/* Whether the library can reach the entries of M, and they act on the whole vector. */
bool hbvm_mass_spans(const Space* space, SUNMatrix M);

/* Takes up a changed source. Frees what was built for the old one, and keeps the counts.
 */
void hbvm_mass_reset(MassMatrix* mass);

/* Why the source gives no products, with the cure; or NULL. A is the linear solver's
 * matrix, if any. */
const char* hbvm_mass_defect(const MassMatrix* mass, SUNMatrix A);

/* For a source without a defect. False when memory has run out. */
bool hbvm_mass_alloc(MassMatrix* mass, SUNMatrix A, bool has_direct_solver);

/* Evaluates M at t, unless it is there. All ranks agree on the fault. */
Fault hbvm_mass_move(MassMatrix* mass, sunrealtype t);

/* out = M(t) in, vector by vector. out may be in. The fault is this rank's. */
Fault hbvm_mass_times(MassMatrix* mass, sunrealtype t, const Stages* out,
                      const Stages* in);

/* The same for one vector, and another. */
Fault hbvm_mass_times_vector(MassMatrix* mass, sunrealtype t, N_Vector out, N_Vector in);

/* Whether hbvm_mass_list can succeed. */
bool hbvm_mass_can_list(const MassMatrix* mass);

/* Moves to t, and finds the entries there: from products, if no matrix shows them. */
Fault hbvm_mass_list(MassMatrix* mass, sunrealtype t);

/* Fills one vector with numbers between -1 and 1 that follow no pattern; or with ones, if
 * its entries cannot be reached. */
void hbvm_mass_scatter(const MassMatrix* mass, const Stages* row);

/* Finds inverse_size at t, and any row that is zero. All ranks agree on the fault. */
Fault hbvm_mass_measure(MassMatrix* mass, sunrealtype t);

#endif
