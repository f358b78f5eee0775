#include "hydro/face_fluxes.hpp"

#include "background/buoyancy_floor.hpp"

namespace poise {
namespace {

/// The normal and the tangents of face i.
template <int Dimension>
Frame face_frame(const FaceShape<In>& shape, int i) {
  if constexpr (Dimension == 3) {
    // Copies of named vectors would keep GCC from vectorising the loop.
    return {vector_at(shape.normal, i), vector_at(shape.tangent, i),
            cross(vector_at(shape.normal, i), vector_at(shape.tangent, i))};
  } else {
    return {Vec3{shape.normal[0][i], shape.normal[1][i]},
            Vec3{-shape.normal[1][i], shape.normal[0][i]}, Vec3{}};
  }
}

/// Calls `work(dimension, frame_of)`, where `frame_of(i)` is that of face i in a row.
template <class Work>
void with_frames(const Mesh& mesh, int axis, const Index& start, const Work& work) {
  if (const Frame* shared = mesh.face_frame(start, axis)) {
    work(std::integral_constant<int, 3>(), [f = *shared](int /*i*/) {
      return Frame{Vec3{f[0][0], f[0][1], f[0][2]}, Vec3{f[1][0], f[1][1], f[1][2]},
                   Vec3{f[2][0], f[2][1], f[2][2]}};
    });
    return;
  }
  with_dimension(mesh.block.dimension, [&](auto dimension) {
    work(dimension,
         [=, shape = mesh.faces(start, axis)](int i) { return face_frame<dimension>(shape, i); });
  });
}

}  // namespace

FaceFluxes::FaceFluxes(const Model& model, const Primitives& primitives, const MethodTables& tables)
    : model_(&model),
      primitives_(&primitives),
      wraps_(model.mesh.aligned && model.mesh.geometry.periodic(0) && model.block.ranks[0] == 1),
      states_(model, primitives, tables),
      floor_(buoyancy_floor(model)),
      turned_(model.block, std::size_t{2} * 3) {
  for (int axis = 0; axis < model.layout.dimension; ++axis) {
    const auto flux_side = [&](int end) {
      const FaceStates::Side& side = states_.sides[end];
      FluxFaces::Side rows{side.density, side.flux_pressure, side.enthalpy, side.sound_speed, {}};
      for (int d = 0; d < model.layout.dimension; ++d) {
        rows.velocity[d] =
            model.mesh.aligned ? side.velocity[component(axis, d)] : turned_[3 * end + d];
      }
      return rows;
    };
    FluxFaces& batch = batches_[axis];
    batch.count = face_count(axis);
    batch.dimension = model.layout.dimension;
    batch.left = flux_side(0);
    batch.right = flux_side(1);
  }
}

int FaceFluxes::component(int axis, int d) const {
  const int dimension = model_->layout.dimension;
  const int turned = axis + d < dimension ? axis + d : axis + d - dimension;
  return model_->mesh.aligned ? turned : d;
}

void FaceFluxes::compute(double time, int axis, const Index& start, const Terms& terms, Rows& out,
                         FaultWatch& watch) {
  const Layout& layout = model_->layout;
  const int count = face_count(axis);

  const auto& [left, right] = states_.sides;
  const ReferenceRow face = model_->reference(start, axis);
  FluxFaces& batch = batches_[axis];
  batch.reference_density = face->density;
  batch.reference_pressure = face->pressure;
  batch.mass = out[Layout::density];
  for (int d = 0; d < layout.dimension; ++d) {
    batch.momentum[d] = out[Layout::momentum + component(axis, d)];
  }
  batch.energy = out[layout.heat()];
  if (!model_->mesh.aligned) {
    turn_to_faces(axis, start, batch);
  }
  watch.enter(model_->equations.flux);
  model_->equations.flux->compute(batch);
  watch.check_finite(count, {batch.mass, batch.momentum[0], batch.energy}, "the flux");
  if (!model_->mesh.aligned) {
    turn_to_cartesian(axis, start, count, out);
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
  if (states_.energy_flux() != nullptr || layout.scalars() > 0) {
    finish(count, out);
  }
  for_walls(model_->mesh, axis, start, [&](int first, int last, int /*end*/) {
    batch.mass[first] = batch.energy[first] = 0;
    std::fill(batch.mass + first + 1, batch.mass + last, 0.0);
    std::fill(batch.energy + first + 1, batch.energy + last, 0.0);
  });
  for (const Component& own : model_->fields.evolving()) {
    std::fill_n(out[own.index], count, 0.0);
  }
  if (terms.physics && !model_->equations.physics.empty()) {
    physics_.value().add(time, axis, start, layout.width + (axis == 0 && !wraps_ ? 1 : 0), states_,
                         out, watch);
  }
  for (int field = 0; axis == 0 && wraps_ && field < layout.fields(); ++field) {
    out[field][layout.width] = out[field][0];
  }
  if (terms.sources) {
    std::array<Out, 3> momentum{};
    for (int d = 0; d < layout.dimension; ++d) {
      momentum[d] = out[Layout::momentum + d];
    }
    add_from_sources(time, axis, start, momentum, batch.energy, watch);
  }
}

void FaceFluxes::turn_to_faces(int axis, const Index& start, const FluxFaces& batch) {
  const std::array<std::array<Out, 3>, 2> turned{
      {{turned_[0], turned_[1], turned_[2]}, {turned_[3], turned_[4], turned_[5]}}};
  with_frames(model_->mesh, axis, start, [&](auto dimension, const auto& frame_of) {
    vectorized(batch.count, [=, &sides = states_.sides, &turned](int i) {
      const Frame frame = frame_of(i);
      for (int side = 0; side < 2; ++side) {
        const Vec3 velocity = load_vector<dimension>(sides[side].velocity, i);
        store_vector<dimension>(
            {dot(frame[0], velocity), dot(frame[1], velocity), dot(frame[2], velocity)},
            turned[side], i);
      }
    });
  });

  // A limiter acts on Cartesian components, so at a slanted wall it spoils the ghosts' mirroring.
  for_walls(model_->mesh, axis, start, [&](int first, int last, int end) {
    for (int d = 0; d < batch.dimension; ++d) {
      std::transform(turned[1 - end][d] + first, turned[1 - end][d] + last, turned[end][d] + first,
                     [&](double inside) { return d == 0 ? -inside : inside; });
    }
  });
}

void FaceFluxes::turn_to_cartesian(int axis, const Index& start, int count, Rows& out) const {
  with_frames(model_->mesh, axis, start, [&](auto dimension, const auto& frame_of) {
    std::array<Out, 3> rows{};
    for (int d = 0; d < dimension; ++d) {
      rows[d] = out[Layout::momentum + d];
    }
    vectorized(count, [=](int i) {
      const Frame frame = frame_of(i);
      const Vec3 flux = load_vector<dimension>(rows, i);
      store_vector<dimension>(flux[0] * frame[0] + flux[1] * frame[1] + flux[2] * frame[2], rows,
                              i);
    });
  });
}

void FaceFluxes::finish(int count, Rows& out) const {
  const Layout& layout = model_->layout;
  with_widest_vectors([&, length = whole_vectors(count)] {
    if (const In added = states_.energy_flux()) {
      each(length, [=, flux = out[layout.heat()]](int i) { flux[i] += added[i]; });
    }
    for (int s = 0; s < layout.scalars(); ++s) {
      each(length,
           [mass = out[Layout::density], upwind = out[layout.first_scalar() + s],
            left = states_.sides[0].scalars[s], right = states_.sides[1].scalars[s]](int i) {
             const double from_left = left[i];
             const double from_right = right[i];
             upwind[i] = mass[i] > 0 ? from_left : from_right;
           });
    }
  });
}

}  // namespace poise
