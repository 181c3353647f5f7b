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
  for (int which = 0; which < 2; which++)
  {
    halves->view[which] = hbvm_vector_flat_view(y, N_VGetLength(y) / 2);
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
  N_VSetArrayPointer(N_VGetArrayPointer(y) + (which == 0 ? 0 : N_VGetLength(view)), view);
  return view;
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
  const sunindextype m = N_VGetLength(halves->view[0]);
  sunrealtype* const a = N_VGetArrayPointer(y);
  sunrealtype* const b = a + m;
  for (sunindextype i = 0; i < m; i++)
  {
    const sunrealtype kept = a[i];
    a[i] = b[i];
    b[i] = -kept;
  }
}
