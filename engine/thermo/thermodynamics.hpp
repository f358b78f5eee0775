// The equation of state as a run uses it: from deviations to deviations, a row at a time, without
// ever subtracting two totals while the deviations are small.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "poise/eos.hpp"
#include "poise/field.hpp"
#include "poise/simd.hpp"

namespace poise {

/// Points that deviate from their reference states.
struct ThermoRow {
  int count;
  In density;  ///< the reference states
  In pressure;
  In temperature;
  std::span<const In> coefficients;  ///< the rows of `Thermodynamics::coefficients`
  In density_deviation;
  /// Deviations of 1/abar and of zbar/abar. Both are null if the composition is fixed.
  In ion_deviation;
  In electron_deviation;
  /// If all points have the same reference state, its coefficients.
  In shared_coefficients = nullptr;
};

/// One side of a row of faces.
struct ThermoSide {
  In density;  ///< deviations, as in a ThermoRow
  In ions;
  In electrons;
  In pressure;
  std::array<In, 3> velocity;  ///< whose kinetic energy the enthalpy is to include
  Out enthalpy;
  Out sound_speed;

  [[nodiscard]] double kinetic_energy(int i) const {
    return 0.5 * (velocity[0][i] * velocity[0][i] + velocity[1][i] * velocity[1][i] +
                  velocity[2][i] * velocity[2][i]);
  }
};

/// "Heat" below is (rho e)' - w0 rho', with w0 the reference's specific enthalpy: to first order
/// rho0 T0 s'. Zero deviations give exactly zero. Inputs and outputs never share a row.
/// The row functions throw PointError, or return NaN, for a state that does not exist.
class Thermodynamics {
 public:
  virtual ~Thermodynamics() = default;

  /// What the row functions need to know of a reference state; always as many values.
  [[nodiscard]] virtual std::vector<double> coefficients(const ThermoState& reference,
                                                         const Composition& composition) const = 0;

  virtual void pressure_from_heat(const ThermoRow& row, In heat, Out pressure_deviation) const = 0;
  virtual void enthalpy_and_sound_speed(const ThermoRow& row, In pressure_deviation,
                                        Out enthalpy_deviation, Out sound_speed) const = 0;
  /// The same for both sides of faces, in one loop. `row` gives only their reference states.
  virtual void complete(const ThermoRow& row, const std::array<ThermoSide, 2>& sides) const = 0;
  virtual void temperature_from_pressure(const ThermoRow& row, In pressure_deviation,
                                         Out temperature_deviation) const = 0;
  virtual void pressure_from_temperature(const ThermoRow& row, In temperature_deviation,
                                         Out pressure_deviation) const = 0;
};

/// Exact formulas for a gamma law.
std::unique_ptr<Thermodynamics> make_gamma_law(const GammaLaw& law, bool composition_varies);
/// A local expansion that hands over to `eos` itself before its error, relative to the reference,
/// reaches `tolerance`.
std::unique_ptr<Thermodynamics> make_expansion(const Eos& eos, bool composition_varies,
                                               double tolerance);

}  // namespace poise
