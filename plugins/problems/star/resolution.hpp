// What a grid covers of a star, and how finely.
#pragma once

#include <poise/grid.hpp>

#include "curve.hpp"

namespace star {

struct Resolution {
  Span span;
  std::vector<double> faces;    ///< radii, from the bottom to the top
  std::vector<double> centres;  ///< of the layers, if it is `layered`
  Curve cell_depth;
  /// The area of a level surface grows as this power of the radius.
  int area_power = 0;
  bool layered = false;  ///< whether each cell lies between two of `faces`

  explicit Resolution(const poise::Grid& grid) {
    const std::optional<int> axis = grid.vertical_axis();
    // A grid with no vertical axis has the star's centre in its middle.
    const int cells = axis ? grid.cells()[*axis] : (std::ranges::min(grid.cells()) + 1) / 2;
    const double outermost = grid.height({1, 1, 1});
    for (int face = 0; face <= cells; ++face) {
      poise::Vec3 fraction;
      fraction[axis.value_or(0)] = static_cast<double>(face) / cells;
      faces.push_back(axis ? grid.height(fraction) : outermost * fraction[0]);
    }
    for (int cell = 0; cell < cells; ++cell) {
      cell_depth.add((faces[cell] + faces[cell + 1]) / 2, faces[cell + 1] - faces[cell]);
      centres.push_back(
          grid.height((cell + 0.5) / cells * poise::cartesian_frame[axis.value_or(0)]));
    }
    span = {faces.front(), faces.back()};
    layered = axis.has_value();
    const bool round = grid.is_curved();
    area_power = round ? grid.dimension() - 1 : 0;
  }

  /// The radii that a cell covers.
  [[nodiscard]] Span cell_at(double radius, double depth) const {
    if (layered && depth > 0 && radius > span.bottom && radius < span.top) {
      const auto above = std::ranges::upper_bound(faces, radius);
      return {*(above - 1), *above};
    }
    return {std::max(radius - depth / 2, 0.0), radius + depth / 2};
  }
};

}  // namespace star
