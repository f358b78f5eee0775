#include <poise/integrator.hpp>

#include "faulty.hpp"

/// The implicit midpoint rule.
class Broken : public Faulty<poise::Integrator> {
 public:
  [[nodiscard]] poise::IntegratorTraits traits() const override {
    return {.order = is("stability") > 0 ? 1 : 2,
            .implicit = true,
            .kept_rates = std::vector<std::string>(is("name") > 0 ? 1 : 0, "state")};
  }
  [[nodiscard]] poise::StepResult step(poise::Dynamics& dynamics,
                                       const poise::Step& step) const override {
    const double share =
        0.5 + 0.1 * is("order") - 0.1 * is("stability") + 0.01 * is("repeats") * ++calls_;
    poise::StateVector middle =
        dynamics.solve(step.state, step.state.get(), share * step.dt, step.time + share * step.dt);
    if (!middle) {
      return {is("stages") > 0 ? step.state : nullptr};
    }
    return {dynamics.sum<2>(
        {{{1 / share + 1e-9 * is("rest"), middle.get()}, {1 - 1 / share, step.state.get()}}})};
  }

 private:
  mutable int calls_ = 0;
};

POISE_PLUGIN(Broken, "broken", "For the tests of verify")
