// Holds the expansion against the equation of state that it stands for.
#pragma once

#include <algorithm>
#include <random>

#include "thermo/thermodynamics.hpp"

/// A row of one point.
class ExpandedPoint {
 public:
  struct Results {
    double pressure_from_heat = 0;
    double enthalpy = 0;
    double sound_speed = 0;
    double temperature = 0;
    double pressure_from_temperature = 0;
  };
  struct Deviations {
    double density = 0;
    double heat = 0;
    double pressure = 0;
    double temperature = 0;
    double ions = 0;
    double electrons = 0;
  };

  ExpandedPoint(const poise::Eos& eos, double density, double temperature,
                const poise::Composition& composition, bool mixing, double tolerance = 1e-6)
      : eos_(&eos),
        composition_(composition),
        mixing_(mixing),
        reference_(eos.state(density, temperature, composition)),
        expansion_(poise::make_expansion(eos, mixing, tolerance)),
        values_(expansion_->coefficients(reference_, composition)) {}

  [[nodiscard]] const poise::ThermoState& reference() const { return reference_; }

  [[nodiscard]] Results operator()(const Deviations& d) const {
    std::vector<poise::In> rows;
    rows.reserve(values_.size());
    for (const double& value : values_) {
      rows.push_back(&value);
    }
    const poise::ThermoRow row{
        1,    &reference_.density, &reference_.pressure,        &reference_.temperature,
        rows, &d.density,          mixing_ ? &d.ions : nullptr, mixing_ ? &d.electrons : nullptr};
    Results r;
    expansion_->pressure_from_heat(row, &d.heat, &r.pressure_from_heat);
    expansion_->enthalpy_and_sound_speed(row, &d.pressure, &r.enthalpy, &r.sound_speed);
    expansion_->temperature_from_pressure(row, &d.pressure, &r.temperature);
    expansion_->pressure_from_temperature(row, &d.temperature, &r.pressure_from_temperature);
    return r;
  }

  /// The largest error over random states, up to 40% away, in units of p0, T0 and 1000 c. The
  /// composition strays `unmixed` times as far.
  [[nodiscard]] double largest_error(int samples, double unmixed = 1) const {
    std::seed_seq seed{1};
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> unit(-1, 1);
    const poise::ThermoState& r = reference_;
    double largest = 0;
    for (int sample = 0; sample < samples; ++sample) {
      const double size = 0.4 * std::pow(10, 1.5 * (unit(random) - 1));
      const double ions = mixing_ ? unmixed * size * unit(random) / composition_.abar : 0;
      const double electrons = mixing_ ? unmixed * size * unit(random) / 2 : 0;
      const double abar = 1 / (1 / composition_.abar + ions);
      const double density = r.density * (1 + size * unit(random));
      const poise::ThermoState s =
          eos_->state(density, r.temperature * (1 + size * unit(random)),
                      {abar, abar * (composition_.zbar / composition_.abar + electrons)});
      const Deviations d{density - r.density,
                         density * (s.energy - r.energy) - r.pressure * (density / r.density - 1),
                         s.pressure - r.pressure,
                         s.temperature - r.temperature,
                         ions,
                         electrons};
      const Results found = (*this)(d);
      for (const double error :
           {(found.pressure_from_heat - d.pressure) / r.pressure,
            (found.enthalpy - s.enthalpy() + r.enthalpy()) * density / r.pressure,
            (found.sound_speed / s.sound_speed() - 1) / 1000,
            (found.temperature - d.temperature) / r.temperature,
            (found.pressure_from_temperature - d.pressure) / r.pressure}) {
        largest = std::isnan(error) ? 1 : std::max(largest, std::abs(error));
      }
    }
    return largest;
  }

 private:
  const poise::Eos* eos_;
  poise::Composition composition_;
  bool mixing_;
  poise::ThermoState reference_;
  std::unique_ptr<poise::Thermodynamics> expansion_;
  std::vector<double> values_;
};
