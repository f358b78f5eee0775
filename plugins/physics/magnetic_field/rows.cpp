#include "rows.hpp"

#include "names.hpp"

namespace magnetic {

using poise::each;

namespace {

/// The nth axis that has faces.
constexpr int face_axis(int dimension, int n) { return dimension == 3 ? n : 2 * n; }

template <int Dimension, class Pointer, class Lists>
std::array<Pointer, Dimension> rows_of(Lists& arrays, std::ptrdiff_t at) {
  std::array<Pointer, Dimension> rows{};
  for (int n = 0; n < Dimension; ++n) {
    rows[n] = &arrays[face_axis(Dimension, n)][at];
  }
  return rows;
}

template <int Dimension>
std::array<Out, Dimension> first_of(std::span<const Out> rows) {
  std::array<Out, Dimension> found{};
  std::copy_n(rows.begin(), Dimension, found.begin());
  return found;
}

template <int Dimension>
double velocity_along(const poise::Vec3& unit, const poise::CellRow& cells, int i) {
  double sum = 0;
  for (int d = 0; d < Dimension; ++d) {
    sum += unit[d] * (cells.background.velocity[d][i] + cells.deviation.velocity[d][i]);
  }
  return sum;
}

template <int Dimension>
void write_cartesian(const poise::Frame& frame, const std::array<double, Dimension>& components,
                     const std::array<Out, Dimension>& rows, int i) {
  for (int d = 0; d < Dimension; ++d) {
    double sum = 0;
    for (int n = 0; n < Dimension; ++n) {
      sum += frame[n][d] * components[n];
    }
    rows[d][i] = sum;
  }
}

}  // namespace

Rows::Rows(const Mesh& mesh, const poise::Lattice& owned)
    : slots{owned.dimension}, mesh_(&mesh), owned_(owned), levers_(owned.size[0], 1.0) {
  const Shape& shape = mesh.shape;
  while (shape.axes[inner_].of_grid != 0) {
    ++inner_;
  }
  for (int row = 0; row < owned.rows(); ++row) {
    const poise::Index first = start(row);
    const poise::Frame frame = shape.frame(
        shape.fraction(mesh.halves(Place::cell(), {first[1], first[2], 0, 0}, first[0])));
    frames_.push_back({frame[0], frame[face_axis(owned.dimension, 1)], frame[2]});
  }
  for (int i = 0; i < owned.size[0] && shape.round; ++i) {
    const int half = 2 * (owned.offset[0] + i) + 1;
    levers_[i] = shape.height(half) / shape.grid.height(shape.fraction({half, 1, 1}));
  }
}

poise::Index Rows::start(int row) const {
  const poise::Index own = owned_.row_start(row);
  const std::array<Axis, 3>& axes = mesh_->shape.axes;
  return {own[axes[0].of_grid], own[axes[1].of_grid], own[axes[2].of_grid]};
}

template <class Work>
void Rows::with_constants(const Work& work) const {
  poise::with_widest_vectors([&] {
    const auto with_stride = [&](auto dimension) {
      inner_ == 0 ? work(dimension, std::integral_constant<std::ptrdiff_t, 1>())
                  : work(dimension, mesh_->strides[inner_]);
    };
    slots.dimension == 3 ? with_stride(std::integral_constant<int, 3>())
                         : with_stride(std::integral_constant<int, 2>());
  });
}

void Rows::read_gas(int row, const poise::CellRow& cells, Gas& gas) const {
  const std::ptrdiff_t at = span(row).at;
  with_constants([&](auto dimension, auto stride) {
    each(cells.count,
         [=, frame = frames_[row], levers = levers_.data(), slowness = &gas.slowness[at],
          out = rows_of<dimension, Out>(gas.velocity, at)](int i) {
           for (int n = 0; n < dimension; ++n) {
             out[n][i * stride] =
                 velocity_along<dimension>(frame[n], cells, i) * (n > 0 ? levers[i] : 1);
           }
           slowness[i * stride] = 1 / std::sqrt(four_pi * cells.density(i));
         });
  });
}

void Rows::read_mean_velocity(int row, const poise::CellRow& cells, const Arrays& force, double dt,
                              Arrays& velocity, Array& energy) const {
  const std::ptrdiff_t at = span(row).at;
  with_constants([&](auto dimension, auto stride) {
    each(cells.count, [=, frame = frames_[row], levers = levers_.data(), gained = &energy[at],
                       push = rows_of<dimension, In>(force, at),
                       out = rows_of<dimension, Out>(velocity, at)](int i) {
      double work = 0;
      for (int n = 0; n < dimension; ++n) {
        const double now = velocity_along<dimension>(frame[n], cells, i) * (n > 0 ? levers[i] : 1);
        const double change = 0.5 * (now - out[n][i * stride]);
        out[n][i * stride] += change;
        work += change * push[n][i * stride];
      }
      gained[i * stride] = dt * work;
    });
  });
}

double Rows::upper_face(const poise::StateRow& row, int n, int i) const {
  double mean = 0;
  for (int d = 0; d < slots.dimension; ++d) {
    mean += frames_[row.index][n][d] * row.fields[Slots::field + d][i];
  }
  const int axis = mesh_->face_axes[n];
  return 2 * mean * (axis == 2 ? mesh_->shape.kept_in_mean[axis] : 1) -
         row.fields[slots.faces() + n][i];
}

void Rows::read_field(const poise::StateRow& row, Arrays& field) const {
  const auto [at, stride] = span(row.index);
  for (int n = 0; n < slots.dimension; ++n) {
    const int axis = mesh_->face_axes[n];
    const Out lower = &field[axis][at];
    const In values = row.fields[slots.faces() + n];
    if (stride == 1) {
      std::copy_n(values, row.count, lower);
    }
    for (int i = 0; i < row.count && stride != 1; ++i) {
      lower[i * stride] = values[i];
    }
    if (mesh_->ends(axis, 1) &&
        (axis == inner_ || start(row.index)[axis] + 1 == mesh_->lattice.size[axis])) {
      for (int i = axis == inner_ ? row.count - 1 : 0; i < row.count; ++i) {
        lower[i * stride + mesh_->strides[axis]] = upper_face(row, n, i);
      }
    }
  }
}

void Rows::read_upper_faces(const poise::StateRow& row, Arrays& cells) const {
  const auto [at, stride] = span(row.index);
  for (int n = 0; n < slots.dimension; ++n) {
    for (int i = 0; i < row.count; ++i) {
      cells[mesh_->face_axes[n]][at + i * stride] = upper_face(row, n, i);
    }
  }
}

void Rows::write_field(int row, const Arrays& field, std::span<const Out> fields) const {
  with_constants([&](auto dimension, auto stride) {
    each(owned_.size[0], [=, frame = frames_[row], strides = mesh_->strides,
                          lower = rows_of<dimension, In>(field, span(row).at),
                          around = 0.5 / mesh_->shape.kept_in_mean[2],
                          means = first_of<dimension>(fields.subspan(Slots::field)),
                          faces = first_of<dimension>(fields.subspan(slots.faces()))](int i) {
      std::array<double, dimension> mean{};
      for (int n = 0; n < dimension; ++n) {
        const int axis = face_axis(dimension, n);
        const double own = lower[n][i * stride];
        faces[n][i] = own;
        mean[n] = (own + lower[n][i * stride + strides[axis]]) * (axis == 2 ? around : 0.5);
      }
      write_cartesian<dimension>(frame, mean, means, i);
    });
  });
}

void Rows::write_force(const poise::StateRow& row, const Arrays& force,
                       const Arrays& velocity) const {
  const std::ptrdiff_t at = span(row.index).at;
  with_constants([&](auto dimension, auto stride) {
    each(row.count, [=, frame = frames_[row.index], levers = levers_.data(), volume = row.volume,
                     push = rows_of<dimension, In>(force, at),
                     speed = rows_of<dimension, In>(velocity, at), work = row.fields[slots.work()],
                     out = first_of<dimension>(row.fields.subspan(slots.force()))](int i) {
      const double per_volume = 1 / volume[i];
      std::array<double, dimension> density{};
      double power = 0;
      for (int n = 0; n < dimension; ++n) {
        const double own = push[n][i * stride] * per_volume;
        power += own * speed[n][i * stride];
        density[n] = own * (n > 0 ? levers[i] : 1);
      }
      work[i] = power;
      write_cartesian<dimension>(frame, density, out, i);
    });
  });
}

}  // namespace magnetic
