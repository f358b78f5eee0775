#include "regrid/takeover.hpp"

#include <doctest/doctest.h>

#include "fixtures/physics.hpp"

namespace poise {
namespace {

double wave_error(const Simulation& simulation, const std::string& name, double amplitude) {
  const FlowView flow = simulation.flow();
  return test::largest(flow, [&](const FlowRow& row, int index, int i) {
    return flow.field(name, index)[i] - amplitude * std::sin(test::two_pi * row.position[0][i]);
  });
}

TEST_CASE("the physics' fields are carried onto other cells at second order") {
  std::vector<double> errors;
  for (const int cells : {32, 64}) {
    const Case coarse = test::resolve_with<test::Diffusing>(
        test::still_gas, {"grid.cells.0=" + std::to_string(cells), "time.step.dt=1e-4"});
    Simulation earlier(coarse, test::world());
    test::advance(earlier, 0.01, 1);
    const Case fine = test::resolve_with<test::Diffusing>(
        test::still_gas,
        {"grid.cells=[" + std::to_string(3 * cells / 2) + ",5]", "physics.0.stiff=false"});
    const std::unique_ptr<Simulation> later = take_over(fine, earlier, test::host());
    CHECK(later->counters().time == 0.01);
    const double amplitude = std::exp(-0.01 * test::decay_rate(cells));
    errors.push_back(wave_error(*later, "ink", amplitude));
    CHECK(wave_error(*later, "arrow_y", amplitude) == doctest::Approx(errors.back()));
  }
  CHECK(errors[1] < 2e-3);
  CHECK(errors[0] / errors[1] > 3.5);
}

TEST_CASE("a field that the earlier run lacks begins anew, and the totals stay") {
  const Overrides warm{"problem.temperature_wave=0.01"};
  const Case plain = test::resolve(test::still_gas, warm);
  Simulation earlier(plain, test::world());
  const double energy = earlier.flow().excess_energy();
  const Case more =
      test::resolve_with<test::Diffusing>(test::still_gas, {warm[0], "grid.cells=[21,4]"});
  const std::unique_ptr<Simulation> later = take_over(more, earlier, test::host());
  CHECK(wave_error(*later, "ink", 1) < 1e-15);
  CHECK(std::abs(later->flow().excess_energy() - energy) < 1e-15);
}

}  // namespace
}  // namespace poise
