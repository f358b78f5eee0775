// An L-stable Runge-Kutta method of third order, with three implicit stages of one length
// (Alexander 1977, SIAM J. Numer. Anal. 14, 1006).
#include <poise/integrator.hpp>

using poise::StateVector;

class OldIntegrator : public poise::Integrator {
 public:
  // It hands the last stage's rate on to the next step, and checkpoints keep that under this name.
  [[nodiscard]] poise::IntegratorTraits traits() const override {
    return {.order = 3, .implicit = true, .kept_rates = {"rate"}};
  }

  [[nodiscard]] poise::StepResult step(poise::Dynamics& dynamics,
                                       const poise::Step& step) const override {
    const double a = gamma * step.dt;
    std::vector<StateVector> rates;
    StateVector latest = step.rates.empty() ? nullptr : step.rates[0];
    StateVector stage;
    for (std::size_t i = 0; i < times.size(); ++i) {
      const StateVector base = dynamics.sum<1>({{{1, step.state.get()}}});
      for (std::size_t j = 0; j < i; ++j) {
        dynamics.sum<2>(base.get(), {{{1, base.get()}, {weights[i][j] * step.dt, rates[j].get()}}});
      }
      // The guess goes on at the latest rate.
      stage = latest ? dynamics.sum<2>({{{1, base.get()}, {a, latest.get()}}}) : base;
      stage = dynamics.solve(std::move(stage), base.get(), a, step.time + times[i] * step.dt);
      if (!stage) {
        return {};  // Poise tries again, with a shorter step.
      }
      latest = rates.emplace_back(dynamics.sum<2>({{{1 / a, stage.get()}, {-1 / a, base.get()}}}));
    }
    return {stage, {latest}};
  }

 private:
  // Butcher's table. Its last row is the step itself.
  static constexpr double gamma = 0.43586652150845900;
  static constexpr std::array times{gamma, (1 + gamma) / 2, 1.0};
  static constexpr std::array<std::array<double, 2>, 3> weights{
      {{0, 0},
       {(1 - gamma) / 2, 0},
       {-(6 * gamma * gamma - 16 * gamma + 1) / 4, (6 * gamma * gamma - 20 * gamma + 5) / 4}}};
};

POISE_PLUGIN(OldIntegrator, "old_integrator", "Implicit, L-stable and of third order")
