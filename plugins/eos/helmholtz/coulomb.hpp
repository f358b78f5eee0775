// The Coulomb energy of ions in a uniform sea of electrons (Yakovlev and Shalybkov 1989).
#pragma once

#include <cmath>

#include "poise/constants.hpp"
#include "poise/eos.hpp"

namespace helmholtz {

/// The Coulomb energy of neighbouring ions over kT.
inline double coupling(const poise::ThermoState& state, const poise::Composition& composition) {
  using namespace poise::constants;
  const double ions = avogadro * state.density / composition.abar;
  const double charge = composition.zbar * elementary_charge;
  return charge * charge * std::cbrt(4 * pi * ions / 3) / (boltzmann * state.temperature);
}

inline void add_coulomb(poise::ThermoState& state, const poise::Composition& composition) {
  const double g = coupling(state, composition);
  double u = 0;      // energy of an ion, over kT
  double slope = 0;  // du/dln(g)
  double w = 0;      // minus its entropy, over k
  if (g >= 1) {
    const double quarter = std::sqrt(std::sqrt(g));
    const double lattice = -0.898004 * g;
    const double rising = 0.96786 * quarter;
    const double falling = 0.220703 / quarter;
    u = lattice + rising + falling - 0.86097;
    slope = lattice + (rising - falling) / 4;
    w = 3 * rising - 5 * falling - 0.86097 * (std::log(g) - 1) - 2.5269;
  } else {
    const double debye = 0.288675 * g * std::sqrt(g);
    const double power = 1.9885;
    const double next = 0.29561 * std::pow(g, power);
    u = -3 * debye + next;
    slope = -4.5 * debye + power * next;
    w = debye - next * (power - 1) / power;
  }
  const double r = poise::constants::gas_constant / composition.abar;
  state.energy += r * state.temperature * u;
  state.pressure += state.density * r * state.temperature * u / 3;
  state.entropy -= r * w;
  state.cv += r * (u - slope);
  state.dp_dt += state.density * r * (u - slope) / 3;
  state.dp_drho += r * state.temperature * (u + slope / 3) / 3;
}

}  // namespace helmholtz
