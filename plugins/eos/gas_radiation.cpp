#include "components.hpp"
#include "domain.hpp"

class GasRadiation : public poise::Eos {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("gamma", gamma_, "Ratio of the specific heats of the gas alone").above(1);
    parameters.add("mu", mu_, "Mean molecular weight; without it, abar/(1 + zbar)").above(0);
  }

  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& composition) const override {
    poise::require_matter(composition);
    poise::require_inside("gas_radiation", range(composition), density, temperature);
    poise::ThermoState state{.density = density, .temperature = temperature};
    add_ideal_gas(state, mu_.value_or(ionized_weight(composition)), gamma_);
    add_radiation(state);
    return state;
  }

 private:
  double gamma_ = 5.0 / 3;
  std::optional<double> mu_;
};

POISE_PLUGIN(GasRadiation, "gas_radiation", "A fully ionized ideal gas and black-body radiation")
