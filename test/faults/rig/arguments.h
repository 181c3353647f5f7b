/* TEST_MAIN for a program with an option of its own. */

#ifndef HBVM_TEST_ARGUMENTS_H
#define HBVM_TEST_ARGUMENTS_H

#include <check.h>
#include <stdlib.h>
#include <string.h>

/* If an argument starts with the prefix, takes it out and returns the rest of it. */
static inline const char* take_option(int* argc, char** argv, const char* prefix)
{
  for (int i = 1; i < *argc; i++)
  {
    const char* argument = argv[i];
    if (strncmp(argument, prefix, strlen(prefix)) != 0) { continue; }
    argv[i] = argv[--*argc];
    return argument + strlen(prefix);
  }
  return NULL;
}

static inline long take_number(int* argc, char** argv, const char* prefix, long fallback)
{
  const char* text = take_option(argc, argv, prefix);
  return text != NULL ? strtol(text, NULL, 10) : fallback;
}

/* Defines main, which reads --first=SEED and --seeds=COUNT into the two variables. */
#define SEEDED_MAIN(first, count, ...)                     \
  int main(int argc, char** argv)                          \
  {                                                        \
    (first) = take_number(&argc, argv, "--first=", first); \
    (count) = take_number(&argc, argv, "--seeds=", count); \
    const Test tests[] = {__VA_ARGS__};                    \
    return check_main(argc, argv, tests, COUNT(tests));    \
  }

#endif
