// The full equation of state around a reference, in the variables of the expansion.
#pragma once

#include "thermo/expansion_local.hpp"

namespace poise::expansion {

/// A state near the reference, relative to it.
struct Sample {
  double pressure;
  double heat;
  double pressure_by_x;
  double pressure_by_t;
  double heat_by_x;
  double heat_by_t;
  double gamma1;
};

class Neighbourhood {
 public:
  Neighbourhood(const Eos& eos, const ThermoState& reference, const Composition& composition)
      : eos_(&eos), reference_(reference), composition_(composition) {}

  [[nodiscard]] Sample centre() const { return relative(reference_, 0); }
  /// `t` is T'/T0. Throws StateError.
  [[nodiscard]] Sample at(const Deviation& d, double t) const {
    const double density = reference_.density * (1 + d.x) / (1 + d.per_gram(composition_));
    return relative(
        eos_->state(density, reference_.temperature * (1 + t), d.applied_to(composition_)), d.x);
  }

 private:
  [[nodiscard]] Sample relative(const ThermoState& s, double x) const {
    const double drho_dx = s.density / (1 + x);
    const double rho0 = reference_.density;
    const double p0 = reference_.pressure;
    const double t0 = reference_.temperature;
    const double gain = s.energy - reference_.energy;
    // What rho e would gain at the reference's specific energy, less rho0 e0 x.
    const double thinning = (drho_dx - rho0) * reference_.energy;
    const double rho_de_drho = (s.pressure - s.temperature * s.dp_dt) / s.density;
    return {.pressure = s.pressure / p0 - 1,
            .heat = (s.density * gain + thinning * (1 + x)) / p0 - x,
            .pressure_by_x = s.dp_drho * drho_dx / p0,
            .pressure_by_t = s.dp_dt * t0 / p0,
            .heat_by_x = ((gain + rho_de_drho) * drho_dx + thinning) / p0 - 1,
            .heat_by_t = s.density * s.cv * t0 / p0,
            .gamma1 = s.gamma1()};
  }

  const Eos* eos_;
  ThermoState reference_;
  Composition composition_;
};

}  // namespace poise::expansion
