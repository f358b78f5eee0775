// The check that every equation of state makes first.
#pragma once

#include <sstream>
#include <string>

#include "poise/eos.hpp"

namespace poise {

/// Throws StateError unless the state, which may hold NaN, is inside `range`.
inline void require_inside(const char* eos, const EosRange& range, double density,
                           double temperature) {
  if (density >= range.min_density && density <= range.max_density &&
      temperature >= range.min_temperature && temperature <= range.max_temperature) {
    return;
  }
  std::ostringstream message;
  message << "density " << density << " g/cm^3 and temperature " << temperature
          << " K are outside the range of " << eos << ": density " << range.min_density << " to "
          << range.max_density << " g/cm^3, temperature " << range.min_temperature << " to "
          << range.max_temperature << " K";
  throw StateError(message.str());
}

/// Throws StateError unless there are ions, and they have no negative charge.
inline void require_matter(const Composition& composition) {
  if (composition.abar > 0 && composition.zbar >= 0 &&
      std::isfinite(composition.abar + composition.zbar)) {
    return;
  }
  std::ostringstream message;
  message << "abar " << composition.abar << " and zbar " << composition.zbar
          << " are no composition: abar must be positive, and zbar must not be negative";
  throw StateError(message.str());
}

}  // namespace poise
