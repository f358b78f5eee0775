// Equations of state. A plugin gives the state at a density and a temperature; the framework
// derives from that the fast, cancellation-free forms that a run uses.
#pragma once

#include <cmath>
#include <optional>

#include "poise/plugin.hpp"

namespace poise {

/// Mean mass number and mean charge of the ions.
struct Composition {
  double abar = 1;
  double zbar = 1;
};

/// A gas in equilibrium. The functions assume that the members obey Maxwell's relations.
struct ThermoState {
  double density = 0;      ///< g/cm^3
  double temperature = 0;  ///< K
  double pressure = 0;     ///< erg/cm^3
  double energy = 0;       ///< specific internal energy, erg/g
  double entropy = 0;      ///< erg/(g K)
  double dp_drho = 0;      ///< at constant temperature, erg/g
  double dp_dt = 0;        ///< dp/dT at constant density, erg/(cm^3 K)
  double cv = 0;           ///< de/dT at constant density, erg/(g K)

  [[nodiscard]] double enthalpy() const { return energy + pressure / density; }
  /// dp/d(rho e) at constant density, which is Gamma_3 - 1.
  [[nodiscard]] double gruneisen() const { return dp_dt / (density * cv); }
  [[nodiscard]] double gamma1() const {
    return (density * dp_drho + temperature * dp_dt * gruneisen()) / pressure;
  }
  [[nodiscard]] double sound_speed() const { return std::sqrt(gamma1() * pressure / density); }
  [[nodiscard]] double nabla_ad() const { return gruneisen() / gamma1(); }
  [[nodiscard]] double cp() const { return cv * gamma1() * pressure / (density * dp_drho); }
};

/// Where an equation of state holds, in g/cm^3 and K. The limits themselves are inside.
struct EosRange {
  double min_density = 1e-40;
  double max_density = 1e40;
  double min_temperature = 1e-40;
  double max_temperature = 1e40;
};

/// p = (gamma - 1) rho e, with a constant gamma.
struct GammaLaw {
  double gamma = 0;
  /// p/(rho T) is proportional to (1 + zbar)/abar; otherwise it is constant.
  bool ionized = false;
};

/// The inversions are in <poise/eos_inversion.hpp>.
class Eos : public Plugin {
 public:
  static constexpr const char* kind = "eos";

  /// Throws StateError outside `range`, naming the state and the limits. Never clamps.
  [[nodiscard]] virtual ThermoState state(double density, double temperature,
                                          const Composition& composition) const = 0;
  [[nodiscard]] virtual EosRange range(const Composition& /*composition*/) const { return {}; }
  /// Lets a run use exact formulas where it would otherwise expand about the background.
  [[nodiscard]] virtual std::optional<GammaLaw> gamma_law() const { return std::nullopt; }
};

}  // namespace poise
