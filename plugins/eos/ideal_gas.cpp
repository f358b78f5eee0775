#include "components.hpp"
#include "domain.hpp"

class IdealGas : public poise::Eos {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("gamma", gamma_, "Ratio of the specific heats").above(1);
    parameters.add("mu", mu_, "Mean molecular weight, unless the gas is ionized")
        .above(0)
        .idle_if([this] { return ionized_; }, "the gas is `ionized`");
    parameters.add("ionized", ionized_, "Take mu = abar/(1 + zbar) from the composition");
  }

  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& composition) const override {
    poise::require_matter(composition);
    poise::require_inside("ideal_gas", range(composition), density, temperature);
    poise::ThermoState state{.density = density, .temperature = temperature};
    add_ideal_gas(state, ionized_ ? ionized_weight(composition) : mu_, gamma_);
    return state;
  }

  [[nodiscard]] std::optional<poise::GammaLaw> gamma_law() const override {
    return poise::GammaLaw{.gamma = gamma_, .ionized = ionized_};
  }

 private:
  double gamma_ = 5.0 / 3;
  double mu_ = 1;
  bool ionized_ = false;
};

POISE_PLUGIN(IdealGas, "ideal_gas", "An ideal gas with a constant ratio of specific heats")
