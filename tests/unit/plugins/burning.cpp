// A decay, whose solution is an exponential.
#include <doctest/doctest.h>

#include "burner/zone.hpp"
#include "fixtures/cases.hpp"

namespace poise {
namespace {

struct Decay : Network {
  static constexpr double q_value = 1e-19;
  [[nodiscard]] std::vector<Nucleus> nuclei() const override {
    return {{"fuel", 4, 2, q_value}, {"ash", 4, 2, 0}};
  }
  [[nodiscard]] std::vector<Reaction> reactions() const override {
    return {{{"fuel"}, {"ash"}, q_value}};
  }
  void rates(const NetworkCells& cells, std::span<const Out> rates) const override {
    std::fill_n(rates[0], cells.count, 2.0);
  }
};

const double left = std::exp(-2.0);
const double released = (1 - left) * burn::energy_unit * Decay::q_value / 4;  // erg/g

TEST_CASE("a zone burns as the exponential") {
  const Decay network;
  burn::Zone zone{1, 1e7, {1, 0}};
  burn::ZoneBurner(network, 1e-9).burn(zone, 1);
  CHECK(zone.fractions[0] == doctest::Approx(left).epsilon(1e-8));
  CHECK(zone.heat / released == doctest::Approx(1).epsilon(1e-8));
}

TEST_CASE("at a tight tolerance, its steps are those of a fifth order") {
  const Decay network;
  const auto steps = [&](double tolerance) {
    burn::Zone zone{1, 1e7, {1, 0}};
    burn::ZoneBurner burner(network, tolerance);
    burner.burn(zone, 10);
    CHECK(zone.heat * (1 - left) / released == doctest::Approx(1 - std::exp(-20.0)).epsilon(1e-9));
    return static_cast<double>(burner.steps());
  };
  CHECK(steps(1e-11) / steps(1e-6) == doctest::Approx(10).epsilon(0.2));
}

TEST_CASE("a gas burns as the exponential too, and the heat goes into it") {
  Registry more = test::registry();
  more.add({Network::kind, "decay", "", "", []() -> Plugin* { return new Decay; }});
  for (const std::string integrator : {"esdirk23", "rk3"}) {
    const Case setup = parse_case(
        more, test::host(), test::still_gas,
        {"network=decay", "solver.burn_tolerance=1e-9", "time.integrator=" + integrator,
         R"(species=[{"name": "fuel", "mass_number": 4, "charge": 2, "below": 1, "above": 1}])"});
    Simulation simulation(setup, test::world());
    test::advance(simulation, 1, 10);
    const FlowView flow = simulation.flow();
    CHECK(test::largest(flow, [](const FlowRow& row, int, int i) {
            return 1 + row.deviation.species[0][i] - left;
          }) < 1e-7);
    const double exact = released * flow.row(0).density(0);
    CHECK(flow.nuclear_energy() / exact == doctest::Approx(1).epsilon(1e-7));
    CHECK(flow.excess_energy() / exact == doctest::Approx(1).epsilon(1e-7));
  }
}

}  // namespace
}  // namespace poise
