// What spherical and axisymmetric grids share: the colatitude as second axis.
#pragma once

#include "shell.hpp"

namespace grids {

class Sphere : public Shell {
 public:
  void declare(poise::Parameters& parameters) override {
    Shell::declare(parameters);
    parameters.add("theta_min", theta_min_, "Lowest colatitude; 0 is a pole")
        .unit("rad")
        .at_least(0)
        .below(pi);
    parameters
        .add("theta_max", theta_max_,
             "Highest colatitude; pi is a pole, and may be rounded up to 3.1416")
        .unit("rad")
        .above(0)
        .at_most(3.1416);
  }

  void configure(const poise::Host& host) override {
    theta_max_ = std::min(theta_max_, pi);
    require_rising("theta_min", theta_min_, "theta_max", theta_max_);
    Shell::configure(host);
    if (theta_min_ == 0 || theta_max_ == pi) {
      close_circle();
    }
  }

  [[nodiscard]] std::vector<std::string> axis_names() const override {
    return {"r", "theta", "phi"};
  }

  [[nodiscard]] poise::Frame frame(const poise::Vec3& fraction) const override {
    const double theta = theta_min_ + fraction[1] * (theta_max_ - theta_min_);
    const double phi = azimuth(fraction[2]);
    const poise::Vec3 outward{std::cos(phi), std::sin(phi)};
    const poise::Vec3 north{0, 0, 1};
    return {std::sin(theta) * outward + std::cos(theta) * north,
            std::cos(theta) * outward - std::sin(theta) * north, cross(north, outward)};
  }

  /// An end counts as a pole if its faces are a hundredth of the next ones, or less.
  [[nodiscard]] std::optional<Topology> topology() const override {
    const double step = (theta_max_ - theta_min_) / cells()[1];
    const auto is_pole = [](double end, double next) {
      return std::sin(end) < 0.01 * std::sin(next);
    };
    return Topology{
        true, {is_pole(theta_min_, theta_min_ + step), is_pole(theta_max_, theta_max_ - step)}};
  }

 protected:
  /// By default it reaches so far to either side of the equator, and of the plane y = 0.
  Sphere(double latitude, double longitude)
      : Shell(-longitude, longitude),
        theta_min_(pi / 2 - latitude),
        theta_max_(pi / 2 + latitude) {}

  static constexpr double pi = poise::constants::pi;

 private:
  double theta_min_;
  double theta_max_;
};

}  // namespace grids
