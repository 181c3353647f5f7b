/* u_tt = u_xx - u^3 on (0,1), u = 0 at the ends, by linear elements on an uneven grid
 * with exact integrals: M u'' = force. In first order it is diag(I, M) y' = (v, force).
 */

#ifndef HBVM_TEST_WAVE_H
#define HBVM_TEST_WAVE_H

#include "run.h"

enum
{
  MOST_ELEMENTS = 64
};

typedef enum
{
  GIVEN_COPY,
  GIVEN_FUNCTION,
  GIVEN_PRODUCT,
  GIVEN_FILLED /* in the mass solver's matrix */
} Given;

/* A way to give M, and to solve the stage equations. */
typedef struct
{
  Given given;
  Solver storage; /* of a copied M */
  Solver sigma;
  int iteration;
  Solver mass_solver;
  bool time_dependent; /* as declared */
  bool first_order;
} Way;

typedef struct
{
  Way way;
  int n; /* inner nodes */
  double lengths[MOST_ELEMENTS];
  double unit; /* a factor on both sides of the equation */
  void* mem;
  N_Vector y;
  N_Vector like; /* what the solvers see */
  sunrealtype t;
  long double H0;
  SUNMatrix A;
  SUNMatrix M;
} Wave;

/* A copied band matrix, and Newton on a band. */
extern const Way plain_way;

/* The next of the ways that this build has, in both orders: from NULL, back to NULL. */
const Way* way_after(const Way* way);
const char* way_name(const Way* way);

/* Loops over the ways, and labels the checks with each. */
#define FOR_EACH_WAY(way)                                         \
  for (const Way*(way) = way_after(NULL);                         \
       (way) != NULL && (check_label("%s", way_name(way)), true); \
       (way) = way_after(way))

/* With u = amplitude sin(pi x) and an integrator, but neither M nor solvers. */
Wave* wave_bare(const Way* way, int elements, double amplitude, double unit);
/* Gives those. Returns wave. */
Wave* wave_equip(Wave* wave);
/* Both, with an amplitude of 2. */
Wave* wave_create(const Way* way, int elements);
/* The same at the fixed step h of HBVM(2s,s), and at adaptive steps. */
Wave* wave_fixed(const Way* way, int elements, int s, double h);
Wave* wave_adaptive(const Way* way, int elements, double tolerance);

/* An empty matrix of the solvers' size, and a direct or Krylov solver for it. */
SUNMatrix wave_matrix(const Wave* wave, Solver storage);
SUNLinearSolver wave_solver(const Wave* wave, Solver solver, SUNMatrix A);
/* Writes a M + b G into a matrix of any storage. G is the Jacobian at x, or with NULL at
 * 0. */
void wave_write(const Wave* wave, double a, double b, N_Vector x, SUNMatrix A);

int wave_f(sunrealtype t, N_Vector x, N_Vector out, void* data);
int wave_mass(sunrealtype t, SUNMatrix M, void* wave, N_Vector tmp1, N_Vector tmp2,
              N_Vector tmp3);
int wave_times(N_Vector v, N_Vector Mv, sunrealtype t, void* data);
int wave_energy(N_Vector y, sunrealtype* H, void* wave);

int wave_to(Wave* wave, double t);
/* A run that is exact to round-off, and the distance from it once it has caught up. */
Wave* wave_exact(int elements);
double wave_error(const Wave* wave, Wave* exact);
/* H/H0 - 1 at y. */
double wave_energy_error(const Wave* wave);

#endif
