#include "earlier.h"
#include <string.h>

_Static_assert(LABEL_SIZE == 160, "the widths in read_line depend on it");

static bool read_line(const char* line, Earlier* earlier)
{
  const int i = earlier->count;
  if (i == MAX_EARLIER_ROWS) { return false; }
  earlier->count++;
  earlier->at[i].label[0] = '\0';
  return sscanf(line, "%159[^,],%*[^,],\"%159[^\"]\",%159[^,]", earlier->at[i].case_name,
                earlier->at[i].row, earlier->at[i].label) >= 2;
}

bool earlier_read(const char* path, Earlier* earlier)
{
  static const char header[] = "case,target,row,configuration,";
  char line[4 * LABEL_SIZE];
  FILE* file = fopen(path, "r");
  if (file == NULL)
  {
    perror(path);
    return false;
  }
  earlier->count = 0;
  bool good = fgets(line, sizeof line, file) && !strncmp(line, header, strlen(header));
  while (good && fgets(line, sizeof line, file)) { good = read_line(line, earlier); }
  fclose(file);
  if (!good)
  {
    fprintf(stderr, "%s, line %d: this is not a compare.csv from an earlier run.\n", path,
            earlier->count + 1);
  }
  return good;
}

const char* earlier_label(const Earlier* earlier, const char* case_name, const char* row)
{
  for (int i = 0; i < earlier->count; i++)
  {
    if (strcmp(earlier->at[i].case_name, case_name) == 0 &&
        strcmp(earlier->at[i].row, row) == 0)
    {
      return earlier->at[i].label;
    }
  }
  return NULL;
}
