// The walls past which a method may continue the gas: those that bear its weight. Any other wall is
// a plane of symmetry, as far as the background goes, and mirror images are right there.
#pragma once

#include "background/model.hpp"

namespace poise {

class Walls {
 public:
  /// Called on all ranks.
  explicit Walls(const Model& model);

  /// For the row of faces that begins at `start`.
  [[nodiscard]] BearingWalls seen_from(int axis, const Index& start) const {
    BearingWalls walls{places_[axis], axis == 0};
    for (std::optional<int>& distance : walls.distance) {
      if (distance) {
        *distance -= start[axis];
      }
    }
    return walls;
  }

 private:
  /// By axis and end, the local index of the wall's faces.
  std::array<std::array<std::optional<int>, 2>, 3> places_;
};

}  // namespace poise
