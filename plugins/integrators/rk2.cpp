#include "runge_kutta.hpp"

class Rk2 : public integrators::RungeKutta {
 public:
  Rk2() : RungeKutta(std::vector<Stage>{{1, 0.5}}) {}

  [[nodiscard]] poise::IntegratorTraits traits() const override { return {.order = 2, .reach = 2}; }
};

POISE_PLUGIN(Rk2, "rk2", "Explicit Runge-Kutta method of second order, which preserves bounds")
