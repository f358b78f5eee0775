#include "hydro/face_sources.hpp"

namespace poise {
namespace {

bool acts_on_faces(const Model& model, const Source& source) {
  return source.gives_stress() || source.needs_entropy() ||
         !source.face_coefficients(model.mesh.geometry.site({}, 0)).empty();
}

bool has_stress(const Model& model) {
  return std::ranges::any_of(model.equations.sources,
                             [](const auto& source) { return source->gives_stress(); });
}

}  // namespace

bool FaceSources::wanted(const Model& model) {
  return std::ranges::any_of(model.equations.sources,
                             [&](const auto& source) { return acts_on_faces(model, *source); }) ||
         std::ranges::any_of(model.equations.physics,
                             [](const auto& one) { return one->traits().needs_gradients; });
}

bool FaceSources::need_corners(const Model& model) {
  return has_stress(model) || (!model.mesh.aligned && wanted(model));
}

FaceSources::FaceSources(const Model& model, const Primitives& primitives)
    : model_(&model), fluxes_(model.block, 4) {
  const Block& block = model.block;
  const Geometry& geometry = model.mesh.geometry;
  model.mesh.ranks.together([&] {
    for (const Chosen<Source>& source : model.equations.sources) {
      if (!acts_on_faces(model, *source)) {
        continue;
      }
      FaceSource& entry = sources_.emplace_back(FaceSource{&source, {}});
      for (int axis = 0; axis < block.dimension; ++axis) {
        entry.coefficients[axis] = {block, *model.mesh.pool, block.faces(axis),
                                    [&](const Index& face, std::vector<double>& values) {
                                      values = source->face_coefficients(geometry.site(
                                          geometry.image(block.global(face), axis), axis));
                                    }};
      }
    }
    if (!sources_.empty() && primitives.temperature != Primitives::absent) {
      temperature_.emplace(model, primitives);
    }
    if (has_stress(model)) {
      velocity_.emplace(model, primitives);
    }
  });
  acts_ = !sources_.empty();
  for (const auto& ends : model.equations.conditions.walls) {
    acts_ = acts_ || ends[0].heat_flux || ends[1].heat_flux;
  }
}

void FaceSources::add(double time, int axis, const Index& start, const std::array<Out, 3>& momentum,
                      Out energy, FaultWatch& watch) {
  if (!acts_) {
    return;
  }
  const int count = model_->layout.width + (axis == 0 ? 1 : 0);
  const In zeros = model_->mesh.pool->zeros();
  SourceFaces batch{time, count, {}, zeros, zeros, fluxes_[0]};
  std::fill_n(fluxes_[0], count, 0.0);
  if (temperature_) {
    temperature_->compute(axis, start, batch);
  }
  if (velocity_) {
    velocity_->compute(axis, start, batch);
    for (int d = 0; d < 3; ++d) {
      std::fill_n(batch.momentum_flux[d] = fluxes_[1 + d], count, 0.0);
    }
  }
  for (const FaceSource& entry : sources_) {
    watch.enter(*entry.source);
    batch.coefficients = entry.coefficients[axis][model_->block.padded_row(start)];
    (*entry.source)->add_to_faces(batch);
    watch.check_finite(count, {fluxes_[0]}, "the energy flux");
    watch.check_finite(count, {fluxes_[1], fluxes_[2], fluxes_[3]}, "the momentum flux");
  }
  for_walls(model_->mesh, axis, start, [&](int first, int last, int end) {
    for (int i = first; i < last; ++i) {
      apply_wall(model_->equations.conditions.walls[axis][end], end, i, batch);
      wall_power += (1 - 2 * end) * model_->mesh.faces(start, axis).area[i] * batch.energy_flux[i];
    }
  });
  const auto add_row = [count](Out sum, In flux) {
    vectorized(count, [=](int i) { sum[i] += flux[i]; });
  };
  add_row(energy, fluxes_[0]);
  for (int d = 0; d < 3 && velocity_ && momentum[d] != nullptr; ++d) {
    add_row(momentum[d], fluxes_[1 + d]);
  }
}

void FaceSources::apply_wall(const WallSettings& wall, int end, int i,
                             const SourceFaces& batch) const {
  double heat = batch.energy_flux[i];
  double work = 0;
  if (velocity_) {
    const std::array<Out, 3>& flux = batch.momentum_flux;
    const Vec3 stress{flux[0][i], flux[1][i], flux[2][i]};
    const Vec3 normal = vector_at(batch.normal, i);
    const double power = dot(stress, vector_at(batch.velocity, i));
    heat -= power;
    work = wall.no_slip() ? power : 0;
    for (int d = 0; d < 3 && !wall.no_slip(); ++d) {
      flux[d][i] = dot(stress, normal) * normal[d];
    }
  }
  batch.energy_flux[i] = work + (wall.conducts() || wall.passes_background()
                                     ? heat
                                     : (1 - 2 * end) * wall.heat_flux.value_or(0));
}

}  // namespace poise
