#include "diagnostics/gradient.hpp"

namespace poise {

void Gradient::extrapolate(int axis, int end) {
  const Block& block = mesh_->block;
  if (mesh_->geometry.periodic(axis) || block.place[axis] != end * (block.ranks[axis] - 1)) {
    return;
  }
  const int outward = 2 * end - 1;
  const int inward = block.cells[axis] > 1 ? -outward : 0;
  Box side = block.owned();
  side.lower[axis] = end * (block.size[axis] - 1);
  side.upper[axis] = side.lower[axis] + 1;
  side.for_each([&](const Index& cell) {
    *values_(shifted(cell, axis, outward), 0) =
        2 * *values_(cell, 0) - *values_(shifted(cell, axis, inward), 0);
  });
}

std::array<CellValues, 3> Gradient::operator()(const CellValues& values) {
  const Block& block = mesh_->block;
  if (values.size() != block.count()) {
    throw std::invalid_argument("a gradient needs one value for each cell");
  }
  const std::size_t width = block.size[0];
  for (int row = 0; row < block.rows(); ++row) {
    std::copy_n(&values[row * width], width, values_(block.row_start(row), 0));
  }
  halo_.fill();
  for (int axis = 0; axis < block.dimension; ++axis) {
    extrapolate(axis, 0);
    extrapolate(axis, 1);
  }

  std::array<CellValues, 3> gradient;
  gradient.fill(CellValues(values.size()));
  for (int row = 0; row < block.rows(); ++row) {
    const Index start = block.row_start(row);
    for (int axis = 0; axis < block.dimension; ++axis) {
      for (const int end : {0, 1}) {
        const Index face = shifted(start, axis, end);
        const FaceShape<In>& shape = mesh_->faces(face, axis);
        for (int d = 0; d < block.dimension; ++d) {
          vectorized(block.size[0], [half = end - 0.5, area = shape.area + face[0],
                                     normal = shape.normal[d] + face[0], here = values_(start, 0),
                                     there = values_(shifted(start, axis, 2 * end - 1), 0),
                                     per_volume = mesh_->cells(start).inverse_volume,
                                     out = &gradient[d][row * width]](int i) {
            out[i] += half * area[i] * normal[i] * (there[i] - here[i]) * per_volume[i];
          });
        }
      }
    }
  }
  return gradient;
}

}  // namespace poise
