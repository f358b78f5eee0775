// The sizes and directions of one rank's faces and cells. On a shell, whatever its symmetry makes
// equal is equal to the last bit, so that the rows which hold it are stored once and stay in cache.
#pragma once

#include <map>

#include "mesh/geometry.hpp"

namespace poise {

/// Takes global indices, and is fastest if they come row by row.
class Shapes {
 public:
  explicit Shapes(const Geometry& geometry) : geometry_(&geometry) {}

  /// The normal and the first tangent of a face, which has to have an area or lie on a pole.
  using Directions = std::array<Vec3, 2>;

  [[nodiscard]] double area(const Index& face, int axis);
  [[nodiscard]] double volume(const Index& cell);
  /// `value`, or on a shell that of the first cell of the ring for which this `kind` was given.
  [[nodiscard]] double all_round(const Index& cell, int kind, double value);
  [[nodiscard]] Directions directions(const Index& face, int axis);
  /// Whether all faces of a row have had the same directions, in each row so far.
  [[nodiscard]] bool straight() const { return geometry_->shell() && straight_; }

 private:
  [[nodiscard]] Directions measure(const Index& face, int axis) const;
  template <class Find>
  [[nodiscard]] double size(const Index& index, int axis, const Find& find);

  const Geometry* geometry_;
  std::map<Index, double> sizes_;  ///< in the first meridian, with the axis in the azimuth's place
  Index row_{-1};                  ///< the last one, with the axis in the radius's place
  std::optional<Directions> along_row_;
  bool straight_ = true;
};

}  // namespace poise
