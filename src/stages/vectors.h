/* What the library knows of SUNDIALS' vector classes. It reads their public content
 * structs, and so links to none of them. */

#ifndef HBVM_VECTORS_H
#define HBVM_VECTORS_H

#include "base/compat.h"

/* Why v cannot be integrated, as a clause that follows its name; NULL if it can. */
const char* hbvm_vector_defect(N_Vector v);

/* N_VGetLength, or 0 for a vector that lacks it. */
sunindextype hbvm_vector_length(N_Vector v);

/* True when v holds data, and has the class, length and subvectors of model. */
bool hbvm_vector_is_like(N_Vector v, N_Vector model);

/* True for a serial, OpenMP or Pthreads vector: one whole array on the host. */
bool hbvm_vector_is_flat(N_Vector v);

/* The subvectors of a ManyVector, MPIManyVector or MPIPlusX; none for other classes. */
sunindextype hbvm_vector_subvectors(N_Vector v, N_Vector** subvectors);

/* The local length of a vector that hbvm_vector_attach can serve, else -1. */
sunindextype hbvm_vector_host_length(N_Vector v);

/* Points an empty clone of such a vector at its local data. */
void hbvm_vector_attach(N_Vector view, sunrealtype* data);

/* An empty flat vector of the class of flat, with another length. */
N_Vector hbvm_vector_flat_view(N_Vector flat, sunindextype length);

/* The OpenMP threads that v asks for. */
int hbvm_vector_threads(N_Vector v);

/* N_VClone and N_VCloneEmpty, which in some versions crash when the clone fails. */
N_Vector hbvm_vector_clone(N_Vector v);
N_Vector hbvm_vector_clone_empty(N_Vector v);

/* N_VDestroy, for NULL too. */
void hbvm_vector_free(N_Vector* v);

#endif
