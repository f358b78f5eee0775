// A monatomic ideal gas plus a cold polytrope, p = rho R T/mu + K rho^(5/3): a rough model of
// partly degenerate matter. Derive every quantity from one free energy, and they are consistent.
#include <cmath>
#include <poise/constants.hpp>
#include <poise/eos.hpp>
#include <sstream>

class OldEos : public poise::Eos {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("mu", mu_, "Mean molecular weight").above(0);
    parameters.add("k", k_, "The constant of the cold pressure").unit("cgs").at_least(0);
  }

  [[nodiscard]] poise::EosRange range(const poise::Composition& /*composition*/) const override {
    return {
        .min_density = 1e-12, .max_density = 1e5, .min_temperature = 1e3, .max_temperature = 1e10};
  }

  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& composition) const override {
    check(range(composition), density, temperature);
    const double r = poise::constants::gas_constant / mu_;
    const double cold = k_ * std::pow(density, 2.0 / 3);  // the cold pressure over the density
    return {.density = density,
            .temperature = temperature,
            .pressure = density * (r * temperature + cold),
            .energy = 1.5 * (r * temperature + cold),
            .entropy = r * (1.5 * std::log(temperature) - std::log(density)),
            .dp_drho = r * temperature + 5.0 / 3 * cold,
            .dp_dt = density * r,
            .cv = 1.5 * r};
  }

 private:
  // Never clamp. On a StateError a run tries a shorter step, and then names the cell.
  static void check(const poise::EosRange& limits, double density, double temperature) {
    if (density >= limits.min_density && density <= limits.max_density &&
        temperature >= limits.min_temperature && temperature <= limits.max_temperature) {
      return;
    }
    std::ostringstream message;
    message << "density " << density << " g/cm^3 and temperature " << temperature
            << " K are not within " << limits.min_density << " to " << limits.max_density
            << " g/cm^3 and " << limits.min_temperature << " to " << limits.max_temperature << " K";
    throw poise::StateError(message.str());
  }

  double mu_ = 0.62;
  double k_ = 3.2e12;
};

POISE_PLUGIN(OldEos, "old_eos", "An ideal gas plus a cold polytrope")
