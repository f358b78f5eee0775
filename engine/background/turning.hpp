// The frame's rotation, and the lever arms by which a round grid keeps its angular momentum.
// docs/rotation.md derives them.
#pragma once

#include "background/domain.hpp"
#include "mesh/rows.hpp"

namespace poise {

class Turning {
 public:
  /// Called on all ranks.
  Turning(const Domain& domain, const Equations& equations);

  Vec3 frame;  ///< its angular velocity, rad/s
  /// The grid's last axis turns about z, and its rows are straight and point away from the origin.
  bool round = false;
  double angle = 0;  ///< from one of its meridians to the next
  /// The Coriolis force comes from the faces' mass fluxes. If not, it comes from the cells.
  bool through_faces = false;
  /// Each ring is given the torque of the momentum that crosses its faces.
  bool balances_rings = false;
  /// The cells from one meridian to that opposite, if poles see those; else zero.
  int half_turn = 0;

  /// Whether the angular momentum about the frame's axis, or else about z, is conserved.
  [[nodiscard]] bool conserves() const {
    return balances_rings && (through_faces || norm(frame) == 0);
  }

  // The rest is for a round grid. Rows begin at their cell or face 0, and have ghosts.

  /// Among this rank's.
  [[nodiscard]] int ring(const Index& cell) const { return dimension_ == 3 ? cell[1] : 0; }
  [[nodiscard]] int rings() const { return rings_; }
  /// The ranks that share them.
  [[nodiscard]] const Communicator& ring_ranks() const { return ring_ranks_; }
  /// The unit vector round the axis, for any row within the ghosts' reach.
  [[nodiscard]] const Vec3& east(const Index& cell) const {
    return east_[cell[dimension_ - 1] + reach_];
  }

  /// The angular momentum in a unit of azimuthal momentum, cm: of cells, or with an axis of their
  /// lower faces. That axis is not the azimuth.
  [[nodiscard]] In lever(const Index& index, int axis = centre) const {
    return row(ring(index), levers + axis + 1);
  }
  /// The frame's angular momentum in a unit of mass, cm^2/s, likewise.
  [[nodiscard]] In moment(const Index& index, int axis = centre) const {
    return row(ring(index), moments + axis + 1);
  }
  /// That of faces, less that of the cells on their left (0) or right (1).
  [[nodiscard]] In step(const Index& face, int axis, int side) const {
    return row(ring(face), steps + 2 * axis + side);
  }

  /// The angular momentum about z of a row's part of a state vector, cell by cell, added to `sums`.
  void add_amount(const Index& start, In values, Out sums) const;

 private:
  enum Row { levers = 0, moments = 3, steps = 6, row_count = 10 };

  [[nodiscard]] std::size_t place(int ring, int kind) const {
    return std::size_t{row_count} * (ring + reach_) + kind;
  }
  [[nodiscard]] In row(int ring, int kind) const { return rows_[place(ring, kind)]; }
  void tabulate();

  const Domain* domain_;
  int dimension_;
  int reach_;
  int rings_;
  Communicator ring_ranks_;
  std::vector<Vec3> east_;
  Rows rows_;
};

}  // namespace poise
