#include <cmath>
#include <poise/physics.hpp>

#include "faulty.hpp"

/// Heating that grows from step to step.
class Broken : public Faulty<poise::Physics> {
 public:
  [[nodiscard]] poise::PhysicsTraits traits() const override {
    return {.changes_species = true, .splits_step = true};
  }

  void add_to_cells(const poise::PhysicsCells& batch) const override {
    for (int i = 0; i < batch.cells.count; ++i) {
      batch.energy[i] =
          (1 - is("adds")) * batch.energy[i] + heating_[0] + 1e-6 * is("repeats") * ++calls_;
      batch.energy[i] += is("finite") > 0 ? NAN : 0;
      batch.species[0][i] += 1e-3 * is("mass");
    }
  }

  void after_step(poise::PhysicsState& /*state*/, double /*time*/, double /*dt*/) override {
    heating_[0] *= 2;
  }
  [[nodiscard]] std::map<std::string, std::vector<double>*> memory() override {
    if (is("memory") > 0) {
      return {};
    }
    return {{"heating", &heating_}};
  }
  [[nodiscard]] poise::Figures history(const poise::Flow& /*flow*/) const override {
    return {{is("figures") > 0 && heating_[0] > 1e-3 ? "stronger_heating" : "own_heating",
             heating_[0]}};
  }

 private:
  std::vector<double> heating_{1e-3};
  mutable int calls_ = 0;
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
