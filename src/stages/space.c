#include "stages/space.h"

#include "stages/operations.h"
#include "stages/vectors.h"

/* Below this length a parallel region costs more than it saves. */
#define LEAST_THREADED_LENGTH 4096

void hbvm_space_choose_kernels(Space* space, bool portable)
{
  if (space->offers.own_arithmetic || !hbvm_space_is_complete(space) ||
      hbvm_vector_host_length(space->model) < 0)
  {
    return;
  }
  space->kernels = hbvm_kernels_portable();
#ifdef HBVM_HAVE_AVX2
  if (!portable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
  {
    space->kernels = hbvm_kernels_avx2();
  }
#else
  (void)portable;
#endif
}

static bool clone_all(Space* space, int count, N_Vector* vectors)
{
  for (int i = 0; i < count; i++)
  {
    vectors[i] = hbvm_vector_clone(space->model);
    if (vectors[i] == NULL) { return false; }
    space->vectors++;
  }
  return true;
}

static bool init_without_kernels(Space* space)
{
  if (!clone_all(space, 3, space->scratch)) { return false; }
  if (hbvm_space_is_complete(space) && !space->offers.own_norm) { return true; }
  if (!clone_all(space, 2, space->spare)) { return false; }
  hbvm_space_calibrate(space);
  return true;
}

bool hbvm_space_init(Space* space, N_Vector model, N_Vector whole, int parts)
{
  *space = (Space){.model = model,
                   .whole = whole,
                   .length = (sunrealtype)hbvm_vector_length(whole) / parts,
                   .threads = 1,
                   .offers = hbvm_vector_offers(model),
                   .ranks = 1.0};
  hbvm_space_choose_kernels(space, false);
  const struct _generic_N_Vector_Ops* const ops = model->ops;
  space->distributed = whole->ops->nvdotprodmultiallreduce != NULL &&
                       (space->kernels != NULL ||
                        (ops->nvl1normlocal != NULL && ops->nvwsqrsumlocal != NULL));
  if (space->kernels == NULL) { return init_without_kernels(space); }

  const size_t local = (size_t)hbvm_vector_host_length(model);
  space->local = local;
  space->padded = (local + HBVM_PACK - 1) / HBVM_PACK * HBVM_PACK;
  /* Long stages lie an odd number of cache lines apart, so that they share no sets. */
  space->stride = local < 64 ? space->padded : ((local + 7) / 8 | 1U) * 8;
  if (local >= LEAST_THREADED_LENGTH)
  {
    const int threads = hbvm_vector_threads(model);
    space->threads = threads < HBVM_MAX_THREADS ? threads : HBVM_MAX_THREADS;
  }
  return true;
}

void hbvm_space_free(Space* space)
{
  for (int i = 0; i < 3; i++) { hbvm_vector_free(&space->scratch[i]); }
  for (int i = 0; i < 2; i++) { hbvm_vector_free(&space->spare[i]); }
}

Fault hbvm_space_agree(const Space* space, Fault fault)
{
  if (!space->distributed) { return fault; }
  sunrealtype votes[FAULT_COUNT] = {0.0};
  votes[fault] = 1.0;
  hbvm_space_reduce(space, FAULT_COUNT, votes);
  for (int i = FAULT_NONE + 1; i < FAULT_COUNT; i++)
  {
    if (votes[i] > 0.0) { return (Fault)i; }
  }
  return FAULT_NONE;
}

bool hbvm_space_any(const Space* space, bool condition)
{
  sunrealtype votes = condition;
  hbvm_space_reduce(space, 1, &votes);
  return votes > 0.0;
}
