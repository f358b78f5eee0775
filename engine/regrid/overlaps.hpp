// The cells of an earlier grid that this rank's new cells overlap, with what each hands on.
#pragma once

#include <algorithm>

#include "mesh/mesh.hpp"

namespace poise {

class Overlaps {
 public:
  /// `samples` are on the earlier grid. Called on all ranks.
  Overlaps(const Block& from, const PaddedFields& samples, const Mesh& to);

  /// Calls `visit(samples, weight, middle)` for each old cell that a local one overlaps. The weight
  /// is the sample at `weighted` times the share of that cell, and `middle` is that of the overlap,
  /// in cells from the old one's centre.
  template <class Visit>
  void for_each(const Index& cell, int weighted, const Visit& visit) const {
    const Index global = to_->global(cell);
    overlapped({global, shifted(global, {1, 1, 1})}).for_each([&](const Index& other) {
      const In old = samples_of(other);
      double weight = old[weighted];
      Vec3 middle;
      for (int axis = 0; axis < to_->dimension; ++axis) {
        const auto edge = [&](int face) {
          const double place = 1.0 * face * old_cells_[axis] / to_->cells[axis];
          return std::clamp(place - other[axis], 0.0, 1.0);
        };
        weight *= edge(global[axis] + 1) - edge(global[axis]);
        middle[axis] = 0.5 * (edge(global[axis] + 1) + edge(global[axis]) - 1);
      }
      visit(old, weight, middle);
    });
  }

  /// A vector of the old cells, as a local one is to have it. That of an axisymmetric flow turns to
  /// the cell's azimuth.
  [[nodiscard]] Vec3 turned(const Index& cell, const Vec3& vector) const;

 private:
  /// The old cells that a box of new ones overlaps.
  [[nodiscard]] Box overlapped(const Box& box) const;
  [[nodiscard]] In samples_of(const Index& old) const;

  const Block* to_;
  const Mesh* unfolds_onto_;  ///< null unless the old cells are axisymmetric
  Index old_cells_;
  Box needed_;
  int count_;
  std::vector<double> samples_;
};

}  // namespace poise
