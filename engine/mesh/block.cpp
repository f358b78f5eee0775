#include "mesh/block.hpp"

#include <cmath>
#include <limits>
#include <optional>
#include <string>

namespace poise {
namespace {

/// The arrangement of ranks with the fewest cut faces, among those that leave `whole` uncut.
std::optional<Index> arrange(const Index& cells, int count, int whole) {
  std::optional<Index> best;
  double fewest = std::numeric_limits<double>::infinity();
  for (int first = 1; first <= count; ++first) {
    for (int second = 1; count % first == 0 && first * second <= count; ++second) {
      const Index ranks{first, second, count / (first * second)};
      bool fits = ranks[0] * ranks[1] * ranks[2] == count;
      double cuts = 0;
      for (int axis = 0; axis < 3; ++axis) {
        fits = fits && ranks[axis] <= (axis == whole ? 1 : cells[axis]);
        cuts += (ranks[axis] - 1.0) / cells[axis];
      }
      if (fits && cuts < fewest) {
        best = ranks;
        fewest = cuts;
      }
    }
  }
  return best;
}

/// A shell's azimuth stays whole. Its rows are kept long, as a row costs as much as some 25 cells,
/// but the ranks that share a layer are to have a mode of the azimuth each.
std::optional<Index> arrange_shell(const Index& cells, int count) {
  std::optional<Index> best;
  double least = std::numeric_limits<double>::infinity();
  for (int first = 1; first <= std::min(count, cells[0]); ++first) {
    const int second = count / first;
    const auto most = [&](int axis, int ranks) { return std::ceil(1.0 * cells[axis] / ranks); };
    const double idle = std::max(second / (0.5 * cells[2] + 1) - 1, 0.0);
    const double cost = (most(0, first) + 25) * (most(1, second) + 1) * (1 + 0.5 * idle);
    if (first * second == count && second <= cells[1] && cost < least) {
      best = {first, second, 1};
      least = cost;
    }
  }
  return best;
}

/// The axis to leave whole, for Fourier transforms along it.
int whole_axis(const Grid& grid) {
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    if (axis != grid.vertical_axis() && grid.repeats_along(axis)) {
      return axis;
    }
  }
  return first_horizontal_axis(grid);
}

}  // namespace

Block::Block(const Grid& grid, const std::array<bool, 3>& wraps, int reach, int rank,
             int rank_count)
    : axes(grid.axes()) {
  dimension = grid.dimension();
  std::string shape;
  for (int axis = 0; axis < dimension; ++axis) {
    cells[axis] = grid.cells()[axis];
    ghosts[axis] = reach;
    periodic[axis] = wraps[axis];
    shape += axis < axes ? (axis > 0 ? " x " : "") + std::to_string(cells[axis]) : "";
  }
  std::optional<Index> arrangement =
      dimension == 3 && grid.vertical_axis() == 0 && whole_axis(grid) == 2
          ? arrange_shell(cells, rank_count)
          : arrange(cells, rank_count, whole_axis(grid));
  if (!arrangement) {
    arrangement = arrange(cells, rank_count, -1);
  }
  if (!arrangement) {
    throw InputError("grid.cells: " + shape + " cells cannot be shared among " +
                     std::to_string(rank_count) +
                     " ranks, because each needs at least one cell along every axis; use fewer "
                     "ranks or more cells");
  }
  ranks = *arrangement;
  static_cast<Lattice&>(*this) = of_rank(rank);
}

std::vector<int> Block::scalar_places() const {
  std::vector<int> places(padded_rows());
  const int plane = axisymmetric() ? size[1] + 2 * ghosts[1] : padded_rows();
  for (int row = 0; row < padded_rows(); ++row) {
    places[row] = row % plane;
  }
  return places;
}

}  // namespace poise
