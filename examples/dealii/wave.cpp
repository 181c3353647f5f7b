// The sine-Gordon equation u_tt = laplace u - sin u on a square with free edges, by
// quadratic finite elements and deal.II's wrapper of ARKODE. Nothing here knows HBVM.
//
//   wave explicit|implicit|mass [TOLERANCE]
//
// The first two use the lumped mass matrix, and the third hands ARKODE the consistent
// one. Each line of the output has t, |H - H0|, u at a corner, and the calls of f so
// far.

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/block_vector.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/vector_tools_interpolate.h>
#include <deal.II/sundials/arkode.h>

#include <cmath>
#include <cstdio>
#include <string>

using namespace dealii;
using State = BlockVector<double>; // (u, v)
using Integrator = SUNDIALS::ARKode<State>;

// M u' = M v and M v' = -K u - W sin u, where the diagonal W is the lumped mass matrix.
class Wave {
public:
  explicit Wave(bool lumped) : lumped(lumped), element(2), dofs(mesh)
  {
    GridGenerator::hyper_cube(mesh, -8, 8);
    mesh.refine_global(3);
    dofs.distribute_dofs(element);
    DynamicSparsityPattern couplings(dofs.n_dofs());
    DoFTools::make_sparsity_pattern(dofs, couplings);
    pattern.copy_from(couplings);
    K.reinit(pattern);
    M.reinit(pattern);
    MatrixCreator::create_laplace_matrix(dofs, QGauss<2>(3), K);
    MatrixCreator::create_mass_matrix(dofs, QGauss<2>(3), M);
    factors.initialize(M);
    Vector<double> ones(dofs.n_dofs());
    ones = 1.0;
    W.reinit(ones);
    M.vmult(W, ones);
  }

  // A bump at rest, off the centre.
  State start() const
  {
    const auto bump = [](const Point<2>& x) {
      return 3 * std::exp(-x.distance_square(Point<2>(1, 2)) / 8);
    };
    State y(2, dofs.n_dofs());
    VectorTools::interpolate(dofs, ScalarFunctionFromFunctionObject<2>(bump), y.block(0));
    return y;
  }

  double energy(const State& y) const
  {
    const Vector<double>&u = y.block(0), &v = y.block(1);
    double H = (K.matrix_norm_square(u) + (lumped ? 0 : M.matrix_norm_square(v))) / 2;
    for (unsigned i = 0; i < W.size(); i++)
    {
      H += W[i] * (1 - std::cos(u[i]) + (lumped ? v[i] * v[i] / 2 : 0));
    }
    return H;
  }

  // y' with the lumped matrix, and else M y'.
  void slope(const State& y, State& f) const
  {
    assemble(y, f, [&](unsigned i) { return std::sin(y.block(0)[i]); });
  }

  // The Jacobian of slope at y, times z.
  void jacobian_times(const State& y, const State& z, State& Jz) const
  {
    assemble(z, Jz, [&](unsigned i) { return std::cos(y.block(0)[i]) * z.block(0)[i]; });
  }

  void mass_times(const State& z, State& Mz) const
  {
    for (const unsigned half : {0, 1}) { M.vmult(Mz.block(half), z.block(half)); }
  }

  void mass_solve(const State& b, State& x) const
  {
    for (const unsigned half : {0, 1}) { factors.vmult(x.block(half), b.block(half)); }
  }

private:
  template <typename Source> void assemble(const State& y, State& f, Source source) const
  {
    if (lumped) { f.block(0) = y.block(1); }
    else { M.vmult(f.block(0), y.block(1)); }
    Vector<double>& force = f.block(1);
    K.vmult(force, y.block(0));
    for (unsigned i = 0; i < W.size(); i++)
    {
      force[i] = -(force[i] + W[i] * source(i)) / (lumped ? W[i] : 1);
    }
  }

  const bool lumped;
  Triangulation<2> mesh;
  FE_Q<2> element;
  DoFHandler<2> dofs;
  SparsityPattern pattern;
  SparseMatrix<double> K, M;
  SparseDirectUMFPACK factors; // of M
  Vector<double> W;
};

static void attach_mass(Integrator& integrator, const Wave& wave)
{
  integrator.mass_times_vector = [&](double, const State& z, State& Mz) {
    return wave.mass_times(z, Mz), 0;
  };
  integrator.solve_mass = [&](auto&, auto&, State& x, const State& b, double) {
    return wave.mass_solve(b, x), 0;
  };
}

int main(int argc, char** argv)
{
  const std::string mode = argc > 1 ? argv[1] : "";
  Integrator::AdditionalData settings;
  settings.final_time = 50;
  settings.output_period = 1;
  if (argc > 2)
  {
    settings.relative_tolerance = std::strtod(argv[2], nullptr);
    settings.absolute_tolerance = settings.relative_tolerance / 10;
  }
  if ((mode != "explicit" && mode != "implicit" && mode != "mass") || argc > 3 ||
      !(settings.relative_tolerance > 0))
  {
    std::fputs("Usage: wave explicit|implicit|mass [TOLERANCE]\n", stderr);
    return 2;
  }

  const Wave wave(mode != "mass");
  State y = wave.start();
  const double H0 = wave.energy(y);
  long calls = 0;
  const auto f = [&](double, const State& z, State& slope) {
    return calls++, wave.slope(z, slope), 0;
  };

  Integrator integrator(settings);
  if (mode == "implicit")
  {
    integrator.implicit_function = f;
    integrator.jacobian_times_vector = [&](const State& z, State& Jz, double,
                                           const State& at, const State&) {
      return wave.jacobian_times(at, z, Jz), 0;
    };
  }
  else { integrator.explicit_function = f; }
  if (mode == "mass") { attach_mass(integrator, wave); }

  // deal.II repeats a step that has failed for ever, and reports each try here.
  double last = -1;
  integrator.output_step = [&](double t, const State& z, unsigned) {
    if (!(t > last)) { std::exit(1); }
    last = t;
    std::printf("%g %.3e %.12f %ld\n", t, std::abs(wave.energy(z) - H0), z[0], calls);
  };
  integrator.solve_ode(y);
  return 0;
}
