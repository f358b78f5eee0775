#include "background/method_tables.hpp"

#include "background/resting_species.hpp"
#include "mesh/halo.hpp"

namespace poise {
namespace {

double sound_speed(const ReferenceValues<In>& row, int i) {
  return std::sqrt(row.gamma1[i] * row.pressure[i] / row.density[i]);
}

/// Gives ghosts the values of the cells that they stand for, or beyond open boundaries those of the
/// last cell.
void fill_ghosts(const Mesh& mesh, PaddedFields& fields) {
  Halo(mesh, fields, {}, false).fill_with_fixed();
}

/// The face vector as the cells' velocities meet it: turned across periodic boundaries, and
/// mirrored in walls. On a pole and beyond it there is none.
Vec3 area_of(const Mesh& mesh, const Index& face, int axis) {
  if (mesh.geometry.past_pole(mesh.block.global(face), axis)) {
    return {};
  }
  if (mesh.block.faces(axis).contains(face)) {
    const FaceShape<In>& shape = mesh.faces(face, axis);
    return shape.area[face[0]] * vector_at(shape.normal, face[0]);
  }
  const Geometry& geometry = mesh.geometry;
  const Index global = mesh.block.global(face);
  const Index image = geometry.image(global, axis);
  const Vec3 area = geometry.face_vector(image, axis);
  if (image == global || geometry.periodic(axis)) {
    return geometry.periodic_turn(global, axis).value_or(cartesian_frame) * area;
  }
  Index wall = global;
  wall[axis] = global[axis] < 0 ? 0 : mesh.block.cells[axis];
  const Vec3 normal = geometry.face_vector(wall, axis);
  return (2 * dot(area, normal) / dot(normal, normal)) * normal - area;
}

class Describer {
 public:
  Describer(const Model& model, std::span<const double> by_layer) : model_(&model) {
    if (!by_layer.empty()) {
      mixed_.emplace(model.block, 1);
      model.block.owned().for_each(
          [&](const Index& cell) { *(*mixed_)(cell, 0) = by_layer[model.layers.of(cell)]; });
      fill_ghosts(model.mesh, *mixed_);
    }
  }

  [[nodiscard]] double mixed(const Index& cell) const { return mixed_ ? *(*mixed_)(cell, 0) : 0; }

  /// Valid until the next call, as is a stencil.
  BackgroundVolume volume(const Index& cell) {
    const std::size_t count = std::size_t{2} * model_->block.dimension;
    for (std::size_t n = 0; n < count; ++n) {
      const auto axis = static_cast<int>(n / 2);
      const Index face = shifted(cell, axis, static_cast<int>(n % 2));
      faces_[n] = face_at(face, axis);
      steps_[n] = model_->step(cell, face, axis);
    }
    return {cell_at(cell),
            model_->mesh.cells(cell).volume[cell[0]],
            {faces_.data(), count},
            {steps_.data(), count}};
  }

  BackgroundStencil stencil(const Index& face, int axis) {
    const int reach = model_->block.ghosts[axis];
    const std::size_t count = std::size_t{2} * reach;
    for (std::size_t k = 0; k < count; ++k) {
      const Index cell = shifted(face, axis, static_cast<int>(k) - reach);
      cells_[k] = cell_at(cell);
      if (k > 0) {
        faces_[k - 1] = face_at(cell, axis);
        pairs_[k - 1] = {model_->step(shifted(cell, axis, -1), cell, axis),
                         model_->step(cell, cell, axis)};
      }
    }
    std::array<std::optional<int>, 2> walls;
    for (const int end : {0, 1}) {
      const int away = end * model_->block.cells[axis] - model_->block.global(face)[axis];
      if (model_->mesh.geometry.boundary(axis, end) == Boundary::wall && std::abs(away) < reach) {
        walls[end] = reach - 1 + away;
      }
    }
    if (model_->mesh.geometry.past_pole(model_->block.global(face), axis)) {
      // Nothing crosses a pole, but a method may divide by the area of its own face.
      const bool lower = model_->block.global(face)[axis] == 0;
      const BackgroundFace inside = face_at(shifted(face, axis, lower ? 1 : -1), axis);
      faces_[reach - 1].area = inside.area;
      faces_[reach - 1].normal = inside.normal;
    }
    return {model_->block.dimension,
            model_->grid().vertical_axis().has_value(),
            model_->equations.flux->mirror_symmetric(),
            walls,
            {cells_.data(), count},
            {faces_.data(), count - 1},
            {pairs_.data(), count - 1}};
  }

 private:
  [[nodiscard]] BackgroundCell cell_at(const Index& cell) const {
    const ReferenceValues<In>& row = model_->reference(cell).values;
    const int i = cell[0];
    return {row.density[i],
            sound_speed(row, i),
            row.gruneisen[i],
            norm(vector_at(model_->gravity(cell), i)),
            {row.enthalpy_shift[i], row.enthalpy_slope[i]},
            mixed(cell)};
  }

  [[nodiscard]] BackgroundFace face_at(const Index& face, int axis) const {
    const ReferenceValues<In>& row = model_->reference(face, axis).values;
    const Mesh& mesh = model_->mesh;
    const Vec3 area = area_of(mesh, face, axis);
    const double size = norm(area);
    Vec3 normal;
    if (size > 0) {
      normal = mesh.block.faces(axis).contains(face)
                   ? vector_at(mesh.faces(face, axis).normal, face[0])
                   : Vec3{area[0] / size, area[1] / size, area[2] / size};
    }
    return {area, row.density[face[0]], sound_speed(row, face[0]), normal};
  }

  static constexpr std::size_t most = std::tuple_size_v<Stencil>;

  const Model* model_;
  std::optional<PaddedFields> mixed_;
  std::array<BackgroundCell, most> cells_{};
  std::array<BackgroundFace, most> faces_{};
  std::array<BackgroundStep, most> steps_{};
  std::array<std::array<BackgroundStep, 2>, most> pairs_{};
};

}  // namespace

PaddedFields enthalpy_lines(const Model& model) {
  PaddedFields lines(model.block, 2);
  Describer describer(model, {});
  const auto fill = [&](int field, const auto& value) {
    model.mesh.ranks.together([&] {
      model.block.owned().for_each([&](const Index& cell) { *lines(cell, field) = value(cell); });
    });
    fill_ghosts(model.mesh, lines);
  };
  const WellBalance& method = *model.equations.wellbalance;
  fill(1, [&](const Index& cell) { return method.enthalpy_slope(describer.volume(cell)); });
  std::vector<double> slopes(std::size_t{2} * model.block.dimension);
  fill(0, [&](const Index& cell) {
    for (std::size_t n = 0; n < slopes.size(); ++n) {
      const Index beyond = shifted(cell, static_cast<int>(n / 2), n % 2 == 0 ? -1 : 1);
      slopes[n] = *lines(beyond, 1);
    }
    BackgroundVolume volume = describer.volume(cell);
    volume.cell.line.slope = *lines(cell, 1);
    volume.slopes = slopes;
    return method.enthalpy_shift(volume);
  });
  return lines;
}

MethodTables::MethodTables(const Model& model, std::span<const double> mixed)
    : pool(&*model.mesh.pool) {
  const Block& block = model.block;
  const WellBalance& method = *model.equations.wellbalance;
  Describer describer(model, mixed);
  model.mesh.ranks.together([&] {
    cells = {block, pool, block.owned(), [&](const Index& cell, std::vector<double>& values) {
               values = method.cell_coefficients(describer.volume(cell));
             }};
    for (int axis = 0; axis < block.dimension; ++axis) {
      faces[axis] = {block, pool, block.faces(axis),
                     [&](const Index& face, std::vector<double>& values) {
                       values = method.face_coefficients(describer.stencil(face, axis));
                     }};
      if (keeps_species_at_rest(model)) {
        resting_species[axis].emplace(
            block, pool, block.faces(axis), [&](const Index& face, std::vector<double>& values) {
              const double gone =
                  std::min(describer.mixed(face), describer.mixed(shifted(face, axis, -1)));
              resting_values(model, face, axis, gone, values);
            });
      }
    }
  });
}

}  // namespace poise
