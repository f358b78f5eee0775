#include "hydro/carried_field.hpp"

#include "hydro/initial_state.hpp"

namespace poise {

void start_carried_field(const Model& model, Out state) {
  const Block& block = model.block;
  const Layout& layout = model.layout;
  if (block.dimension > 1) {  // As in an initial state, it starts from its background.
    for (int row = 0; row < layout.rows; ++row) {
      std::fill_n(state + layout.at(row, layout.first_scalar()), layout.width, 0.0);
    }
    return;
  }

  // Dirichlet ghosts keep the initial field, so this is that plus the effect of what has moved.
  const InitialDeviation initial(model);
  const int cells = block.cells[0];
  const In density = state + layout.at(0, Layout::density);
  std::vector<double> moved(cells);
  for (int i = 0; i < layout.width; ++i) {
    moved[block.offset[0] + i] = density[i] - initial.at(block.global({i, 0, 0})).density;
  }
  model.mesh.ranks.sum(moved);

  const auto potentials = [&](int count, int axis) {
    std::vector<double> values(count);
    for (int i = 0; i < count; ++i) {
      values[i] = model.background.at(model.mesh.geometry.site({i, 0, 0}, axis)).potential;
    }
    return values;
  };
  const std::vector<double> at_centres = potentials(cells, centre);
  const std::vector<double> at_faces = potentials(cells + 1, 0);
  std::vector<double> change(cells);
  model.equations.wellbalance->start_carried({moved, at_centres, at_faces, change});
  for (int i = 0; i < layout.width; ++i) {
    const Index cell = block.global({i, 0, 0});
    state[layout.at(0, layout.first_scalar()) + i] =
        (model.reference({})->density[i] + density[i]) *
        (initial.at(cell).species[0] + change[cell[0]]);
  }
}

}  // namespace poise
