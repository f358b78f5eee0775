// Steady rolls between two walls, in uniform gas without gravity: a solution of Euler's equations.
#include <poise/constants.hpp>
#include <poise/problem.hpp>

using poise::constants::pi;

class Rolls : public poise::Problem {
 public:
  void defaults(poise::CaseDefaults& defaults) const override {
    defaults.set("grid.type", "cartesian");
    defaults.set("grid.upper", std::vector{2, 1});
    defaults.set("boundaries.y", "wall");
    defaults.set("eos.type", "ideal_gas");
  }

  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background gas;
    gas.density = 3;
    gas.pressure = 1e7;
    gas.total_enthalpy = 0;
    return gas;
  }

  [[nodiscard]] poise::Perturbation perturbation(const poise::Site& site,
                                                 const poise::Background& gas) const override {
    const double x = pi * site.position[0];
    const double y = pi * site.position[1];
    poise::Perturbation flow;
    flow.velocity = {std::sin(x) * std::cos(y), -std::cos(x) * std::sin(y)};
    flow.pressure = gas.density * (std::cos(2 * x) + std::cos(2 * y)) / 4;
    flow.density = 0.6 * flow.pressure * gas.density / gas.pressure;
    return flow;
  }
};

POISE_PLUGIN(Rolls, "rolls", "Steady rolls of unit speed, for the tests")
