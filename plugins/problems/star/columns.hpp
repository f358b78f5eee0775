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
  opacity,
  nabla,
  nabla_ad,
  nabla_rad,
  buoyancy_frequency_squared,
  hydrogen,
  helium,
  metals,
  abar,
  zbar,
  electron_fraction
};

/// In cgs units, in the file's order of rows. Empty if the file does not have it.
std::vector<double> read_quantity(const ProfileFile& file, Quantity quantity);

/// "radius: radius, logR, ...", for messages.
std::string accepted_names(Quantity quantity);

}  // namespace star
