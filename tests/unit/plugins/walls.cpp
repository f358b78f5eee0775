// Every flux with every balancing method, in the real residual.
#include <doctest/doctest.h>

#include "fixtures/plugins.hpp"
#include "verify/trial.hpp"

namespace poise {
namespace {

/// The flow of a TrialLayer runs into both walls.
void check_leaks(const PluginInfo& method, const std::string& flux, int dimension) {
  const verify::Subject subject{test::registry(), test::host(), method, {"flux=" + flux}};
  verify::Trial trial(verify::layer_case(subject, R"("wellbalance": ")" + method.name + '"',
                                         WellBalance::kind, std::vector(dimension, 9), 0.3));
  std::array<double, 2> totals{};
  trial.for_each_rate([&](const Vec3&, double volume, const verify::Rates& rates) {
    totals = {totals[0] + volume * rates.front(), totals[1] + volume * rates.back()};
  });
  CHECK(std::abs(totals[0]) < 1e-15);
  CHECK(std::abs(totals[1]) < 1e-14);
}

void check_gliding(const PluginInfo& method, const std::string& flux) {
  verify::Trial trial(test::resolve(
      R"({"problem": {"type": "uniform_flow", "velocity": [0.3, -0.2]},
          "grid": {"cells": [5, 4, 6]}, "boundaries": {"z": "wall"}})",
      {"flux=" + flux, "wellbalance=" + method.name}));
  verify::Worst worst;
  for (const double rate : trial.rates()) {
    worst.add(rate);
  }
  CHECK(worst.error() < 1e-15);
}

TEST_CASE("walls leak nothing, and leave a flow along them as it is") {
  for (const std::string& name : test::registry().names(WellBalance::kind)) {
    const PluginInfo& method = test::registry().find(WellBalance::kind, name);
    for (const std::string& flux : test::registry().names(Flux::kind)) {
      CAPTURE(name);
      CAPTURE(flux);
      check_leaks(method, flux, 1);
      if (!test::plugin<WellBalance>(name)->traits().needs_one_dimension) {
        check_leaks(method, flux, 2);
        check_gliding(method, flux);
      }
    }
  }
}

}  // namespace
}  // namespace poise
