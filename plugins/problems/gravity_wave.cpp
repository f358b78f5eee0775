// A normal mode of an isothermal atmosphere between two walls: an internal gravity wave that
// travels along x. Density, pressure, gravity and the scale height are one at the origin.
#include <cmath>
#include <complex>
#include <poise/constants.hpp>

#include "domain.hpp"

using poise::Vec3;
using poise::constants::pi;

namespace {

/// The exact solution of the linear equations, for unit amplitude.
struct Mode {
  double gamma;
  double k;  ///< horizontal wavenumber
  double m;  ///< vertical wavenumber

  [[nodiscard]] double buoyancy_squared() const { return (gamma - 1) / gamma; }

  /// The lower root of w^4 - w^2 c^2 (k^2 + m^2 + 1/4) + N^2 c^2 k^2 = 0.
  [[nodiscard]] double frequency() const {
    const double sum = gamma * (k * k + m * m + 0.25);
    const double product = buoyancy_squared() * gamma * k * k;
    return std::sqrt(2 * product / (sum + std::sqrt(sum * sum - 4 * product)));
  }

  /// Velocity along x and upward, p'/rho0, and the entropy's deficit (rho' - p'/c^2)/rho0.
  using State = std::array<double, 4>;

  [[nodiscard]] State state(double rise, double height, double phase) const {
    const double omega = frequency();
    const double envelope = std::exp(height / 2);
    const double w = envelope * std::sin(m * rise);
    const double slope = w / 2 + envelope * m * std::cos(m * rise);
    const double pressure = omega * (w - gamma * slope) / (gamma * k * k - omega * omega);
    return {k * pressure / omega * std::sin(phase), w * std::cos(phase), pressure * std::sin(phase),
            -buoyancy_squared() * w / omega * std::sin(phase)};
  }

  /// The product whose square is twice the wave energy per mass. Modes are orthogonal in it.
  [[nodiscard]] double product(const State& a, const State& b) const {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] / gamma + a[3] * b[3] / buoyancy_squared();
  }
};

}  // namespace

class GravityWave : public poise::Problem {
 public:
  void declare(poise::Parameters& parameters) override {
    parameters.add("amplitude", amplitude_, "Vertical velocity, scaled to the bottom's density")
        .unit("cm/s")
        .above(0)
        .at_most(0.1);
    parameters.add("horizontal_waves", horizontal_, "Wavelengths across the box").at_least(1);
    parameters.add("vertical_half_waves", vertical_, "Half wavelengths between the walls")
        .at_least(1);
    parameters.add("periods", periods_, "Length of the run, in periods for the default box and gas")
        .above(0);
  }

  void defaults(poise::CaseDefaults& defaults) const override {
    problems::use_box(defaults, {size, size, "wall", {32, 32}, 2, 3});
    defaults.set("eos.type", "ideal_gas");
    defaults.set("time.end", periods_ * 2 * pi / mode(5.0 / 3, size, size).frequency());
    defaults.add_rival("time.end", "periods");
    // The step shrinks with the cells, so that refining the grid converges.
    defaults.set("time.step.type", "cfl_uc");
    defaults.set("time.step.cfl", 0.5);
    defaults.set("output.history_steps", 10);
  }

  void setup(const poise::Eos& eos, const poise::Grid& grid) override {
    problems::require_plane(grid);
    const std::optional<poise::GammaLaw> law = eos.gamma_law();
    if (!law) {
      throw poise::InputError(R"(the exact wave needs a constant gamma; set `eos` to "ideal_gas")");
    }
    const Vec3 extent = problems::last_corner(grid) - problems::first_corner(grid);
    bottom_ = grid.height({0, 0, 0});
    mode_ = mode(law->gamma, extent[0], extent[grid.dimension() - 1]);
  }

  [[nodiscard]] poise::Background background(const poise::Site& site) const override {
    return problems::isothermal_layer(site);
  }

  [[nodiscard]] poise::Perturbation perturbation(
      const poise::Site& site, const poise::Background& background) const override {
    const auto [u, w, pressure, deficit] = exact(site.position[0], site.height, 0);
    poise::Perturbation wave;
    wave.velocity = amplitude_ * (Vec3{u, 0} + w * site.up);
    wave.pressure = amplitude_ * background.density * pressure;
    wave.density = amplitude_ * background.density * (deficit + pressure / mode_.gamma);
    return wave;
  }

  [[nodiscard]] poise::Figures history(const poise::Flow& flow) const override {
    const Fit found = fit(flow);
    return {{"wave_amplitude", std::abs(found.amplitude)},
            {"wave_phase_lead", std::arg(found.amplitude)}};
  }

  /// The frequency holds while the phase is off by less than half a turn.
  [[nodiscard]] poise::Figures results(const poise::Flow& flow) const override {
    const Fit found = fit(flow);
    const double angle = mode_.frequency() * flow.time();
    const double shift = angle > 0 ? std::arg(found.amplitude) / angle : 0;
    const double decay = angle > 0 ? std::log(std::abs(found.amplitude)) * 2 * pi / angle : 0;
    return {{"error", found.error},
            {"frequency", mode_.frequency() * (1 + shift)},
            {"frequency_exact", mode_.frequency()},
            {"frequency_error", shift},
            {"amplitude_loss_per_period", -std::expm1(decay)}};
  }

 private:
  static constexpr double size = 2;  // cm

  /// Relative to the exact wave.
  struct Fit {
    std::complex<double> amplitude;
    double error;
  };

  [[nodiscard]] Mode mode(double gamma, double width, double height) const {
    return {gamma, 2 * pi * horizontal_ / width, pi * vertical_ / height};
  }

  [[nodiscard]] Mode::State exact(double x, double height, double angle) const {
    return mode_.state(height - bottom_, height, mode_.k * x - angle);
  }

  [[nodiscard]] Fit fit(const poise::Flow& flow) const {
    const double angle = mode_.frequency() * flow.time();
    std::array<double, 4> sums{};
    flow.for_each_cell([&](const poise::FlowRow& row, int i) {
      const double density = row.background.density[i];
      const double pressure = row.deviation.pressure[i] / (density * amplitude_);
      const Vec3 velocity = (1 / amplitude_) * row.velocity(i);
      const Mode::State found{
          velocity[0], velocity[row.dimension - 1], pressure,
          row.deviation.density[i] / (density * amplitude_) - pressure / mode_.gamma};
      const Mode::State wave = exact(row.position[0][i], row.height[i], angle);
      const Mode::State later = exact(row.position[0][i], row.height[i], angle + pi / 2);
      const Mode::State miss{found[0] - wave[0], found[1] - wave[1], found[2] - wave[2],
                             found[3] - wave[3]};
      const double mass = row.volume[i] * density;
      sums[0] += mass * mode_.product(wave, wave);
      sums[1] += mass * mode_.product(found, wave);
      sums[2] += mass * mode_.product(found, later);
      sums[3] += mass * mode_.product(miss, miss);
    });
    flow.sum(sums);
    return {{sums[1] / sums[0], sums[2] / sums[0]}, std::sqrt(sums[3] / sums[0])};
  }

  double amplitude_ = 1e-6;
  int horizontal_ = 1;
  int vertical_ = 1;
  double periods_ = 1;
  double bottom_ = 0;
  Mode mode_{};
};

POISE_PLUGIN(GravityWave, "gravity_wave", "A linear gravity wave, with its exact frequency")
