#include "runge_kutta.hpp"

class Rk3 : public integrators::RungeKutta {
 public:
  Rk3() : RungeKutta(std::vector<Stage>{{1, 0.25}, {0.5, 2.0 / 3}}) {}

  [[nodiscard]] poise::IntegratorTraits traits() const override {
    return {.order = 3, .reach = 2.51};
  }
};

POISE_PLUGIN(Rk3, "rk3", "Explicit Runge-Kutta method of third order, which preserves bounds")
