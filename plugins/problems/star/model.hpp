// A one-dimensional stellar model, in cgs units and from the centre outward.
#pragma once

#include <cmath>
#include <poise/background.hpp>
#include <poise/constants.hpp>
#include <poise/host.hpp>

#include "curve.hpp"
#include "files/columns.hpp"
#include "matter.hpp"

namespace star {

struct Constituent {
  poise::Species species;
  Curve fraction;
};

/// What a file says of the star as a whole.
struct Header {
  std::optional<double> radius;  ///< of the photosphere
  std::optional<double> luminosity;
  std::optional<double> nuclear_power;
  std::optional<double> central_luminosity;  ///< what enters a model that starts above the centre
  std::optional<double> age;                 ///< in years
  bool by_mesa = false;
  bool has_version = false;  ///< as MESA's profiles have had since 2019
};

/// All curves take the radius. Those that the file does not give are empty.
struct Model {
  std::string path;
  Format format = Format::table;
  Header header;
  /// What the user should hear about the file, without its name.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  Span extent;
  double central_mass = 0;  ///< below the extent
  Curve log_density;        ///< natural logarithms
  Curve log_pressure;
  Curve log_temperature;
  /// Of the enclosed mass over r^3, which unlike the mass is nearly constant at the centre.
  Curve log_compactness;
  /// Over the enclosed mass, erg/(g s). Each stands in for the other, if only one is given.
  Curve specific_luminosity;
  Curve specific_burning;
  bool luminosity_is_given = false;
  bool has_sources = false;  ///< whether there is a column for burning or contraction
  Curve burning;             ///< local rates, erg/(g s)
  Curve neutrino_loss;
  Curve contraction;
  Curve log_opacity;
  Curve log_conductivity;
  Curve radiative_share;  ///< of the luminosity
  Curve nabla;            ///< dln T/dln p; always there
  bool nabla_is_given = false;
  Curve nabla_ad;
  Curve nabla_rad;
  Curve buoyancy_frequency_squared;
  Curve mixed_by_convection;  ///< one or zero
  Curve convective_speed;
  Curve rotation;  ///< rad/s
  /// At the radii of `log_density`. They may sum to less than one.
  std::vector<Constituent> constituents;
  bool composition_is_given = true;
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
  /// Whether the density changes by more than the pressure between two radii, as it does at a step.
  [[nodiscard]] bool has_step(double first, double second) const {
    constexpr double least_step = 0.03;
    return std::abs(log_density(second) - log_density(first)) >
           std::abs(log_pressure(second) - log_pressure(first)) + least_step;
  }
  [[nodiscard]] double scale_heights(const Span& span) const {
    return log_pressure(span.bottom) - log_pressure(span.top);
  }
  /// The radius that many pressure scale heights above `r`, or the model's end.
  [[nodiscard]] double above(double r, double scale_heights) const;
  [[nodiscard]] bool has_gradients() const { return nabla_is_given && !nabla_ad.empty(); }

  [[nodiscard]] double luminosity(double r) const {
    return specific_luminosity.empty() ? 0 : specific_luminosity(r) * mass(r);
  }
  [[nodiscard]] double flux(double r) const {
    return r > 0 ? luminosity(r) / (4 * poise::constants::pi * r * r) : 0;
  }
  /// Within a convection zone.
  [[nodiscard]] double convective_flux(double r) const {
    return (1 - (radiative_share.empty() ? 0 : radiative_share(r))) * flux(r);
  }
};

struct Needs {
  bool heating = false;
  /// Also FGONG's, and traces whose element's main isotope has no column.
  bool all_isotopes = true;
};

/// Throws InputError, with a list of the missing columns if that is the fault.
Model read_model(const poise::Host& host, const Matter& matter, const std::string& path,
                 const Needs& needs);

}  // namespace star
