// The faces of a row that are walls.
#pragma once

#include "mesh/mesh.hpp"

namespace poise {

/// Calls `body(first, last, end)` for each run of them.
template <class Body>
void for_walls(const Mesh& mesh, int axis, const Index& start, const Body& body) {
  const Block& block = mesh.block;
  for (const int end : {0, 1}) {
    const int wall = end * block.cells[axis] - block.offset[axis];
    if (mesh.geometry.boundary(axis, end) != Boundary::wall) {
      continue;
    }
    if (axis == 0 && wall >= 0 && wall <= block.size[0]) {
      body(wall, wall + 1, end);
    } else if (axis > 0 && start[axis] == wall) {
      body(0, block.size[0], end);
    }
  }
}

}  // namespace poise
