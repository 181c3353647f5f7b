/* A plucked L-shaped membrane, u_tt = u_xx + u_yy - u^3 with u = 0 on the boundary, by
 * linear finite elements with their consistent mass matrix: M u'' = force(u).
 *
 * The gradient of u is singular at the re-entrant corner, so the mesh is graded towards
 * it. The smallest elements would set an explicit method's step; here the motion does.
 *
 * Usage: example_membrane [n = 130], for about 3 n^2 nodes */

#include <hbvm/hbvmstep.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <time.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif
#ifndef PLOT_SCRIPT
#define PLOT_SCRIPT "membrane.gp"
#endif
#define REQUIRE(claim) ((claim) ? (void)0 : (fputs(#claim " failed\n", stderr), exit(1)))

/* HBVM(2s,s) conserves an H of degree 4. */
enum
{
  S = 4,
  K = 2 * S,
  STEPS = 20,
  PER_COLUMN = 7 /* a node and its neighbours */
};
static const sunrealtype t_end = 1;

typedef struct
{
  sunindextype node[3]; /* -1 on the boundary */
  sunrealtype x[3], y[3], area;
  sunrealtype weight[3]; /* -(grad phi_b, grad phi_c) for the edge bc opposite a node */
} Triangle;

typedef struct
{
  sunindextype n, nodes, count;
  Triangle* triangles;
} Mesh;

/* The L is [-1,1]^2 without the quadrant x > 0, y < 0. Numbers the interior points of the
 * grid -n <= i, j <= n row by row. */
static sunindextype node_index(sunindextype n, sunindextype i, sunindextype j)
{
  if (i == -n || i == n || j == -n || j == n || (i >= 0 && j <= 0)) { return -1; }
  return i + n - 1 +
         (j <= 0 ? (j + n - 1) * (n - 1) : n * (n - 1) + (j - 1) * (2 * n - 1));
}

/* The map x -> x max(|x|, |y|) grades the grid. */
static void add_triangle(Mesh* mesh, const sunindextype i[3], const sunindextype j[3])
{
  Triangle* e = &mesh->triangles[mesh->count++];
  sunrealtype* x = e->x;
  sunrealtype* y = e->y;
  for (int a = 0; a < 3; a++)
  {
    x[a] = (sunrealtype)i[a] / (sunrealtype)mesh->n;
    y[a] = (sunrealtype)j[a] / (sunrealtype)mesh->n;
    const sunrealtype scale = fmax(fabs(x[a]), fabs(y[a]));
    x[a] *= scale;
    y[a] *= scale;
    e->node[a] = node_index(mesh->n, i[a], j[a]);
  }
  e->area = fabs((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
  for (int a = 0, b = 1, c = 2; a < 3; b = c, c = a++)
  {
    e->weight[a] =
        ((x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a])) / (4 * e->area);
  }
}

/* Each cell is cut along the diagonal that does not point at the corner. */
static Mesh create_mesh(sunindextype n)
{
  Mesh mesh = {n, (3 * n - 1) * (n - 1), 0,
               calloc((size_t)(6 * n * n), sizeof(Triangle))};
  REQUIRE(mesh.triangles);
  for (sunindextype j = -n; j < n; j++)
  {
    for (sunindextype i = -n; i < (j < 0 ? 0 : n); i++)
    {
      const sunindextype i0 = i + (i < 0), i1 = i + (i >= 0); /* near, far */
      const sunindextype j0 = j + (j < 0), j1 = j + (j >= 0);
      add_triangle(&mesh, (sunindextype[]){i0, i1, i0}, (sunindextype[]){j0, j0, j1});
      add_triangle(&mesh, (sunindextype[]){i1, i1, i0}, (sunindextype[]){j1, j0, j1});
    }
  }
  return mesh;
}

/* The largest diameter of an element over the smallest. */
static double grading(const Mesh* mesh)
{
  double smallest = INFINITY;
  double largest = 0;
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    double diameter = 0;
    for (int a = 0, b = 2; a < 3; b = a++)
    {
      diameter = fmax(diameter, hypot(e->x[a] - e->x[b], e->y[a] - e->y[b]));
    }
    smallest = fmin(smallest, diameter);
    largest = fmax(largest, diameter);
  }
  return largest / smallest;
}

/* Gives the nodal values u, and h[k], the sum of all their monomials of degree k. The
 * integral of u^k over the element is 2 area h[k] / ((k + 1)(k + 2)). */
static inline void gather(const Triangle* e, const sunrealtype* all, sunrealtype u[3],
                          sunrealtype h[5])
{
  for (int a = 0; a < 3; a++) { u[a] = e->node[a] < 0 ? 0 : all[e->node[a]]; }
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

static long double energy(const Mesh* mesh, const sunrealtype* y)
{
  long double sum = 0;
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    sunrealtype u[3], h[5];
    gather(e, y + mesh->nodes, u, h);
    sum += e->area * h[2] / 12;
    gather(e, y, u, h);
    sum += e->area * h[4] / 60;
    for (int a = 0, b = 1, c = 2; a < 3; b = c, c = a++)
    {
      sum += e->weight[a] * (u[b] - u[c]) * (u[b] - u[c]) / 2;
    }
  }
  return sum;
}

static int force(sunrealtype t, N_Vector q, N_Vector out, void* user_data)
{
  const Mesh* mesh = user_data;
  const sunrealtype* all = N_VGetArrayPointer(q);
  sunrealtype* f = N_VGetArrayPointer(out);
  N_VConst(0, out);
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    sunrealtype u[3], h[5];
    gather(e, all, u, h);
    for (int a = 0, b = 1, c = 2; a < 3; b = c, c = a++)
    {
      if (e->node[a] < 0) { continue; }
      f[e->node[a]] += e->weight[c] * (u[b] - u[a]) + e->weight[b] * (u[c] - u[a]) -
                       e->area / 60 * (h[3] + u[a] * (h[2] + u[a] * (h[1] + u[a])));
    }
  }
  return 0;
}

/* Entry (a,b) of an element's part of dforce/du, or of M if there is no state. */
static sunrealtype entry(const Triangle* e, const sunrealtype* state, int a, int b)
{
  if (state == NULL) { return e->area / (a == b ? 6 : 12); }
  sunrealtype u[3], h[5];
  gather(e, state, u, h);
  const sunrealtype cubic =
      e->area / 60 * (h[2] + (u[a] + u[b]) * (h[1] + u[a]) + u[b] * u[b]);
  if (a != b) { return e->weight[3 - a - b] - cubic; }
  return -e->weight[(a + 1) % 3] - e->weight[(a + 2) % 3] - 2 * cubic;
}

/* Sums the entries into PER_COLUMN places for each column, then closes the gaps. */
static void assemble(const Mesh* mesh, const sunrealtype* state, SUNMatrix A)
{
  sunindextype* rows = SUNSparseMatrix_IndexValues(A);
  sunrealtype* values = SUNSparseMatrix_Data(A);
  for (sunindextype k = 0; k < PER_COLUMN * mesh->nodes; k++)
  {
    rows[k] = -1, values[k] = 0;
  }
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    for (int ab = 0; ab < 9; ab++)
    {
      const sunindextype row = e->node[ab / 3];
      sunindextype k = PER_COLUMN * e->node[ab % 3];
      if (row < 0 || k < 0) { continue; }
      while (rows[k] >= 0 && rows[k] != row) { k++; }
      rows[k] = row;
      values[k] += entry(e, state, ab / 3, ab % 3);
    }
  }
  for (sunindextype k = 0, kept = 0; k < PER_COLUMN * mesh->nodes; k++)
  {
    if (rows[k] >= 0) { rows[kept] = rows[k], values[kept++] = values[k]; }
    SUNSparseMatrix_IndexPointers(A)[k / PER_COLUMN + 1] = kept;
  }
}

static int jacobian(sunrealtype t, N_Vector q, N_Vector fq, SUNMatrix J, void* user_data,
                    N_Vector tmp1, N_Vector tmp2, N_Vector tmp3)
{
  assemble(user_data, N_VGetArrayPointer(q), J);
  return 0;
}

/* Deflects the flat, linear membrane u by a Gaussian load: dforce/du u = -M load. */
static void pluck(const Mesh* mesh, SUNMatrix M, SUNMatrix A, N_Vector u, SUNContext ctx)
{
  N_Vector rhs = N_VClone(u);
  SUNLinearSolver LS = SUNLinSol_KLU(u, A, ctx);
  REQUIRE(rhs && LS && SUNLinSol_KLUSetOrdering(LS, 0) == 0);
  assemble(mesh, N_VGetArrayPointer(u), A);
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    for (int a = 0; a < 3; a++)
    {
      const sunrealtype r = hypot(e->x[a] + 0.4, e->y[a] - 0.3) / 0.15;
      if (e->node[a] >= 0) { NV_Ith_S(u, e->node[a]) = -100 * exp(-r * r); }
    }
  }
  REQUIRE(SUNMatMatvec(M, u, rhs) == 0 && SUNLinSolInitialize(LS) == 0);
  REQUIRE(SUNLinSolSetup(LS, A) == 0 && SUNLinSolSolve(LS, A, u, rhs, 0) == 0);
  SUNLinSolFree(LS);
  N_VDestroy(rhs);
}

/* Steps to t_end and returns the largest |H/H0 - 1|. */
static double integrate(void* mem, const Mesh* mesh, N_Vector y)
{
  const long double H0 = energy(mesh, N_VGetArrayPointer(y));
  const clock_t begun = clock();
  double dH = 0;
  for (int step = 1; step <= STEPS; step++)
  {
    sunrealtype t = 0;
    REQUIRE(HBVMStepEvolve(mem, t_end, y, &t, ARK_ONE_STEP) == ARK_SUCCESS);
    dH = fmax(dH, (double)fabsl(energy(mesh, N_VGetArrayPointer(y)) / H0 - 1));
    fprintf(stderr, "\rt = %4.2f of %g, dH = %.1e", t, t_end, dH);
  }
  fputc('\n', stderr);
  long int sweeps = 0;
  REQUIRE(HBVMStepGetNumNonlinSolvIters(mem, &sweeps) == 0);
  printf("dH, the largest |H/H0 - 1|  %.1e\n", dH);
  printf("steps, sweeps               %d, %ld\n", STEPS, sweeps);
  printf("time                        %.1f s\n",
         (double)(clock() - begun) / CLOCKS_PER_SEC);
  return dH;
}

/* A line for each triangle: its corners, and the mean of u. */
static void draw(const Mesh* mesh, const sunrealtype* state)
{
  FILE* data = fopen("membrane.dat", "w");
  REQUIRE(data);
  for (const Triangle* e = mesh->triangles; e < mesh->triangles + mesh->count; e++)
  {
    sunrealtype u[3], h[5];
    gather(e, state, u, h);
    for (int a = 0; a < 3; a++) { fprintf(data, "%.5g %.5g ", e->x[a], e->y[a]); }
    fprintf(data, "%.4g\n", h[1] / 3);
  }
  REQUIRE(fclose(data) == 0);
  puts(system("gnuplot '" PLOT_SCRIPT "'") == 0
           ? "Drew membrane.png."
           : "No picture: gnuplot is absent or failed. The data are in membrane.dat.");
}

int main(int argc, char* argv[])
{
  const long int n = argc > 1 ? strtol(argv[1], NULL, 10) : 130;
  REQUIRE(n >= 4 && n <= 1000);
  Mesh mesh = create_mesh((sunindextype)n);
  const sunindextype m = mesh.nodes;
  printf("An L-shaped membrane on %ld interior nodes: HBVM(%d,%d)\n", (long int)m, K, S);
  printf("largest element / smallest  %.0f, in diameter\n", grading(&mesh));
  REQUIRE(fflush(stdout) == 0);

  SUNContext ctx = NULL;
  REQUIRE(SUNContext_Create(SUN_COMM_NULL, &ctx) == 0);
  N_Vector y = N_VNew_Serial(2 * m, ctx); /* (u, u_t) */
  SUNMatrix M = SUNSparseMatrix(m, m, PER_COLUMN * m, CSC_MAT, ctx);
  SUNMatrix A = SUNSparseMatrix(m, m, PER_COLUMN * m, CSC_MAT, ctx);
  REQUIRE(y && M && A);
  N_Vector u = N_VMake_Serial(m, N_VGetArrayPointer(y), ctx);
  REQUIRE(u);
  N_VConst(0, y);
  assemble(&mesh, NULL, M);
  pluck(&mesh, M, A, u, ctx);

  SUNLinearSolver LS = SUNLinSol_KLU(u, A, ctx);
  void* mem = HBVMStepCreateSecondOrder(force, 0, y, ctx);
  REQUIRE(mem && LS);
  REQUIRE(SUNLinSol_KLUSetOrdering(LS, 0) == 0); /* AMD: less fill than COLAMD here */
  REQUIRE(HBVMStepSetUserData(mem, &mesh) == 0);
  REQUIRE(HBVMStepSetMassMatrix(mem, M) == 0);
  REQUIRE(HBVMStepSetLinearSolver(mem, LS, A) == 0);
  REQUIRE(HBVMStepSetJacFn(mem, jacobian) == 0);
  REQUIRE(HBVMStepSetIteration(mem, HBVM_ITER_NEWTON) == 0);
  REQUIRE(HBVMStepSetMethod(mem, K, S) == 0);
  REQUIRE(HBVMStepSetFixedStep(mem, t_end / STEPS) == 0);

  const double dH = integrate(mem, &mesh, y);
  draw(&mesh, N_VGetArrayPointer(y));

  HBVMStepFree(&mem);
  SUNLinSolFree(LS);
  SUNMatDestroy(A);
  SUNMatDestroy(M);
  N_VDestroy(u);
  N_VDestroy(y);
  SUNContext_Free(&ctx);
  free(mesh.triangles);
  REQUIRE(dH < 1e-12);
  return EXIT_SUCCESS;
}
