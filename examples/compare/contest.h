/* One case, from its reference solution to the timed rows of its table. */

#ifndef COMPARE_CONTEST_H
#define COMPARE_CONTEST_H

#include "earlier.h"
#include "search.h"

typedef struct
{
  bool quick, verbose, plots;
  bool small;             /* leaves out the cases on a fine lattice */
  bool headline_only;     /* of HBVM's rows, only the untuned and the best */
  bool aims_only;         /* only the cases and the peers that an aim names */
  const Earlier* earlier; /* settings to time again in place of a search, or NULL */
  bool peers_only;        /* of those, only the peers' */
  bool chosen[FAMILIES];  /* none for all that the case does not skip */
  const char* hbvm;       /* the one HBVM configuration to run, or NULL */
  int repeats;            /* 0 for a number that suits the case */
} Options;

typedef struct
{
  const char* name;   /* NULL for a row that was not run */
  const char* absent; /* why it could not be */
  double limit;       /* the seconds within which it had to reach the target */
  Finalists best;     /* after the timing, at[0].seconds is the least median */
  double spread;      /* the interquartile range of that timing over its median */
  double overhead;    /* see overhead_share */
} Row;

typedef struct
{
  Bench bench;
  char origin[LABEL_SIZE]; /* of the reference solution */
  sunrealtype* reference;
  Row rows[ROWS];
} Contest;

/* Fills the rows of a contest whose bench is set. False, with a message, if a result
 * cannot be trusted. The caller frees contest->reference. */
bool contest_run(Contest* contest, const Options* options);

/* Row.absent of a peer that is not searched a second time. */
extern const char found_nothing_earlier[];

/* Starts an empty row, and says so on stderr. */
Row* open_row(Contest* contest, int index);
/* Whether the options name the families to run. */
bool any_chosen(const Options* options);
/* Finds the finalists of each row. coarse is as for search_family. */
void contest_fill(Contest* contest, const Bench* coarse, const Options* options);

/* Times all finalists in turn, round after round, and puts each row's fastest first.
 * False if a timed run ends with a larger error than the watched one had. */
bool contest_time(Contest* contest, int repeats);

#endif
