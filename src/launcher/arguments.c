#include "launcher/arguments.h"

#include <hbvm/hbvmstep.h>
#include <stdlib.h>
#include <string.h>

#include "swap/process.h"

static const char help[] =
    "Usage: hbvm-run [OPTION...] PROGRAM [ARG...]\n"
    "Runs PROGRAM with HBVMStep in place of ARKODE's ARKStep, ERKStep and SPRKStep.\n"
    "PROGRAM, or a library that it uses, must link SUNDIALS " SUNDIALS_VERSION
    " dynamically.\n"
    "\n"
    "  --order N           fix the order; by default an adaptive run chooses it\n"
    "  --method K,S        fix the method at HBVM(K,S), of order 2S\n"
    "  --iteration NAME    default, fixed_point, blended or newton\n"
    "  --output-mode NAME  conserve (the default) or interpolate, between steps\n"
    "  --threads N         call the right-hand side on N threads, if it allows that\n"
    "  --KEY=VALUE         any other key of HBVM_OPTIONS, such as --fixed-step=0.1\n"
    "  --cvode             take the place of CVODE and CVODES too\n"
    "  --stats             print each integrator's counters on stderr at its end\n"
    "  --quiet             drop the line that says that the swap took effect\n"
    "  --help, --version   print this text, or the versions\n"
    "\n"
    "The options are added to the variable HBVM_OPTIONS, and win over what it holds and\n"
    "over the program's own calls. With MPI: mpirun -n 4 hbvm-run PROGRAM\n"
    "\n"
    "The exit status is PROGRAM's; or 125 for a bad option or another version of\n"
    "SUNDIALS, 126 if PROGRAM cannot be run, and 127 if it is not found.\n";

bool hbvm_join_into(const char* variable, const char* first, char separator,
                    const char* second)
{
  const bool has_first = first != NULL && *first != '\0';
  const bool has_second = second != NULL && *second != '\0';
  char* value = NULL;
  if (asprintf(&value, "%s%.*s%s", has_first ? first : "", has_first && has_second,
               &separator, has_second ? second : "") < 0)
  {
    value = NULL;
  }
  const bool done = value != NULL && setenv(variable, value, 1) == 0;
  if (!done) { perror("hbvm-run"); }
  free(value);
  return done;
}

static bool add_to_options(char separator, const char* word)
{
  return hbvm_join_into("HBVM_OPTIONS", getenv("HBVM_OPTIONS"), separator, word);
}

/* Adds --key, --key=value or --key value. Returns how many arguments that took, or 0. */
static int add_option(char** argument)
{
  char* const key = argument[0] + strlen("--");
  for (char* c = key; *c != '\0' && *c != '='; c++)
  {
    if (*c == '-') { *c = '_'; }
  }
  /* The ranks of a parallel run all count the same. */
  if (strcmp(key, "stats") == 0 && !hbvm_is_first_rank()) { return 1; }
  if (!add_to_options(' ', key)) { return 0; }
  if (strchr(key, '=') != NULL || strcmp(key, "stats") == 0 ||
      strcmp(key, "quiet") == 0 || argument[1] == NULL)
  {
    return 1;
  }
  return add_to_options('=', argument[1]) ? 2 : 0;
}

static Request refuse(const char* problem, const char* argument)
{
  (void)fprintf(stderr, "hbvm-run: %s%s. See hbvm-run --help.\n", problem, argument);
  return (Request){.status = EXIT_REFUSED};
}

static bool is_any(const char* argument, const char* one, const char* other)
{
  return strcmp(argument, one) == 0 || strcmp(argument, other) == 0;
}

Request hbvm_read_arguments(int argc, char** argv)
{
  Request request = {0};
  int i = 1;
  while (i < argc && argv[i][0] == '-' && strcmp(argv[i], "--") != 0)
  {
    int taken = 1;
    if (is_any(argv[i], "--help", "-h"))
    {
      (void)fputs(help, stdout);
      return request;
    }
    if (is_any(argv[i], "--version", "-V"))
    {
      printf("hbvm-run %s, for SUNDIALS %s\n", HBVMStepGetVersion(), SUNDIALS_VERSION);
      return request;
    }
    if (argv[i][1] != '-') { return refuse("there is no option ", argv[i]); }
    if (strcmp(argv[i], "--cvode") == 0) { request.cvode = true; }
    else { taken = add_option(argv + i); }
    if (taken == 0) { return (Request){.status = EXIT_REFUSED}; }
    i += taken;
  }
  if (i < argc && strcmp(argv[i], "--") == 0) { i++; }
  if (HBVMStepCheckOptions(getenv("HBVM_OPTIONS"), NULL) != ARK_SUCCESS)
  {
    return refuse("nothing was run", "");
  }
  if (i >= argc) { return refuse("name the program to run", ""); }
  request.command = argv + i;
  return request;
}
