/* The settings that an earlier run found, from its CSV file. */

#ifndef COMPARE_EARLIER_H
#define COMPARE_EARLIER_H

#include "family.h"

enum
{
  MAX_EARLIER_ROWS = 1024
};

typedef struct
{
  int count;
  struct
  {
    char case_name[LABEL_SIZE], row[LABEL_SIZE], label[LABEL_SIZE];
  } at[MAX_EARLIER_ROWS];
} Earlier;

/* False, with a message, unless the file is one that report_csv wrote. */
bool earlier_read(const char* path, Earlier* earlier);

/* The label of a row: empty if its search found nothing, NULL if it was not run. */
const char* earlier_label(const Earlier* earlier, const char* case_name, const char* row);

#endif
