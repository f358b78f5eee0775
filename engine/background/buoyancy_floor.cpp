#include "background/buoyancy_floor.hpp"

#include "mesh/halo.hpp"

namespace poise {

std::array<std::optional<RowTable>, 3> buoyancy_floor(const Model& model) {
  std::array<std::optional<RowTable>, 3> tables;
  const double strength = model.equations.conditions.buoyancy_floor;
  if (strength == 0) {
    return tables;
  }
  const Block& block = model.block;
  PaddedFields speed(block, block.dimension);  // N dy
  block.owned().for_each([&](const Index& cell) {
    const double frequency =
        std::sqrt(std::max(model.balance(cell).buoyancy_frequency_squared[cell[0]], 0.0));
    for (int axis = 0; axis < block.dimension; ++axis) {
      *speed(cell, axis) = frequency / model.mesh.cells(cell).inverse_width[axis][cell[0]];
    }
  });
  Halo(model.mesh, speed, {}, false).fill_with_fixed();

  for (int axis = 0; axis < block.dimension; ++axis) {
    if (model.grid().vertical_axis().value_or(axis) == axis) {
      tables[axis] = RowTable{
          block, *model.mesh.pool, block.faces(axis),
          [&](const Index& face, std::vector<double>& values) {
            const double mean = 0.5 * (*speed(face, axis) + *speed(shifted(face, axis, -1), axis));
            values.push_back(0.5 * strength * mean * model.reference(face, axis)->density[face[0]]);
          }};
    }
  }
  return tables;
}

}  // namespace poise
