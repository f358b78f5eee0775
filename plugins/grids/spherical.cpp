#include "shell.hpp"

using poise::Vec3;
using poise::constants::pi;

class Spherical : public grids::Shell {
 public:
  Spherical() : Shell(-pi / 4, pi / 4) {}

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
    grids::require_dimension(*this, 3, 3);
    theta_max_ = std::min(theta_max_, pi);
    grids::require_rising("theta_min", theta_min_, "theta_max", theta_max_);
    Shell::configure(host);
    if (theta_min_ == 0 || theta_max_ == pi) {
      close_circle();
    }
  }

  [[nodiscard]] std::vector<std::string> axis_names() const override {
    return {"r", "theta", "phi"};
  }

  [[nodiscard]] poise::Frame frame(const Vec3& fraction) const override {
    const double theta = theta_min_ + fraction[1] * (theta_max_ - theta_min_);
    const double phi = azimuth(fraction[2]);
    const Vec3 outward{std::cos(phi), std::sin(phi)};
    const Vec3 north{0, 0, 1};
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

 private:
  double theta_min_ = pi / 4;
  double theta_max_ = 3 * pi / 4;
};

POISE_PLUGIN(Spherical, "spherical",
             "A ball, a spherical shell, or a wedge of either, with axes r, theta and phi")
