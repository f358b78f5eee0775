#include "hydro/face_physics.hpp"

namespace poise {

FacePhysics::FacePhysics(const Model& model, const Primitives& primitives)
    : model_(&model), primitives_(&primitives) {
  const Block& block = model.block;
  const Geometry& geometry = model.mesh.geometry;
  model.mesh.ranks.together([&] {
    for (std::size_t p = 0; p < model.equations.physics.size(); ++p) {
      const Physics& physics = *model.equations.physics[p];
      const PhysicsTraits traits = physics.traits();
      if (!traits.acts_on_faces) {
        continue;
      }
      const std::size_t count = model.fields.of_physics[p].size();
      Entry& entry = entries_.emplace_back(
          Entry{p, traits.needs_gradients, {}, Rows(block, parts * count), {}});
      entry.rows.fill(std::vector<In>(count));
      for (int axis = 0; axis < block.dimension; ++axis) {
        entry.coefficients[axis] = {block, *model.mesh.pool, block.faces(axis),
                                    [&](const Index& face, std::vector<double>& values) {
                                      values = physics.face_coefficients(geometry.site(
                                          geometry.image(block.global(face), axis), axis));
                                    }};
      }
      if (traits.needs_gradients && !gradients_) {
        gradients_.emplace(model);
      }
    }
  });
}

void FacePhysics::prepare(Entry& entry, int axis, const Index& start, int count) const {
  const Reconstruction& reconstruction = *model_->equations.reconstruction;
  const int reach = model_->block.ghosts[axis];
  const std::vector<Component>& components = model_->fields.of_physics[entry.physics];
  for (std::size_t n = 0; n < components.size(); ++n) {
    if (components[n].field->role == Field::Role::kept) {
      continue;
    }
    const auto row_at = [&](const Index& cell) {
      return primitives_->own(components[n], cell, nullptr);
    };
    const auto place = [&](Part part) {
      entry.rows[part][n] = entry.values[parts * n + part];
      return entry.values[parts * n + part];
    };
    Stencil cells{};
    for (int k = 0; k < 2 * reach; ++k) {
      cells[k] = row_at(shifted(start, axis, k - reach));
    }
    if (axis < model_->block.axes) {
      reconstruction.reconstruct(round_up(count), cells, place(left), place(right));
    } else {  // The cell's neighbours are the cell itself, turned a little.
      vectorized(count, [=, from = place(left), to = place(right)](int i) {
        from[i] = to[i] = 0.5 * (cells[reach - 1][i] + cells[reach][i]);
      });
    }
    if (entry.needs_gradients) {
      gradients_.value().compute(axis, start, row_at, place(gradient));
    }
  }
}

void FacePhysics::add(double time, int axis, const Index& start, int count,
                      const FaceStates& states, Rows& fluxes, FaultWatch& watch) {
  const Layout& layout = model_->layout;
  for (Entry& entry : entries_) {
    const Chosen<Physics>& physics = model_->equations.physics[entry.physics];
    watch.enter(physics);
    prepare(entry, axis, start, count);
    fluxes_.clear();
    for (const Component& own : model_->fields.of_physics[entry.physics]) {
      fluxes_.push_back(own.field->evolves() ? fluxes[own.index] : nullptr);
    }
    std::array<Out, 3> momentum{};
    for (int d = 0; d < layout.dimension; ++d) {
      momentum[d] = fluxes[Layout::momentum + d];
    }
    const auto side = [&](Part part) -> PhysicsFaces::Side {
      const FaceStates::Side& gas = states.sides[part];
      return {gas.density, {gas.velocity[0], gas.velocity[1], gas.velocity[2]}, entry.rows[part]};
    };
    physics->add_to_faces(
        {time, count, layout.dimension, entry.coefficients[axis][model_->block.padded_row(start)],
         model_->mesh.faces(start, axis).normal, model_->reference(start, axis)->density,
         fluxes[Layout::density], side(left), side(right), entry.rows[gradient], momentum,
         fluxes[layout.heat()], fluxes_});
    for (int field = 0; field < layout.fields() && watch.careful; ++field) {
      watch.check_finite(count, {fluxes[field]}, "a flux");
    }
  }
}

}  // namespace poise
