/* The equations of a split chain. */

#include "split_chain.h"

/* A rank's values with the one beyond each end, which is 0 at a wall. */
typedef struct
{
  const sunrealtype* values;
  sunindextype length;
  sunrealtype halo[2];
} Row;

static Row exchange(const SplitChain* chain, const sunrealtype* values)
{
  Row row = {values, chain->length, {0, 0}};
  for (int side = 0; side < 2; side++)
  {
    MPI_Sendrecv(&values[side * (row.length - 1)], 1, MPI_DOUBLE, chain->neighbours[side],
                 side, &row.halo[1 - side], 1, MPI_DOUBLE, chain->neighbours[1 - side],
                 side, chain->comm, MPI_STATUS_IGNORE);
  }
  return row;
}

/* The stretch of the spring before mass i, for 0 <= i <= length. */
static inline sunrealtype stretch(const Row* row, sunindextype i)
{
  return (i < row->length ? row->values[i] : row->halo[1]) -
         (i > 0 ? row->values[i - 1] : row->halo[0]);
}

/* The tension of that spring, or its derivative in the direction v unless that is NULL.
 */
static inline sunrealtype tension(const Row* q, const Row* v, sunindextype i)
{
  const sunrealtype d = stretch(q, i);
  return v ? (1 + 3 * d * d) * stretch(v, i) : d * (1 + d * d);
}

/* sign times the force, or its derivative, on the masses from begin to before end. */
static void pull(Row q, const Row* v, sunrealtype sign, sunindextype begin,
                 sunindextype end, sunrealtype* restrict out)
{
  sunrealtype before = tension(&q, v, begin);
  for (sunindextype i = begin; i < end; i++)
  {
    const sunrealtype after = tension(&q, v, i + 1);
    out[i] = sign * (after - before);
    before = after;
  }
}

static const sunrealtype* positions(const SplitChain* chain, N_Vector x)
{
  return chain->form == FORM_SEPARABLE ? N_VGetArrayPointer(x)
                                       : split_chain_half(chain, x, 0);
}

/* The form's callback at x, or its derivative in the direction v unless that is NULL. */
static void evaluate(const SplitChain* chain, N_Vector x, N_Vector v, N_Vector out)
{
  const Row q = exchange(chain, positions(chain, x));
  const Row direction = v ? exchange(chain, positions(chain, v)) : q;
  const bool gradient = chain->form == FORM_HAMILTONIAN;
  sunrealtype* force = chain->form == FORM_SEPARABLE
                           ? N_VGetArrayPointer(out)
                           : split_chain_half(chain, out, !gradient);
  const int threads = chain->layout == LAYOUT_OPENMP ? 2 : 1;
#pragma omp parallel for num_threads(threads)
  for (int i = 0; i < threads; i++)
  {
    pull(q, v ? &direction : NULL, gradient ? -1 : 1, q.length * i / threads,
         q.length * (i + 1) / threads, force);
  }
  if (chain->form == FORM_SEPARABLE) { return; }
  const sunrealtype* p = split_chain_half(chain, v ? v : x, 1);
  sunrealtype* velocity = split_chain_half(chain, out, gradient);
  for (sunindextype i = 0; i < q.length; i++) { velocity[i] = p[i]; }
}

int split_chain_f(sunrealtype t, N_Vector x, N_Vector out, void* user_data)
{
  evaluate(user_data, x, NULL, out);
  return 0;
}

int split_chain_jtimes(N_Vector v, N_Vector Jv, sunrealtype t, N_Vector x, N_Vector fx,
                       void* user_data, N_Vector tmp)
{
  evaluate(user_data, x, v, Jv);
  return 0;
}

int split_chain_energy(N_Vector y, sunrealtype* H, void* user_data)
{
  const SplitChain* chain = user_data;
  const Row q = exchange(chain, split_chain_half(chain, y, 0));
  const sunrealtype* p = split_chain_half(chain, y, 1);
  const bool at_the_wall = chain->neighbours[1] == MPI_PROC_NULL;
  long double sum = 0;
  for (sunindextype i = 0; i < q.length; i++) { sum += (long double)p[i] * p[i] / 2; }
  for (sunindextype i = 0; i < q.length + at_the_wall; i++)
  {
    const long double square = (long double)stretch(&q, i) * stretch(&q, i);
    sum += square * (2 + square) / 4;
  }
  const sunrealtype local = (sunrealtype)sum;
  MPI_Allreduce(&local, H, 1, MPI_DOUBLE, MPI_SUM, chain->comm);
  return 0;
}
