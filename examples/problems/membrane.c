/* A plucked L-shaped membrane: u_tt = u_xx + u_yy - u^3, with u = 0 on the boundary, by
 * the linear elements of mesh.h with exact integrals. M q'' = force(q), and y = (q,v). It
 * starts at rest from the deflection of the linear membrane under a Gaussian load. */

#include "inlined.h"
#include "mesh.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef HBVM_HAVE_KLU
#include <sunlinsol/sunlinsol_klu.h>
#endif

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

typedef struct Membrane
{
  Mesh mesh;
  sunrealtype (*rows)[MESH_ROW]; /* room to assemble a matrix */
  sunrealtype* deflection;       /* q(0), once it has been asked for */
  struct Membrane* next;
} Membrane;

static void require(bool claim, const char* what)
{
  if (claim) { return; }
  fprintf(stderr, "The membrane's %s could not be made.\n", what);
  exit(EXIT_FAILURE);
}

/* A Problem owns no memory, so each mesh is built at its first use and then kept. */
static Membrane* membrane_of(const Problem* problem)
{
  static Membrane* built = NULL;
  for (Membrane* known = built; known; known = known->next)
  {
    if (known->mesh.node_count == problem->m) { return known; }
  }
  Membrane* added = malloc(sizeof *added);
  require(added, "mesh");
  *added = (Membrane){.mesh = mesh_create((sunindextype)problem->parameter),
                      .rows = calloc((size_t)problem->m, sizeof *added->rows),
                      .next = built};
  built = added;
  require(added->mesh.nodes && added->rows, "mesh");
  return added;
}

static inline void gather(const Triangle* triangle, const sunrealtype* q,
                          sunrealtype u[3])
{
  for (int a = 0; a < 3; a++)
  {
    u[a] = triangle->node[a] == MESH_BOUNDARY ? 0 : q[triangle->node[a]];
  }
}

/* The integral of u^k over a triangle is 2 area h_k / ((k + 1)(k + 2)), where h_k is the
 * sum of all monomials of degree k in the three nodal values. */
static inline void sum_monomials(const sunrealtype u[3], sunrealtype h[5])
{
  sunrealtype of_one = 1;
  sunrealtype of_two = 1;
  h[0] = 1;
  for (int k = 1; k < 5; k++)
  {
    of_one *= u[0];
    of_two = of_one + u[1] * of_two;
    h[k] = of_two + u[2] * h[k - 1];
  }
}

static long double energy(const Problem* problem, const sunrealtype* y)
{
  const Mesh* mesh = &membrane_of(problem)->mesh;
  long double sum = 0;
  for (sunindextype e = 0; e < mesh->triangle_count; e++)
  {
    const Triangle* triangle = &mesh->triangles[e];
    sunrealtype u[3];
    sunrealtype h[5];
    gather(triangle, y + problem->m, u);
    sum_monomials(u, h);
    sum += triangle->area * h[2] / 12;
    gather(triangle, y, u);
    sum_monomials(u, h);
    sum += triangle->area * h[4] / 60;
    for (int a = 0; a < 3; a++)
    {
      const long double rise = u[(a + 1) % 3] - u[(a + 2) % 3];
      sum += triangle->weight[a] * rise * rise / 2;
    }
  }
  return sum;
}

static inline void force(const Problem* problem, const sunrealtype* q, sunrealtype* f)
{
  const Mesh* mesh = &membrane_of(problem)->mesh;
  memset(f, 0, (size_t)problem->m * sizeof *f);
  for (sunindextype e = 0; e < mesh->triangle_count; e++)
  {
    const Triangle* triangle = &mesh->triangles[e];
    const sunrealtype* w = triangle->weight;
    const sunrealtype share = triangle->area * (1.0 / 60);
    sunrealtype u[3];
    sunrealtype h[5];
    gather(triangle, q, u);
    sum_monomials(u, h);
    for (int a = 0; a < 3; a++)
    {
      if (triangle->node[a] == MESH_BOUNDARY) { continue; }
      const int b = (a + 1) % 3;
      const int c = (a + 2) % 3;
      f[triangle->node[a]] += w[c] * (u[b] - u[a]) + w[b] * (u[c] - u[a]) -
                              share * (h[3] + u[a] * (h[2] + u[a] * (h[1] + u[a])));
    }
  }
}

/* Entry (a,b) of an element matrix, where the nodal values are u. */
typedef sunrealtype (*ElementFn)(const Triangle* triangle, const sunrealtype u[3], int a,
                                 int b);

static sunrealtype element_mass(const Triangle* triangle, const sunrealtype u[3], int a,
                                int b)
{
  return triangle->area / (a == b ? 6 : 12);
}

static sunrealtype element_jacobian(const Triangle* triangle, const sunrealtype u[3],
                                    int a, int b)
{
  const sunrealtype* w = triangle->weight;
  sunrealtype h[5];
  sum_monomials(u, h);
  const sunrealtype cubic =
      triangle->area / 60 * (h[2] + (u[a] + u[b]) * (h[1] + u[a]) + u[b] * u[b]);
  return a == b ? -(w[(a + 1) % 3] + w[(a + 2) % 3]) - 2 * cubic : w[3 - a - b] - cubic;
}

static inline void assemble(const Problem* problem, ElementFn element,
                            const sunrealtype* q, ProblemEntries* entries)
{
  const Membrane* membrane = membrane_of(problem);
  const Mesh* mesh = &membrane->mesh;
  memset(membrane->rows, 0, (size_t)problem->m * sizeof *membrane->rows);
  for (sunindextype e = 0; e < mesh->triangle_count; e++)
  {
    const Triangle* triangle = &mesh->triangles[e];
    sunrealtype u[3];
    gather(triangle, q, u);
    for (int ab = 0; ab < 9; ab++)
    {
      const sunindextype row = triangle->node[ab / 3];
      const sunindextype column = triangle->node[ab % 3];
      if (row == MESH_BOUNDARY || column == MESH_BOUNDARY) { continue; }
      membrane->rows[row][mesh_place(&mesh->nodes[row], column)] +=
          element(triangle, u, ab / 3, ab % 3);
    }
  }
  for (sunindextype i = 0; i < problem->m; i++)
  {
    for (int k = 0; k < mesh->nodes[i].count; k++)
    {
      problem_put(entries, i, mesh->nodes[i].column[k], membrane->rows[i][k]);
    }
  }
}

static void force_jacobian(const Problem* problem, const sunrealtype* q,
                           ProblemEntries* entries)
{
  assemble(problem, element_jacobian, q, entries);
}

static void mass_matrix(const Problem* problem, const sunrealtype* q,
                        ProblemEntries* entries)
{
  assemble(problem, element_mass, q, entries);
}

static void stay_flat(const Problem* problem, sunrealtype* y) {}

/* Solves K q = M load, where -K is the Jacobian of the flat membrane. */
static void deflect(const Problem* problem, const Mesh* mesh, sunrealtype* q)
{
  Problem flat = *problem;
  flat.initial = stay_flat;
  SUNContext sunctx = NULL;
  require(SUNContext_Create(SUN_COMM_NULL, &sunctx) == 0, "context");
  SUNMatrix M = problem_create_mass_matrix(&flat, sunctx);
  SUNMatrix J = problem_create_matrix(&flat, FORM_SEPARABLE, STORAGE_CSC, sunctx);
  SUNLinearSolver LS = J ? problem_create_solver(J, sunctx) : NULL;
  N_Vector x = N_VMake_Serial(problem->m, q, sunctx);
  N_Vector b = N_VNew_Serial(problem->m, sunctx);
  require(M && LS && x && b, "solver, which is KLU,");
#ifdef HBVM_HAVE_KLU
  SUNLinSol_KLUSetOrdering(LS, 0); /* AMD */
#endif
  int flag = problem_jacobian_fn(FORM_SEPARABLE)(0, x, NULL, J, &flat, NULL, NULL, NULL);
  for (sunindextype i = 0; i < problem->m; i++)
  {
    const sunrealtype r = hypot(mesh->nodes[i].x + 0.4, mesh->nodes[i].y - 0.3) / 0.15;
    q[i] = -100 * exp(-r * r);
  }
  flag = flag || SUNMatMatvec(M, x, b) || SUNLinSolInitialize(LS) ||
         SUNLinSolSetup(LS, J) || SUNLinSolSolve(LS, J, x, b, 0);
  require(flag == 0, "deflection");
  N_VDestroy(b);
  N_VDestroy(x);
  SUNLinSolFree(LS);
  SUNMatDestroy(J);
  SUNMatDestroy(M);
  SUNContext_Free(&sunctx);
}

static void initial(const Problem* problem, sunrealtype* y)
{
  Membrane* membrane = membrane_of(problem);
  if (membrane->deflection == NULL)
  {
    membrane->deflection = calloc((size_t)problem->m, sizeof *y);
    require(membrane->deflection, "deflection");
    deflect(problem, &membrane->mesh, membrane->deflection);
  }
  memcpy(y, membrane->deflection, (size_t)problem->m * sizeof *y);
}

PROBLEM_INLINE_FORCE(force, problem->m, NULL);

Problem problem_membrane(sunindextype n)
{
  return (Problem){.name = "MEMBRANE",
                   .m = mesh_size(n),
                   .parameter = (sunrealtype)n,
                   .initial = initial,
                   .energy = energy,
                   .force = force,
                   .force_jacobian = force_jacobian,
                   .mass_matrix = mass_matrix,
                   .inlined = &inlined};
}
