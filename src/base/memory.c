/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise
 */
#define _DEFAULT_SOURCE

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

void* hbvm_calloc(size_t count, size_t size)
{
#ifdef MADV_HUGEPAGE
  /* A sweep streams through dozens of arrays. On small pages, first touches and address
   * translation take a good part of a short run. */
  const size_t huge = (size_t)2 << 20U;
  if (count >= huge / 2 / size && count < (SIZE_MAX - huge) / size)
  {
    const size_t bytes = (count * size + huge - 1) / huge * huge;
    void* const memory = aligned_alloc(huge, bytes);
    if (memory == NULL) { return NULL; }
    (void)madvise(memory, bytes, MADV_HUGEPAGE);
    return memset(memory, 0, count * size);
  }
#endif
  return calloc(count, size);
}
