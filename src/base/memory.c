/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for madvise
 */
#define _DEFAULT_SOURCE

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

void* hbvm_calloc(size_t count, size_t size)
{
  char* const memory = calloc(count, size);
#ifdef MADV_HUGEPAGE
  /* A sweep streams through dozens of arrays. On small pages, first touches and address
   * translation take a good part of a short run. */
  const size_t huge = (size_t)2 << 20U;
  const size_t skip = (huge - (uintptr_t)memory % huge) % huge;
  if (memory != NULL && count * size >= skip + huge)
  {
    (void)madvise(memory + skip, (count * size - skip) / huge * huge, MADV_HUGEPAGE);
  }
#endif
  return memory;
}
