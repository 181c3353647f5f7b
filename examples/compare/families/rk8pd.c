/* GSL's rk8pd, at fixed and adaptive steps, through its lowest and cheapest layer. */

#include "family.h"

#ifdef HAVE_GSL

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>

typedef struct
{
  gsl_odeiv2_system system;
  gsl_odeiv2_step* step;
  gsl_odeiv2_control* control;
  gsl_odeiv2_evolve* evolve;
  double h;
  long taken;
} Gsl;

static void seeds(const Case* c, Configs* list)
{
  configs_add(list, (Config){.family = RK8PD, .order = 8, .adaptive = c->coarse.m == 0});
  configs_add(list, (Config){.family = RK8PD, .order = 8});
}

static void name_method(const Config* config, char* name, size_t size)
{
  snprintf(name, size, "rk8pd");
}

static bool start(Run* run)
{
  const size_t n = 2 * (size_t)run->problem.m;
  const double tolerance = run->tolerance;
  Gsl* gsl = calloc(1, sizeof *gsl);
  run->mem = gsl;
  if (gsl == NULL) { return false; }
  gsl_set_error_handler_off();
  gsl->system =
      (gsl_odeiv2_system){run->problem.inlined->array_rhs, NULL, n, &run->problem};
  gsl->step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, n);
  gsl->evolve = gsl_odeiv2_evolve_alloc(n);
  gsl->control = run->abstol ? gsl_odeiv2_control_scaled_new(1, tolerance, 1, 0,
                                                             NV_DATA_S(run->abstol), n)
                             : gsl_odeiv2_control_y_new(tolerance, tolerance);
  gsl->h = run->t_end / (run->config.adaptive ? 1e5 : (double)run->steps);
  return gsl->step && gsl->evolve && gsl->control;
}

static Progress take_step(Run* run)
{
  Gsl* gsl = run->mem;
  double* y = NV_DATA_S(run->y);
  if (run->config.adaptive)
  {
    if (gsl_odeiv2_evolve_apply(gsl->evolve, gsl->control, gsl->step, &gsl->system,
                                &run->t, run->t_end, &gsl->h, y))
    {
      return FAILED;
    }
    return run->t < run->t_end ? UNFINISHED : FINISHED;
  }
  if (gsl_odeiv2_step_apply(gsl->step, run->t, gsl->h, y, gsl->evolve->yerr, NULL, NULL,
                            &gsl->system))
  {
    return FAILED;
  }
  run->t = (double)++gsl->taken * gsl->h;
  return gsl->taken < run->steps ? UNFINISHED : FINISHED;
}

static Progress advance(Run* run, bool one_step)
{
  Progress progress = take_step(run);
  while (!one_step && progress == UNFINISHED) { progress = take_step(run); }
  return progress;
}

static void finish(Run* run)
{
  Gsl* gsl = run->mem;
  if (gsl == NULL) { return; }
  gsl_odeiv2_evolve_free(gsl->evolve);
  gsl_odeiv2_control_free(gsl->control);
  gsl_odeiv2_step_free(gsl->step);
  free(gsl);
}

const Family rk8pd_family = {"rk8pd",     "rk8pd", NULL,    seeds, NULL,
                             name_method, start,   advance, finish};

#else

static const char* absent(const Case* c) { return "GSL is not installed"; }

const Family rk8pd_family = {.name = "rk8pd", .option = "rk8pd", .absent = absent};

#endif
