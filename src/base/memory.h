/* Memory for arrays that grow with the problem. */

#ifndef HBVM_MEMORY_H
#define HBVM_MEMORY_H

#include <stddef.h>

/* calloc, on huge pages where the system gives them on request. Release it with free. */
void* hbvm_calloc(size_t count, size_t size);

#endif
