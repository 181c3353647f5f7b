#include "multirate.h"
#include "inlined.h"
#include <arkode/arkode_arkstep.h>

static void initial(const Problem* problem, sunrealtype* y)
{
  y[0] = 1;
  y[1] = 0;
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  return problem_kinetic_energy(problem, y) + 50.0L * y[0] * y[0];
}

static void force(const Problem* problem, const sunrealtype* q, sunrealtype* out)
{
  out[0] = -100 * q[0];
}

static void jacobian(const Problem* problem, const sunrealtype* q,
                     ProblemEntries* entries)
{
  problem_put(entries, 0, 0, -100);
}

PROBLEM_INLINE_FORCE(force, 1, problem->inverse_masses);

Problem fast_spring(bool heavy)
{
  static const sunrealtype mass = 4;
  static const sunrealtype inverse_mass = 0.25;
  return (Problem){.name = "spring",
                   .m = 1,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = jacobian,
                   .masses = heavy ? &mass : NULL,
                   .inverse_masses = heavy ? &inverse_mass : NULL,
                   .inlined = &inlined};
}

int slow_cubic(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  NV_Ith_S(ydot, 0) = 0;
  NV_Ith_S(ydot, 1) = -pow(NV_Ith_S(y, 0), 3);
  return 0;
}

int slow_driven(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  slow_cubic(t, y, ydot, data);
  NV_Ith_S(ydot, 0) = sin(3 * t) - NV_Ith_S(y, 0) / 2;
  return 0;
}

/* Before SUNDIALS 7.1 each stepper has its own Free. */
static void free_arkstep(void* mem) { ARK(Free)(&mem); }
static void free_mristep(void* mem) { MRI(Free)(&mem); }

static void free_inner(void* object)
{
  MRIStepInnerStepper inner = object;
  MRIStepInnerStepper_Free(&inner);
}

void* keep_arkode(void* mem) { return check_defer(free_mristep, mem); }

MRIStepInnerStepper keep_inner(MRIStepInnerStepper inner)
{
  return check_defer(free_inner, inner);
}

void* tight_arkstep(Problem* problem)
{
  N_Vector y0 = keep_vector(problem_initial_state(problem, test_context()));
  void* mem =
      check_defer(free_arkstep, ARKStepCreate(problem_rhs, NULL, 0, y0, test_context()));
  CHECK_OK(ARK(SetUserData)(mem, problem));
  CHECK_OK(ARK(SetOrder)(mem, 5));
  CHECK_OK(ARK(SStolerances)(mem, 1e-13, 1e-13));
  CHECK_OK(ARK(SetMaxNumSteps)(mem, -1));
  return mem;
}

MRIStepInnerStepper tight_inner(Problem* problem)
{
  MRIStepInnerStepper inner = NULL;
#if HBVM_SUNDIALS_AT_LEAST(7, 2)
  CHECK_OK(ARKodeCreateMRIStepInnerStepper(tight_arkstep(problem), &inner));
#else
  CHECK_OK(ARKStepCreateMRIStepInnerStepper(tight_arkstep(problem), &inner));
#endif
  return keep_inner(inner);
}

MRIStepInnerStepper hbvm_inner(void* mem)
{
  MRIStepInnerStepper inner = NULL;
  CHECK_OK(HBVMStepCreateMRIStepInnerStepper(mem, &inner));
  return keep_inner(inner);
}

void* mristep(MRIStepInnerStepper inner, ARKRhsFn slow, N_Vector y0,
              ARKODE_MRITableID table, sunrealtype H)
{
  void* mem = keep_arkode(MRIStepCreate(slow, NULL, 0, y0, inner, test_context()));
  MRIStepCoupling coupling = MRIStepCoupling_LoadTable(table);
  CHECK_OK(MRIStepSetCoupling(mem, coupling));
  MRIStepCoupling_Free(coupling);
  CHECK_OK(MRI(SetMaxNumSteps)(mem, -1));
  if (H != 0) { CHECK_OK(MRI(SetFixedStep)(mem, H)); }
  return mem;
}

N_Vector solution_at(void* mem, sunrealtype tout)
{
  N_Vector y = vector_filled(2, NAN);
  sunrealtype t = 0;
  CHECK_OK(MRI(Evolve)(mem, tout, y, &t, ARK_NORMAL));
  return y;
}
