// What probing and rounding leave in a Jacobian. `largest` is the size of its largest entry.
#pragma once

#include <cmath>
#include <stdexcept>

namespace poise {

/// The size of an entry. Throws unless that is finite.
inline double finite_size(double entry) {
  if (!std::isfinite(entry)) {
    throw std::runtime_error(
        "the residual is not finite near the background. `poise verify` checks each of the case's "
        "plugins.");
  }
  return std::abs(entry);
}

/// The growth rate that they may feign. `exact` says that the probes met no rounding.
inline double growth_noise(double largest, bool exact) { return (exact ? 1e-11 : 1e-7) * largest; }

/// Whether an entry in the heat's equation is only rounding. It has to go: heat accelerates a
/// neutral cell for ever, so an eigenvalue would be off by the square root of that rounding.
inline bool is_rounded_heat(double entry, double largest) {
  return std::abs(entry) < 1e-15 * largest;
}

}  // namespace poise
