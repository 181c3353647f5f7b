/* A first-order system in which q' = D p converges in fewer sweeps, however y is laid
 * out. One that only seems to be of that kind gets the right answer all the same. */

#include "run.h"
#include <nvector/nvector_manyvector.h>

enum
{
  M = 6,
  N = 2 * M,
  STEPS = 100
};

#define STEP 0.2

typedef enum
{
  PLAIN,    /* q' = p / mass, p' = -q - q^3 */
  DRIFTING, /* q' has a term in q too */
  SLOWING,  /* the masses grow with t */
  JUMPING,  /* the masses jump, between two steps */
  CURVED,   /* q' is not linear in p */
  UNPAIRED  /* no entry drives another alone */
} Kind;

typedef struct
{
  const char* name;
  Kind kind;
  int run; /* so many positions lie side by side, and then their momenta */
  bool momenta_first, unequal, many;
} System;

static int index_of(const System* system, int i, bool momentum)
{
  return i / system->run * 2 * system->run + i % system->run +
         (momentum != system->momenta_first ? system->run : 0);
}

static sunrealtype* entry(N_Vector v, int i)
{
  if (N_VGetVectorID(v) != SUNDIALS_NVEC_MANYVECTOR) { return NV_DATA_S(v) + i; }
  return NV_DATA_S(N_VGetSubvector_ManyVector(v, i / M)) + i % M;
}

static double mass_of(const System* system, int i, double t)
{
  const double mass = system->unequal ? 0.5 + 0.7 * i : 1;
  if (system->kind == SLOWING) { return mass * (1 + t); }
  return system->kind == JUMPING && t > STEPS * STEP / 2 ? 50 * mass : mass;
}

static int rhs(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  const System* system = data;
  for (int i = 0; i < M; i++)
  {
    const double q = *entry(y, index_of(system, i, false));
    const double p = *entry(y, index_of(system, i, true));
    double velocity = p / mass_of(system, i, t);
    double force = -q - q * q * q;
    if (system->kind == DRIFTING)
    {
      velocity += 0.3 * q;
      force -= 0.3 * p;
    }
    if (system->kind == CURVED) { velocity /= sqrt(1 + p * p); }
    if (system->kind == UNPAIRED)
    {
      velocity = -0.1 * q + sin(*entry(y, index_of(system, (i + 1) % M, false)));
      force = -0.1 * p - q * p * p * p;
    }
    *entry(ydot, index_of(system, i, false)) = velocity;
    *entry(ydot, index_of(system, i, true)) = force;
  }
  return 0;
}

typedef struct
{
  double y[N]; /* as (q,p) */
  long calls;
} Result;

/* HBVM(8,4) at the step h, or with h = 0 the default method at a tolerance of 1e-10. */
static Result solve(System system, double h, int predictor)
{
  N_Vector halves[] = {vector_filled(M, 0), vector_filled(M, 0)};
  N_Vector y = system.many ? keep_vector(N_VNew_ManyVector(2, halves, test_context()))
                           : vector_filled(N, 0);
  for (int i = 0; i < M; i++)
  {
    *entry(y, index_of(&system, i, false)) = 0.8 - 0.25 * i;
    *entry(y, index_of(&system, i, true)) = 0.1 * i;
  }
  void* mem = keep_stepper(HBVMStepCreate(rhs, 0, y, test_context()));
  CHECK_OK(HBVMStepSetUserData(mem, &system));
  CHECK_OK(HBVMStepSetMaxNumSteps(mem, 10000));
  CHECK_OK(HBVMStepSetPredictorMethod(mem, predictor));
  CHECK_OK(h > 0 ? HBVMStepSetFixedStep(mem, h)
                 : HBVMStepSStolerances(mem, 1e-10, 1e-10));
  for (int half = 1; half <= 2; half++)
  {
    sunrealtype t = 0;
    CHECK_OK(HBVMStepSetStopTime(mem, half * STEPS * STEP / 2));
    CHECK_FLAG(HBVMStepEvolve(mem, 2 * STEPS * STEP, y, &t, ARK_NORMAL),
               ARK_TSTOP_RETURN);
  }
  Result result = {.calls = get_count(HBVMStepGetNumRhsEvals, mem)};
  for (int i = 0; i < N; i++)
  {
    result.y[i] = *entry(y, index_of(&system, i % M, i >= M));
  }
  return result;
}

/* The zero guess takes no shortcut, so it gives the answers. Returns the calls of f at a
 * fixed step, over those from the zero guess. */
static double check_answers(System system)
{
  check_label("%s", system.name);
  const Result plain = solve(system, STEP, 0);
  const Result fast = solve(system, STEP, -1);
  CHECK_AT_MOST(array_distance(N, fast.y, plain.y), 1e-12);
  const Result exact = solve(system, STEP / 8, 0);
  const Result adaptive = solve(system, 0, -1);
  CHECK_AT_MOST(array_distance(N, adaptive.y, exact.y), 1e-8);
  return (double)fast.calls / (double)plain.calls;
}

static void every_layout_takes_the_shortcut(void)
{
  static const System systems[] = {
      {"halves", PLAIN, M, false, false, false},
      {"halves, momenta first", PLAIN, M, true, false, false},
      {"halves, unequal masses", PLAIN, M, false, true, false},
      {"interleaved", PLAIN, 1, false, false, false},
      {"interleaved, momenta first", PLAIN, 1, true, true, false},
      {"bodies in a plane", PLAIN, 2, false, true, false},
      {"bodies in space", PLAIN, 3, false, true, false},
      {"bodies in space, momenta first", PLAIN, 3, true, false, false},
      {"ManyVector", PLAIN, M, false, true, true},
      {"ManyVector, momenta first", PLAIN, M, true, false, true},
      {"a velocity with a term in q", DRIFTING, M, false, true, false}};
  for (int i = 0; i < COUNT(systems); i++)
  {
    CHECK_AT_MOST(check_answers(systems[i]), 0.55);
  }
}

/* The predictor alone saves less. A ManyVector is not searched for interleaved pairs. */
static void the_saving_is_not_the_predictors(void)
{
  const Result found = solve((System){"", PLAIN, 1, false, true, false}, STEP, -1);
  const Result hidden = solve((System){"", PLAIN, 1, false, true, true}, STEP, -1);
  CHECK_AT_MOST(array_distance(N, found.y, hidden.y), 1e-12);
  CHECK_AT_MOST(found.calls, 0.75 * (double)hidden.calls);
}

static void other_systems_come_to_no_harm(void)
{
  static const System systems[] = {
      {"no pairs", UNPAIRED, M, false, false, false},
      {"no pairs, ManyVector", UNPAIRED, M, false, false, true},
      {"a velocity that is not linear", CURVED, M, false, true, false},
      {"masses that jump", JUMPING, M, false, true, false},
      {"masses that jump, ManyVector", JUMPING, M, true, false, true}};
  for (int i = 0; i < COUNT(systems); i++)
  {
    CHECK_AT_MOST(check_answers(systems[i]), 1.0);
  }
  check_answers((System){"masses that grow", SLOWING, M, false, true, false});
}

TEST_MAIN(TEST(every_layout_takes_the_shortcut), TEST(the_saving_is_not_the_predictors),
          TEST(other_systems_come_to_no_harm))
