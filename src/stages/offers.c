#include "stages/offers.h"

#include <nvector/nvector_serial.h>

#include "stages/vectors.h"

#ifdef SUNDIALS_NVECTOR_OPENMP
#include <nvector/nvector_openmp.h>
#endif
#ifdef SUNDIALS_NVECTOR_PTHREADS
#include <nvector/nvector_pthreads.h>
#endif
#ifdef HBVM_HAVE_MPI
#include <nvector/nvector_mpimanyvector.h>
#include <nvector/nvector_parallel.h>
#endif

typedef struct _generic_N_Vector_Ops Operations;

/* The operations that the kernels would stand in for. */
#define ARITHMETIC(X, kind)       \
  X(nvlinearsum, LinearSum, kind) \
  X(nvconst, Const, kind)         \
  X(nvprod, Prod, kind)           \
  X(nvdiv, Div, kind)             \
  X(nvscale, Scale, kind)         \
  X(nvabs, Abs, kind)             \
  X(nvinv, Inv, kind)             \
  X(nvaddconst, AddConst, kind)   \
  X(nvl1norm, L1Norm, kind)       \
  X(nvwrmsnorm, WrmsNorm, kind)

#define COMPARED(X, kind)           \
  ARITHMETIC(X, kind)               \
  X(nvclone, Clone, kind)           \
  X(nvcloneempty, CloneEmpty, kind) \
  X(nvlinearcombination, LinearCombination, kind)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names. */
#define ASSIGN(field, name, kind)  ops->field = N_V##name##_##kind;
#define DIFFERS(field, name, kind) || ops->field != stock.field
/* NOLINTEND(bugprone-macro-parentheses) */

/* The library links to the serial class alone. A weak reference finds another class in a
 * program that uses it, and is NULL elsewhere. */
#if defined(__ELF__) && defined(__GNUC__)
#define PRAGMA(text)            _Pragma(#text)
#define WEAK(field, name, kind) PRAGMA(weak N_V##name##_##kind)
#define IF_LINKED(kind)         COMPARED(ASSIGN, kind)
#ifdef SUNDIALS_NVECTOR_OPENMP
COMPARED(WEAK, OpenMP)
#endif
#ifdef SUNDIALS_NVECTOR_PTHREADS
COMPARED(WEAK, Pthreads)
#endif
#ifdef HBVM_HAVE_MPI
COMPARED(WEAK, Parallel)
COMPARED(WEAK, MPIManyVector)
#endif
#else
#define IF_LINKED(kind)
#endif

/* Fills in the operations that SUNDIALS gives a class, if the kernels can serve it. */
static void find_stock(N_Vector_ID id, Operations* ops)
{
  switch (id)
  {
  case SUNDIALS_NVEC_SERIAL: COMPARED(ASSIGN, Serial) break;
#ifdef SUNDIALS_NVECTOR_OPENMP
  case SUNDIALS_NVEC_OPENMP: IF_LINKED(OpenMP) break;
#endif
#ifdef SUNDIALS_NVECTOR_PTHREADS
  case SUNDIALS_NVEC_PTHREADS: IF_LINKED(Pthreads) break;
#endif
#ifdef HBVM_HAVE_MPI
  case SUNDIALS_NVEC_PARALLEL: IF_LINKED(Parallel) break;
  case SUNDIALS_NVEC_MPIMANYVECTOR:
  case SUNDIALS_NVEC_MPIPLUSX: IF_LINKED(MPIManyVector) break;
#endif
  default: break;
  }
}

static void note_replacements(N_Vector v, Offers* offers)
{
  const Operations* const ops = v->ops;
  Operations stock = {0};
  if (ops->nvgetvectorid != NULL) { find_stock(N_VGetVectorID(v), &stock); }
  if (stock.nvwrmsnorm == NULL) { return; }
  offers->own_norm |= ops->nvwrmsnorm != stock.nvwrmsnorm;
  /* The kernels' vectors are empty clones, which lack whatever a new Clone adds. */
  offers->own_arithmetic |=
      (ops->nvclone != stock.nvclone && ops->nvcloneempty == stock.nvcloneempty) ||
      (ops->nvlinearcombination != NULL &&
       ops->nvlinearcombination != stock.nvlinearcombination) ARITHMETIC(DIFFERS, any);
}

/* NOLINTNEXTLINE(misc-no-recursion): ManyVectors nest. */
static void inspect(N_Vector v, Offers* offers)
{
  const Operations* const ops = v->ops;
  offers->length &= ops->nvgetlength != NULL;
  offers->norm_1 &= ops->nvl1norm != NULL;
  offers->dot_product &= ops->nvdotprod != NULL;
  offers->product &= ops->nvprod != NULL;
  offers->add_constant &= ops->nvaddconst != NULL;
  offers->minimum &= ops->nvmin != NULL;
  note_replacements(v, offers);
  N_Vector* sub = NULL;
  const sunindextype count = hbvm_vector_subvectors(v, &sub);
  for (sunindextype i = 0; i < count; i++) { inspect(sub[i], offers); }
}

Offers hbvm_vector_offers(N_Vector v)
{
  Offers offers = {true, true, true, true, true, true, false, false};
  inspect(v, &offers);
  return offers;
}
