#include "poise/stratification.hpp"

#include <doctest/doctest.h>

#include "plasma.hpp"

namespace {

using poise::Background;
using poise::Stratification;

poise::Site site(double height) { return {.position = {}, .height = height, .up = {0, 1}}; }

poise::Layering layer() {
  return {
      .pressure = 2.4e16, .temperature = 3.7e7, .step = 2e8, .gravity = [](double) { return 1e5; }};
}

double relative(double value, double exact) { return std::abs(value / exact - 1); }

}  // namespace

TEST_CASE("an ideal gas gives the exact adiabat and the exact isothermal layer") {
  const Plasma gas(false);
  const double scale_height = 2 * poise::constants::gas_constant * 3.7e7 / 1e5;
  const Stratification adiabat(gas, layer());
  poise::Layering stable = layer();
  stable.buoyancy_frequency_squared = [=](double) { return 0.4 * 1e5 / scale_height; };
  const Stratification isothermal(gas, stable);
  for (const double z : {-1.3, 0.0, 0.017, 2.2}) {
    const Background point = adiabat.at(site(z * scale_height));
    CHECK(relative(point.pressure, 2.4e16 * std::pow(1 - 0.4 * z, 2.5)) < 2e-13);
    CHECK(point.total_enthalpy == 0.0);
    CHECK(relative(isothermal.state(z * scale_height).pressure, 2.4e16 * std::exp(-z)) < 1e-13);
  }
  CHECK_THROWS_AS((void)adiabat.state(2.6 * scale_height), poise::InputError);
}

TEST_CASE("with radiation and a composition gradient, N^2 and the total enthalpy are right") {
  const Plasma plasma;
  const double edge = 1e10;
  const auto ramp = [=](double z) { return z > edge ? std::pow((z - edge) / 3e10, 2) : 0; };
  poise::Layering layering = layer();
  layering.kinks = {edge};
  layering.composition = [=](double z) { return poise::Composition{2 - 0.3 * ramp(z), 1.3}; };
  layering.buoyancy_frequency_squared = [=](double z) { return 1e-6 * ramp(z); };
  const Stratification star(plasma, layering);

  CHECK(star.at(site(edge)).total_enthalpy == 0.0);
  CHECK(relative(star.state(edge).entropy, star.state(0).entropy) < 1e-13);
  const double z = 3.5e10;
  const poise::ThermoState s = star.state(z);
  const Background point = star.at(site(z));
  CHECK(relative(point.total_enthalpy.value_or(0),
                 s.enthalpy() + point.potential - star.state(0).enthalpy()) < 1e-9);
  const double dlnrho = std::log(star.state(z + 1e5).density / star.state(z - 1e5).density) / 2e5;
  CHECK(relative(-1e5 * (dlnrho + 1e5 / std::pow(s.sound_speed(), 2)), 1e-6 * ramp(z)) < 1e-7);
}
