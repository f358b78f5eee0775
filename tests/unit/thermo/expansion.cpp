#include <doctest/doctest.h>

#include "fixtures/plugins.hpp"
#include "sdk/plasma.hpp"
#include "thermo/expansion_check.hpp"

namespace {

class CountingPlasma : public Plasma {
 public:
  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& composition) const override {
    ++calls_;
    return Plasma::state(density, temperature, composition);
  }
  [[nodiscard]] int calls() const { return calls_; }

 private:
  mutable int calls_ = 0;
};

constexpr poise::Composition solar{1.3, 1.1};

}  // namespace

TEST_CASE("the expansion stays within 1e-6 of the equation of state, near and far") {
  const Plasma plasma;
  for (const double density : {1e-3, 0.035, 3.9, 100.0}) {
    for (const bool mixing : {false, true}) {
      CHECK(ExpandedPoint(plasma, density, 2e7, solar, mixing).largest_error(3000) < 1e-6);
    }
  }
}

TEST_CASE("the expansion meets its tolerance in partly ionized gas, mixed or not") {
  const auto saha = poise::test::plugin<poise::Eos>("saha");
  for (const double temperature : {1.2e4, 4e4, 3e5, 2e6}) {
    const double density = 0.2 * std::pow(temperature / 2e6, 2.2);
    for (const double tolerance : {1e-6, 1e-4}) {
      const ExpandedPoint point(*saha, density, temperature, {1.3, 1.11}, true, tolerance);
      CHECK(point.largest_error(500, 0.1) < tolerance);
      CHECK(point.largest_error(500, 1e-3) < tolerance);
    }
  }
}

TEST_CASE("the expansion keeps the precision of tiny deviations") {
  const Plasma plasma;
  const ExpandedPoint point(plasma, 0.5, 2e7, solar, true);
  const poise::ThermoState& r = point.reference();
  const auto near = [](double value) { return doctest::Approx(value).epsilon(1e-14); };
  constexpr double tiny = 1e-25;
  const auto squeezed = point({.density = tiny});
  CHECK(squeezed.pressure_from_heat / tiny == near(r.sound_speed() * r.sound_speed()));
  CHECK(squeezed.pressure_from_temperature / tiny == near(r.dp_drho));
  const auto heated = point({.heat = tiny, .pressure = tiny * r.dp_dt});
  CHECK(heated.pressure_from_heat / tiny == near(r.gruneisen()));
  CHECK(heated.temperature / tiny == near(1));
  const auto rest = point({});
  CHECK(rest.pressure_from_heat == 0);
  CHECK(rest.enthalpy == 0);
  CHECK(rest.temperature == 0);
  CHECK(rest.pressure_from_temperature == 0);
}

TEST_CASE("deviations of a few per cent need no call to the equation of state") {
  const CountingPlasma plasma;
  for (const bool mixing : {false, true}) {
    const ExpandedPoint point(plasma, 0.035, 1.5e7, solar, mixing);
    const int before = plasma.calls();
    const poise::ThermoState& r = point.reference();
    const double heat = -0.05 * r.gamma1() * r.pressure / r.gruneisen();  // at constant pressure
    (void)point({.density = 0.05 * r.density, .heat = heat, .temperature = -0.006 * r.temperature});
    CHECK(plasma.calls() == before);
  }
}

TEST_CASE("a reference on the edge of the range works, and a state beyond it is refused") {
  const Plasma plasma(true, {.min_temperature = 2e7});
  const ExpandedPoint point(plasma, 1, 2e7, solar, true);
  const poise::ThermoState warmer = plasma.state(1, 2.1e7, solar);
  CHECK(point({}).pressure_from_heat == 0);
  CHECK(point({.pressure = warmer.pressure - point.reference().pressure}).temperature ==
        doctest::Approx(1e6).epsilon(1e-10));
  CHECK_THROWS_AS((void)point({.temperature = -100}), poise::PointError);
}
