#include "induction.hpp"

#include "names.hpp"

namespace magnetic {

using poise::each;
using poise::greater;
using poise::lesser;
using poise::vectorized;

namespace {

/// Beside the centre even the longest horizontal waves are as short as a cell is deep. The flow is
/// rough on that scale, yet so many narrow cells resolve them that upwinding spares them, and the
/// innermost layer would be a dynamo of its own. This length times the speed is a resistivity for
/// the vertical current, which damps degree 1 there as cells as wide as deep would. Further out it
/// is of third order, like the upwinding.
double blurred_length(const Shape& shape, int half) {
  const double depth = shape.factor(0, 0, half);
  return shape.round && depth > 0 ? depth * std::pow(depth / (4 * shape.lever(0, half)), 2) : 0;
}

}  // namespace

Induction::Induction(const Mesh& mesh, const Limits& limits,
                     const poise::Reconstruction& reconstruction)
    : mesh_(&mesh), reconstruction_(&reconstruction) {
  const std::vector<double> row(mesh.lattice.size[0] + 1);
  fields_.fill({row, row, row});
  work_.fill(row);
  for (int axis = 0; axis < 3; ++axis) {
    for (int component = 0; component <= scalar; ++component) {
      weights_[component][axis] = sides_of(component, axis);
    }
    const Place edge = Place::edge(axis);
    const Measure off_poles = mesh.measure(edge, [&](int along, int half) {
      return mesh.shape.axes[along].is(End::pole, half) ? 0 : 1;
    });
    Spacing& spacing = spacings_[axis];
    spacing.per_loop = mesh.per_loop[axis] * off_poles;
    for (int direction = 0; direction < 3; ++direction) {
      spacing.per_step[direction] =
          mesh.measure(edge,
                       [&](int along, int half) {
                         return mesh.shape.flat(direction)
                                    ? 0
                                    : mesh.shape.factor(direction, along, half);
                       })
              .inverse();
    }
    for (int i = 0; i <= mesh.lattice.size[0]; ++i) {
      const int layer = mesh.lattice.offset[0] + i;
      const int half = edge.half(0, layer);
      spacing.shortest.push_back(limits.most(layer) / std::pow(mesh.shape.lever(0, half), 2));
      spacing.blurred.push_back(axis == 0 ? blurred_length(mesh.shape, half) : 0);
    }
  }
}

/// A rigid rotation comes out exactly, also on a wall. Nothing moves across that.
Induction::Sides Induction::sides_of(int component, int axis) const {
  const Shape& shape = mesh_->shape;
  const Axis& own = shape.axes[axis];
  Sides sides;
  for (int face = 0; face <= mesh_->lattice.size[axis]; ++face) {
    const int half = 2 * (mesh_->lattice.offset[axis] + face);
    const double below = shape.factor(axis, axis, half - 1);
    const double above = shape.factor(axis, axis, half + 1);
    if (below > 0 && above > 0) {
      sides[0].push_back(above / (below + above));
      sides[1].push_back(below / (below + above));
      continue;
    }
    double weight = 1;
    if (component != scalar && !own.is(End::pole, half)) {
      const int inside = below > 0 ? half - 1 : half + 1;
      weight = component == axis  ? 0
               : component > axis ? shape.lever(axis, half) / shape.lever(axis, inside)
                                  : 1;
    }
    sides[0].push_back(below > 0 ? weight : 0);
    sides[1].push_back(above > 0 ? weight : 0);
  }
  return sides;
}

void Induction::reconstruct(const Array& values, int along, const Row& row,
                            Reconstructed& to) const {
  const std::ptrdiff_t stride = mesh_->strides[along];
  const In here = &values[row.at];
  const int reach = reconstruction_->reach();
  poise::Stencil cells{};
  for (int n = 0; n < 2 * reach; ++n) {
    cells[n] = here + (n - reach) * stride;
  }
  reconstruction_->reconstruct(row.count, cells, to.left.data(), to.right.data());
  if (reconstruction_->bounds_flow()) {
    vectorized(row.count, [=, out = to.middle.data()](int i) {
      out[i] =
          0.625 * (here[i] + here[i - stride]) - 0.125 * (here[i + stride] + here[i - 2 * stride]);
    });
  }
}

void Induction::gather(const Weights& weights, int axis, const Row& row, const Array& cells,
                       Out values) const {
  const int last = axis == 2 ? 1 : 2;
  const auto across = [here = &cells[row.at], stride = mesh_->strides[last],
                       below = weights[last][0][row.along(last)],
                       above = weights[last][1][row.along(last)]](std::ptrdiff_t i) {
    return below * here[i - stride] + above * here[i];
  };
  if (axis == 0) {
    each(row.count, [=, stride = mesh_->strides[1], below = weights[1][0][row.j],
                     above = weights[1][1][row.j]](int i) {
      values[i] = below * across(i - stride) + above * across(i);
    });
  } else {
    each(row.count, [=, below = weights[0][0].data(), above = weights[0][1].data()](int i) {
      values[i] = below[i] * across(i - 1) + above[i] * across(i);
    });
  }
}

void Induction::spread(const Weights& weights, int axis, const Row& row, In values,
                       Array& cells) const {
  const int last = axis == 2 ? 1 : 2;
  poise::with_widest_vectors([&] {
    for (const int side : {0, 1}) {
      const Out here = &cells[row.at + (side - 1) * mesh_->strides[last]];
      const double share = weights[last][side][row.along(last)];
      if (axis != 0) {
        each(row.count - 1, [=, below = weights[0][0].data(), above = weights[0][1].data()](int i) {
          here[i] += share * (above[i] * values[i] + below[i + 1] * values[i + 1]);
        });
        continue;
      }
      for (const int other : {0, 1}) {
        each(row.count,
             [values, out = here + (other - 1) * mesh_->strides[1],
              part = share * weights[1][other][row.j]](int i) { out[i] += part * values[i]; });
      }
    }
  });
}

/// The dissipation is that of upwinding at the flow's speed plus Alfven's. It is held to a
/// resistivity between none and the most that a step can follow, so it never feeds the field, and
/// spares one without current.
template <bool Limited>
void Induction::combine(int axis, const Row& row, In current, Stage stage, Out gain,
                        Out ideal) const {
  struct Component {
    In left;
    In right;
    In middle;
    In velocity;
  };
  const auto component = [&](int side) {
    const Reconstructed& own = fields_[side];
    return Component{own.left.data(), own.right.data(), own.middle.data(), work_[side].data()};
  };
  const Spacing& spacing = spacings_[axis];
  each(row.count, [=, a = component(0), b = component(1), slowness = work_[2].data(),
                   length = mesh_->length[axis](row), per_loop = spacing.per_loop(row),
                   up = spacing.per_step[0](row), across = spacing.per_step[1](row),
                   around = spacing.per_step[2](row), shortest = spacing.shortest.data(),
                   blurred = spacing.blurred.data(), dt = stage.dt, step = stage.step.value_or(1),
                   linear = !stage.step](int i) {
    const double mean_a = 0.5 * (a.left[i] + a.right[i]);
    const double mean_b = 0.5 * (b.left[i] + b.right[i]);
    const double upwinded = a.velocity[i] * mean_b - b.velocity[i] * mean_a;
    const double moved =
        Limited ? a.velocity[i] * b.middle[i] - b.velocity[i] * a.middle[i] : upwinded;
    // A limiter is for shocks, which run across the field too.
    const double whole = Limited ? std::sqrt(mean_a * mean_a + mean_b * mean_b) : 0;
    const double speed_a =
        std::abs(a.velocity[i]) + slowness[i] * (Limited ? whole : std::abs(mean_a));
    const double speed_b =
        std::abs(b.velocity[i]) + slowness[i] * (Limited ? whole : std::abs(mean_b));
    const double density = current[i] * per_loop[i];
    const double lost =
        0.5 * (speed_a * (b.right[i] - b.left[i]) - speed_b * (a.right[i] - a.left[i])) +
        blurred[i] * (speed_a + speed_b) * density + (Limited ? moved - upwinded : 0);
    const double laplacian =
        4 * up[i] * up[i] +
        lesser(4 * (across[i] * across[i] + around[i] * around[i]), shortest[i]);
    const double most = density / (step * laplacian);
    const double held = greater(lesser(lost, greater(most, 0)), lesser(most, 0));
    const double span = dt * length[i];
    gain[i] = span * (moved - (linear ? lost : held));
    ideal[i] = span * moved * current[i];
  });
}

void Induction::find_gain(const State& state, const Gas& gas, Stage stage, Arrays& gain,
                          Arrays* ideal) {
  const bool limited = reconstruction_->bounds_flow();
  for (const int axis : mesh_->edge_axes) {
    const int a = after(axis);
    const int b = after(axis, 2);
    mesh_->for_rows(Place::edge(axis), [&](const Row& row) {
      reconstruct(state.field[a], b, row, fields_[0]);
      reconstruct(state.field[b], a, row, fields_[1]);
      poise::with_widest_vectors([&] {
        gather(weights_[a], axis, row, gas.velocity[a], work_[0].data());
        gather(weights_[b], axis, row, gas.velocity[b], work_[1].data());
        gather(weights_[scalar], axis, row, gas.slowness, work_[2].data());
        const In current = &state.current[axis][row.at];
        const Out out = &gain[axis][row.at];
        const Out part = ideal != nullptr ? &(*ideal)[axis][row.at] : work_[3].data();
        limited ? combine<true>(axis, row, current, stage, out, part)
                : combine<false>(axis, row, current, stage, out, part);
      });
    });
  }
}

void Induction::find_force(const State& state, Arrays& force) {
  const bool limited = reconstruction_->bounds_flow();
  for (const int axis : mesh_->face_axes) {
    std::ranges::fill(force[axis], 0.0);
  }
  for (const int axis : mesh_->edge_axes) {
    mesh_->for_rows(Place::edge(axis), [&](const Row& row) {
      for (const int side : {0, 1}) {
        const int pushed = after(axis, 2 - side);
        Reconstructed& field = fields_[side];
        reconstruct(state.field[after(axis, 1 + side)], pushed, row, field);
        vectorized(row.count,
                   [left = limited ? field.middle.data() : field.left.data(),
                    right = limited ? field.middle.data() : field.right.data(),
                    current = &state.current[axis][row.at], out = work_[0].data(),
                    length = mesh_->length[axis](row), scale = (0.5 - side) / four_pi](int i) {
                     out[i] = scale * length[i] * current[i] * (left[i] + right[i]);
                   });
        spread(weights_[pushed], axis, row, work_[0].data(), force[pushed]);
      }
    });
  }
}

}  // namespace magnetic
