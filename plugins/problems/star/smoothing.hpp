// Profiles that a grid can hold: level in convection zones, and with no step sharper than a few
// cells. Each rise of the model's profile is shared between the nearest knots, so its total is
// kept, and the result stays within the model's bounds.
#pragma once

#include "stability.hpp"

namespace star {

/// Its slope is continuous, and linear between the knots.
class SmoothProfile {
 public:
  SmoothProfile() = default;
  SmoothProfile(Curve slope, double first_value);

  [[nodiscard]] double value(double radius) const;
  [[nodiscard]] double slope(double radius) const { return slope_(radius); }

 private:
  Curve slope_;
  std::vector<double> values_;
};

class Smoother {
 public:
  /// The knots are about `spacing` apart, and include the zones' edges.
  Smoother(const std::vector<Zone>& zones, const Curve& spacing);

  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] SmoothProfile operator()(const Curve& profile) const;

 private:
  /// The knot that takes a knot's share: itself, or for one in or on the edge of a convection zone,
  /// the first beyond it. It is -1, or the number of knots, where there is none.
  std::vector<int> heirs_;
  std::vector<double> knots_;
};

}  // namespace star
