// The horizontal waves that are too short for a step's length, round the poles and the centre.
#pragma once

#include "shape.hpp"

namespace magnetic {

class Limits {
 public:
  Limits(const Shape& shape, std::span<const int> inner_degrees);

  [[nodiscard]] bool any() const { return std::isfinite(most_) || !inner_.empty(); }
  /// The largest eigenvalue that a layer keeps, and that any does.
  [[nodiscard]] double most(int layer) const {
    return layer < std::ssize(inner_) ? inner_[layer] : most_;
  }
  [[nodiscard]] double most() const { return most_; }
  /// The lowest layer from which on all keep a wave.
  [[nodiscard]] int first_layer(double wave) const;

 private:
  double most_ = std::numeric_limits<double>::infinity();
  std::vector<double> inner_;
};

}  // namespace magnetic
