#include "stages/vectors.h"

#include <nvector/nvector_manyvector.h>
#include <nvector/nvector_serial.h>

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

/* NOLINTBEGIN(misc-no-recursion): ManyVectors nest. */

static N_Vector_ID class_of(N_Vector v)
{
  return v->ops->nvgetvectorid != NULL ? N_VGetVectorID(v) : SUNDIALS_NVEC_CUSTOM;
}

sunindextype hbvm_vector_length(N_Vector v)
{
  return v->ops->nvgetlength != NULL ? N_VGetLength(v) : 0;
}

bool hbvm_vector_is_flat(N_Vector v)
{
  const N_Vector_ID id = class_of(v);
  return (id == SUNDIALS_NVEC_SERIAL || id == SUNDIALS_NVEC_OPENMP ||
          id == SUNDIALS_NVEC_PTHREADS) &&
         v->ops->nvgetlength != NULL && v->ops->nvcloneempty != NULL &&
         v->ops->nvgetarraypointer != NULL && v->ops->nvsetarraypointer != NULL;
}

sunindextype hbvm_vector_subvectors(N_Vector v, N_Vector** subvectors)
{
  const N_Vector_ID id = class_of(v);
  if (id == SUNDIALS_NVEC_MANYVECTOR)
  {
    const struct _N_VectorContent_ManyVector* const content = v->content;
    *subvectors = content->subvec_array;
    return content->num_subvectors;
  }
#ifdef HBVM_HAVE_MPI
  if (id == SUNDIALS_NVEC_MPIMANYVECTOR || id == SUNDIALS_NVEC_MPIPLUSX)
  {
    const struct _N_VectorContent_MPIManyVector* const content = v->content;
    *subvectors = content->subvec_array;
    return content->num_subvectors;
  }
#endif
  return 0;
}

static bool lacks_data(N_Vector v)
{
  return hbvm_vector_is_flat(v) && N_VGetLength(v) > 0 && N_VGetArrayPointer(v) == NULL;
}

const char* hbvm_vector_defect(N_Vector v)
{
  if (v == NULL || v->ops == NULL) { return "is NULL"; }
  const struct _generic_N_Vector_Ops* const ops = v->ops;
  if (!ops->nvclone || !ops->nvdestroy || !ops->nvlinearsum || !ops->nvconst ||
      !ops->nvdiv || !ops->nvscale || !ops->nvabs || !ops->nvinv || !ops->nvwrmsnorm)
  {
    return "lacks one of the operations Clone, Destroy, LinearSum, Const, Div, "
           "Scale, Abs, Inv and WrmsNorm";
  }
  if (lacks_data(v)) { return "has no data array"; }
  N_Vector* sub = NULL;
  const sunindextype count = hbvm_vector_subvectors(v, &sub);
  for (sunindextype i = 0; i < count; i++)
  {
    const char* const defect = hbvm_vector_defect(sub[i]);
    if (defect != NULL) { return defect; }
    if (class_of(v) == SUNDIALS_NVEC_MANYVECTOR &&
        sub[i]->ops->nvdotprodmultiallreduce != NULL)
    {
      return "is a ManyVector of MPI vectors, whose norms would differ between ranks; "
             "make it with N_VNew_MPIManyVector";
    }
  }
  return NULL;
}

bool hbvm_vector_is_like(N_Vector v, N_Vector model)
{
  if (v == NULL || v->ops == NULL) { return false; }
  if (class_of(v) != class_of(model) ||
      hbvm_vector_length(v) != hbvm_vector_length(model) || lacks_data(v))
  {
    return false;
  }
  N_Vector* sub = NULL;
  N_Vector* model_sub = NULL;
  const sunindextype count = hbvm_vector_subvectors(v, &sub);
  if (count != hbvm_vector_subvectors(model, &model_sub)) { return false; }
  for (sunindextype i = 0; i < count; i++)
  {
    if (!hbvm_vector_is_like(sub[i], model_sub[i])) { return false; }
  }
  return hbvm_vector_host_length(v) == hbvm_vector_host_length(model);
}

sunindextype hbvm_vector_host_length(N_Vector v)
{
  if (hbvm_vector_is_flat(v)) { return N_VGetLength(v); }
#ifdef HBVM_HAVE_MPI
  if (class_of(v) == SUNDIALS_NVEC_PARALLEL) { return NV_LOCLENGTH_P(v); }
#endif
  N_Vector* sub = NULL;
  const sunindextype count = hbvm_vector_subvectors(v, &sub);
  if (count == 0 || class_of(v) == SUNDIALS_NVEC_MANYVECTOR) { return -1; }
  sunindextype total = 0;
  for (sunindextype i = 0; i < count; i++)
  {
    const sunindextype length = hbvm_vector_host_length(sub[i]);
    if (length < 0) { return -1; }
    total += length;
  }
  return total;
}

void hbvm_vector_attach(N_Vector view, sunrealtype* data)
{
  N_Vector* sub = NULL;
  const sunindextype count = hbvm_vector_subvectors(view, &sub);
  if (count == 0) { N_VSetArrayPointer(data, view); }
  for (sunindextype i = 0; i < count; i++)
  {
    hbvm_vector_attach(sub[i], data);
    data += hbvm_vector_host_length(sub[i]);
  }
}

int hbvm_vector_threads(N_Vector v)
{
#ifdef SUNDIALS_NVECTOR_OPENMP
  if (class_of(v) == SUNDIALS_NVEC_OPENMP) { return NV_NUM_THREADS_OMP(v); }
#endif
  N_Vector* sub = NULL;
  return hbvm_vector_subvectors(v, &sub) > 0 ? hbvm_vector_threads(sub[0]) : 1;
}

/* NOLINTEND(misc-no-recursion) */

static N_Vector in_context(N_Vector clone, N_Vector of)
{
  if (clone != NULL) { clone->sunctx = of->sunctx; }
  return clone;
}

N_Vector hbvm_vector_clone(N_Vector v) { return in_context(v->ops->nvclone(v), v); }

N_Vector hbvm_vector_clone_empty(N_Vector v)
{
  return in_context(v->ops->nvcloneempty(v), v);
}

N_Vector hbvm_vector_flat_view(N_Vector flat, sunindextype length)
{
  N_Vector view = hbvm_vector_clone_empty(flat);
  if (view == NULL) { return NULL; }
  switch (class_of(view))
  {
#ifdef SUNDIALS_NVECTOR_OPENMP
  case SUNDIALS_NVEC_OPENMP: NV_LENGTH_OMP(view) = length; break;
#endif
#ifdef SUNDIALS_NVECTOR_PTHREADS
  case SUNDIALS_NVEC_PTHREADS: NV_LENGTH_PT(view) = length; break;
#endif
  default: NV_LENGTH_S(view) = length; break;
  }
  return view;
}

void hbvm_vector_free(N_Vector* v)
{
  if (*v != NULL) { N_VDestroy(*v); }
  *v = NULL;
}
