#include "mesh/rings.hpp"

#include <algorithm>
#include <numbers>

namespace poise {
namespace {

/// Rings whose cells are narrower than this, against those far from the poles, are filtered.
constexpr double narrow = 0.6;
/// In the grid's frame, a uniform flow is mode 1, and a uniform strain mode 2.
constexpr int fewest_modes = 2;

}  // namespace

Rings::Rings(const Geometry& geometry) : length(geometry.cells()[around]) {
  if (!(geometry.pole(across, 0) || geometry.pole(across, 1)) || !geometry.periodic(around)) {
    return;
  }
  const auto width = [&](int ring, int axis) {
    const Index cell{0, ring, 0};
    return 2 * geometry.volume(cell) /
           norm(geometry.face_vector(cell, axis) +
                geometry.face_vector(shifted(cell, axis, 1), axis));
  };
  const int count = geometry.cells()[across];
  int widest = 0;
  for (int ring = 1; ring < count; ++ring) {
    widest = width(ring, around) > width(widest, around) ? ring : widest;
  }
  const double usual = std::min(width(widest, around), width(widest, across));
  for (int ring = 0; ring < count; ++ring) {
    // The shortest wave that is kept spans two usual cells. The margin is against rounding.
    const double ratio = width(ring, around) / usual;
    const int last = std::max(static_cast<int>(0.5 * length * ratio + 1e-6), fewest_modes);
    if (ratio < narrow - 1e-6 && last < length / 2) {
      filtered.push_back({last, std::min(std::numbers::pi * last / length, ratio / narrow)});
    } else {
      filtered.push_back({length / 2});
    }
  }
  if (std::ranges::all_of(filtered, [&](const Ring& one) { return one.last_mode == length / 2; })) {
    filtered.clear();
  }
}

}  // namespace poise
