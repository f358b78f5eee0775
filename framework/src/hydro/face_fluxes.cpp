#include "hydro/face_fluxes.hpp"

#include "hydro/buoyancy_floor.hpp"

namespace poise {
namespace {

/// The normal and the tangents of face i.
template <int Dimension>
Frame face_frame(const FaceShape<In>& shape, int i) {
  if constexpr (Dimension == 3) {
    const Vec3 normal = vector_at(shape.normal, i);
    const Vec3 tangent = vector_at(shape.tangent, i);
    return {normal, tangent, cross(normal, tangent)};
  } else {
    return {Vec3{shape.normal[0][i], shape.normal[1][i]},
            Vec3{-shape.normal[1][i], shape.normal[0][i]}, Vec3{}};
  }
}

}  // namespace

FaceFluxes::FaceFluxes(const Model& model, const Primitives& primitives)
    : model_(&model),
      states_(model, primitives),
      floor_(buoyancy_floor(model)),
      turned_(model.block, std::size_t{2} * 3) {}

template <class Body>
void FaceFluxes::for_walls(int axis, const Index& start, const Body& body) const {
  const Block& block = model_->block;
  for (const int end : {0, 1}) {
    const int wall = end * block.cells[axis] - block.offset[axis];
    if (model_->mesh.geometry.boundary(axis, end) != Boundary::wall) {
      continue;
    }
    if (axis == 0 && wall >= 0 && wall <= block.size[0]) {
      body(wall, wall + 1, end);
    } else if (axis > 0 && start[axis] == wall) {
      body(0, block.size[0], end);
    }
  }
}

void FaceFluxes::compute(double time, int axis, const Index& start, Rows& out, FaultWatch& watch) {
  const Layout& layout = model_->layout;
  const int count = round_up(layout.width + (axis == 0 ? 1 : 0));
  watch.enter_row(start);
  states_.compute(axis, start, count, watch);

  // Between aligned faces, turning a vector only reorders its components.
  const auto component = [&](int d) {
    return model_->mesh.aligned && d < layout.dimension ? (axis + d) % layout.dimension : d;
  };
  const auto flux_side = [&](const FaceStates::Side& side) {
    return FluxFaces::Side{
        side.density,
        side.flux_pressure,
        side.enthalpy,
        side.sound_speed,
        {side.velocity[component(0)], side.velocity[component(1)], side.velocity[component(2)]}};
  };
  const auto& [left, right] = states_.sides;
  const StratumRow face = model_->stratum(start, axis);
  FluxFaces batch{count,
                  layout.dimension,
                  face->density,
                  face->pressure,
                  flux_side(left),
                  flux_side(right),
                  out[Layout::density],
                  {},
                  out[layout.heat()]};
  for (int d = 0; d < layout.dimension; ++d) {
    batch.momentum[d] = out[Layout::momentum + component(d)];
  }
  if (!model_->mesh.aligned) {
    turn_to_faces(axis, start, batch);
  }
  watch.enter(model_->setup.flux);
  model_->setup.flux->compute(batch);
  watch.check_finite(count, {batch.mass, batch.momentum[0], batch.energy}, "the flux");
  if (!model_->mesh.aligned) {
    turn_to_cartesian(model_->mesh.faces(start, axis), count, out);
  }

  if (const std::optional<RowTable>& floor = floor_[axis]) {
    const In coefficient = (*floor)[model_->block.padded_row(start)][0];
    for (int d = 0; d < layout.dimension; ++d) {
      vectorized(count, [=, flux = out[Layout::momentum + d], from = left.velocity[d],
                         to = right.velocity[d]](int i) {
        flux[i] -= coefficient[i] * (to[i] - from[i]);
      });
    }
  }
  if (conduction_) {
    conduction_->add(time, axis, start, batch.energy, watch);
  }
  for_walls(axis, start, [&](int first, int last, int /*end*/) {
    std::fill(batch.mass + first, batch.mass + last, 0.0);
    std::fill(batch.energy + first, batch.energy + last, 0.0);
  });
  pick_upwind_scalars(count, out);
}

void FaceFluxes::turn_to_faces(int axis, const Index& start, FluxFaces& batch) {
  const std::array<std::array<Out, 3>, 2> turned{
      {{turned_[0], turned_[1], turned_[2]}, {turned_[3], turned_[4], turned_[5]}}};
  with_dimension(batch.dimension, [&](auto dimension) {
    for (const int side : {0, 1}) {
      vectorized(batch.count, [=, shape = model_->mesh.faces(start, axis),
                               from = states_.sides[side].velocity, to = turned[side]](int i) {
        const Frame frame = face_frame<dimension>(shape, i);
        for (int d = 0; d < dimension; ++d) {
          double along = 0;
          for (int c = 0; c < dimension; ++c) {
            along += frame[d][c] * from[c][i];
          }
          to[d][i] = along;
        }
      });
    }
  });
  std::copy(turned[0].begin(), turned[0].end(), batch.left.velocity.begin());
  std::copy(turned[1].begin(), turned[1].end(), batch.right.velocity.begin());

  // A limiter acts on Cartesian components, so at a slanted wall it spoils the ghosts' mirroring.
  for_walls(axis, start, [&](int first, int last, int end) {
    for (int d = 0; d < batch.dimension; ++d) {
      std::transform(turned[1 - end][d] + first, turned[1 - end][d] + last, turned[end][d] + first,
                     [&](double inside) { return d == 0 ? -inside : inside; });
    }
  });
}

void FaceFluxes::turn_to_cartesian(const FaceShape<In>& shape, int count, Rows& out) const {
  with_dimension(model_->layout.dimension, [&](auto dimension) {
    vectorized(count, [=, flux = out[Layout::momentum], stride = out.width()](int i) {
      const Frame frame = face_frame<dimension>(shape, i);
      Vec3 turned;
      for (int d = 0; d < dimension; ++d) {
        turned = turned + flux[d * stride + i] * frame[d];
      }
      for (int d = 0; d < dimension; ++d) {
        flux[d * stride + i] = turned[d];
      }
    });
  });
}

void FaceFluxes::pick_upwind_scalars(int count, Rows& out) const {
  for (int s = 0; s < model_->layout.scalars(); ++s) {
    vectorized(count,
               [mass = out[Layout::density], upwind = out[model_->layout.first_scalar() + s],
                left = states_.sides[0].scalars[s], right = states_.sides[1].scalars[s]](int i) {
                 const double from_left = left[i];
                 const double from_right = right[i];
                 upwind[i] = mass[i] > 0 ? from_left : from_right;
               });
  }
}

}  // namespace poise
