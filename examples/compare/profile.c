#define _GNU_SOURCE
#include "profile.h"
#include <math.h>

#if defined(__linux__) && defined(__x86_64__)

#include <dlfcn.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <ucontext.h>

enum
{
  MAX_SAMPLES = 20000
};

static void* volatile samples[MAX_SAMPLES];
static volatile sig_atomic_t count;

static void take_sample(int signal, siginfo_t* info, void* context)
{
  void* address = NULL;
  memcpy(&address, &((ucontext_t*)context)->uc_mcontext.gregs[REG_RIP], sizeof address);
  if (count < MAX_SAMPLES) { samples[count++] = address; }
}

static Dl_info module_of(const void* address)
{
  Dl_info info;
  return dladdr(address, &info) && info.dli_fname ? info : (Dl_info){.dli_fname = ""};
}

/* The callbacks are in this program and in libm. All else that is no solver counts as
 * ours. */
static bool is_overhead(const void* address, const void* program)
{
  static const char* const others[] = {
      "/libm.",  "/libm-",     "/libklu",  "/libamd",      "/libcolamd",
      "/libbtf", "/liblapack", "/libblas", "/libopenblas", "/libsundials_sunlinsol"};
  const Dl_info module = module_of(address);
  if (module.dli_fbase == program) { return false; }
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
  {
    if (strstr(module.dli_fname, others[i])) { return false; }
  }
  /* SUNDIALS keeps its dense solver in other modules. */
  return !(module.dli_sname &&
           (strstr(module.dli_sname, "GETR") || strstr(module.dli_sname, "SUNLinSol")));
}

double overhead_share(const Bench* bench, const Trial* trial)
{
  const void* program = module_of(families).dli_fbase;
  if (module_of(HBVMStepGetVersion()).dli_fbase == program) { return NAN; }
  struct sigaction action = {.sa_sigaction = take_sample,
                             .sa_flags = SA_SIGINFO | SA_RESTART};
  const double duration = fmax(bench->quick ? 0.01 : 0.15, trial->seconds);
  const struct timeval period = {
      .tv_usec = (suseconds_t)fmin(fmax(duration * 1e6 / 3000, 100), 1e5)};
  count = 0;
  if (sigaction(SIGALRM, &action, NULL) ||
      setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL))
  {
    return NAN;
  }
  double error = 0;
  for (double spent = 0; spent < 0.8 * duration;)
  {
    spent += trial_time(bench, trial, &error);
  }
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
  int outside = 0;
  for (int i = 0; i < count; i++) { outside += is_overhead(samples[i], program); }
  return count > 0 ? (double)outside / count : NAN;
}

#else

double overhead_share(const Bench* bench, const Trial* trial) { return NAN; }

#endif
