// The box of cells that one rank owns, and how rows of it are stored.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "poise/grid.hpp"
#include "poise/lattice.hpp"
#include "support/aligned.hpp"

namespace poise {

/// A lattice with ghost cells round it. Face i is the lower face of cell i.
struct Block : Lattice {
  /// Cuts the grid into pencils. In 2D and 3D the first horizontal axis stays whole, for the FFT,
  /// unless the others have too few cells. Throws InputError if there are too many ranks.
  Block(const Grid& grid, const std::array<bool, 3>& wraps, int reach, int rank, int rank_count);

  Index ghosts{};  ///< layers on each side
  int axes;        ///< `Grid::axes`

  [[nodiscard]] bool axisymmetric() const { return axes < dimension; }

  [[nodiscard]] Box faces(int axis) const { return {{}, shifted(size, axis, 1)}; }
  [[nodiscard]] Box padded() const {
    return {{-ghosts[0], -ghosts[1], -ghosts[2]},
            {size[0] + ghosts[0], size[1] + ghosts[1], size[2] + ghosts[2]}};
  }

  /// A padded row has `simd_lanes` values before cell 0, and room for whole vectors of faces.
  [[nodiscard]] int padded_width() const { return round_up(size[0] + 1) + 2 * simd_lanes; }
  [[nodiscard]] int padded_rows() const {
    return (size[1] + 2 * ghosts[1]) * (size[2] + 2 * ghosts[2]);
  }
  [[nodiscard]] int padded_row(const Index& cell) const {
    return (cell[2] + ghosts[2]) * (size[1] + 2 * ghosts[1]) + cell[1] + ghosts[1];
  }
  /// For PaddedFields. On an axisymmetric grid, the ghosts round the axis are then the cells
  /// themselves, which is right for scalars.
  [[nodiscard]] std::vector<int> scalar_places() const;
};

/// The first axis that is not the vertical one.
inline int first_horizontal_axis(const Grid& grid) { return grid.vertical_axis() == 0 ? 1 : 0; }

}  // namespace poise
