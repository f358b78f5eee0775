// Two uniform states that meet in the middle of the x axis; by default Sod's (1978).
#include <algorithm>
#include <cmath>

#include "domain.hpp"
#include "riemann.hpp"

using problems::GasState;

class ShockTube : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("left", left_, "Density, velocity and pressure on the left");
    parameters.add("right", right_, "Density, velocity and pressure on the right");
  }

  void configure(const poise::Host& /*host*/) override {
    sides_ = {gas("left", left_), gas("right", right_)};
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {1, 1, "periodic", {200}, 1, 3});
    defaults.set("boundaries.x", "outflow");
    defaults.set("eos.type", "ideal_gas");
    defaults.set("eos.gamma", 1.4);
    defaults.set("reconstruction.type", "linear");
    defaults.set("reconstruction.limiter", "van_leer");
    defaults.set("time.integrator", "rk3");
    defaults.set("time.end", 0.2);
    defaults.set("time.step.type", "cfl_uc");
    defaults.set("time.step.cfl", 0.4);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    if (const auto law = eos.gamma_law()) {
      solution_.emplace(sides_[0], sides_[1], law->gamma);
    }
    membrane_ = 0.5 * (problems::first_corner(grid)[0] + problems::last_corner(grid)[0]);
  }

  /// The lower of each, so that neither side is a small difference of large numbers.
  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background state;
    state.density = std::min(sides_[0].density, sides_[1].density);
    state.pressure = std::min(sides_[0].pressure, sides_[1].pressure);
    state.total_enthalpy = 0;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& background) const override {
    const GasState side = initial(site.position[0]);
    return {side.density - background.density,
            side.pressure - background.pressure,
            {side.velocity, 0},
            {}};
  }

  /// Mean absolute errors, for a gas whose exact solution is known.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    if (!solution_) {
      return {};
    }
    std::array<double, 4> sums{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const GasState state = exact(row.position[0][i], flow.time());
      sums[0] += row.volume[i];
      sums[1] += row.volume[i] * std::abs(row.density(i) - state.density);
      sums[2] += row.volume[i] * std::abs(row.velocity(i)[0] - state.velocity);
      sums[3] += row.volume[i] * std::abs(row.pressure(i) - state.pressure);
    });
    flow.sum(sums);
    return {{"density_error", sums[1] / sums[0]},
            {"velocity_error", sums[2] / sums[0]},
            {"pressure_error", sums[3] / sums[0]}};
  }

 private:
  static GasState gas(const std::string& key, const std::vector<double>& values) {
    if (values.size() != 3 || values[0] <= 0 || values[2] <= 0) {
      throw poise::InputError("`" + key + "` is " + problems::listed(values) +
                              ", but must be a positive density, a velocity and a positive "
                              "pressure, such as [1, 0, 1]");
    }
    return {values[0], values[1], values[2]};
  }

  [[nodiscard]] GasState initial(double x) const { return sides_[x < membrane_ ? 0 : 1]; }
  [[nodiscard]] GasState exact(double x, double time) const {
    return time > 0 && solution_ ? solution_->at((x - membrane_) / time) : initial(x);
  }

  std::vector<double> left_{1, 0, 1};
  std::vector<double> right_{0.125, 0, 0.1};
  std::array<GasState, 2> sides_{};
  std::optional<problems::RiemannSolution> solution_;
  double membrane_ = 0;
};

POISE_PLUGIN(ShockTube, "shock_tube", "A Riemann problem, with errors against its exact solution")
