#include <doctest/doctest.h>

#include "fixtures/cases.hpp"
#include "verify/trial.hpp"

namespace poise {
namespace {

constexpr double pi = std::numbers::pi;

/// An isothermal layer of unit depth, with half a wave of entropy or of pressure alone.
class Ripple : public Problem {
 public:
  void declare(Parameters& parameters) override {
    parameters.add("gravity", gravity_, "");
    parameters.add("entropy", entropy_, "");
    parameters.add("pressure", pressure_, "");
  }
  void defaults(CaseDefaults& defaults) const override { defaults.set("time.end", 1e9); }
  [[nodiscard]] Background background(const Site& site) const override {
    Background state;
    state.density = state.pressure = std::exp(-gravity_ * site.height);
    state.potential = gravity_ * site.height;
    state.gravity = -gravity_ * site.up;
    return state;
  }
  [[nodiscard]] Perturbation perturbation(const Site& site,
                                          const Background& state) const override {
    const double wave = std::sin(pi * site.height);
    Perturbation change;
    change.pressure = state.pressure * std::expm1(pressure_ * wave);
    change.density = state.density * std::expm1((0.6 * pressure_ - entropy_) * wave);
    return change;
  }

 private:
  double gravity_ = 0;
  double entropy_ = 0;  ///< over cp
  double pressure_ = 0;
};

/// The largest error of the heat that the source gives, against `exact(height)`.
template <class Exact>
double heating_error(const Overrides& keys, const Exact& exact) {
  Registry more = test::registry();
  more.add({Problem::kind, "ripple", "", "", []() -> Plugin* { return new Ripple; }});
  verify::Trial trial(
      parse_case(more, test::host(),
                 R"({"problem": "ripple", "grid": {"cells": [64]}, "boundaries": {"x": "wall"},
      "walls": {"x": {"heat": "fixed_entropy"}}, "sources": [{"type": "entropy_diffusion", "diffusivity": 1}]})",
                 keys));
  const std::vector<double> with = trial.rates();
  const std::vector<double> without = trial.rates({.sources = false});
  return test::largest(trial.flow(), [&](const FlowRow& row, int index, int i) {
    const std::size_t at = trial.model.layout.at(index, trial.model.layout.heat()) + i;
    return with[at] - without[at] - exact(row.height[i]);
  });
}

TEST_CASE("entropy diffuses, up to walls that hold it") {
  // rho T cp is 5/2.
  const double peak = 2.5e-6 * pi * pi;
  const auto exact = [=](double height) { return -peak * std::sin(pi * height); };
  CHECK(heating_error({"problem.entropy=1e-6"}, exact) < 3e-4 * peak);
  CHECK(heating_error({"problem.entropy=1e-6", "walls.x.heat=insulating"}, exact) > peak);
}

TEST_CASE("an adiabatic compression moves no heat, to second order in its size") {
  CHECK(heating_error({"problem.pressure=0.01"}, [](double /*height*/) { return 0; }) < 1e-5);
}

TEST_CASE("the background's entropy diffuses only if asked to") {
  CHECK(heating_error({"problem.gravity=1"}, [](double /*height*/) { return 0; }) == 0);
  // T ds/dz is g, so the flux is -rho g.
  CHECK(heating_error({"problem.gravity=1", "sources.0.background_diffuses=true"},
                      [](double height) { return -std::exp(-height); }) < 1e-4);
}

}  // namespace
}  // namespace poise
