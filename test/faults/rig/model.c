#include "model.h"
#include <math.h>
#include <stddef.h>

static void add(Model* model, Monomial term)
{
  model->term[model->terms++] = term;
  if (term.degree > model->degree) { model->degree = term.degree; }
}

static Model free_masses(int m, const double* mass)
{
  Model model = {.m = m, .q_unit = 1, .p_unit = 1, .t_unit = 1};
  for (int i = 0; i < m; i++)
  {
    model.mass[i] = mass[i];
    add(&model, (Monomial){0.5 / mass[i], 2, {m + i, m + i}});
  }
  return model;
}

Model model_pair(void)
{
  Model model = free_masses(2, (const double[]){1, 0.5});
  add(&model, (Monomial){0.5, 2, {0, 0}});
  add(&model, (Monomial){0.75, 2, {1, 1}});
  add(&model, (Monomial){-0.25, 2, {0, 1}});
  add(&model, (Monomial){0.25, 4, {0, 0, 0, 0}});
  add(&model, (Monomial){0.5, 4, {0, 0, 1, 1}});
  const double start[] = {0.5, -0.625, -0.75, 0.125};
  for (int i = 0; i < 4; i++) { model.start[i] = start[i]; }
  return model;
}

Model model_random(Random* random, int m, int degree, bool separable)
{
  double mass[MODEL_MAX_M] = {0};
  for (int i = 0; i < m; i++) { mass[i] = random_real(random, 0.5, 2); }
  Model model = free_masses(m, mass);
  for (int i = 0; i < m; i++)
  {
    add(&model, (Monomial){random_real(random, 0.4, 1), 2, {i, i}});
  }
  for (int left = random_int(random, 1, 3 * m); left > 0; left--)
  {
    Monomial term = {.factor = random_real(random, -0.1, 0.1)};
    term.degree = left == 1 ? degree : random_int(random, 1, degree);
    for (int j = 0; j < term.degree; j++)
    {
      term.of[j] = random_int(random, 0, (separable ? m : 2 * m) - 1);
    }
    add(&model, term);
  }
  for (int i = 0; i < 2 * m; i++)
  {
    model.start[i] =
        i > 0 && random_one_in(random, 8) ? 0 : random_real(random, -0.7, 0.7);
  }
  return model;
}

double model_unit(const Model* model, int i)
{
  return i < model->m ? model->q_unit : model->p_unit;
}

double model_mass(const Model* model, int i)
{
  return model->mass[i] * model->p_unit * model->t_unit / model->q_unit;
}

static double energy_unit(const Model* model)
{
  return model->q_unit * model->p_unit / model->t_unit;
}

long double model_energy(const Model* model, const double* y)
{
  long double sum = 0;
  for (const Monomial* term = model->term; term < model->term + model->terms; term++)
  {
    long double product = term->factor;
    for (int j = 0; j < term->degree; j++)
    {
      product *= (long double)y[term->of[j]] / model_unit(model, term->of[j]);
    }
    sum += product;
  }
  return sum * energy_unit(model);
}

/* The term differentiated by its factors a and b; b = -1 for a first derivative. */
static double derivative(const Model* model, const Monomial* term, const double* y, int a,
                         int b)
{
  double product = term->factor * energy_unit(model);
  for (int j = 0; j < term->degree; j++)
  {
    product *= (j == a || j == b ? 1 : y[term->of[j]]) / model_unit(model, term->of[j]);
  }
  return product;
}

void model_gradient(const Model* model, const double* y, double* gradient)
{
  for (int i = 0; i < 2 * model->m; i++) { gradient[i] = 0; }
  for (const Monomial* term = model->term; term < model->term + model->terms; term++)
  {
    for (int a = 0; a < term->degree; a++)
    {
      gradient[term->of[a]] += derivative(model, term, y, a, -1);
    }
  }
}

void model_hessian(const Model* model, const double* y, double* hessian)
{
  const int n = 2 * model->m;
  for (int i = 0; i < n * n; i++) { hessian[i] = 0; }
  for (const Monomial* term = model->term; term < model->term + model->terms; term++)
  {
    for (int a = 0; a < term->degree; a++)
    {
      for (int b = 0; b < a; b++)
      {
        const double value = y != NULL ? derivative(model, term, y, a, b) : 1;
        hessian[term->of[a] * n + term->of[b]] += value;
        hessian[term->of[b] * n + term->of[a]] += value;
      }
    }
  }
}

double model_distance(const Model* model, const double* a, const double* b)
{
  double distance = 0;
  for (int i = 0; i < 2 * model->m; i++)
  {
    const double difference = fabs(a[i] - b[i]) / model_unit(model, i);
    if (isnan(difference) || difference > distance) { distance = difference; }
  }
  return distance;
}
