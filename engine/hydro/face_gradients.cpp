#include "hydro/face_gradients.hpp"

namespace poise {
namespace {

int face_count(const Model& model, int axis) { return model.layout.width + (axis == 0 ? 1 : 0); }

/// Whether a global index is the grid's first or last along an axis, and a wall stands there.
bool at_wall(const Geometry& geometry, int axis, int end, int index, int last) {
  return geometry.boundary(axis, end) == Boundary::wall && index == end * last;
}

/// That of the grid's own surface at a face's middle, which the flat face may miss. Its sign is
/// any.
Vec3 true_normal(const Geometry& geometry, const Index& face, int axis) {
  const Grid& grid = geometry.grid();
  const auto tangent = [&](int d) {
    const Vec3 middle = geometry.fraction(face, axis);
    const Vec3 step = (1e-4 / geometry.cells()[d]) * cartesian_frame[d];
    return d < grid.dimension() ? grid.position(middle + step) - grid.position(middle - step)
                                : cartesian_frame[d];
  };
  const Vec3 normal = cross(tangent((axis + 1) % 3), tangent((axis + 2) % 3));
  return (1 / norm(normal)) * normal;
}

}  // namespace

NormalGradients::NormalGradients(const Domain& domain) : domain_(&domain) {
  const Block& block = domain.block;
  const Geometry& geometry = domain.mesh.geometry;
  for (int axis = 0; axis < block.dimension; ++axis) {
    const auto point = [&](const Index& local, std::vector<double>& values) {
      const Index face = block.global(local);
      const Vec3 weights = geometry.gradient_weights(face, axis);
      values.assign(weights.begin(), weights.end());
      values.push_back(0);
      for (const int end : {0, 1}) {
        if (at_wall(geometry, axis, end, face[axis], block.cells[axis]) &&
            !geometry.pole(axis, end)) {
          const Vec3 area = geometry.face_vector(face, axis);
          values.back() = norm(area) / dot(area, geometry.site(shifted(face, axis, -end)).position -
                                                     geometry.site(face, axis).position);
        }
      }
    };
    weights_[axis] = {block, *domain.mesh.pool, block.faces(axis), point};
  }
}

void ThermalGradients::compute(int axis, const Index& start, SourceFaces& batch) {
  const auto background = [&](const Index& cell) {
    return model_->reference(cell)->temperature + cell[0];
  };
  const auto deviation = [&](const Index& cell) {
    return (*primitives_)(cell, primitives_->temperature);
  };
  normal_.compute(axis, start, background, gradients_[background_temperature]);
  normal_.compute(axis, start, deviation, gradients_[temperature_deviation]);
  for_walls(model_->mesh, axis, start, [&](int first, int last, int end) {
    const WallSettings& wall = model_->equations.conditions.walls[axis][end];
    const In per_distance = normal_.per_distance(axis, start);
    const In at_face = model_->reference(start, axis)->temperature;
    for (int i = first; i < last && (wall.holds_temperature() || wall.passes_background()); ++i) {
      const Index cell = shifted(shifted(start, 0, i), axis, -end);
      const double excess = wall.temperature ? *wall.temperature - at_face[i] : 0;
      gradients_[background_temperature][i] = (*background(cell) - at_face[i]) * per_distance[i];
      gradients_[temperature_deviation][i] =
          wall.holds_temperature() ? (*deviation(cell) - excess) * per_distance[i] : 0;
    }
  });
  batch.background_temperature_gradient = gradients_[background_temperature];
  batch.temperature_deviation_gradient = gradients_[temperature_deviation];
  if (primitives_->entropy != Primitives::absent) {
    add_entropy(axis, start, batch);
  }
}

void ThermalGradients::add_entropy(int axis, const Index& start, SourceFaces& batch) {
  // In a background at rest, T ds is the change of the enthalpy and the potential together.
  const auto enthalpy = [&](const Index& cell) {
    return model_->reference(cell)->total_enthalpy + cell[0];
  };
  const auto moved = [&](const Index& cell) {
    return model_->reference(cell)->enthalpy_shift + cell[0];
  };
  const auto deviation = [&](const Index& cell) {
    return (*primitives_)(cell, primitives_->entropy);
  };
  normal_.compute(axis, start, enthalpy, gradients_[background_entropy]);
  normal_.compute(axis, start, moved, gradients_[shift]);
  normal_.compute(axis, start, deviation, gradients_[entropy_deviation]);
  const ReferenceValues<In>& face = model_->reference(start, axis).values;
  for_walls(model_->mesh, axis, start, [&](int first, int last, int end) {
    const In per_distance = normal_.per_distance(axis, start);
    const bool holds = model_->equations.conditions.walls[axis][end].holds_entropy();
    for (int i = first; i < last && holds; ++i) {
      const Index cell = shifted(shifted(start, 0, i), axis, -end);
      gradients_[background_entropy][i] =
          (*enthalpy(cell) - face.total_enthalpy[i]) * per_distance[i];
      gradients_[shift][i] = (*moved(cell) - face.enthalpy_shift[i]) * per_distance[i];
      gradients_[entropy_deviation][i] = *deviation(cell) * per_distance[i];
    }
  });
  vectorized(
      face_count(*model_, axis),
      [=, left = (*primitives_)(shifted(start, axis, -1), 0), right = (*primitives_)(start, 0),
       warming = primitives_->temperature * primitives_->field_stride(),
       usual = std::array{face.density, face.temperature}, out = gradients_[0],
       stride = gradients_.width()](int i) {
        const auto at = [=](Row row) -> double& { return out[row * stride + i]; };
        at(density) = usual[0][i] + 0.5 * (left[i] + right[i]);
        at(temperature) = usual[1][i] + 0.5 * (left[warming + i] + right[warming + i]);
        at(background_entropy) = (at(background_entropy) - at(shift)) / usual[1][i];
      });
  batch.density = gradients_[density];
  batch.temperature = gradients_[temperature];
  batch.background_entropy_gradient = gradients_[background_entropy];
  batch.entropy_deviation_gradient = gradients_[entropy_deviation];
}

VelocityGradients::VelocityGradients(const Model& model, const Primitives& primitives)
    : model_(&model), primitives_(&primitives), rows_(model.block, 1 + 3 + 9 + 9) {
  const Block& block = model.block;
  for (int axis = 0; axis < block.dimension; ++axis) {
    coefficients_[axis] = {block, *model.mesh.pool, block.faces(axis),
                           [&](const Index& face, std::vector<double>& values) {
                             values = coefficients(block.global(face), axis);
                           }};
  }
}

std::vector<double> VelocityGradients::coefficients(const Index& face, int axis) const {
  const Geometry& geometry = model_->mesh.geometry;
  const Block& block = model_->block;
  std::vector<double> values(At::end);
  if (geometry.past_pole(face, axis)) {
    return values;
  }
  const auto middle = [&](const Index& cell) {
    return geometry.grid().position(geometry.fraction(cell));
  };
  const std::array cells{shifted(face, axis, -1), face};
  const Vec3 here = geometry.grid().position(geometry.fraction(face, axis));
  const bool lower_wall = at_wall(geometry, axis, 0, face[axis], block.cells[axis]);
  const bool upper_wall = at_wall(geometry, axis, 1, face[axis], block.cells[axis]);
  const double left = values[At::left_share] = lower_wall ? 0 : upper_wall ? 1 : 0.5;

  Frame span = cartesian_frame;
  span[axis] = (upper_wall ? here : middle(cells[1])) - (lower_wall ? here : middle(cells[0]));
  for (int d = 0; d < block.dimension; ++d) {
    const bool first = at_wall(geometry, d, 0, face[d], block.cells[d] - 1);
    const bool last = at_wall(geometry, d, 1, face[d], block.cells[d] - 1);
    if (d == axis) {
      continue;
    }
    const double below = values[At::share(d, 0)] = first ? 0 : last ? 1 : 0.5;
    const double above = values[At::share(d, 1)] = last ? 0 : 1 - below;
    span[d] = {};
    for (const int side : {0, 1}) {
      const Index& cell = cells[side];
      const double share = side == 0 ? left : 1 - left;
      for (const auto& [step, part] : {std::pair{-1, share * below}, {1, share * above}}) {
        if (part > 0) {
          span[d] = span[d] + (step * part) * (middle(shifted(cell, d, step)) - middle(cell));
        }
      }
    }
    if (first && last) {  // One cell between two walls has no differences, but a direction.
      span[d] = geometry.face_vector(cells[lower_wall ? 1 : 0], d);
    }
  }
  if ((lower_wall || upper_wall) && !geometry.grid().vertical_axis()) {
    const Vec3 normal = true_normal(geometry, face, axis);
    std::copy(normal.begin(), normal.end(), &values[At::wall_normal]);
  }
  const double volume = dot(span[0], cross(span[1], span[2]));
  for (int d = 0; d < block.dimension; ++d) {
    const Vec3 weights = (1 / volume) * cross(span[(d + 1) % 3], span[(d + 2) % 3]);
    std::copy(weights.begin(), weights.end(), &values[At::weight(d, 0)]);
  }
  return values;
}

template <class RowAt>
void VelocityGradients::add_differences(int axis, const Index& start, const RowAt& row_at) {
  const std::span<const In> table = coefficients_[axis][model_->block.padded_row(start)];
  const int count = face_count(*model_, axis);
  const int dimension = model_->layout.dimension;
  const Index behind = shifted(start, axis, -1);
  const In share = table[At::left_share];
  for (int c = 0; c < dimension; ++c) {
    const In left = row_at(behind, c);
    const In right = row_at(start, c);
    vectorized(count, [=, mean = velocity(c), across = difference(axis, c)](int i) {
      mean[i] += share[i] * left[i] + (1 - share[i]) * right[i];
      across[i] += right[i] - left[i];
    });
    for (int d = 0; d < dimension; ++d) {
      if (d == axis) {
        continue;
      }
      vectorized(count, [=, along = difference(d, c), down = table[At::share(d, 0)],
                         up = table[At::share(d, 1)],
                         left_below = row_at(shifted(behind, d, -1), c),
                         left_above = row_at(shifted(behind, d, 1), c),
                         right_below = row_at(shifted(start, d, -1), c),
                         right_above = row_at(shifted(start, d, 1), c)](int i) {
        along[i] +=
            share[i] * (down[i] * (left[i] - left_below[i]) + up[i] * (left_above[i] - left[i])) +
            (1 - share[i]) *
                (down[i] * (right[i] - right_below[i]) + up[i] * (right_above[i] - right[i]));
      });
    }
  }
}

/// Where cells are oblique to a wall, the gas's slip enters the stress across it. This is the
/// velocity along the wall at which there is no shear.
Vec3 VelocityGradients::sliding_velocity(int axis, const Index& face, int sign,
                                         const Vec3& inside) {
  const int i = face[0];
  const std::span<const In> table = coefficients_[axis][model_->block.padded_row(face)];
  const auto vector = [&](int first) {
    return Vec3{table[first][i], table[first + 1][i], table[first + 2][i]};
  };
  const Vec3 normal = vector(At::wall_normal);
  const Vec3 across = vector(At::weight(axis, 0));
  const double closing = sign * dot(inside, normal);
  Vec3 shear = closing * across;
  for (int d = 0; d < model_->layout.dimension; ++d) {
    const Vec3 change{difference(d, 0)[i], difference(d, 1)[i], difference(d, 2)[i]};
    const Vec3 weight = vector(At::weight(d, 0));
    if (d != axis) {
      shear = shear + dot(weight, normal) * change + dot(change, normal) * weight;
    }
  }
  const Vec3 slip = (-1 / dot(across, normal)) * (shear - dot(shear, normal) * normal);
  return inside - sign * (slip + closing * normal);
}

void VelocityGradients::meet_wall(int axis, const Index& face, int end) {
  const int i = face[0];
  const Vec3 normal = vector_at(model_->mesh.faces(face, axis).normal, i);
  const Vec3 inside{velocity(0)[i], velocity(1)[i], velocity(2)[i]};
  const bool sticks = model_->equations.conditions.walls[axis][end].no_slip();
  Vec3 wall = sticks ? vector_at(model_->reference(face, axis)->velocity, i) : inside;
  wall = wall - dot(wall, normal) * normal;
  if (!sticks && !model_->grid().vertical_axis()) {
    wall = sliding_velocity(axis, face, 1 - 2 * end, inside);
  }
  for (int c = 0; c < model_->layout.dimension; ++c) {
    velocity(c)[i] = wall[c];
    difference(axis, c)[i] = (1 - 2 * end) * (inside[c] - wall[c]);
  }
}

void VelocityGradients::compute(int axis, const Index& start, SourceFaces& batch) {
  const int count = face_count(*model_, axis);
  std::fill(velocity(0), gradient(0, 0), 0.0);
  add_differences(axis, start, [&](const Index& cell, int c) {
    return (*primitives_)(cell, Primitives::velocity + c);
  });
  if (model_->background_moves) {
    add_differences(axis, start, [&](const Index& cell, int c) {
      return model_->reference(cell)->velocity[c] + cell[0];
    });
  }
  for_walls(model_->mesh, axis, start, [&](int first, int last, int end) {
    for (int i = first; i < last; ++i) {
      meet_wall(axis, shifted(start, 0, i), end);
    }
  });
  vectorized(count, [density = rows_[0], background = model_->reference(start, axis)->density,
                     left = (*primitives_)(shifted(start, axis, -1), Primitives::density),
                     right = (*primitives_)(start, Primitives::density)](int i) {
    density[i] = background[i] + 0.5 * (left[i] + right[i]);
  });

  const std::span<const In> table = coefficients_[axis][model_->block.padded_row(start)];
  with_dimension(model_->layout.dimension, [&](auto dimension) {
    for (int along = 0; along < dimension; ++along) {
      const std::array weights{table[At::weight(0, along)], table[At::weight(1, along)],
                               table[At::weight(2, along)]};
      vectorized(count, [=, differences = difference(0, 0), out = gradient(0, along),
                         stride = 3 * rows_.width(), width = rows_.width()](int i) {
        for (int c = 0; c < dimension; ++c) {
          double sum = 0;
          for (int d = 0; d < dimension; ++d) {
            sum += weights[d][i] * differences[d * stride + c * width + i];
          }
          out[c * stride + i] = sum;
        }
      });
    }
  });
  batch.dimension = model_->layout.dimension;
  batch.normal = model_->mesh.faces(start, axis).normal;
  batch.density = rows_[0];
  for (int c = 0; c < 3; ++c) {
    batch.velocity[c] = velocity(c);
    batch.velocity_gradient[c] = {gradient(c, 0), gradient(c, 1), gradient(c, 2)};
  }
}

}  // namespace poise
