/* A Reset at each root: no event is lost, and none is reported twice. */

#include "run.h"

static int last_coordinate(sunrealtype t, N_Vector y, sunrealtype* g, void* run)
{
  g[0] = NV_Ith_S(y, ((Run*)run)->problem.m - 1);
  return 0;
}

static void an_orbit_restarts_at_each_apsis(void)
{
  FOR_EACH_FORM(form)
  {
    for (int fixed = 0; fixed <= 1; fixed++)
    {
      Run* run = run_fixed(problem_kepler(0.6), form, 16, 4, 0.04 * fixed);
      CHECK_OK(HBVMStepSStolerances(run->mem, 1e-11, 1e-11));
      CHECK_OK(HBVMStepRootInit(run->mem, 1, last_coordinate));
      for (int i = 1; i <= 20; i++)
      {
        CHECK_FLAG(run_to(run, 64), ARK_ROOT_RETURN);
        CHECK_NEAR(run->t, i * PROBLEM_PI, 1e-7);
        CHECK_AT_MOST(run_energy_error(run), 1e-13);
        CHECK_OK(HBVMStepReset(run->mem, run->t, run->y));
      }
      CHECK_OK(run_to(run, 64));
    }
  }
}

static int gravity(Run* run, sunrealtype t, N_Vector x, N_Vector out)
{
  run_add_force(run, out, 0, -2);
  return 0;
}

/* Dropped from 1, the ball lands at t = 1 with speed 2, and each flight lasts as long as
 * its speed. The ball leaves from the root as it was returned, or from exactly 0. */
static void check_bounces(Run* run, sunrealtype restitution, bool snap)
{
  run->hook = gravity;
  CHECK_OK(HBVMStepRootInit(run->mem, 1, last_coordinate));
  if (!snap) { CHECK_OK(HBVMStepSetRootDirection(run->mem, (int[]){-1})); }
  sunrealtype landing = 1;
  sunrealtype speed = 2;
  for (int i = 0; i < 10; i++)
  {
    if (!CHECK_FLAG(run_to(run, 30), ARK_ROOT_RETURN)) { return; }
    CHECK_NEAR(run->t, landing, 1e-9);
    CHECK_NEAR(NV_Ith_S(run->y, 1), -speed, 1e-9);
    speed *= restitution;
    landing += speed;
    NV_Ith_S(run->y, 1) *= -restitution;
    if (snap) { NV_Ith_S(run->y, 0) = 0; }
    CHECK_OK(HBVMStepReset(run->mem, run->t, run->y));
  }
}

/* The method is exact in flight, so an adaptive step soon outlasts a whole one. */
static void a_ball_bounces(void)
{
  FOR_EACH_FORM(form)
  {
    for (int i = 0; i < 8; i++)
    {
      const sunrealtype h = i & 1 ? 0.07 : 0;
      const sunrealtype restitution = i & 2 ? 1 : 0.8;
      check_label("%s, h = %g, restitution %g%s", form_names[form], h, restitution,
                  i & 4 ? ", from exactly 0" : "");
      check_bounces(run_fixed(PROBLEM_BANK({1, 0, 0, 1, 0}), form, 4, 2, h), restitution,
                    i & 4);
    }
  }
}

static void a_wall_reflects_an_oscillator_without_loss(void)
{
  FOR_EACH_FORM(form)
  {
    Run* run = run_adaptive(problem_oscillator(), form, 1e-10);
    CHECK_OK(HBVMStepRootInit(run->mem, 1, last_coordinate));
    CHECK_OK(HBVMStepSetRootDirection(run->mem, (int[]){-1}));
    for (int i = 0; i < 100; i++)
    {
      CHECK_FLAG(run_to(run, 400), ARK_ROOT_RETURN);
      NV_Ith_S(run->y, 1) *= -1;
      CHECK_OK(HBVMStepReset(run->mem, run->t, run->y));
    }
    CHECK_NEAR(run->t, 99.5 * PROBLEM_PI, 1e-6);
    CHECK_AT_MOST(run_energy_error(run), 1e-13);
  }
}

TEST_MAIN(TEST(an_orbit_restarts_at_each_apsis), TEST(a_ball_bounces),
          TEST(a_wall_reflects_an_oscillator_without_loss))
