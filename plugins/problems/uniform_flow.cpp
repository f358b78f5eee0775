// A uniform gas without gravity, of unit density and pressure, that may move and carry a wave. It
// tests grids, boundaries and sources.
#include <algorithm>
#include <cmath>
#include <poise/constants.hpp>
#include <poise/eos_inversion.hpp>

#include "domain.hpp"

using poise::Vec3;

class UniformFlow : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("velocity", components_, "Cartesian components; missing ones are zero")
        .unit("cm/s");
    parameters
        .add("temperature_wave", temperature_wave_,
             "Relative amplitude of one cosine along x, at constant pressure")
        .above(-1)
        .below(1);
    parameters
        .add("sound_pulse", sound_pulse_,
             "Relative pressure in a wave packet that starts in the middle and travels upward")
        .above(-1)
        .below(1);
    parameters.add("noise", noise_, "Relative amplitude of random density perturbations")
        .at_least(0)
        .below(1);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    const std::string type = defaults.grid_type("cartesian");
    const std::vector<int> cells =
        defaults.cells(type == "spherical" ? std::vector{16, 16, 16} : std::vector{32, 32});
    std::vector<std::string> open_axes;
    if (type == "cubed_sphere") {
      open_axes = {"x", "y", "z"};
      open_axes.resize(std::min(cells.size(), open_axes.size()));
    } else if (type == "polar") {
      open_axes = {"r", "phi"};
    } else if (type == "axisymmetric") {
      open_axes = {"r"};
      defaults.set("problem.velocity", std::vector{0.0, 0.0, 0.1});
    } else if (type == "spherical") {
      open_axes = {"r", "theta", "phi"};
      if (goes_round_a_pole(defaults)) {
        open_axes.pop_back();
      }
    } else {
      problems::use_box(defaults, {1, 1, "periodic", cells, 1, 3});
    }
    defaults.set("grid.type", type);
    defaults.set("grid.cells", cells);
    for (const std::string& axis : open_axes) {
      defaults.set("boundaries." + axis, "outflow");
    }
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", 1);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    gamma_ = poise::state_from_pressure(eos, 1, 1, {}).gamma1();
    for (std::size_t axis = 0; axis < components_.size(); ++axis) {
      if (axis < grid.cells().size()) {
        velocity_[axis] = components_[axis];
      } else if (components_[axis] != 0) {
        throw poise::InputError("`velocity` is " + problems::listed(components_) +
                                ", but the grid has only " + std::to_string(grid.dimension()) +
                                " dimensions");
      }
    }
    if (grid.axisymmetric() && (velocity_[0] != 0 || velocity_[1] != 0)) {
      throw poise::InputError("`velocity` is " + problems::listed(components_) +
                              ", but on an axisymmetric grid it must point along z");
    }
    if (temperature_wave_ != 0 || sound_pulse_ != 0) {
      problems::require_plane(grid);
    }
    origin_ = problems::first_corner(grid);
    extent_ = problems::last_corner(grid) - origin_;
  }

  /// At rest, so that no balancing method can hold the flow by subtracting it.
  [[nodiscard]] poise::Background background(const poise::Site& /*site*/) const override {
    poise::Background state;
    state.density = state.pressure = 1;
    state.total_enthalpy = 0;
    return state;
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& /*background*/) const override {
    const Vec3 offset = site.position - origin_;
    poise::Perturbation flow;
    flow.velocity = velocity_;
    if (temperature_wave_ != 0) {
      const double warmth = temperature_wave_ * std::cos(turn * offset[0] / extent_[0]);
      flow.density = -warmth / (1 + warmth);
    }
    if (sound_pulse_ != 0) {
      const double place = 10 * (dot(offset, site.up) / dot(extent_, site.up) - 0.5);
      flow.pressure = sound_pulse_ * std::exp(-2 * place * place) * std::sin(turn * place);
      flow.density += flow.pressure / gamma_;
      flow.velocity = flow.velocity + flow.pressure / std::sqrt(gamma_) * site.up;
    }
    return flow;
  }

  [[nodiscard]] double noise() const override { return noise_; }

  /// The largest differences from the uniform flow.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    std::array<double, 3> peaks{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      peaks = {std::max(peaks[0], std::abs(row.deviation.density[i])),
               std::max(peaks[1], norm(row.velocity(i) - velocity_)),
               std::max(peaks[2], std::abs(row.deviation.pressure[i]))};
    });
    flow.max(peaks);
    return {{"density_departure", peaks[0]},
            {"velocity_departure", peaks[1]},
            {"pressure_departure", peaks[2]}};
  }

 private:
  static constexpr double turn = 2 * poise::constants::pi;

  static bool goes_round_a_pole(const poise::CaseDefaults& defaults) {
    const auto given = [&](const char* key) {
      const std::vector<double> numbers = defaults.grid_numbers(key);
      return numbers.empty() ? NAN : numbers.front();
    };
    constexpr double digits = 1e-4;
    return (given("theta_min") == 0 || given("theta_max") > turn / 2 - digits) &&
           given("phi_max") - given("phi_min") > turn - digits;
  }

  std::vector<double> components_{0.1};
  double temperature_wave_ = 0;
  double sound_pulse_ = 0;
  double noise_ = 0;
  double gamma_ = 0;
  Vec3 velocity_;
  Vec3 origin_;
  Vec3 extent_;
};

POISE_PLUGIN(UniformFlow, "uniform_flow", "A uniform gas in motion, to test grids and sources")
