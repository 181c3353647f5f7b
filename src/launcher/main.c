/* hbvm-run: preloads the swap libraries and becomes the program, whose exit status and
 * signals are therefore its own. */

#include <dlfcn.h>
#include <errno.h>
#include <hbvm/hbvmstep.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "launcher/arguments.h"
#include "launcher/linkage.h"
#include "swap/process.h"

static bool prepend(const char* variable, const char* value)
{
  return hbvm_join_into(variable, value, ':', getenv(variable));
}

/* Preloads libNAME.so from the directory of libhbvm. */
static bool preload(const char* name)
{
  Dl_info hbvm;
  char directory[PATH_MAX];
  char path[2 * PATH_MAX];
  if (dladdr(HBVMStepGetVersion(), &hbvm) == 0 ||
      realpath(hbvm.dli_fname, directory) == NULL)
  {
    (void)fputs("hbvm-run: cannot tell where libhbvm is.\n", stderr);
    return false;
  }
  *strrchr(directory, '/') = '\0';
  (void)snprintf(path, sizeof path, "%s/lib%s.so.%d", directory, name,
                 HBVM_VERSION_MAJOR);
  if (access(path, R_OK) != 0)
  {
    (void)fprintf(stderr, "hbvm-run: cannot read %s: %s.\n", path, strerror(errno));
    return false;
  }
  /* LD_PRELOAD is split at spaces, and LD_LIBRARY_PATH is not. */
  if (strchr(path, ' ') == NULL) { return prepend("LD_PRELOAD", path); }
  return prepend("LD_LIBRARY_PATH", directory) && prepend("LD_PRELOAD", basename(path));
}

/* The program still runs: it may be a script, or load SUNDIALS later. */
static void warn_if_out_of_reach(const Request* request, const Linkage* linkage)
{
  if (linkage->arkode || (linkage->cvode && request->cvode)) { return; }
  if (linkage->cvode)
  {
    (void)fprintf(stderr,
                  "hbvm-run: warning: %s links CVODE and not ARKODE, so nothing is "
                  "swapped. Add --cvode.\n",
                  request->command[0]);
    return;
  }
  (void)fprintf(stderr,
                "hbvm-run: warning: %s does not link SUNDIALS' %s dynamically, so only "
                "what it starts or loads can be swapped. If it holds a static SUNDIALS, "
                "compile it with -include hbvm/swap_arkode.h.\n",
                request->command[0], request->cvode ? "ARKODE or CVODE" : "ARKODE");
}

static int cannot_run(const char* name, int error)
{
  (void)fprintf(stderr, "hbvm-run: cannot run %s: %s.\n", name, strerror(error));
  return error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
}

int main(int argc, char** argv)
{
  const Request request = hbvm_read_arguments(argc, argv);
  if (request.command == NULL) { return request.status; }

  char path[PATH_MAX];
  const int error = hbvm_find_program(request.command[0], path);
  if (error != 0) { return cannot_run(request.command[0], error); }
  const Linkage linkage = hbvm_linkage_of(path);
  if (linkage.other_version) { return EXIT_REFUSED; }
  if (hbvm_is_first_rank()) { warn_if_out_of_reach(&request, &linkage); }

  /* AddressSanitizer insists on being the first library. */
  if (!preload("hbvm_swap") || (request.cvode && !preload("hbvm_swap_cvode")) ||
      !prepend("LD_PRELOAD", linkage.sanitizer))
  {
    return EXIT_REFUSED;
  }
  execvp(path, request.command);
  return cannot_run(request.command[0], errno);
}
