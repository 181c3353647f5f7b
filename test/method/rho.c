/* The blending parameter rho_s, seen through gamma = rho h, or (rho h)^2 if separable. */

#include "run.h"

static sunrealtype rho(ProblemForm form, int k, int s, sunrealtype h)
{
  Run* run = run_fixed(problem_oscillator(), form, k, s, h);
  run_attach(run, SOLVER_DENSE);
  CHECK_OK(run_step(run));
  const sunrealtype gamma = RUN_REAL(run, CurrentGamma);
  return form == FORM_SEPARABLE ? sqrt(gamma) / fabs(h) : gamma / h;
}

/* Brugnano, Iavernaro and Trigiante, A note on the efficient implementation of
 * Hamiltonian BVMs, section 3. */
static void matches_the_paper(void)
{
  const sunrealtype published[] = {[2] = 0.2887, 0.1967, 0.1475, 0.1173};
  FOR_EACH_FORM(form)
  {
    for (int s = 2; s <= 5; s++)
    {
      CHECK_NEAR(rho(form, 2 * s, s, 0.25), published[s], 5e-5);
    }
  }
}

static void matches_six_digits_up_to_the_largest_s(void)
{
  const sunrealtype known[] = {
      [1] = 0.5, 0.288675,       0.196731,        0.147520,       0.117343,
      0.097103,  [8] = 0.071846, [12] = 0.046896, [16] = 0.034655};
  sunrealtype previous = 1;
  for (int s = 1; s <= HBVM_MAX_S; s++)
  {
    check_label("s = %d", s);
    const sunrealtype value = rho(FORM_GENERAL, s, s, 0.25);
    if (known[s] > 0) { CHECK_NEAR(value, known[s], 5e-7); }
    CHECK(value < previous);
    previous = value;
  }
}

static void depends_on_neither_k_nor_h(void)
{
  FOR_EACH_FORM(form)
  {
    CHECK_NEAR(rho(form, 2, 2, 0.1), 1 / sqrt(12), 1e-15);
    CHECK_NEAR(rho(form, HBVM_MAX_K, 2, -3), 1 / sqrt(12), 1e-15);
  }
}

TEST_MAIN(TEST(matches_the_paper), TEST(matches_six_digits_up_to_the_largest_s),
          TEST(depends_on_neither_k_nor_h))
