// A one-dimensional stellar model, in cgs units and from the centre outward.
#pragma once

#include <cmath>
#include <poise/background.hpp>
#include <poise/constants.hpp>
#include <poise/host.hpp>

#include "curve.hpp"

namespace star {

struct Constituent {
  poise::Species species;
  Curve fraction;
};

/// All curves take the radius. Those that the file does not give are empty.
struct Model {
  std::string path;
  Span extent;
  Curve log_density;  ///< natural logarithms
  Curve log_pressure;
  Curve log_temperature;
  /// Of the enclosed mass over r^3, which unlike the mass is nearly constant at the centre.
  Curve log_compactness;
  /// Over the enclosed mass, erg/(g s). Each stands in for the other, if only one is given.
  Curve specific_luminosity;
  Curve specific_burning;
  Curve log_conductivity;
  Curve radiative_share;  ///< of the luminosity
  Curve nabla;            ///< dln T/dln p; always there
  bool nabla_is_given = false;
  Curve nabla_ad;
  Curve buoyancy_frequency_squared;
  /// At the radii of `log_density`. They may sum to less than one.
  std::vector<Constituent> constituents;
  Curve abar;
  Curve zbar;

  [[nodiscard]] double density(double r) const { return std::exp(log_density(r)); }
  [[nodiscard]] double pressure(double r) const { return std::exp(log_pressure(r)); }
  [[nodiscard]] double temperature(double r) const { return std::exp(log_temperature(r)); }
  [[nodiscard]] double mass(double r) const { return std::exp(log_compactness(r)) * r * r * r; }
  [[nodiscard]] double gravity(double r) const {
    return poise::constants::gravitation * std::exp(log_compactness(r)) * r;
  }
  [[nodiscard]] double scale_height(double r) const {
    return pressure(r) / (density(r) * gravity(r));
  }
};

/// Throws InputError, with a list of the missing columns if that is the fault.
Model read_model(const poise::Host& host, const std::string& path, bool needs_heating);

}  // namespace star
