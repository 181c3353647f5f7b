/* Counts the allocations of a program linked with --wrap, and refuses chosen ones. */

#ifndef HBVM_TEST_HEAP_H
#define HBVM_TEST_HEAP_H

#include <rig.h>

typedef struct
{
  long requests; /* so far */
  long fail_at;  /* the request to refuse, counted from 1; 0 for none */
  bool lasting;  /* the later ones are refused too */
  size_t limit;  /* if not 0, so is any request for more bytes */
  long refusals;
  long double largest; /* request, in bytes */
  long live;           /* blocks and vectors not yet freed */
} Heap;

extern Heap heap;

/* Makes requests of the clones of a serial vector, or of a matrix, and of theirs. */
void heap_watch_vector(N_Vector v);
void heap_watch_matrix(SUNMatrix A);
/* Makes requests of KLU's allocations. */
void heap_watch_klu(void);

#endif
