#include "stages/operations.h"

#include <math.h>

/* Squares overflow above 1e154. This factor brings any number back into their range. */
#define RESCALE 1e170

/* WrmsNorm with unit weights, scaled so that a vector of ones has the norm 1. */
static sunrealtype root_mean_square(const Space* space, N_Vector v)
{
  N_Vector weights = space->spare[0];
  N_VConst(1.0, weights);
  const sunrealtype norm = N_VWrmsNorm(v, weights) / space->norm_of_ones;
  if (norm > 1e-140 && norm < 1e140) { return norm; }
  const sunrealtype scale = norm < 1.0 ? RESCALE : 1.0 / RESCALE;
  N_VConst(scale, weights);
  return N_VWrmsNorm(v, weights) / space->norm_of_ones / scale;
}

/* A program may run serial vectors on several ranks, by replacing WrmsNorm with a global
 * one. So x >= 0 goes through that norm, as a constant vector. On one rank it comes back
 * as it was; on several, as an average that is the same on each. */
static sunrealtype common_value(const Space* space, sunrealtype x)
{
  if (!space->offers.own_norm || space->distributed) { return x; }
  N_VConst(isnan(x) ? INFINITY : x, space->spare[1]);
  return root_mean_square(space, space->spare[1]);
}

void hbvm_space_calibrate(Space* space)
{
  N_Vector ones = space->spare[0];
  N_VConst(1.0, ones);
  space->norm_of_ones = N_VWrmsNorm(ones, ones);
  if (!isnormal(space->norm_of_ones))
  {
    /* A norm that measures nothing, to switch the error test off, can serve no further.
     */
    space->norm_of_ones = 1.0;
    space->offers.own_norm = false;
  }
  if (!space->offers.length)
  {
    /* If nothing can count the entries, each sum is a mean over a length of 1. */
    space->length = 1.0;
    N_VConst(1.0, space->scratch[0]);
    space->length = hbvm_space_norm_1(space, space->scratch[0]);
  }
  space->length = round(common_value(space, space->length));
  if (space->distributed && space->model->ops->nvdotprodmultiallreduce != NULL)
  {
    hbvm_space_reduce(space, 1, &space->ranks);
  }
}

sunrealtype hbvm_space_norm_1(const Space* space, N_Vector v)
{
  if (space->offers.norm_1) { return common_value(space, N_VL1Norm(v)); }
  if (!space->offers.dot_product) { return space->length * root_mean_square(space, v); }
  N_VConst(1.0, space->spare[0]);
  N_VAbs(v, space->spare[1]);
  return common_value(space, N_VDotProd(space->spare[0], space->spare[1]));
}

sunrealtype hbvm_space_mean(const Space* space, N_Vector v)
{
  return hbvm_space_norm_1(space, v) /
         (hbvm_space_is_complete(space) ? (sunrealtype)N_VGetLength(v) : space->length);
}

void hbvm_space_multiply(const Space* space, N_Vector a, N_Vector b, N_Vector out)
{
  if (space->offers.product)
  {
    N_VProd(a, b, out);
    return;
  }
  N_VInv(a, space->spare[0]);
  N_VDiv(b, space->spare[0], out);
}

void hbvm_space_add_constant(const Space* space, N_Vector v, sunrealtype c, N_Vector out)
{
  if (space->offers.add_constant)
  {
    N_VAddConst(v, c, out);
    return;
  }
  N_VConst(c, space->spare[0]);
  N_VLinearSum(1.0, v, 1.0, space->spare[0], out);
}

bool hbvm_space_is_positive(const Space* space, N_Vector v, bool strictly)
{
  if (space->offers.minimum) { return strictly ? N_VMin(v) > 0.0 : N_VMin(v) >= 0.0; }
  /* v / |v| - 1 is -2 for a negative entry and NaN for a zero; v - |v| passes a zero. */
  N_Vector defect = space->scratch[0];
  N_VAbs(v, defect);
  if (strictly)
  {
    N_VDiv(v, defect, defect);
    hbvm_space_add_constant(space, defect, -1.0, defect);
  }
  else { N_VLinearSum(1.0, v, -1.0, defect, defect); }
  return hbvm_space_norm_1(space, defect) == 0.0;
}

bool hbvm_space_is_finite(const Space* space, N_Vector v, N_Vector work)
{
  N_VScale(1.0 / RESCALE, v, work);
  return isfinite(hbvm_space_norm_1(space, work));
}
