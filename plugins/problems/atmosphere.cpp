// Atmospheres at rest (Kaeppeli and Mishra 2016; Edelmann et al. 2021, section 5.1), with density,
// pressure and gravity all one at the bottom. Any motion is the scheme's error.
#include <cmath>
#include <poise/stratification.hpp>

#include "domain.hpp"

class Atmosphere : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("profile", profile_, "The stratification")
        .one_of({"isothermal", "isentropic", "polytropic"});
    parameters.add("nu", nu_, "Exponent of the polytrope p ~ rho^nu; below gamma it is stable")
        .above(1)
        .idle_if([this] { return profile_ != "polytropic"; }, "`profile` is not \"polytropic\"");
    parameters.add("noise", noise_, "Relative amplitude of random density perturbations")
        .at_least(0)
        .below(1);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {2, 2, "dirichlet", {64, 64}, 1, 3});
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", 100);
    // Longer steps would damp the waves whose growth this problem is about.
    defaults.set("time.step.type", "cfl_ug");
    defaults.set("time.step.cfl", 0.9);
    defaults.set("output.history_steps", 10);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    gamma_ = eos.gamma_law() ? eos.gamma_law()->gamma : 0;
    if (gamma_ == 0 && profile_ != "polytropic") {
      integrate(eos);
      return;
    }
    exponent_ = profile_ == "isentropic" ? gamma_ : nu_;
    const double surface = exponent_ / (exponent_ - 1);
    const double top = grid.height({1, 1, 1});
    if (profile_ != "isothermal" && top >= surface) {
      throw poise::InputError("a polytrope of exponent " + std::to_string(exponent_) + " ends at " +
                              std::to_string(surface) + " cm, below the grid's top at " +
                              std::to_string(top) + " cm; lower `grid.upper` or the exponent");
    }
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    if (layer_) {
      return layer_->at(site);
    }
    poise::Background state = problems::isothermal_layer(site);
    if (profile_ == "isothermal") {
      return state;
    }
    const double theta = 1 - (exponent_ - 1) / exponent_ * state.potential;
    state.density = std::pow(theta, 1 / (exponent_ - 1));
    state.pressure = state.density * theta;
    state.total_enthalpy.reset();
    if (gamma_ > 0) {
      state.total_enthalpy = (gamma_ - exponent_) / (exponent_ * (gamma_ - 1)) * state.potential;
    }
    return state;
  }

  [[nodiscard]] double noise() const override { return noise_; }

 private:
  /// Without a gamma law there is no closed form.
  void integrate(const poise::Eos& eos) {
    const double stability = profile_ == "isothermal" ? 1 : 0;
    layer_.emplace(
        eos, poise::Layering{.pressure = 1,
                             .temperature = poise::state_from_pressure(eos, 1, 1, {}).temperature,
                             .step = 0.1,
                             .gravity = [](double) { return 1.0; },
                             .superadiabaticity =
                                 [stability](double, const poise::ThermoState& state) {
                                   return -stability * state.nabla_ad();
                                 }});
  }

  std::string profile_ = "isothermal";
  double nu_ = 1.6;
  double noise_ = 0;
  double gamma_ = 0;  ///< zero without a gamma law
  double exponent_ = 0;
  std::optional<poise::Stratification> layer_;
};

POISE_PLUGIN(Atmosphere, "atmosphere", "An isothermal, isentropic or polytropic atmosphere at rest")
