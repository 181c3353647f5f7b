/* The rig's callbacks, but for those of the linear solver. */

#include "rig.h"

int rig_visit(Rig* rig, Site site, sunrealtype* value)
{
  rig->calls[site]++;
  return rig->hook != NULL ? rig->hook(rig, site, value) : 0;
}

/* The form's callback, with the q half or the p half of y' left out if so asked. */
static void evaluate(const Rig* rig, N_Vector x, N_Vector out, bool drift, bool kick)
{
  const int m = rig->model.m;
  double y[MODEL_MAX_N];
  double gradient[MODEL_MAX_N];
  double slope[MODEL_MAX_N];
  for (int i = 0; i < m; i++) { y[m + i] = 0; }
  rig_read(x, y);
  model_gradient(&rig->model, y, gradient);
  for (int i = 0; i < m; i++)
  {
    slope[i] = drift ? gradient[m + i] : 0;
    slope[m + i] = kick ? -gradient[i] : 0;
  }
  if (rig->setup.form == FORM_HAMILTONIAN) { rig_write(gradient, out); }
  else { rig_write(rig->setup.form == FORM_SEPARABLE ? slope + m : slope, out); }
}

int rig_f(sunrealtype t, N_Vector x, N_Vector out, void* rig)
{
  evaluate(rig, x, out, ((Rig*)rig)->setup.form != FORM_PARTITIONED, true);
  return rig_visit(rig, SITE_F, rig_last(out));
}

int rig_f2(sunrealtype t, N_Vector x, N_Vector out, void* rig)
{
  evaluate(rig, x, out, true, false);
  return rig_visit(rig, SITE_F2, rig_last(out));
}

int rig_jtimes_rhs(sunrealtype t, N_Vector x, N_Vector out, void* rig)
{
  evaluate(rig, x, out, true, true);
  return rig_visit(rig, SITE_JTIMES_RHS, rig_last(out));
}

int rig_batch(int count, const sunrealtype* t, N_Vector* x, N_Vector* out, void* rig)
{
  for (int i = 0; i < count; i++) { evaluate(rig, x[i], out[i], true, true); }
  return rig_visit(rig, SITE_BATCH, rig_last(out[count - 1]));
}

int rig_energy(N_Vector y, sunrealtype* H, void* rig)
{
  double values[MODEL_MAX_N];
  rig_read(y, values);
  *H = (sunrealtype)model_energy(&((Rig*)rig)->model, values);
  return rig_visit(rig, SITE_ENERGY, H);
}

int rig_roots(sunrealtype t, N_Vector y, sunrealtype* g, void* rig)
{
  const Model* model = &((Rig*)rig)->model;
  double values[MODEL_MAX_N];
  rig_read(y, values);
  g[0] = values[0];
  g[1] = values[model->m - 1] + 0.1 * model->q_unit;
  return rig_visit(rig, SITE_ROOT, &g[1]);
}

int rig_weights(N_Vector y, N_Vector weights, void* rig)
{
  const Rig* self = rig;
  double values[MODEL_MAX_N];
  rig_read(y, values);
  for (int i = 0; i < 2 * self->model.m; i++)
  {
    values[i] =
        1 / (self->setup.tolerance * (fabs(values[i]) + model_unit(&self->model, i)));
  }
  rig_write(values, weights);
  return rig_visit(rig, SITE_WEIGHTS, rig_last(weights));
}

int rig_stability(N_Vector y, sunrealtype t, sunrealtype* h, void* rig)
{
  *h = ((Rig*)rig)->model.t_unit;
  return rig_visit(rig, SITE_STABILITY, h);
}

int rig_postprocess(sunrealtype t, N_Vector y, void* rig)
{
  Rig* self = rig;
  const int flag = rig_visit(self, SITE_POSTPROCESS, rig_last(y));
  if (flag == 0 && isfinite(*rig_last(y)))
  {
    self->good_t = t;
    rig_read(y, self->good_y);
  }
  return flag;
}
