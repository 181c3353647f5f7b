/* Usage: compare_numbers REFERENCE RESULT RELTOL ABSTOL
 * Succeeds when the two files list as many numbers, and each pair agrees. */

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Skips the words that are no number. */
static bool next_number(FILE* file, double* value)
{
  char word[64];
  while (fscanf(file, "%63s", word) == 1)
  {
    char* end = NULL;
    *value = strtod(word, &end);
    if (end != word) { return true; }
  }
  return false;
}

static bool agree(FILE* reference, FILE* result, double reltol, double abstol)
{
  long count = 0;
  double worst = 0;
  double expected = 0;
  double seen = 0;
  for (; next_number(reference, &expected); count++)
  {
    if (!next_number(result, &seen))
    {
      printf("The result ends after %ld numbers.\n", count);
      return false;
    }
    const double share = fabs(seen - expected) / (reltol * fabs(expected) + abstol);
    if (!(share <= 1))
    {
      printf("Number %ld is %.16g, not %.16g.\n", count + 1, seen, expected);
      return false;
    }
    worst = fmax(worst, share);
  }
  printf("%ld numbers agree to %.2g of the tolerance.\n", count, worst);
  return count > 0 && !next_number(result, &seen);
}

int main(int argc, char** argv)
{
  if (argc != 5) { return EXIT_FAILURE; }
  FILE* reference = fopen(argv[1], "r");
  FILE* result = fopen(argv[2], "r");
  const bool same =
      reference && result &&
      agree(reference, result, strtod(argv[3], NULL), strtod(argv[4], NULL));
  if (reference) { fclose(reference); }
  if (result) { fclose(result); }
  return same ? EXIT_SUCCESS : EXIT_FAILURE;
}
