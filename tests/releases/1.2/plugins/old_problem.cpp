// A warm blob that bobs in an isothermal atmosphere.
#include <algorithm>
#include <cmath>
#include <poise/eos_inversion.hpp>
#include <poise/problem.hpp>

class OldProblem : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("gravity", gravity_, "Acceleration of gravity").unit("cm/s^2").above(0);
    parameters.add("amplitude", amplitude_, "Relative lack of density in the blob").below(1);
  }

  // The case that suits this problem. A case file overrides it, key by key.
  void defaults(poise::CaseDefaults& defaults) const override {
    const std::vector<int> cells = defaults.cells({32, 32});
    defaults.set("grid.type", "cartesian");
    defaults.set("grid.cells", cells);
    defaults.set("grid.upper", std::vector<double>(cells.size(), size));
    defaults.set(std::string("boundaries.") + "xyz"[cells.size() - 1], "wall");
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", 100);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    if (!eos.gamma_law()) {
      throw poise::InputError("this background needs an ideal gas; set `eos` to ideal_gas");
    }
    base_ = poise::state_from_pressure_temperature(eos, 1e6, 300, {});
    centre_ = grid.position({0.5, 0.5, 0.5});
  }

  // A stationary state. Computing it from `site.height` makes each layer exactly uniform.
  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    poise::Background state;
    state.potential = gravity_ * site.height;
    state.gravity = -gravity_ * site.up;
    const double fall = std::exp(-state.potential * base_.density / base_.pressure);
    state.density = base_.density * fall;
    state.pressure = base_.pressure * fall;
    return state;
  }

  // The initial state less the background.
  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& background) const override {
    const double distance = norm(site.position - centre_) / (0.15 * size);
    poise::Perturbation blob;
    blob.density = -amplitude_ * background.density * std::exp(-distance * distance);
    return blob;
  }

  // Figures for summary.json. Each rank sees its own cells, so combine them.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 1> fastest{0};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      fastest[0] = std::max(fastest[0], norm(row.velocity(i)));
    });
    flow.max(fastest);
    return {{"speed_max", fastest[0]}};
  }

 private:
  static constexpr double size = 1e6;  // cm

  double gravity_ = 2.5e4;
  double amplitude_ = 1e-3;
  poise::ThermoState base_;
  poise::Vec3 centre_;
};

POISE_PLUGIN(OldProblem, "old_problem", "A warm blob in an isothermal atmosphere")
