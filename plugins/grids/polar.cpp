#include "shell.hpp"

using poise::Vec3;

class Polar : public grids::Shell {
 public:
  Polar() : Shell(0, 2 * poise::constants::pi) {}

  void configure(const poise::Host& host) override {
    grids::require_dimension(*this, 2, 2);
    Shell::configure(host);
  }

  [[nodiscard]] std::vector<std::string> axis_names() const override { return {"r", "phi"}; }

  [[nodiscard]] poise::Frame frame(const Vec3& fraction) const override {
    const double phi = azimuth(fraction[1]);
    return {Vec3{std::cos(phi), std::sin(phi)}, Vec3{-std::sin(phi), std::cos(phi)}, Vec3{0, 0, 1}};
  }
};

POISE_PLUGIN(Polar, "polar", "A disc, an annulus, or a wedge of either, with axes r and phi")
