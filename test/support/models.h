/* Problems made to measure. What they point to lasts until the test ends. */

#ifndef HBVM_TEST_MODELS_H
#define HBVM_TEST_MODELS_H

#include <problems.h>

/* H = p^2/(2 mass) + k2 q^2/2 + k4 q^4/4, from (q0, p0). */
typedef struct
{
  sunrealtype mass, k2, k4, q0, p0;
} Oscillator;

/* Up to 8 oscillators that do not interact. The exact solution holds where k4 = 0. */
Problem problem_bank(int m, const Oscillator* members);
#define PROBLEM_BANK(...)                                                \
  problem_bank(sizeof((Oscillator[]){__VA_ARGS__}) / sizeof(Oscillator), \
               (Oscillator[]){__VA_ARGS__})

/* A separable problem of m unit masses. Its Jacobian function gives zero. */
Problem problem_of(sunindextype m, void (*start)(const Problem*, sunrealtype*),
                   long double (*hamiltonian)(const Problem*, const sunrealtype*),
                   ProblemFn f);

/* q'' = -sin q from (q0, p0). */
Problem problem_pendulum(sunrealtype q0, sunrealtype p0);

/* A separable problem with its masses replaced by unequal ones in [0.25, 4]. */
Problem problem_with_masses(Problem problem);

#endif
