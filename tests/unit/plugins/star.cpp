#include <doctest/doctest.h>

#include "fixtures/plugins.hpp"
#include "poise/constants.hpp"
#include "poise/eos_inversion.hpp"

namespace {

using poise::Background;
using poise::constants::pi;

/// Figures below that are called the model's are from rows of examples/star_model.csv.
poise::Case example(const poise::Overrides& overrides = {}) {
  return poise::load_case(poise::test::registry(), poise::test::host(),
                          poise::test::host().data_file("examples/star.json"), overrides);
}

poise::Site site(double bottom, double top) {
  return {.position = {}, .height = (bottom + top) / 2, .up = {1, 0}, .bottom = bottom, .top = top};
}

/// The integral of the heating times r^power, over cells of 1e8 cm.
double heat_below(const poise::Problem& star, double radius, int power) {
  double sum = 0;
  for (int cell = 0; (cell + 0.5) * 1e8 < radius; ++cell) {
    const poise::Site layer = site(cell * 1e8, (cell + 1) * 1e8);
    sum += star.profile("heating", layer).value_or(0) *
           (std::pow(layer.top, power + 1) - std::pow(layer.bottom, power + 1)) / (power + 1);
  }
  return sum;
}

doctest::Approx near(double value, double tolerance) {
  return doctest::Approx(value).epsilon(tolerance).scale(0);
}

}  // namespace

TEST_CASE("star: the background is hydrostatic, and its core is exactly adiabatic and mixed") {
  const poise::Case resolved = example();
  const auto at = [&](double r) { return resolved.problem->background(site(r, r)); };
  const auto entropy = [&](const Background& b) {
    return state_from_pressure(*resolved.eos, b.density, b.pressure, b.composition).entropy;
  };
  CHECK(at(3e9).total_enthalpy == at(1.3e10).total_enthalpy);
  CHECK(at(3e9).species == at(1.3e10).species);
  CHECK(entropy(at(3e9)) == near(entropy(at(1.3e10)), 1e-8));
  CHECK(at(3e9).species[0] == near(0.64, 1e-12));
  CHECK(at(2e10).species[0] == near(0.70, 1e-12));

  // Simpson's rule for the weight, across the edge of the core.
  constexpr int intervals = 4000;
  const double step = 4e9 / intervals;
  double weight = 0;
  for (int k = 0; k <= intervals; ++k) {
    const Background b = at(1.2e10 + k * step);
    weight -= (k % intervals == 0 ? 1 : 2 + 2 * (k % 2)) * step / 3 * b.density * b.gravity[0];
  }
  CHECK(at(1.2e10).pressure - at(1.6e10).pressure == near(weight, 1e-11));
}

TEST_CASE("star: net heating leaves the model's convective flux to carry, in every geometry") {
  const double radius = 8e9;
  const double luminosity = 2.468206e34 * (1 - 0.3969842 / 0.6544698);
  const std::vector<poise::Overrides> grids{{"grid.type=cartesian", "problem.r_min=0"},
                                            {"grid.type=polar"},
                                            {"grid.type=spherical", "grid.cells=[64,4,4]"}};
  for (int power = 0; power < 3; ++power) {
    const poise::Case resolved = example(grids[power]);
    const double carried = heat_below(*resolved.problem, radius, power);
    CHECK(4 * pi * carried * std::pow(radius, 2 - power) == near(luminosity, 1e-4));
    CHECK(std::abs(heat_below(*resolved.problem, 2.7e10, power)) < 1e-12 * carried);
  }
}

TEST_CASE("star: burning sums to the luminosity, and the conductivity is the radiative one") {
  const poise::Case resolved =
      example({"problem.heating_from=burning", "problem.heating_boost=10"});
  const poise::Problem& star = *resolved.problem;
  CHECK(4 * pi * (heat_below(star, 8e9, 2) - heat_below(star, 4e9, 2)) ==
        near(10 * (2.468206e34 - 5.747698e33), 2e-3));

  const double density = 55.39079;
  const double t = 1.933409e7;
  const double opacity = 0.2 * 1.64 + 3e23 * density / std::pow(t, 3.5);
  CHECK(star.profile("conductivity", site(8e9, 8e9)).value_or(0) ==
        near(4 * poise::constants::radiation * poise::constants::speed_of_light * t * t * t /
                 (3 * opacity * density),
             1e-5));
}
