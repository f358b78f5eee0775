// A preconditioner times its operator.
#include <doctest/doctest.h>

#include "fixtures/physics.hpp"
#include "verify/stage_trial.hpp"

namespace poise {
namespace {

constexpr const char* layer = R"({"problem": "atmosphere", "boundaries": {"x": "periodic"}})";
constexpr const char* shell = R"({"problem": "shell_convection", "sources": []})";
constexpr const char* rotation = R"(sources=[{"type": "rotation", "omega": 0.5}])";

double remainder_of(Case setup, double courant) {
  verify::StageTrial stage(std::move(setup), test::world());
  stage.factor(courant);
  return stage.remainder();
}

/// With and without a stiff scalar and a stiff vector of the physics'.
void check_remainder(const char* json, Overrides keys, const std::string& name, double courant,
                     double limit) {
  keys.push_back("solver.preconditioner=" + name);
  CAPTURE(keys[0]);
  CHECK(remainder_of(test::resolve(json, keys), courant) < limit);
  keys.emplace_back("physics.0.diffusivity=1e-3");
  CHECK(remainder_of(test::resolve_with<test::Diffusing>(json, keys), courant) < limit);
}

TEST_CASE("fft is exact") {
  check_remainder(layer, {"grid.cells=[12,9]", "boundaries.y=wall"}, "fft", 100, 1e-9);
  check_remainder(layer, {"grid.cells=[7,6,9]", "boundaries.z=wall", rotation}, "fft", 100, 1e-9);
  check_remainder(test::still_gas, {"grid.cells=[6,13]"}, "fft", 100, 1e-9);
  check_remainder(shell, {R"(grid={"type": "polar", "cells": [9, 14]})"}, "fft", 100, 1e-9);
}

TEST_CASE("elimination is exact, but for its factors in single precision") {
  check_remainder(layer, {"grid.cells=[9,12]", "boundaries.x=wall", "boundaries.y=wall"},
                  "elimination", 10, 1e-4);
  check_remainder(layer, {"grid.cells=[5,6,9]", "boundaries.y=wall", "boundaries.z=wall"},
                  "elimination", 10, 1e-4);
  check_remainder(shell, {"grid.cells=[12,12]"}, "elimination", 10, 1e-4);
  check_remainder(shell, {test::whole_shell}, "elimination", 10, 1e-4);
  check_remainder(shell, {test::whole_shell, rotation}, "elimination", 10, 1e-4);
}

TEST_CASE("elimination reaches across the poles") {
  for (const char* cells : {"grid.cells=[6,8,24]", "grid.cells=[6,7,9]", "grid.cells=[6,6,4]"}) {
    check_remainder(shell, {test::whole_shell, cells, "wellbalance=deviation", "buoyancy_floor=0"},
                    "elimination", 10, 1e-4);
  }
}

TEST_CASE("rotation and viscosity stay with the harmonics, in few iterations") {
  const std::string turning = R"({"type": "rotation", "omega": 0.05})";
  for (const std::string& sources :
       {turning, std::string(R"({"type": "viscosity", "kinematic": 1e-5})"),
        turning + R"(, {"type": "viscosity", "kinematic": 1e-2})"}) {
    CAPTURE(sources);
    const Case setup = test::resolve(shell, {test::whole_shell, "grid.cells=[16,14,20]",
                                             "sources=[" + sources + "]", "time.step.dt=4"});
    Simulation simulation(setup, test::world());
    test::advance(simulation, 8, 2);
    const long long before = simulation.counters().rhs_evaluations;
    test::advance(simulation, 16, 4);
    CHECK(simulation.method() == "harmonics");

    CHECK(simulation.counters().rhs_evaluations - before <= 4 * 12);
  }
}

TEST_CASE("harmonics and schur take out most of an error") {
  check_remainder(shell, {test::whole_shell}, "harmonics", 10, 0.2);
  check_remainder(layer, {"grid.cells=[12,12]", "boundaries.y=wall"}, "schur", 10, 0.2);
}

TEST_CASE("auto takes the best that suits") {
  for (const auto& [grid, name] : {std::pair{R"(grid={"type": "polar", "cells": [9, 14]})", "fft"},
                                   {test::whole_shell, "harmonics"},
                                   {"grid.cells=[12,12]", "elimination"}}) {
    const Case setup = test::resolve(shell, {grid});
    const Model model{Equations(setup), test::world()};
    const StageCells cells(model);
    CHECK(Preconditioning(SolverSetup(setup), cells).plugin().name == name);
  }
}

}  // namespace
}  // namespace poise
