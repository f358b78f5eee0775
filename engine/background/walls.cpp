#include "background/walls.hpp"

#include <cmath>

#include "releases/releases.hpp"

namespace poise {
namespace {

/// Whether the background's pressure has a slope at this rank's part of a wall.
bool bears_weight(const Model& model, int axis, int end, int place) {
  constexpr double rounding = 1e-10;
  Box cells = model.block.owned();
  cells.lower[axis] = std::max(place - end, 0);
  cells.upper[axis] = std::min(place - end + 1, cells.upper[axis]);
  bool bears = false;
  cells.for_each([&](const Index& cell) {
    const Index face = shifted(cell, axis, end);
    const double inside = model.reference(cell)->pressure[cell[0]];
    const double at_wall = model.reference(face, axis)->pressure[face[0]];
    bears = bears || std::abs(at_wall - inside) > rounding * inside;
  });
  return bears;
}

}  // namespace

Walls::Walls(const Model& model) {
  if ((!model.mesh.aligned && !releases::continues_past_curved_walls(model.traits)) ||
      releases::mirrors_all_walls(model.equations.conditions)) {
    return;
  }
  const Block& block = model.block;
  const int reach = model.equations.reconstruction->reach();
  for (int axis = 0; axis < block.dimension; ++axis) {
    // A slope takes two cells of a stencil, and no stencil may cross both walls.
    if (reach < 2 || block.cells[axis] < 2 * reach - 1) {
      continue;
    }
    for (const int end : {0, 1}) {
      const int place = end * block.cells[axis] - block.offset[axis];
      if (model.mesh.geometry.boundary(axis, end) == Boundary::wall &&
          !(axis == 0 && model.mesh.geometry.pole(axis, end)) &&
          model.mesh.ranks.any(bears_weight(model, axis, end, place))) {
        places_[axis][end] = place;
      }
    }
  }
}

}  // namespace poise
