// States from other pairs of variables than density and temperature, for any equation of state.
// Each function throws StateError when there is no such state. A guess only saves time.
//
// The value that is sought is met to round-off. The unknown is only as sharp as that allows: the
// energy of cold dense gas says little of its temperature, nor a pressure of photons of density.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

#include "poise/constants.hpp"
#include "poise/eos.hpp"

namespace poise {
namespace detail {

/// Finds the temperature, or the density, at which a member of the state that rises with it has
/// a given value.
class Inversion {
 public:
  using Member = double ThermoState::*;
  struct Goal {
    Member member;
    Member slope;  ///< of `member`, by the unknown
    double value;
    const char* name;
    const char* unit;
  };
  enum class Unknown { temperature, density };

  Inversion(const Eos& eos, const Composition& composition, Unknown unknown, double known,
            const Goal& goal)
      : eos_(&eos),
        composition_(composition),
        for_density_(unknown == Unknown::density),
        known_(known),
        goal_(goal) {
    const EosRange range = eos.range(composition);
    low_ = for_density_ ? range.min_density : range.min_temperature;
    high_ = for_density_ ? range.max_density : range.max_temperature;
  }

  [[nodiscard]] ThermoState solve(double guess) {
    // The range may have holes, as where a plasma would freeze, so other starts can still succeed.
    const double first = guess > 0 ? std::clamp(guess, low_, high_) : std::sqrt(low_ * high_);
    std::optional<ThermoState> best;
    for (const double start : {first, low_, high_}) {
      const std::optional<ThermoState> state = search(start);
      if (state && misfit_of(*state) < table_noise) {
        return *state;
      }
      best = state && (!best || misfit_of(*state) < misfit_of(*best)) ? state : best;
    }
    if (!best) {
      throw StateError(explanation());
    }
    return *best;
  }

 private:
  static constexpr double round_off = 2 * std::numeric_limits<double>::epsilon();
  static constexpr double table_noise = 1e-12;
  /// Fitting formulas may jump by this much, relatively, where their branches meet.
  static constexpr double largest_jump = 1e-6;
  static constexpr int most_iterations = 200;

  /// Newton's method on the logarithms, with bisection when it leaves the bracket or is slow.
  std::optional<ThermoState> search(double x) {
    double low = 0;  // The bracket's ends stay outside the range until a state sets them.
    double high = std::numeric_limits<double>::infinity();
    double last_good = 0;
    double stride = high;
    std::optional<ThermoState> best;
    double least = high;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      double next = 0;
      if (const std::optional<ThermoState> state = evaluate(x)) {
        const double value = (*state).*goal_.member;
        const double misfit = misfit_of(*state);
        if (misfit <= round_off) {
          return state;
        }
        if (misfit < least) {
          best = state;
          least = misfit;
        } else if (misfit < table_noise) {
          break;
        }
        (value > goal_.value ? high : low) = last_good = x;
        next = newton(x, value, (*state).*goal_.slope);
      } else if (last_good > 0) {
        (x > last_good ? high : low) = x;
      } else {
        return std::nullopt;
      }
      const double bottom = std::max(low, low_);
      const double top = std::min(high, high_);
      if (top - bottom <= round_off * top || std::abs(next - x) <= round_off * x / 2) {
        break;
      }
      const bool bracketed = low > 0 && std::isfinite(high);
      next = next > 0 ? std::clamp(next, low_, high_) : 0;
      if (!(next > low && next < high) || (bracketed && std::abs(std::log(next / x)) > stride)) {
        next = std::sqrt(bottom * top);
      }
      stride = 0.7 * std::abs(std::log(next / x));
      x = next;
    }
    const bool enclosed = low > 0 && std::isfinite(high);
    return least < (enclosed ? largest_jump : table_noise) ? best : std::nullopt;
  }

  [[nodiscard]] double misfit_of(const ThermoState& state) const {
    // With binding energy, the energy that is sought may be zero.
    return std::abs(state.*goal_.member - goal_.value) /
           std::abs(goal_.value != 0 ? goal_.value : state.cv * state.temperature);
  }

  [[nodiscard]] double newton(double x, double value, double slope) const {
    const double gap = goal_.value - value;
    const bool positive = value > 0 && goal_.value > 0;
    const double change = !positive                   ? gap
                          : std::abs(gap) < value / 2 ? value * std::log1p(gap / value)
                                                      : value * std::log(goal_.value / value);
    return x + x * std::expm1(std::clamp(change / (slope * x), -30.0, 30.0));
  }

  std::optional<ThermoState> evaluate(double x) {
    try {
      return for_density_ ? eos_->state(x, known_, composition_)
                          : eos_->state(known_, x, composition_);
    } catch (const StateError& error) {
      refusal_ = error.what();
      return std::nullopt;
    }
  }

  std::string explanation() {
    const char* unit = for_density_ ? " g/cm^3" : " K";
    std::ostringstream text;
    text << "no " << (for_density_ ? "density" : "temperature") << " from " << low_ << " to "
         << high_ << unit << " gives " << goal_.name << ' ' << goal_.value << ' ' << goal_.unit
         << " at " << (for_density_ ? "temperature " : "density ") << known_
         << (for_density_ ? " K" : " g/cm^3") << " (abar " << composition_.abar << ", zbar "
         << composition_.zbar << "): ";
    const std::optional<ThermoState> top = evaluate(high_);
    const std::optional<ThermoState> bottom = evaluate(low_);
    if (top && bottom) {
      text << "there the " << goal_.name << " runs from " << (*bottom).*goal_.member << " to "
           << (*top).*goal_.member << ' ' << goal_.unit;
    } else {
      text << refusal_;
    }
    return text.str();
  }

  const Eos* eos_;
  Composition composition_;
  bool for_density_;
  double known_;
  Goal goal_;
  double low_ = 0;
  double high_ = 0;
  std::string refusal_;
};

}  // namespace detail

/// From a density and a specific internal energy.
[[nodiscard]] inline ThermoState state_from_energy(const Eos& eos, double density, double energy,
                                                   const Composition& composition,
                                                   double temperature_guess = 0) {
  return detail::Inversion(eos, composition, detail::Inversion::Unknown::temperature, density,
                           {&ThermoState::energy, &ThermoState::cv, energy, "energy", "erg/g"})
      .solve(temperature_guess);
}

[[nodiscard]] inline ThermoState state_from_pressure(const Eos& eos, double density,
                                                     double pressure,
                                                     const Composition& composition,
                                                     double temperature_guess = 0) {
  return detail::Inversion(
             eos, composition, detail::Inversion::Unknown::temperature, density,
             {&ThermoState::pressure, &ThermoState::dp_dt, pressure, "pressure", "erg/cm^3"})
      .solve(temperature_guess);
}

[[nodiscard]] inline ThermoState state_from_pressure_temperature(const Eos& eos, double pressure,
                                                                 double temperature,
                                                                 const Composition& composition,
                                                                 double density_guess = 0) {
  return detail::Inversion(
             eos, composition, detail::Inversion::Unknown::density, temperature,
             {&ThermoState::pressure, &ThermoState::dp_drho, pressure, "pressure", "erg/cm^3"})
      .solve(density_guess > 0 ? density_guess
                               : pressure / (constants::gas_constant * temperature));
}

}  // namespace poise
