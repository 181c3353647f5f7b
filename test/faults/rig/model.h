/* Polynomial Hamiltonians in any units. In its own units, x = (u,v), a model has
 * H = sum v_i^2 / (2 mass_i) + sum of monomials in x. */

#ifndef HBVM_TEST_MODEL_H
#define HBVM_TEST_MODEL_H

#include "random.h"

enum
{
  MODEL_MAX_M = 40,
  MODEL_MAX_N = 2 * MODEL_MAX_M,
  MODEL_MAX_DEGREE = 6,
  MODEL_MAX_TERMS = 5 * MODEL_MAX_M
};

typedef struct
{
  double factor;
  int degree;
  int of[MODEL_MAX_DEGREE]; /* the entries of x that it multiplies */
} Monomial;

typedef struct
{
  int m, terms, degree;
  Monomial term[MODEL_MAX_TERMS]; /* the first m are the kinetic energy */
  double mass[MODEL_MAX_M];
  double start[MODEL_MAX_N];
  double q_unit, p_unit, t_unit; /* q = q_unit u, and so on */
} Model;

/* Two unequal masses on quartic springs. Checkpoint files depend on it: do not alter. */
Model model_pair(void);
/* m oscillators with frequencies near 1 and weak random couplings up to that degree. */
Model model_random(Random* random, int m, int degree, bool separable);

/* The unit of entry i of y, and the mass of coordinate i in the outer units. */
double model_unit(const Model* model, int i);
double model_mass(const Model* model, int i);

long double model_energy(const Model* model, const double* y);
void model_gradient(const Model* model, const double* y, double* gradient);
/* Fills the Hessian by rows of length 2m. With y = NULL, an entry is positive where the
 * Hessian can be other than zero. */
void model_hessian(const Model* model, const double* y, double* hessian);

/* The largest difference between two states, in the model's own units; NaN if any is. */
double model_distance(const Model* model, const double* a, const double* b);

#endif
