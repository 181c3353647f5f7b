/* A mass matrix beside the features of a run. */

#include "wave.h"
#include <arkode/arkode_mristep.h>

#define ELEMENTS 10

/* With a linear solver, the error test counts a thousandth of the weak stiff modes that
 * these initial values hold. */
static void adaptive_runs_meet_their_tolerances_and_keep_the_energy(void)
{
  Wave* exact = wave_exact(ELEMENTS);
  FOR_EACH_WAY(way)
  {
    for (int digits = 4; digits <= 10; digits += 6)
    {
      const double tolerance = pow(10, -digits);
      Wave* wave = wave_adaptive(way, ELEMENTS, tolerance);
      CHECK_OK(wave_to(wave, 3));
      CHECK_AT_MOST(wave_error(wave, exact),
                    (way->sigma == SOLVER_NONE ? 300 : 1e4) * tolerance);
      CHECK_NEAR(wave_energy_error(wave), 0, 5e-15);
      CHECK_AT_MOST(get_count(HBVMStepGetNumStepAttempts, wave->mem), 120);
    }
  }
  CHECK_EQUAL(messages.errors + messages.warnings, 0);
}

static SUNLinearSolver factored_mass;

static int acceleration(sunrealtype t, N_Vector q, N_Vector out, void* data)
{
  const Wave* wave = data;
  wave_f(t, q, wave->like, data);
  return SUNLinSolSolve(factored_mass, wave->M, out, wave->like, 0);
}

static void the_steps_are_those_of_the_problem_solved_for_its_acceleration(void)
{
  for (int iteration = HBVM_ITER_FIXED_POINT; iteration <= HBVM_ITER_NEWTON; iteration++)
  {
    const Way way = {GIVEN_COPY,   SOLVER_DENSE, SOLVER_DENSE, iteration,
                     SOLVER_DENSE, false,        false};
    check_label("%s", way_name(&way));
    Wave* wave = wave_adaptive(&way, ELEMENTS, 1e-10);
    Wave* solved = wave_adaptive(&way, ELEMENTS, 1e-10);
    wave_write(solved, 1, 0, NULL, solved->M);
    factored_mass = wave_solver(solved, SOLVER_DENSE, solved->M);
    REQUIRE(SUNLinSolSetup(factored_mass, solved->M) == 0);
    CHECK_OK(HBVMStepSetMassMatrix(solved->mem, NULL));
    CHECK_OK(HBVMStepSetJacFn(solved->mem, NULL));
    CHECK_OK(HBVMStepReInit(solved->mem, acceleration, 0, solved->y));
    CHECK_OK(wave_to(wave, 3));
    CHECK_OK(wave_to(solved, 3));
    Wave* exact = wave_exact(ELEMENTS);
    CHECK_AT_MOST(wave_error(wave, exact), 5 * wave_error(solved, exact));
    CHECK_BETWEEN(get_count(HBVMStepGetNumRhsEvals, wave->mem) /
                      (double)get_count(HBVMStepGetNumRhsEvals, solved->mem),
                  0.75, 1.3);
  }
}

static void closing_saves_sweeps_and_keeps_the_energy(void)
{
  FOR_EACH_WAY(way)
  {
    if (way->first_order || way->time_dependent) { continue; }
    Wave* whole = wave_fixed(way, ELEMENTS, 4, 0.05);
    Wave* closed = wave_fixed(way, ELEMENTS, 4, 0.05);
    CHECK_OK(HBVMStepSStolerances(closed->mem, 1e-6, 1e-6));
    CHECK_OK(HBVMStepSetNonlinConvCoef(closed->mem, 0.1));
    CHECK_OK(wave_to(whole, 5));
    CHECK_OK(wave_to(closed, 5));
    CHECK_NEAR(wave_energy_error(closed), 0, 3e-15);
    CHECK_AT_MOST(vector_distance(closed->y, whole->y), 1e-5);
    CHECK_AT_MOST(get_count(HBVMStepGetNumNonlinSolvIters, closed->mem),
                  0.7 * get_count(HBVMStepGetNumNonlinSolvIters, whole->mem));
  }
}

/* Powers of two change no rounding. */
static void the_unit_of_mass_does_not_matter(void)
{
  FOR_EACH_WAY(way)
  {
    if (way->first_order) { continue; }
    Wave* wanted = wave_adaptive(way, ELEMENTS, 1e-7);
    CHECK_OK(wave_to(wanted, 1));
    for (int power = -80; power <= 80; power += 160)
    {
      Wave* wave = wave_equip(wave_bare(way, ELEMENTS, 2, ldexp(1, power)));
      CHECK_OK(HBVMStepSStolerances(wave->mem, 1e-7, 1e-7));
      CHECK_OK(wave_to(wave, 1));
      CHECK_AT_MOST(vector_distance(wave->y, wanted->y), 1e-13);
      CHECK_EQUAL(get_count(HBVMStepGetNumRhsEvals, wave->mem),
                  get_count(HBVMStepGetNumRhsEvals, wanted->mem));
    }
  }
}

static void outputs_keep_the_energy_and_leave_the_steps_alone(void)
{
  FOR_EACH_WAY(way)
  {
    Wave* exact = wave_exact(ELEMENTS);
    Wave* wave = wave_adaptive(way, ELEMENTS, 1e-8);
    Wave* without = wave_adaptive(way, ELEMENTS, 1e-8);
    CHECK_OK(HBVMStepSetInitStep(wave->mem, 0.01));
    CHECK_OK(HBVMStepSetInitStep(without->mem, 0.01));
    double worst[2] = {0, 0};
    for (int i = 1; i <= 150; i++)
    {
      CHECK_OK(wave_to(wave, 0.002 * i));
      worst[0] = larger(worst[0], wave_error(wave, exact));
      worst[1] = larger(worst[1], fabs(wave_energy_error(wave)));
    }
    CHECK_AT_MOST(worst[0], 1e-6);
    CHECK_AT_MOST(worst[1], 1e-14);
    CHECK_OK(wave_to(without, wave->t));
    CHECK_EQUAL(get_real(HBVMStepGetCurrentTime, wave->mem),
                get_real(HBVMStepGetCurrentTime, without->mem));
  }
}

static int middle_node(sunrealtype t, N_Vector y, sunrealtype* g, void* data)
{
  (void)t, (void)data;
  g[0] = NV_Ith_S(y, ELEMENTS / 2);
  return 0;
}

static void roots_are_found(void)
{
  Wave* exact = wave_exact(ELEMENTS);
  CHECK_OK(HBVMStepRootInit(exact->mem, 1, middle_node));
  CHECK_FLAG(wave_to(exact, 2), ARK_ROOT_RETURN);
  FOR_EACH_WAY(way)
  {
    Wave* wave = wave_adaptive(way, ELEMENTS, 1e-10);
    CHECK_OK(HBVMStepRootInit(wave->mem, 1, middle_node));
    CHECK_OK(HBVMStepSetEnergyFn(wave->mem, wave_energy));
    CHECK_FLAG(wave_to(wave, 2), ARK_ROOT_RETURN);
    CHECK_NEAR(wave->t, exact->t, 1e-9);
    CHECK_NEAR(wave_energy_error(wave), 0, 3e-15);
  }
  CHECK_EQUAL(messages.errors + messages.warnings, 0);
}

static int copy_checkpoint(const Wave* from, void* to)
{
  int nvectors = 0;
  int nnumbers = 0;
  N_Vector vectors[32];
  sunrealtype numbers[128];
  CHECK_OK(HBVMStepGetCheckpointSize(from->mem, &nvectors, &nnumbers));
  REQUIRE(nvectors <= COUNT(vectors) && nnumbers <= COUNT(numbers));
  for (int i = 0; i < nvectors; i++) { vectors[i] = vector_copy(from->y); }
  CHECK_OK(HBVMStepGetCheckpoint(from->mem, nvectors, vectors, nnumbers, numbers));
  return HBVMStepSetCheckpoint(to, nvectors, vectors, nnumbers, numbers);
}

static void a_checkpoint_resumes_bit_for_bit(void)
{
  FOR_EACH_WAY(way)
  {
    Wave* saved = wave_adaptive(way, ELEMENTS, 1e-8);
    Wave* resumed = wave_adaptive(way, ELEMENTS, 1e-8);
    CHECK_OK(wave_to(saved, 0.5));
    CHECK_OK(copy_checkpoint(saved, resumed->mem));
    for (int i = 1; i <= 3; i++)
    {
      CHECK_OK(wave_to(saved, 0.5 + 0.001 * pow(i, 6)));
      CHECK_OK(wave_to(resumed, saved->t));
      CHECK_EQUAL(vector_distance(saved->y, resumed->y), 0);
    }
  }
}

static void velocities_are_not_resumed_as_momenta(void)
{
  Wave* wave = wave_fixed(&plain_way, ELEMENTS, 4, 0.1);
  void* separable =
      keep_stepper(HBVMStepCreateSeparable(wave_f, 0, wave->y, test_context()));
  CHECK_OK(HBVMStepSetFixedStep(separable, 0.1));
  CHECK_REFUSED(copy_checkpoint(wave, separable), "second-order");
}

static void threads_change_nothing(void)
{
  FOR_EACH_WAY(way)
  {
    Wave* one = wave_adaptive(way, ELEMENTS, 1e-6);
    Wave* two = wave_adaptive(way, ELEMENTS, 1e-6);
    CHECK_AT_LEAST(HBVMStepSetNumThreads(two->mem, 2), ARK_SUCCESS);
    CHECK_OK(wave_to(one, 0.2));
    CHECK_OK(wave_to(two, 0.2));
    CHECK_EQUAL(vector_distance(one->y, two->y), 0);
  }
}

static void a_new_matrix_leaves_the_last_step_as_it_was(void)
{
  Wave* wave = wave_fixed(&plain_way, ELEMENTS, 6, 0.05);
  CHECK_OK(wave_to(wave, 0.06));
  SUNMatrix M = wave_matrix(wave, SOLVER_BAND);
  wave_write(wave, 4, 0, NULL, M);
  CHECK_OK(HBVMStepSetMassMatrix(wave->mem, M));
  CHECK_OK(wave_to(wave, 0.09));
  CHECK_AT_MOST(wave_error(wave, wave_exact(ELEMENTS)), 1e-7);
}

/* A slow damping of v, beside the wave. */
static int damping(sunrealtype t, N_Vector y, N_Vector ydot, void* data)
{
  (void)t, (void)data;
  N_VScale(-0.1, y, ydot);
  for (int i = 0; i < ELEMENTS - 1; i++) { NV_Ith_S(ydot, i) = 0; }
  return 0;
}

static int damped_wave(sunrealtype t, N_Vector y, N_Vector f, void* data)
{
  const Wave* wave = data;
  wave_times(y, wave->like, t, data);
  wave_f(t, y, f, data);
  for (int i = wave->n; i < 2 * wave->n; i++)
  {
    NV_Ith_S(f, i) -= 0.1 * NV_Ith_S(wave->like, i);
  }
  return 0;
}

#if HBVM_SUNDIALS_AT_LEAST(7, 1)
#define OUTER(name) ARKode##name
#else
#define OUTER(name) MRIStep##name
#endif

/* The output between two slow steps asks for all of y'. */
static void an_outer_integrator_adds_to_the_derivative(void)
{
  Way way = {GIVEN_PRODUCT, SOLVER_NONE, SOLVER_NONE, HBVM_ITER_DEFAULT,
             SOLVER_PCG,    false,       true};
  Wave* exact = wave_adaptive(&way, ELEMENTS, 1e-12);
  CHECK_OK(HBVMStepReInit(exact->mem, damped_wave, 0, exact->y));
  for (int order = 1; order <= 2; order++)
  {
    way.first_order = order == 1;
    Wave* wave = wave_adaptive(&way, ELEMENTS, 1e-10);
    MRIStepInnerStepper inner = NULL;
    CHECK_OK(HBVMStepCreateMRIStepInnerStepper(wave->mem, &inner));
    void* outer = MRIStepCreate(damping, NULL, 0, wave->y, inner, test_context());
    REQUIRE(outer != NULL && OUTER(SetFixedStep)(outer, 0.01) == 0);
    CHECK_OK(OUTER(Evolve)(outer, 0.505, wave->y, &wave->t, ARK_NORMAL));
    CHECK_AT_MOST(wave_error(wave, exact), 1e-4);
    OUTER(Free)(&outer);
    MRIStepInnerStepper_Free(&inner);
  }
}

TEST_MAIN(TEST(adaptive_runs_meet_their_tolerances_and_keep_the_energy),
          TEST(the_steps_are_those_of_the_problem_solved_for_its_acceleration),
          TEST(closing_saves_sweeps_and_keeps_the_energy),
          TEST(the_unit_of_mass_does_not_matter),
          TEST(outputs_keep_the_energy_and_leave_the_steps_alone), TEST(roots_are_found),
          TEST(a_checkpoint_resumes_bit_for_bit),
          TEST(velocities_are_not_resumed_as_momenta), TEST(threads_change_nothing),
          TEST(a_new_matrix_leaves_the_last_step_as_it_was),
          TEST(an_outer_integrator_adds_to_the_derivative))
