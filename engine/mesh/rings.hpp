// A shell is a 3D curved grid whose rows are vertical, and which turns about a line along its last
// axis. The rows of one colatitude form a ring. Near a pole, the cells of a ring are so narrow that
// they would set the step, so such rings hold only as many Fourier modes as fit their length.
#pragma once

#include <vector>

#include "mesh/geometry.hpp"

namespace poise {

struct Rings {
  static constexpr int across = 1;  ///< the axis of the colatitude
  static constexpr int around = 2;  ///< that of the azimuth

  /// Nothing is filtered without a pole, or unless the azimuth is periodic.
  explicit Rings(const Geometry& geometry);

  struct Ring {
    int last_mode;
    /// The factor by which dropping the others slows whatever crosses the cells along the ring.
    double relief = 1;
  };
  /// By global index of the colatitude. Empty if no ring is filtered.
  std::vector<Ring> filtered;
  int length;

  [[nodiscard]] bool keeps(int ring, int mode) const {
    return filtered.empty() || mode <= filtered[ring].last_mode;
  }
  [[nodiscard]] bool whole(int ring) const { return keeps(ring, length / 2); }
};

}  // namespace poise
