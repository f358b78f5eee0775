// A heated, adiabatic shell between two isothermal zones, in a star of unit radius. It follows the
// last figure of Edelmann et al. (2021), who give no parameters; these are Poise's own.
#include "balancing.hpp"
#include "ball_cost.hpp"
#include "convection.hpp"

class ShellConvection : public problems::Convection {
 public:
  ShellConvection() : Convection({inner, outer}, 2e-8, 1e-12) {}

  void defaults(poise::CaseDefaults& defaults) const override {
    const std::string type = defaults.grid_type("cubed_sphere");
    if (type == "cartesian") {
      throw poise::InputError(R"(this problem is round, so `grid.type` cannot be "cartesian"; )"
                              R"(use "cubed_sphere", "polar", "axisymmetric" or "spherical")");
    }
    const std::vector<int> cells = defaults.cells(type == "polar"          ? std::vector{48, 192}
                                                  : type == "axisymmetric" ? std::vector{48, 96}
                                                  : type == "spherical"    ? std::vector{32, 32, 32}
                                                                           : std::vector{96, 96});
    defaults.set("grid.type", type);
    defaults.set("grid.cells", cells);
    if (type == "cubed_sphere") {
      defaults.set("grid.radius", 1);
    } else if (type == "polar" || type == "axisymmetric" || type == "spherical") {
      defaults.set("grid.r_min", 0.2);
      defaults.set("grid.r_max", 1);
    }
    if (!problems::prefer_energy_stable(defaults)) {
      // Where gravity is oblique to the cells, stable zones have a far stronger false instability.
      defaults.set("buoyancy_floor", type == "cubed_sphere" ? 3 : 0.03);
    }
    defaults.set("eos.type", "ideal_gas");
    set_run(defaults);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_round(grid);
    stratify(eos, {.height = inner,
                   .pressure = 1,
                   .temperature = poise::state_from_pressure(eos, 1, 1, {}).temperature,
                   .step = reach / 10,
                   .kinks = {inner - 2 * reach, inner, outer, outer + 2 * reach},
                   .gravity = [](double r) { return 2 * r / std::hypot(r, 0.25); },
                   .superadiabaticity =
                       [](double r, const poise::ThermoState& state) {
                         const double outside = std::max(inner - r, r - outer);
                         return -state.nabla_ad() * problems::sine_step(outside / reach - 1);
                       }});
    problems::warn_of_ball(host(), grid);
  }

 private:
  static constexpr double inner = 0.45;  // cm
  static constexpr double outer = 0.75;
  /// Half the width of the heated layer, and of each transition.
  static constexpr double reach = 0.05;

  [[nodiscard]] double heating_shape(const poise::Site& site) const override {
    return problems::mean_cosine(site, inner + reach, reach);
  }
};

POISE_PLUGIN(ShellConvection, "shell_convection",
             "A convective shell between two stable zones, on a round grid")
