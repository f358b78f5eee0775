#include <poise/eos.hpp>

#include "faulty.hpp"

class Broken : public Faulty<poise::Eos> {
 public:
  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& /*composition*/) const override {
    const poise::EosRange limits;
    if (is("limits") == 0 &&
        (density < limits.min_density || density > limits.max_density ||
         temperature < limits.min_temperature || temperature > limits.max_temperature)) {
      throw poise::StateError("out of range");
    }
    const double cv = 1.5 - 3 * is("stability");
    return {
        .density = density,
        .temperature = temperature,
        .pressure = density * temperature,
        .energy = cv * temperature,
        .entropy = cv * std::log(temperature) - (1 + 0.01 * is("consistency")) * std::log(density),
        .dp_drho = temperature * (1 + 0.01 * is("derivatives")),
        .dp_dt = density,
        .cv = cv};
  }

  [[nodiscard]] std::optional<poise::GammaLaw> gamma_law() const override {
    return poise::GammaLaw{.gamma = 5.0 / 3, .ionized = is("gamma law") > 0};
  }
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
