// A bubble of raised entropy that rises through an isentropic layer (Edelmann et al. 2021, section
// 5.2). Gravity is a sine of the height, so that every boundary is periodic.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/stratification.hpp>

#include "domain.hpp"

using poise::constants::pi;

class HotBubble : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("amplitude", amplitude_, "Excess of p/rho^gamma at the bubble's centre")
        .above(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {width, height, "periodic", {128, 192}, 2, 3});
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", 300 / speed_scale());
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    base_ = poise::state_from_pressure_temperature(eos, 1e6, 300, {});
    gamma_ = eos.gamma_law() ? eos.gamma_law()->gamma : base_.gamma1();
    centre_ = {width / 2, width / 2, 0};
    centre_[grid.dimension() - 1] = height / 8;
    // In the paper's gas this is 1.09904e5 cm/s^2.
    peak_gravity_ = 0.5 * wavenumber * enthalpy() * (1 - std::pow(pressure_ratio, 1 / gamma_ - 1));
    if (!eos.gamma_law()) {
      layer_.emplace(eos, poise::Layering{.pressure = base_.pressure,
                                          .temperature = base_.temperature,
                                          .step = height / 100,
                                          .gravity = [this](double y) { return gravity(y); }});
    }
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    if (layer_) {
      return layer_->at(site);
    }
    poise::Background state;
    state.potential = peak_gravity_ / wavenumber * (1 - std::cos(wavenumber * site.height));
    state.gravity = -gravity(site.height) * site.up;
    const double theta = 1 - state.potential / enthalpy();
    const double compression = std::pow(theta, 1 / (gamma_ - 1));
    state.density = base_.density * compression;
    state.pressure = base_.pressure * compression * theta;
    state.temperature = base_.temperature * theta;
    state.total_enthalpy = 0;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& background) const override {
    poise::Perturbation bubble;
    const double distance = norm(site.position - centre_) / radius;
    if (distance < 1) {
      const double excess = amplitude_ * std::pow(std::cos(pi / 2 * distance), 2);
      const double gamma1 = layer_ ? layer_->state(site.height).gamma1() : gamma_;
      bubble.density = background.density * std::expm1(-std::log1p(excess) / gamma1);
    }
    return bubble;
  }

  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 2> sums{};
    std::array<double, 3> peaks{0, -HUGE_VAL, -HUGE_VAL};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double excess = row.entropy_deviation(i) / amplitude_;
      const double weight = row.volume[i] * row.density(i) * excess;
      sums = {sums[0] + weight, sums[1] + weight * row.height[i]};
      peaks = {std::max(peaks[0], row.mach(i)), std::max(peaks[1], excess),
               std::max(peaks[2], -excess)};
    });
    flow.sum(sums);
    flow.max(peaks);
    return {{"height", sums[0] != 0 ? sums[1] / sums[0] : 0},
            {"scaled_mach_max", peaks[0] / speed_scale()},
            {"scaled_entropy_min", -peaks[2]},
            {"scaled_entropy_max", peaks[1]}};
  }

 private:
  static constexpr double width = 1e6;  // cm
  static constexpr double height = 1.5e6;
  static constexpr double radius = 1.25e5;
  static constexpr double wavenumber = 2 * pi / height;
  static constexpr double pressure_ratio = 100;

  /// Speeds relative to those at amplitude 1e-3.
  [[nodiscard]] double speed_scale() const { return std::sqrt(amplitude_ / 1e-3); }
  [[nodiscard]] double gravity(double y) const { return peak_gravity_ * std::sin(wavenumber * y); }
  [[nodiscard]] double enthalpy() const {
    return gamma_ / (gamma_ - 1) * base_.pressure / base_.density;
  }

  double amplitude_ = 1e-3;
  double gamma_ = 0;
  double peak_gravity_ = 0;
  poise::ThermoState base_;
  poise::Vec3 centre_;
  std::optional<poise::Stratification> layer_;  ///< where no gamma law gives a closed form
};

POISE_PLUGIN(HotBubble, "hot_bubble", "A buoyant bubble in a strongly stratified isentropic layer")
