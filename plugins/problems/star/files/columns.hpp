// The names and units under which files give each quantity.
#pragma once

#include <string>
#include <vector>

#include "profile_file.hpp"

namespace star {

enum class Quantity {
  radius,
  mass,
  density,
  pressure,
  temperature,
  luminosity,
  burning,
  neutrino_loss,
  contraction,
  opacity,
  nabla,
  nabla_ad,
  nabla_rad,
  buoyancy_frequency_squared,
  mixing_type,
  convective_speed,
  hydrogen,
  helium,
  metals,
  abar,
  zbar,
  electron_fraction,
  angular_velocity
};

/// In cgs units, in the file's order of rows. Empty if the file does not have it. A column of
/// zeros is no data, unless it is a mass fraction.
std::vector<double> read_quantity(const ProfileFile& file, Quantity quantity);
/// The mass fraction in a column that the file has.
std::vector<double> read_fraction(const ProfileFile& file, const std::string& name,
                                  double mass_number);
/// Whether the file gives a radius, mass or luminosity a unit other than cgs.
bool is_converted(const ProfileFile& file, Quantity quantity);
/// Whether there is a column for it, even one of zeros.
bool has_column(const ProfileFile& file, Quantity quantity);
/// A radius, mass or luminosity in the header, in cgs units, under the first of `names` that it
/// has.
std::optional<double> read_header(const ProfileFile& file, Quantity quantity,
                                  std::initializer_list<const char*> names);
/// Of a radius, a mass or a luminosity.
double nominal_solar_value(Quantity quantity);
/// A note for each unknown column that resembles one of a quantity that the file lacks.
std::vector<std::string> near_misses(const ProfileFile& file);

/// "radius: radius, logR, ...", for messages.
std::string accepted_names(Quantity quantity);

}  // namespace star
