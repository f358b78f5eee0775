// The grid's cells as indices, and the box of them that one rank owns.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

namespace poise {

using Index = std::array<int, 3>;

[[nodiscard]] inline Index shifted(const Index& index, int axis, int by) {
  return {index[0] + (axis == 0 ? by : 0), index[1] + (axis == 1 ? by : 0),
          index[2] + (axis == 2 ? by : 0)};
}
[[nodiscard]] inline Index shifted(const Index& index, const Index& by) {
  return {index[0] + by[0], index[1] + by[1], index[2] + by[2]};
}

/// Where share `part` of `parts` starts, when `count` things are shared evenly.
[[nodiscard]] constexpr int share_start(int count, int parts, int part) {
  return static_cast<int>(static_cast<long long>(count) * part / parts);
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

/// A row is a line of this rank's cells along the first axis. Indices are local unless called
/// global. Axes beyond the dimension have one cell.
struct Lattice {
  int dimension = 1;
  Index cells{1, 1, 1};  ///< of the whole grid
  std::array<bool, 3> periodic{};
  Index ranks{1, 1, 1};  ///< along each axis; they are numbered with the first axis fastest
  Index place{};         ///< this rank among them
  Index offset{};        ///< the global index of its first cell
  Index size{1, 1, 1};

  [[nodiscard]] long long global_count() const { return 1LL * cells[0] * cells[1] * cells[2]; }
  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(size[0]) * rows(); }
  [[nodiscard]] Box owned() const { return {{}, size}; }
  [[nodiscard]] int rows() const { return size[1] * size[2]; }
  [[nodiscard]] int row(const Index& cell) const { return cell[2] * size[1] + cell[1]; }
  [[nodiscard]] Index row_start(int row) const { return {0, row % size[1], row / size[1]}; }
  /// Among this rank's cells, row after row.
  [[nodiscard]] std::size_t position(const Index& cell) const {
    return static_cast<std::size_t>(row(cell)) * size[0] + cell[0];
  }
  [[nodiscard]] Index global(const Index& local) const { return shifted(local, offset); }
  [[nodiscard]] Index local(const Index& global) const {
    return {global[0] - offset[0], global[1] - offset[1], global[2] - offset[2]};
  }
  /// Among all cells.
  [[nodiscard]] long long number(const Index& global) const {
    return (1LL * global[2] * cells[1] + global[1]) * cells[0] + global[0];
  }

  /// The global index so far from another, unless that lies beyond a boundary.
  [[nodiscard]] std::optional<Index> neighbour(const Index& global, const Index& by) const {
    Index target = shifted(global, by);
    for (int axis = 0; axis < 3; ++axis) {
      if (target[axis] < 0 || target[axis] >= cells[axis]) {
        if (!periodic[axis]) {
          return std::nullopt;
        }
        target[axis] = (target[axis] % cells[axis] + cells[axis]) % cells[axis];
      }
    }
    return target;
  }
  /// The lattice as another rank has it.
  [[nodiscard]] Lattice of_rank(int rank) const {
    Lattice other = *this;
    other.place = {rank % ranks[0], rank / ranks[0] % ranks[1], rank / (ranks[0] * ranks[1])};
    for (int axis = 0; axis < 3; ++axis) {
      const int part = other.place[axis];
      other.offset[axis] = share_start(cells[axis], ranks[axis], part);
      other.size[axis] = share_start(cells[axis], ranks[axis], part + 1) - other.offset[axis];
    }
    return other;
  }
};

}  // namespace poise
