// An equation of state with no gamma law, for tests of what must work with any.
#pragma once

#include "../../../plugins/eos/components.hpp"
#include "../../../plugins/eos/domain.hpp"

class Plasma : public poise::Eos {
 public:
  explicit Plasma(bool radiation = true, poise::EosRange range = {})
      : radiation_(radiation), range_(range) {}

  [[nodiscard]] poise::ThermoState state(double density, double temperature,
                                         const poise::Composition& composition) const override {
    poise::require_matter(composition);
    poise::require_inside("the test's plasma", range_, density, temperature);
    poise::ThermoState state{.density = density, .temperature = temperature};
    add_ideal_gas(state, ionized_weight(composition));
    if (radiation_) {
      add_radiation(state);
    }
    return state;
  }
  [[nodiscard]] poise::EosRange range(const poise::Composition& /*composition*/) const override {
    return range_;
  }

 private:
  bool radiation_;
  poise::EosRange range_;
};
