// The strong-stability-preserving Runge-Kutta methods of Shu and Osher (1988). Each stage mixes the
// step's first state with a forward Euler step from the stage before.
#pragma once

#include <poise/integrator.hpp>

namespace integrators {

class RungeKutta : public poise::Integrator {
 public:
  [[nodiscard]] poise::StepResult step(poise::Dynamics& dynamics,
                                       const poise::Step& step) const override {
    const poise::StateVector result = dynamics.take();
    const poise::In state = step.state.get();
    const poise::Out next = result.get();
    dynamics.rate(state, step.time, next, {step.dt, 1, state});
    for (const auto& [fraction, share] : stages_) {
      dynamics.rate(next, step.time + fraction * step.dt, next,
                    {share * step.dt, 1 - share, state, share, next});
    }
    return {result};
  }

  [[nodiscard]] std::vector<std::string> references() const override {
    return {"Shu and Osher (1988), J. Comput. Phys. 77, 439"};
  }

 protected:
  struct Stage {
    double time;   ///< as a fraction of the step
    double share;  ///< of the Euler step
  };
  /// Those after the first, which is the Euler step alone.
  explicit RungeKutta(std::vector<Stage> stages) : stages_(std::move(stages)) {}

 private:
  std::vector<Stage> stages_;
};

}  // namespace integrators
