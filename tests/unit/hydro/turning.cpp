// Round grids, in a turning frame or not.
#include <doctest/doctest.h>

#include <complex>

#include "diagnostics/ring_flows.hpp"
#include "fixtures/cases.hpp"
#include "hydro/angular_momentum.hpp"
#include "verify/trial.hpp"

namespace poise {
namespace {

constexpr const char* turning = R"(sources=[{"type": "rotation", "omega": 1e-3}])";
constexpr const char* viscous = R"(sources=[{"type": "viscosity", "kinematic": 1e-3}])";
constexpr const char* both =
    R"(sources=[{"type": "rotation", "omega": 0.1}, {"type": "viscosity", "kinematic": 1e-3}])";

/// The sectoral r mode of order m, which is exact in any shell. Its real part is the velocity.
std::array<Vec3, 2> r_mode(int m, const Vec3& at) {
  const std::complex<double> size = std::pow(std::complex(at[0], at[1]), m - 1);
  const std::array parts{size * std::complex(0.0, at[2]), -size * at[2],
                         size * std::complex(at[1], -at[0])};
  return {Vec3{parts[0].real(), parts[1].real(), parts[2].real()},
          Vec3{parts[0].imag(), parts[1].imag(), parts[2].imag()}};
}

/// Uniform gas without gravity.
class Swirl : public Problem {
 public:
  void declare(Parameters& parameters) override {
    parameters.add("flow", flow_, "");
    parameters.add("m", order_, "");
    parameters.add("speed", speed_, "");
  }
  void defaults(CaseDefaults& defaults) const override { defaults.set("time.end", 1e9); }
  [[nodiscard]] Background background(const Site& /*site*/) const override {
    Background state;
    state.density = state.pressure = 1;
    return state;
  }
  [[nodiscard]] Perturbation perturbation(const Site& site,
                                          const Background& /*state*/) const override {
    const Vec3& x = site.position;
    Perturbation change;
    if (flow_ == "rough") {
      const auto wave = [&](double phase) {
        return speed_ * std::sin(dot(x, {3, 5, 4}) + phase * (1 + x[0] * x[1]));
      };
      change.density = speed_ * wave(1);
      change.pressure = speed_ * wave(2);
      change.velocity = {wave(3), wave(4), x[2] != 0 ? wave(5) : 0};
    } else {
      change.velocity = speed_ * (flow_ == "r_mode"   ? r_mode(order_, x)[0]
                                  : flow_ == "rigid"  ? Vec3{-x[1], x[0]}
                                  : flow_ == "across" ? Vec3{1, 0}
                                                      : Vec3{x[0], x[1], -2 * x[2]});
    }
    return change;
  }

 private:
  std::string flow_ = "rough";
  int order_ = 1;
  double speed_ = 0.1;
};

Case swirl(const Overrides& keys) {
  Registry more = test::registry();
  more.add({Problem::kind, "swirl", "", "", []() -> Plugin* { return new Swirl; }});
  return parse_case(more, test::host(), R"({"problem": "swirl", "wellbalance": "energy_stable"})",
                    keys);
}

std::string cells(int rings) {
  return "grid.cells=[" + std::to_string(rings / 3) + "," + std::to_string(rings) + "," +
         std::to_string(2 * rings) + "]";
}

double net_torque(const Overrides& keys) {
  verify::Trial trial(swirl(keys), test::world());
  const AngularMomentum torque(trial.model, trial.rates().data());
  return std::abs(torque.net) / torque.in_cells;
}

TEST_CASE("the scheme exerts no torque on a round grid") {
  for (
      const char* grid :
      {test::whole_shell, R"(grid={"type": "polar", "cells": [2, 9]})",
       R"(grid={"type": "polar", "cells": [9, 6], "phi_max": 1, "refine": [1, 1.4], "refinement": 3})",
       R"(grid={"type": "spherical", "cells": [5, 7, 6]})",
       R"(grid={"type": "spherical", "cells": [6, 7, 9], "theta_min": 0, "phi_min": 0, "phi_max": 2.0943951})"}) {
    for (const char* sources : {"sources=[]", turning, viscous, both}) {
      for (const char* method : {"wellbalance=energy_stable", "wellbalance=deviation",
                                 "wellbalance=none", "reconstruction=fifth_order"}) {
        INFO(std::string(grid), " ", std::string(sources), " ", std::string(method));
        CHECK(net_torque({grid, sources, method}) < 1e-13);
      }
    }
    CHECK(net_torque({grid, both, "conserve_angular_momentum=false"}) > 1e-5);
  }
}

TEST_CASE("steps keep the angular momentum at any tolerance, unless a wall drags") {
  const auto change = [](const std::string& key) {
    const Case setup =
        swirl({test::whole_shell, both, "problem.speed=0.01", "solver.tolerance=0.01", key});
    Simulation simulation(setup, test::world());
    const AngularMomentum before(simulation.model(), simulation.state());
    test::advance(simulation, 2, 2);
    return std::abs(AngularMomentum(simulation.model(), simulation.state()).net - before.net) /
           before.in_rings;
  };
  CHECK(change("wellbalance=deviation") < 1e-12);
  CHECK(change("time.integrator=rk3") < 1e-12);
  CHECK(change("walls.r.velocity=no_slip") > 1e-4);
}

/// The largest error of the Coriolis force away from the walls, over twice the rate and the speed.
double coriolis_error(const std::string& flow, int rings) {
  verify::Trial trial(swirl({test::whole_shell, cells(rings), turning, "problem.flow=" + flow,
                             "problem.speed=1e-9"}),
                      test::world());
  const std::vector<double> with = trial.rates();
  const std::vector<double> without = trial.rates({.sources = false});
  return test::largest(trial.flow(), [&](const FlowRow& row, int index, int i) {
    Vec3 error = 2e-3 * cross(row.velocity(i), {0, 0, -1});
    for (int d = 0; d < 3; ++d) {
      const std::size_t at = trial.model.layout.at(index, Layout::momentum + d) + i;
      error[d] += with[at] - without[at];
    }
    const Vec3 east = trial.model.turning.east(trial.model.block.row_start(index));
    return std::abs(row.height[i] - 1.5) < 0.1 ? dot(error, east) / 2e-12 : 0;
  });
}

TEST_CASE("the azimuthal Coriolis force is right up to the poles") {
  // A flow across them, and one that converges on the equatorial plane.
  for (const std::string flow : {"across", "strain"}) {
    CAPTURE(flow);
    const double coarse = coriolis_error(flow, 18);
    CHECK(coarse < 0.04);
    CHECK(coriolis_error(flow, 36) < 0.65 * coarse);
  }
}

TEST_CASE("a rigid rotation passes no angular momentum between the rings") {
  verify::Trial trial(swirl({test::whole_shell, both, "problem.flow=rigid", "problem.speed=1e-15"}),
                      test::world());
  const RingFlows flows = measure_ring_flows(trial.residual(), 0, nullptr);
  for (const RingFlows::Faces& faces : flows.faces) {
    CHECK(std::ranges::max(faces.area) > 1);
    CHECK(std::max(std::ranges::max(faces.stress), -std::ranges::min(faces.stress)) <
          1e-27);  // Shear would give 1e-18.
  }
}

/// Its frequency is 2 Omega/(m + 1), backwards.
double r_mode_error(int m, int rings, const std::string& method) {
  const Case setup =
      swirl({test::whole_shell, cells(rings), turning, method, "problem.flow=r_mode",
             "problem.speed=1e-9", "problem.m=" + std::to_string(m), "time.step.dt=50"});
  Simulation simulation(setup, test::world());
  const double duration = 1000;
  test::advance(simulation, duration, 1);
  std::array<double, 2> overlap{};
  simulation.flow().for_each_cell([&](const FlowRow& row, int i) {
    const std::array<Vec3, 2> mode = r_mode(m, vector_at(row.position, i));
    for (const int part : {0, 1}) {
      overlap[part] += row.volume[i] * dot(row.velocity(i), mode[part]);
    }
  });
  simulation.flow().sum(overlap);
  return std::atan2(-overlap[1], overlap[0]) / duration / (2e-3 / (m + 1)) - 1;
}

TEST_CASE("r modes have their frequencies, at second order" * doctest::test_suite("orders")) {
  for (const auto& [order, method] : {std::pair{1, "wellbalance=energy_stable"},
                                      {2, "wellbalance=energy_stable"},
                                      {3, "wellbalance=deviation"}}) {
    const int m = order;  // Clang 14 cannot capture a structured binding.
    const double coarse = r_mode_error(m, 12, method);
    const double fine = r_mode_error(m, 24, method);
    CAPTURE(m);
    CHECK(std::abs(fine) < 0.01);
    CHECK(std::abs(coarse / fine) > 3.3);
  }
}

}  // namespace
}  // namespace poise
