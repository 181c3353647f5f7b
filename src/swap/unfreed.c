/* The option "stats" prints an integrator's counters when it is freed. For a program that
 * never frees one, this wraps two functions of libhbvm and prints them at exit. */

#include "swap/library.h"

#include <pthread.h>
#include <stdlib.h>

#include "swap/process.h"

typedef struct Entry
{
  void* mem;
  struct Entry* next;
} Entry;

static Entry* alive;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The link that holds mem, or else the empty one at the end. The caller has the lock. */
static Entry** link_of(const void* mem)
{
  Entry** link = &alive;
  while (*link != NULL && (*link)->mem != mem) { link = &(*link)->next; }
  return link;
}

int HBVMStepSetSwapped(void* mem)
{
  const int flag = HBVM_SWAP_THEIRS(HBVMStepSetSwapped)(mem);
  if (flag != ARK_SUCCESS || !hbvm_switch_is_on(HBVM_SWITCH_STATS)) { return flag; }
  pthread_mutex_lock(&lock);
  Entry** const link = link_of(mem);
  if (*link == NULL) { *link = calloc(1, sizeof(Entry)); }
  if (*link != NULL) { (*link)->mem = mem; }
  pthread_mutex_unlock(&lock);
  return flag;
}

void HBVMStepFree(void** mem)
{
  pthread_mutex_lock(&lock);
  Entry** const link = link_of(mem != NULL ? *mem : NULL);
  Entry* const entry = *link;
  if (entry != NULL) { *link = entry->next; }
  pthread_mutex_unlock(&lock);
  free(entry);
  HBVM_SWAP_THEIRS(HBVMStepFree)(mem);
}

__attribute__((destructor)) static void print_unfreed(void)
{
  pthread_mutex_lock(&lock);
  for (const Entry* entry = alive; entry != NULL; entry = entry->next)
  {
    HBVMStepPrintAllStats(entry->mem, stderr, SUN_OUTPUTFORMAT_TABLE);
  }
  pthread_mutex_unlock(&lock);
}
