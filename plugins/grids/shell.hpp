// What polar and spherical grids share: the radius as first axis, and the azimuth as last.
#pragma once

#include <poise/constants.hpp>

#include "checks.hpp"
#include "stretching.hpp"

namespace grids {

class Shell : public poise::Grid {
 public:
  void declare(poise::Parameters& parameters) override {
    Grid::declare(parameters);
    parameters.add("r_min", r_min_, "Inner radius; 0 is the centre").unit("cm").at_least(0);
    parameters.add("r_max", r_max_, "Outer radius").unit("cm").above(0);
    declare_azimuth(parameters);
    radial_.declare(parameters);
  }

  void configure(const poise::Host& /*host*/) override {
    require_rising("r_min", r_min_, "r_max", r_max_);
    require_rising("phi_min", phi_min_, "phi_max", phi_max_);
    const double span = phi_max_ - phi_min_;
    // A full circle may be typed with only a few digits of pi.
    if (span > 2 * poise::constants::pi + 1e-4) {
      throw poise::InputError("`phi_max` less `phi_min` is " + std::to_string(span) +
                              ", but can be at most 2 pi: angles are in radians");
    }
    if (span / cells().back() > poise::constants::pi * 2 / 3 + 1e-4) {
      throw poise::InputError("a cell spans " + std::to_string(span / cells().back()) +
                              " rad of azimuth, but may span at most 2 pi/3: use more `cells`");
    }
    if (r_min_ == 0) {
      close_circle();
    }
    radial_.configure(r_min_, r_max_, cells().front());
  }

  [[nodiscard]] poise::Vec3 position(const poise::Vec3& fraction) const override {
    return height(fraction) * up(fraction);
  }
  [[nodiscard]] double height(const poise::Vec3& fraction) const override {
    return radial_.height(fraction[0]);
  }
  [[nodiscard]] poise::Vec3 up(const poise::Vec3& fraction) const override {
    return frame(fraction)[0];
  }
  [[nodiscard]] std::optional<int> vertical_axis() const override { return 0; }
  [[nodiscard]] bool repeats_along(int axis) const override { return axis == dimension() - 1; }

 protected:
  Shell(double phi_min, double phi_max) : phi_min_(phi_min), phi_max_(phi_max) {}

  virtual void declare_azimuth(poise::Parameters& parameters) {
    parameters.add("phi_min", phi_min_, "Lowest azimuth").unit("rad");
    parameters.add("phi_max", phi_max_, "Highest azimuth").unit("rad");
  }

  [[nodiscard]] double azimuth(double fraction) const {
    return phi_min_ + fraction * (phi_max_ - phi_min_);
  }

  /// Makes a span of azimuth that is 2 pi to a few digits exactly so.
  void close_circle() {
    if (phi_max_ - phi_min_ > 2 * poise::constants::pi - 1e-4) {
      phi_max_ = phi_min_ + 2 * poise::constants::pi;
    }
  }

 private:
  double r_min_ = 1;
  double r_max_ = 2;
  double phi_min_;
  double phi_max_;
  Stretching radial_;
};

}  // namespace grids
