// The box of cells that one rank owns, and how rows of it are stored.
#pragma once

#include <array>
#include <cstddef>

#include "poise/grid.hpp"

namespace poise {

using Index = std::array<int, 3>;

/// Doubles in the widest vector register. Rows are aligned and padded to it.
inline constexpr int simd_lanes = 8;
constexpr int round_up(int count) { return (count + simd_lanes - 1) / simd_lanes * simd_lanes; }

/// Where share `part` of `parts` starts, when `count` things are shared evenly.
constexpr int share_start(int count, int parts, int part) {
  return static_cast<int>(static_cast<long long>(count) * part / parts);
}

inline Index shifted(const Index& index, int axis, int by) {
  return {index[0] + (axis == 0 ? by : 0), index[1] + (axis == 1 ? by : 0),
          index[2] + (axis == 2 ? by : 0)};
}

/// The indices from `lower` up to, but without, `upper`.
struct Box {
  Index lower{};
  Index upper{};

  [[nodiscard]] bool contains(const Index& index) const {
    return lower[0] <= index[0] && index[0] < upper[0] && lower[1] <= index[1] &&
           index[1] < upper[1] && lower[2] <= index[2] && index[2] < upper[2];
  }
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (int k = lower[2]; k < upper[2]; ++k) {
      for (int j = lower[1]; j < upper[1]; ++j) {
        for (int i = lower[0]; i < upper[0]; ++i) {
          visit(Index{i, j, k});
        }
      }
    }
  }
};

/// A row is a line of cells along the first axis. Indices are local unless called global, and
/// face i is the lower face of cell i.
struct Block {
  /// Cuts the grid into pencils. In 2D and 3D the first horizontal axis stays whole, for the FFT,
  /// unless the others have too few cells. Throws InputError if there are too many ranks.
  Block(const Grid& grid, int reach, int rank, int rank_count);

  int dimension;
  Index cells{1, 1, 1};  ///< of the whole grid
  Index ranks{1, 1, 1};
  Index place{};  ///< this rank among `ranks`
  Index offset{};
  Index size{};
  Index ghosts{};  ///< layers on each side

  [[nodiscard]] long long global_count() const { return 1LL * cells[0] * cells[1] * cells[2]; }
  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(size[0]) * rows(); }
  [[nodiscard]] int rows() const { return size[1] * size[2]; }
  [[nodiscard]] int row(const Index& cell) const { return cell[2] * size[1] + cell[1]; }
  [[nodiscard]] Index row_start(int row) const { return {0, row % size[1], row / size[1]}; }

  [[nodiscard]] Index global(const Index& local) const {
    return {local[0] + offset[0], local[1] + offset[1], local[2] + offset[2]};
  }
  [[nodiscard]] Index local(const Index& global) const {
    return {global[0] - offset[0], global[1] - offset[1], global[2] - offset[2]};
  }
  [[nodiscard]] long long number(const Index& global) const {
    return (1LL * global[2] * cells[1] + global[1]) * cells[0] + global[0];
  }

  [[nodiscard]] Box owned() const { return {{}, size}; }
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
};

/// The first axis that is not the vertical one.
inline int first_horizontal_axis(const Grid& grid) { return grid.vertical_axis() == 0 ? 1 : 0; }

}  // namespace poise
