#include <doctest/doctest.h>

#include "fixtures/physics.hpp"
#include "solver/probe.hpp"

namespace poise {
namespace {

TEST_CASE("probing finds a known stencil, whole or from a section") {
  for (const char* cells : {"grid.cells=[11,7,9]", "grid.cells=[5,3,13]"}) {
    const Case setup = test::resolve(test::still_gas, {cells});
    const Model model{Equations(setup), test::world()};
    const StageCells stage(model);
    const Lattice& lattice = stage.lattice;
    const auto entry = [&](int row, int column, const Index& offset, const Index& cell) {
      return 1 + row + 0.1 * column + offset[0] + 7 * offset[1] + 0.3 * offset[2] +
             20 * lattice.global(cell)[2];
    };
    const std::unique_ptr<Ghosts> ghosts = stage.make_ghosts();
    const Product product = [&](In seed, Out response) {
      const auto at = [&](const Index& cell, int field) {
        return model.layout.at(lattice.row(cell), field) + cell[0];
      };
      std::fill_n(response, model.layout.size(), 0.0);
      for (int column = 0; column < stage.count(); ++column) {
        CellValues values;
        lattice.owned().for_each(
            [&](const Index& cell) { values.push_back(seed[at(cell, column)]); });
        ghosts->load(values);
        lattice.owned().for_each([&](const Index& cell) {
          for (const Index& offset : stage.offsets) {
            for (int row = 0; row < stage.count() && *ghosts->at(shifted(cell, offset)) != 0;
                 ++row) {
              response[at(cell, row)] += entry(row, column, offset, cell);
            }
          }
        });
      }
    };
    for (const std::vector<int>& axes : {std::vector<int>{}, {0}}) {
      std::size_t terms = 0;
      double error = 0;
      Box section = lattice.owned();
      section.upper[0] = axes.empty() ? section.upper[0] : 1;
      probe(stage, product, {axes, 2}, [&](const std::vector<Coupling>& found) {
        terms += found.size();
        for (const Coupling& term : found) {
          auto value = term.values.begin();
          section.for_each([&](const Index& cell) {
            error = std::max(error,
                             std::abs(*value++ - entry(term.row, term.column, term.offset, cell)));
          });
        }
      });
      CHECK(terms == 25 * stage.offsets.size());
      CHECK(error == 0);
    }
  }
}

/// Solves one stage of the diffusing wave, and checks it against backward Euler.
Iterations solve_stage(const Overrides& keys, double a) {
  Case setup = test::resolve_with<test::Diffusing>(test::still_gas, keys);
  setup.settings.solver.tolerance = 1e-10;
  const Simulation simulation(setup, test::world());
  const Model& model = simulation.model();
  VectorSpace space(model.mesh.ranks, model.layout.size());
  const StateVector base = space.sum<1>({{{1, simulation.state()}}});
  StageSolver solver(SolverSetup(setup), simulation.residual(), space);
  solver.probe(nullptr, 0);
  const StateVector solution = solver.solve(base, base.get(), a, 0);
  REQUIRE(solution != nullptr);
  double error = 0;
  for (std::size_t n = 0; n < space.size(); ++n) {
    error = std::max(error,
                     std::abs(solution.get()[n] * (1 + a * test::decay_rate(16)) - base.get()[n]));
  }
  CHECK(error < 1e-9);
  return solver.iterations;
}

TEST_CASE("each kind of iteration solves a stage, and is counted as what it is") {
  const Iterations stiff = solve_stage({}, 0.1);
  CHECK(stiff.anderson == 1);
  CHECK(stiff.unaccelerated + stiff.newton + stiff.krylov == 0);

  // The error shrinks by a times the rate, 0.0385, in each: from 0.04 to under 1e-10 in seven.
  const Iterations slow = solve_stage({"physics.0.stiff=false"}, 1e-3);
  CHECK(slow.unaccelerated == 7);
  CHECK(slow.anderson == 7);

  const Iterations stalled = solve_stage({"physics.0.stiff=false"}, 0.02);
  CHECK(stalled.unaccelerated == 2);
  CHECK(stalled.anderson > 2);

  const Iterations newton =
      solve_stage({"physics.0.stiff=false", "solver.method=newton_krylov"}, 0.02);
  CHECK(newton.anderson == 0);
  CHECK(newton.newton > 0);
  CHECK(newton.krylov >= newton.newton);
}

TEST_CASE("the norm does not depend on the balancing method") {
  std::vector<double> norms;
  for (const std::string method : {"deviation", "energy_stable"}) {
    const Case setup = test::resolve(R"({"problem": "atmosphere", "grid": {"cells": [4, 12]},
        "species": [{"name": "dye", "above": 1, "height": 1, "width": 0.3}]})",
                                     {"wellbalance=" + method});
    const Model model{Equations(setup), test::world()};
    const WaveVariables variables(model);
    FlowNorm norm(variables, setup.settings, false);
    const Layout& layout = model.layout;
    // A flow, and an error in a dye that has hardly changed.
    std::vector<double> guess(layout.at(1, 0));
    std::vector<double> error(guess.size());
    guess[layout.at(0, Layout::momentum)] = 1e-3;
    const std::size_t dye = layout.at(0, layout.stiff_fields());
    error[dye] = 1e-9;
    for (int row = 0; row < layout.rows; ++row) {
      norm.show_stiff_fields(row, guess.data(), error.data());
      norm.show_other_fields(row, &guess[dye], &error[dye], &guess[dye]);
    }
    norms.push_back(norm.fit(1, 1e-5));
  }
  CHECK(norms[0] > 0);
  CHECK(norms[0] == norms[1]);
}

}  // namespace
}  // namespace poise
