// The shape of any cell or face of the whole grid, by global index, from the grid's nodes.
#pragma once

#include <optional>

#include "case/settings.hpp"
#include "mesh/block.hpp"

namespace poise {

/// In place of a face's axis: the cell's centre.
inline constexpr int centre = -1;

/// A linear map of vectors, by rows.
using Matrix = std::array<Vec3, 3>;
inline Vec3 operator*(const Matrix& matrix, const Vec3& vector) {
  return {dot(matrix[0], vector), dot(matrix[1], vector), dot(matrix[2], vector)};
}
inline Matrix transposed(const Matrix& m) {
  return {Vec3{m[0][0], m[1][0], m[2][0]}, Vec3{m[0][1], m[1][1], m[2][1]},
          Vec3{m[0][2], m[1][2], m[2][2]}};
}

class Geometry {
 public:
  Geometry(const Grid& grid, const Boundaries& boundaries);

  [[nodiscard]] const Grid& grid() const { return *grid_; }
  [[nodiscard]] const Index& cells() const { return cells_; }
  /// See Rings.
  [[nodiscard]] bool shell() const { return topology_.shell; }
  /// Whether the rows begin at one point.
  [[nodiscard]] bool has_centre() const { return has_centre_; }
  /// Whether the faces at this end shrink to that point, or a shell's to a line or all but. Either
  /// counts as a wall.
  [[nodiscard]] bool pole(int axis, int end) const {
    return axis == 0 ? end == 0 && has_centre_ : axis == 1 && topology_.poles[end];
  }
  /// Whether a face lies on a pole, or beyond it.
  [[nodiscard]] bool past_pole(const Index& face, int axis) const {
    return (pole(axis, 0) && face[axis] <= 0) || (pole(axis, 1) && face[axis] >= cells_[axis]);
  }
  [[nodiscard]] Boundary boundary(int axis, int end) const { return boundaries_[axis][end]; }
  [[nodiscard]] bool periodic(int axis) const { return boundary(axis, 0) == Boundary::periodic; }
  /// Whether nothing can cross any boundary.
  [[nodiscard]] bool closed() const;

  /// Of a cell's centre, or of its lower face along `axis`.
  [[nodiscard]] Vec3 fraction(const Index& index, int axis = centre) const;
  [[nodiscard]] Site site(const Index& index, int axis = centre) const;
  /// Area times the unit normal, which points towards higher indices.
  [[nodiscard]] Vec3 face_vector(const Index& face, int axis) const;
  /// Negative if the cell is folded.
  [[nodiscard]] double volume(const Index& cell) const;
  /// The weights of a field's differences along each axis, in its gradient normal to a face.
  [[nodiscard]] Vec3 gradient_weights(const Index& face, int axis) const;

  /// The cell or face whose background stands in for one beyond the grid: wrapped around periodic
  /// axes, mirrored in walls, and itself beyond other boundaries.
  [[nodiscard]] Index image(const Index& index, int axis = centre) const;
  /// A cell, moved `half_turn` cells along the azimuth if it lies beyond a pole.
  [[nodiscard]] Index across_pole(const Index& cell, int half_turn) const {
    const bool beyond = (pole(1, 0) && cell[1] < 0) || (pole(1, 1) && cell[1] >= cells_[1]);
    return beyond ? shifted(cell, 2, half_turn) : cell;
  }
  /// How vectors turn on the way from that image across periodic boundaries, if they do.
  [[nodiscard]] std::optional<Matrix> periodic_turn(const Index& index, int axis = centre) const;

 private:
  [[nodiscard]] Vec3 node(const Index& index) const;

  const Grid* grid_;
  Boundaries boundaries_;
  int dimension_;
  Index cells_{1, 1, 1};
  Grid::Topology topology_;
  bool has_centre_;
};

}  // namespace poise
