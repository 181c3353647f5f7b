/* The checks with which public functions begin. */

#include <string.h>

#include "api/api.h"
#include "stages/vectors.h"

sunbooleantype HBVMStepOwnsMemory(const void* mem)
{
  uint32_t magic = 0;
  if (mem != NULL) { memcpy(&magic, mem, sizeof magic); }
  return magic == HBVM_MAGIC;
}

Team* hbvm_guard(void* mem)
{
  Team* const team = HBVMStepOwnsMemory(mem) ? &((Integrator*)mem)->problem.team : NULL;
  if (team == NULL || !team->running) { return NULL; }
  hbvm_team_lock(team);
  return team;
}

Integrator* hbvm_enter(void* mem, const char* function)
{
  if (!HBVMStepOwnsMemory(mem))
  {
    const Reporter reporter = hbvm_reporter_for(function, NULL);
    hbvm_report(&reporter, ARK_MEM_NULL,
                "mem is %s. Pass what an HBVMStepCreate function returned.",
                mem == NULL ? "NULL" : "not an HBVMStep object");
    return NULL;
  }
  Integrator* const it = mem;
  if (!it->busy) { it->reporter.function = function; }
  return it;
}

int HBVMStepReportError(void* mem, const char* function, const char* message)
{
  HBVM_GUARD(mem);
  Integrator* const it = hbvm_enter(mem, function != NULL ? function : __func__);
  if (it == NULL) { return ARK_MEM_NULL; }
  if (message == NULL) { return hbvm_report_null(&it->reporter, "message"); }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s", message);
}

int hbvm_refuse_busy(const Integrator* it, const char* function)
{
  return hbvm_report(
      &it->reporter, ARK_ILL_INPUT,
      "a callback called %s on its own integrator. Call it after the "
      "integrator has returned. A callback that throws or jumps out leaves its "
      "integrator in this state for good: return a negative flag instead.",
      function);
}

int hbvm_check_vector(const Integrator* it, N_Vector v, N_Vector model, const char* name)
{
  if (it->problem.f == NULL)
  {
    return hbvm_report(&it->reporter, ARK_NO_MALLOC,
                       "the object has no problem yet. Call HBVMStepSetProblem, or "
                       "CVodeInit, first.");
  }
  if (v == NULL) { return hbvm_report_null(&it->reporter, name); }
  if (hbvm_vector_is_like(v, model)) { return ARK_SUCCESS; }
  return hbvm_report(
      &it->reporter, ARK_ILL_INPUT,
      "%s is the wrong kind or length of vector. Pass one like %s, of length %lld.", name,
      model == it->problem.whole ? "y0" : "q", (long long)hbvm_vector_length(model));
}

int hbvm_check_number(const Integrator* it, sunrealtype x, const char* name)
{
  if (isfinite(x)) { return ARK_SUCCESS; }
  return hbvm_report(&it->reporter, ARK_ILL_INPUT, "%s is %s. Pass a finite number.",
                     name, isnan(x) ? "NaN" : "infinite");
}
