// The spherical harmonics of one order, as functions of the colatitude of a grid's rings.
#pragma once

#include "background/model.hpp"
#include "support/parity.hpp"

namespace poise {

/// They are orthonormal under the rings' volumes. On a whole sphere they span what the Legendre
/// functions do, and on a part of one what is as smooth.
struct LayerHarmonics {
  /// Up to the highest degree of the inner layers. On a wedge, the order need not be whole. For
  /// half of the rings they are the even or the odd ones, and suit means that are folded.
  LayerHarmonics(const Model& model, double order, RingRange half);

  std::vector<double> degrees;
  /// By harmonic, and then by ring: what gives its amplitude, and its values.
  std::vector<double> analysis;
  std::vector<double> synthesis;

  /// How many of the first hold all that fit.
  [[nodiscard]] int count_to(int highest) const {
    auto count = static_cast<int>(degrees.size());
    while (count > 0 && !fits(degrees[count - 1], highest)) {
      --count;
    }
    return count;
  }
  /// A span that is typed with a few digits of pi leaves the degrees a little off.
  [[nodiscard]] static bool fits(double degree, int highest) { return degree < highest + 0.01; }
};

}  // namespace poise
