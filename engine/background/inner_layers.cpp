#include "background/inner_layers.hpp"

#include <limits>
#include <numbers>

#include "background/symmetry.hpp"

namespace poise {
namespace {

using std::numbers::pi;

/// Layers whose cells are narrower than this, against their depth, are filtered; near the poles
/// they are narrower still. But if even the first is not `very_narrow`, too little would be gained.
constexpr double narrow = 1.2;
constexpr double very_narrow = 0.6;
/// Degree 1 holds the momentum and the angular momentum, and degree 2 that of a turning frame.
constexpr int fewest_degrees = 2;

double colatitude(const Grid& grid, double fraction) {
  const Vec3 up = grid.up({0.5, fraction, 0.5});
  return std::atan2(std::hypot(up[0], up[1]), up[2]);
}

}  // namespace

InnerLayers::InnerLayers(const Equilibrium& model, bool wanted) : most_crossing(model.block, 2) {
  const Block& block = model.block;
  const Geometry& geometry = model.mesh.geometry;
  const int last = block.dimension - 1;
  for (const int row : {0, 1}) {
    std::fill_n(most_crossing[row], block.size[0], std::numeric_limits<double>::infinity());
  }
  if (!wanted || !model.turning.round || !block.periodic[last] || block.ranks[last] > 1 ||
      block.periodic[0] || (last == 2 && block.periodic[1])) {
    return;
  }
  north = geometry.pole(1, 0) ? 0 : colatitude(model.grid(), 0);
  south = geometry.pole(1, 1) ? pi : colatitude(model.grid(), 1);
  span = model.turning.angle * block.cells[last];
  double angle = block.cells[last] > 1 ? model.turning.angle : pi;
  if (last == 2) {
    angle = std::min(angle * std::sin(std::clamp(pi / 2, north, south)),
                     block.cells[1] > 1 ? (south - north) / block.cells[1] : pi);
  }

  // Cells may be narrow everywhere by choice, and so those halfway out always count as wide enough.
  const std::vector<double>& faces = model.layers.boundaries();
  const auto depth = [&](int layer) { return faces[layer + 1] - faces[layer]; };
  const auto usual = [&](int layer) {
    return std::min(depth(layer), angle * faces.back() / (2 * narrow));
  };
  for (int layer = 0; layer < block.cells[0]; ++layer) {
    const double cells = model.layers.heights()[layer] / usual(layer);
    if (angle * cells >= (layer == 0 ? very_narrow : narrow) - 1e-6) {
      break;
    }
    degrees.push_back(std::max(static_cast<int>(2 * cells + 0.5 + 1e-6), fewest_degrees));
  }
  if (empty() || !background_repeats(model, std::array{last})) {
    degrees.clear();
    return;
  }
  own = std::clamp(static_cast<int>(degrees.size()) - block.offset[0], 0, block.size[0]);
  for (int i = 0; i < own; ++i) {
    most_crossing[0][i] = 1 / depth(block.offset[0] + i);
    most_crossing[1][i] = 1 / usual(block.offset[0] + i);
  }
  if (block.ranks[1] > 1) {
    ranks = model.mesh.ranks.split(block.place[0], block.place[1]);
  }
}

}  // namespace poise
