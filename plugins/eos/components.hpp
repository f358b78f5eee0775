// Parts of a stellar plasma whose free energies add.
#pragma once

#include <cmath>

#include "poise/constants.hpp"
#include "poise/eos.hpp"

namespace poise {

/// Adds a classical gas with `weight` atomic mass units for each particle. The entropy is Sackur
/// and Tetrode's for particles of that mass, whose power of T is set by `gamma`.
inline void add_ideal_gas(ThermoState& state, double weight, double gamma = 5.0 / 3) {
  using namespace constants;
  const double r = gas_constant / weight;
  const double cv = r / (gamma - 1);
  const double mass = weight * atomic_mass;
  const double quantum = 2 * pi * mass * boltzmann / (planck * planck);
  const double log_states = std::log(quantum * std::sqrt(quantum) * mass / state.density);
  state.pressure += r * state.density * state.temperature;
  state.energy += cv * state.temperature;
  state.entropy += r * (1 + log_states) + cv * (1 + std::log(state.temperature));
  state.dp_drho += r * state.temperature;
  state.dp_dt += r * state.density;
  state.cv += cv;
}

/// Adds black-body radiation.
inline void add_radiation(ThermoState& state) {
  const double t = state.temperature;
  const double a_t3 = constants::radiation * t * t * t;
  state.pressure += a_t3 * t / 3;
  state.energy += a_t3 * t / state.density;
  state.entropy += 4 * a_t3 / (3 * state.density);
  state.dp_dt += 4 * a_t3 / 3;
  state.cv += 4 * a_t3 / state.density;
}

/// The mean molecular weight of fully ionized matter.
inline double ionized_weight(const Composition& composition) {
  return composition.abar / (1 + composition.zbar);
}

}  // namespace poise
