/* Memory for arrays that grow with the problem. */

#ifndef HBVM_MEMORY_H
#define HBVM_MEMORY_H

#include <stddef.h>

/* calloc, on huge pages where the system gives them on request. What is never used
 * of a large array takes no memory. Release it with free. */
void* hbvm_calloc(size_t count, size_t size);

#endif
