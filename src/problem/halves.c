#include "problem/halves.h"

#include "stages/vectors.h"

const char* hbvm_halves_defect(N_Vector y)
{
  if (hbvm_vector_is_flat(y))
  {
    return N_VGetLength(y) % 2 == 0 ? NULL
                                    : "has an odd length, so it is no pair (q,p); give q "
                                      "and p the same length";
  }
  N_Vector* sub = NULL;
  if (hbvm_vector_subvectors(y, &sub) == 2 && hbvm_vector_is_like(sub[1], sub[0]))
  {
    return NULL;
  }
  return "cannot be split into (q,p); give a serial, OpenMP or Pthreads vector, or a "
         "ManyVector or MPIManyVector of two subvectors of one kind and length";
}

bool hbvm_halves_init(Halves* halves, N_Vector y, bool will_turn)
{
  *halves = (Halves){0};
  if (!hbvm_vector_is_flat(y))
  {
    if (will_turn) { halves->spare = hbvm_vector_clone(hbvm_halves_get(halves, y, 0)); }
    return !will_turn || halves->spare != NULL;
  }
  halves->length = N_VGetLength(y) / 2;
  for (int which = 0; which < 2; which++)
  {
    halves->view[which] = hbvm_vector_flat_view(y, halves->length);
    if (halves->view[which] == NULL) { return false; }
  }
  return true;
}

void hbvm_halves_free(Halves* halves)
{
  hbvm_vector_free(&halves->view[0]);
  hbvm_vector_free(&halves->view[1]);
  hbvm_vector_free(&halves->spare);
}

N_Vector hbvm_halves_get(const Halves* halves, N_Vector y, int which)
{
  N_Vector view = halves->view[which];
  if (view == NULL)
  {
    N_Vector* sub = &view;
    return hbvm_vector_subvectors(y, &sub) == 2 ? sub[which] : NULL;
  }
  N_VSetArrayPointer(N_VGetArrayPointer(y) + (which == 0 ? 0 : halves->length), view);
  return view;
}

/* Turns count arrays of 2 m entries, which lie stride apart. */
HBVM_INLINE void turn_arrays(size_t m, int count, size_t stride, sunrealtype* to,
                             const sunrealtype* from)
{
  for (int j = 0; j < count; j++, to += stride, from += stride)
  {
    for (size_t i = 0; i < m; i++)
    {
      const sunrealtype a = from[i];
      to[i] = from[m + i];
      to[m + i] = -a;
    }
  }
}

void hbvm_halves_turn(const Halves* halves, N_Vector y)
{
  if (halves->view[0] == NULL)
  {
    N_Vector a = hbvm_halves_get(halves, y, 0);
    N_Vector b = hbvm_halves_get(halves, y, 1);
    N_VScale(1.0, a, halves->spare);
    N_VScale(1.0, b, a);
    N_VScale(-1.0, halves->spare, b);
    return;
  }
  sunrealtype* const data = N_VGetArrayPointer(y);
  turn_arrays((size_t)halves->length, 1, 0, data, data);
}

void hbvm_halves_turn_block(const Halves* halves, const Stages* to, const Stages* from)
{
  if (to->data == NULL)
  {
    if (to->vector != from->vector) { hbvm_stages_copy(to, from); }
    for (int i = 0; i < to->count; i++) { hbvm_halves_turn(halves, to->vector[i]); }
    return;
  }
  /* For a few degrees of freedom, a loop of unknown length costs more than its work. */
  const size_t m = to->space->local / 2;
  const size_t stride = to->space->stride;
  switch (m)
  {
  case 1: turn_arrays(1, to->count, stride, to->data, from->data); break;
  case 2: turn_arrays(2, to->count, stride, to->data, from->data); break;
  case 3: turn_arrays(3, to->count, stride, to->data, from->data); break;
  default: turn_arrays(m, to->count, stride, to->data, from->data); break;
  }
}
