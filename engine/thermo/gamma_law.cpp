// With p = (gamma - 1) rho e, deviations map to deviations exactly.
#include "thermo/thermodynamics.hpp"

namespace poise {
namespace {

/// The enthalpy's deviation and the sound speed, from the deviations of density and pressure.
struct States {
  States(const ThermoRow& points, double exponent)
      : row(&points), gamma(exponent), factor(gamma / (gamma - 1)) {}

  std::array<double, 2> operator()(int i, double density, double pressure) const {
    const double volume = 1 / (row->density[i] + density);
    return {(factor * pressure - row->coefficients[0][i] * density) * volume,
            std::sqrt(gamma * (row->pressure[i] + pressure) * volume)};
  }

  const ThermoRow* row;
  double gamma;
  double factor;
};

class GammaLawGas final : public Thermodynamics {
 public:
  GammaLawGas(double gamma, bool weight_varies) : gamma_(gamma), weight_varies_(weight_varies) {}

  /// The specific enthalpy and, if the molecular weight varies, that weight.
  [[nodiscard]] std::vector<double> coefficients(const ThermoState& reference,
                                                 const Composition& composition) const override {
    std::vector<double> values{gamma_ / (gamma_ - 1) * reference.pressure / reference.density};
    if (weight_varies_) {
      values.push_back(composition.abar / (1 + composition.zbar));
    }
    return values;
  }

  void pressure_from_heat(const ThermoRow& row, In heat, Out pressure_deviation) const override {
    vectorized(row.count, [=, &row, factor = gamma_ - 1, enthalpy = row.coefficients[0]](int i) {
      pressure_deviation[i] = factor * (heat[i] + enthalpy[i] * row.density_deviation[i]);
    });
  }

  void enthalpy_and_sound_speed(const ThermoRow& row, In pressure_deviation, Out enthalpy_deviation,
                                Out sound_speed) const override {
    vectorized(row.count, [=, &row, state = States(row, gamma_)](int i) {
      const auto found = state(i, row.density_deviation[i], pressure_deviation[i]);
      enthalpy_deviation[i] = found[0];
      sound_speed[i] = found[1];
    });
  }

  void complete(const ThermoRow& row, const std::array<ThermoSide, 2>& sides) const override {
    vectorized(row.count, [&sides, state = States(row, gamma_)](int i) {
      for (const ThermoSide& side : sides) {
        const auto found = state(i, side.density[i], side.pressure[i]);
        side.enthalpy[i] = found[0] + side.kinetic_energy(i);
        side.sound_speed[i] = found[1];
      }
    });
  }

  void temperature_from_pressure(const ThermoRow& row, In pressure_deviation,
                                 Out temperature_deviation) const override {
    with_particles(row, [=](int i, double particles) {
      temperature_deviation[i] = row.temperature[i] *
                                 (pressure_deviation[i] / row.pressure[i] - particles) /
                                 (1 + particles);
    });
  }

  void pressure_from_temperature(const ThermoRow& row, In temperature_deviation,
                                 Out pressure_deviation) const override {
    with_particles(row, [=](int i, double particles) {
      const double warming = temperature_deviation[i] / row.temperature[i];
      pressure_deviation[i] = row.pressure[i] * (particles + warming * (1 + particles));
    });
  }

 private:
  /// Calls `body` with the relative deviation of the number of particles in a volume.
  template <class Body>
  void with_particles(const ThermoRow& row, const Body& body) const {
    if (!weight_varies_) {
      vectorized(row.count, [=](int i) { body(i, row.density_deviation[i] / row.density[i]); });
      return;
    }
    vectorized(row.count, [=, weight = row.coefficients[1]](int i) {
      const double compression = row.density_deviation[i] / row.density[i];
      const double per_gram = weight[i] * (row.ion_deviation[i] + row.electron_deviation[i]);
      body(i, compression + per_gram * (1 + compression));
    });
  }

  double gamma_;
  bool weight_varies_;
};

}  // namespace

std::unique_ptr<Thermodynamics> make_gamma_law(const GammaLaw& law, bool composition_varies) {
  return std::make_unique<GammaLawGas>(law.gamma, law.ionized && composition_varies);
}

}  // namespace poise
