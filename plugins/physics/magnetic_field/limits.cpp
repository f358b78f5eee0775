#include "limits.hpp"

namespace magnetic {

Limits::Limits(const Shape& shape, std::span<const int> inner_degrees) {
  if (shape.axes[1].either(End::pole) && !shape.flat(2)) {
    // That of a checkerboard in the widest ring.
    double widest = 0;
    for (int half = 1; half < 2 * shape.axes[1].cells; half += 2) {
      widest = std::max(widest, shape.lever(1, half));
    }
    const double across = shape.factor(1, 1, 1);
    most_ = std::pow(2 / across, 2) + std::pow(2 / (widest * shape.factor(2, 2, 1)), 2);
  }
  for (const int degree : inner_degrees) {
    inner_.push_back(std::min((degree + 0.5) * (degree + (shape.solid ? 1.5 : 0.5)), most_));
  }
}

int Limits::first_layer(double wave) const {
  auto layer = static_cast<int>(inner_.size());
  while (layer > 0 && wave <= inner_[layer - 1]) {
    --layer;
  }
  return layer;
}

}  // namespace magnetic
