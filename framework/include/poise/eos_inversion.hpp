// States from other pairs of variables than density and temperature, for any equation of state.
// Each function throws StateError when there is no such state. A guess only saves time.
#pragma once

#include <algorithm>
#include <cmath>
#include <sstream>

#include "poise/eos.hpp"

namespace poise {
namespace detail {

struct Misfit {
  double relative = 0;  ///< of the value that is sought
  double slope = 0;     ///< of `relative`, by the logarithm of the unknown
};

/// Bracketed Newton iteration in the logarithm of an unknown, on which the misfit rises.
template <class State, class Judge>
ThermoState invert(double guess, double low, double high, const State& state_at,
                   const Judge& judge) {
  double x = std::clamp(guess > 0 ? guess : std::sqrt(low * high), low, high);
  for (int iteration = 0; iteration < 200; ++iteration) {
    const ThermoState state = state_at(x);
    const Misfit misfit = judge(state);
    (misfit.relative > 0 ? high : low) = x;
    if (std::abs(misfit.relative) < 1e-15 ||
        (high - low < 1e-15 * x && std::abs(misfit.relative) < 1e-10)) {
      return state;
    }
    const double next =
        x * std::exp(-std::log1p(misfit.relative) * (1 + misfit.relative) / misfit.slope);
    if (std::abs(next - x) < 1e-15 * x) {
      return state;
    }
    x = next > low && next < high ? next : std::sqrt(low * high);
  }
  throw StateError("no such state");
}

}  // namespace detail

inline ThermoState state_from_energy(const Eos& eos, double density, double energy,
                                     const Composition& composition, double temperature_guess = 0) {
  const EosRange range = eos.range(composition);
  return detail::invert(
      temperature_guess, range.min_temperature, range.max_temperature,
      [&](double t) { return eos.state(density, t, composition); },
      [&](const ThermoState& s) {
        return detail::Misfit{s.energy / energy - 1, s.cv * s.temperature / energy};
      });
}

inline ThermoState state_from_pressure(const Eos& eos, double density, double pressure,
                                       const Composition& composition,
                                       double temperature_guess = 0) {
  const EosRange range = eos.range(composition);
  return detail::invert(
      temperature_guess, range.min_temperature, range.max_temperature,
      [&](double t) { return eos.state(density, t, composition); },
      [&](const ThermoState& s) {
        return detail::Misfit{s.pressure / pressure - 1, s.dp_dt * s.temperature / pressure};
      });
}

inline ThermoState state_from_pressure_temperature(const Eos& eos, double pressure,
                                                   double temperature,
                                                   const Composition& composition,
                                                   double density_guess = 0) {
  const EosRange range = eos.range(composition);
  return detail::invert(
      density_guess, range.min_density, range.max_density,
      [&](double rho) { return eos.state(rho, temperature, composition); },
      [&](const ThermoState& s) {
        return detail::Misfit{s.pressure / pressure - 1, s.dp_drho * s.density / pressure};
      });
}

}  // namespace poise
