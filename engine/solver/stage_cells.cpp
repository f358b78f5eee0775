#include "solver/stage_cells.hpp"

#include <algorithm>

#include "background/symmetry.hpp"
#include "hydro/face_sources.hpp"
#include "solver/colouring.hpp"

namespace poise {
namespace {

class HaloGhosts final : public Ghosts {
 public:
  HaloGhosts(const Mesh& mesh, bool corners)
      : block_(&mesh.block), field_(mesh.block, 1), halo_(mesh, field_, {}, corners) {}

  void load(const CellValues& values) override {
    if (values.size() != block_->count()) {
      throw std::invalid_argument("ghosts need one value for each cell");
    }
    for (int row = 0; row < block_->rows(); ++row) {
      const Index start = block_->row_start(row);
      std::copy_n(&values[block_->position(start)], block_->size[0], field_(start, 0));
    }
    halo_.fill();
  }
  [[nodiscard]] In at(const Index& cell) const override { return field_(cell, 0); }

 private:
  const Block* block_;
  PaddedFields field_;
  Halo halo_;
};

}  // namespace

StageCells::StageCells(const Model& model)
    : StageGrid(model.grid(), model.block, model.mesh.ranks), variables(model) {
  for (int field = 0; field < model.layout.stiff_fields(); ++field) {
    const Component& one = model.fields.state[field];
    unknowns.push_back({field == Unknown::pressure ? "pressure" : one.field->name,
                        one.field->vector ? std::optional(one.axis) : std::nullopt});
  }
  reach = model.block.ghosts[0];
  offsets = offsets_within(lattice, reach, FaceSources::need_corners(model));
  const Geometry& geometry = model.mesh.geometry;
  for (int axis = 0; axis < lattice.dimension; ++axis) {
    walls[axis] = {geometry.boundary(axis, 0) == Boundary::wall,
                   geometry.boundary(axis, 1) == Boundary::wall};
  }
  closed = geometry.closed();
  shell = geometry.shell();
  for (const Rings::Ring& ring : model.mesh.rings.filtered) {
    last_modes.push_back(ring.last_mode);
  }
  background_moves = model.background_moves;
  diffuses = FaceSources::wanted(model);
}

StageRow StageCells::row(int index) const {
  const Equilibrium& model = variables.model();
  const Index start = lattice.row_start(index);
  const Units<In>& units = variables.units(index);
  return {model.mesh.cells(start).volume,
          units.density,
          units.momentum,
          units.heat,
          units.sound_crossing,
          model.balance(start).buoyancy_frequency_squared};
}

bool StageCells::background_repeats(std::span<const int> axes) const {
  return poise::background_repeats(variables.model(), axes);
}

std::unique_ptr<Ghosts> StageCells::make_ghosts() const {
  const bool corners = std::ranges::any_of(
      offsets, [](const Index& offset) { return std::ranges::count(offset, 0) < 2; });
  return std::make_unique<HaloGhosts>(variables.model().mesh, corners);
}

}  // namespace poise
