// The exact solution of the Riemann problem for a gamma law (Toro 2009, chapter 4).
#pragma once

#include <cmath>
#include <poise/errors.hpp>

namespace problems {

struct GasState {
  double density;
  double velocity;
  double pressure;
};

class RiemannSolution {
 public:
  RiemannSolution(const GasState& left, const GasState& right, double gamma)
      : left_(left), right_(right), gamma_(gamma) {
    const auto gap = [&](double p) {
      return speed_gain(left, p) + speed_gain(right, p) + right.velocity - left.velocity;
    };
    if (gap(0) >= 0) {
      throw poise::InputError("`left` and `right` part so fast that they leave a vacuum");
    }
    double low = 0;
    double high = left.pressure + right.pressure;
    while (gap(high) < 0) {
      high *= 2;
    }
    for (int halving = 0; halving < 200; ++halving) {
      pressure_ = 0.5 * (low + high);
      (gap(pressure_) < 0 ? low : high) = pressure_;
    }
    velocity_ = left.velocity - speed_gain(left, pressure_);
  }

  /// The state on the ray x/t = `speed`.
  [[nodiscard]] GasState at(double speed) const {
    if (speed < velocity_) {
      return leftward(left_, velocity_, speed);
    }
    return mirrored(leftward(mirrored(right_), -velocity_, -speed));
  }

 private:
  static GasState mirrored(const GasState& s) { return {s.density, -s.velocity, s.pressure}; }

  [[nodiscard]] double sound_speed(const GasState& s) const {
    return std::sqrt(gamma_ * s.pressure / s.density);
  }

  /// The mass that a shock to pressure `p` sweeps up, per area and time.
  [[nodiscard]] double shock_flux(const GasState& s, double p) const {
    return std::sqrt(0.5 * s.density * ((gamma_ + 1) * p + (gamma_ - 1) * s.pressure));
  }

  /// What a wave that takes the gas to pressure `p` adds to its speed along the wave.
  [[nodiscard]] double speed_gain(const GasState& s, double p) const {
    if (p > s.pressure) {
      return (p - s.pressure) / shock_flux(s, p);
    }
    return 2 * sound_speed(s) / (gamma_ - 1) * (std::pow(p / s.pressure, 0.5 - 0.5 / gamma_) - 1);
  }

  [[nodiscard]] GasState leftward(const GasState& s, double contact, double speed) const {
    if (pressure_ > s.pressure) {
      const double flux = shock_flux(s, pressure_);
      const double shock = s.velocity - flux / s.density;
      return speed < shock ? s : GasState{flux / (contact - shock), contact, pressure_};
    }
    const double c = sound_speed(s);
    const double in_fan = (2 + (gamma_ - 1) * (s.velocity - speed) / c) / (gamma_ + 1);
    const double at_tail = std::pow(pressure_ / s.pressure, 0.5 - 0.5 / gamma_);
    const double ratio = std::fmax(at_tail, std::fmin(in_fan, 1));  // of sound speeds
    const double compression = std::pow(ratio, 2 / (gamma_ - 1));
    return {s.density * compression, s.velocity + 2 * c * (1 - ratio) / (gamma_ - 1),
            s.pressure * compression * ratio * ratio};
  }

  GasState left_{};
  GasState right_{};
  double gamma_ = 0;
  double pressure_ = 0;
  double velocity_ = 0;
};

}  // namespace problems
