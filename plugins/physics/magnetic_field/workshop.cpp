#include "workshop.hpp"

#include <numeric>

#include "calculus.hpp"
#include "names.hpp"

namespace magnetic {
namespace {

/// The cells' radial velocities may zig-zag without moving any mass, and most of all beside the
/// centre, where a mean of two would compress the field. With this sum of the first three in place
/// of the first, that mean lies on their parabola.
constexpr std::array innermost{0.75, 0.5, -0.25};

}  // namespace

Workshop::Workshop(const Shape& shape, const poise::Reconstruction& reconstruction,
                   const poise::PhysicsState& state)
    : mesh(shape, state.lattice()),
      rows(mesh, state.lattice()),
      limits(shape, state.inner_degrees()),
      neighbours(mesh, state.ranks(), state.lattice()),
      induction(mesh, limits, reconstruction),
      poles_(mesh, neighbours.ranks(), induction.depth()) {}

Solver& Workshop::solver() {
  return solver_ ? *solver_ : solver_.emplace(mesh, neighbours, limits);
}

double Workshop::complete(State& state) {
  neighbours.close_poles(state.field);
  for (const int axis : mesh.face_axes) {
    neighbours.fill_and_extend(state.field[axis], Place::face(axis), induction.depth());
  }
  poles_.shift_ghosts(state.field);
  for (const int axis : mesh.edge_axes) {
    mesh.for_rows(Place::edge(axis), [&](const Row& row) {
      find_current(mesh, state.field, axis, row, &state.current[axis][row.at]);
    });
  }
  neighbours.join_poles(state.current);
  return mesh.shape.axes[0].either(End::insulator)
             ? solver().add_outside(state.field, state.current)
             : 0;
}

void Workshop::complete(Gas& gas) {
  for (const int axis : mesh.face_axes) {
    neighbours.fill(gas.velocity[axis], Place::cell(), axis == 0 && has_centre() ? 2 : 1);
  }
  neighbours.fill(gas.slowness, Place::cell(), 1);
}

void Workshop::find_gain(const State& state, Gas& gas, Induction::Stage stage, Arrays& gain,
                         Arrays* ideal) {
  std::vector<std::pair<Out, double>> replaced;
  if (sees_centre(1)) {
    const poise::Index& size = mesh.lattice.size;
    const poise::Index ghosts{0, mesh.shape.flat(1) ? 0 : 1, mesh.shape.flat(2) ? 0 : 1};
    poise::Box{{0, -ghosts[1], -ghosts[2]}, {1, size[1] + ghosts[1], size[2] + ghosts[2]}}.for_each(
        [&](const poise::Index& row) {
          const Out first = &gas.velocity[0][mesh.at(row) - mesh.lattice.offset[0]];
          replaced.emplace_back(first, *first);
          *first = std::inner_product(innermost.begin(), innermost.end(), first, 0.0);
        });
  }
  induction.find_gain(state, gas, stage, gain, ideal);
  neighbours.join_poles(gain);
  for (const auto& [place, value] : replaced) {
    *place = value;
  }
}

void Workshop::find_force(const State& state, Arrays& force) {
  induction.find_force(state, force);
  if (has_centre()) {
    neighbours.fill(force[0], Place::cell(), 2);
  }
  if (sees_centre(2)) {
    mesh.for_rows(Place::cell(), [&](const Row& row) {
      const Out first = &force[0][row.at - mesh.lattice.offset[0]];
      first[2] += innermost[2] * first[0];
      first[1] += innermost[1] * first[0];
      first[0] *= innermost[0];
    });
  }
}

void Workshop::resist(const Arrays& from, const Arrays& current, double spread, Arrays& to) const {
  for (const int axis : mesh.edge_axes) {
    const Measure resistance = mesh.length[axis] * mesh.per_loop[axis];
    mesh.for_rows(Place::edge(axis), [&](const Row& row) {
      poise::vectorized(row.count, [spread, first = &from[axis][row.at], out = &to[axis][row.at],
                                    flow = &current[axis][row.at], own = resistance(row)](int i) {
        out[i] = first[i] - spread * own[i] * flow[i];
      });
    });
  }
}

std::array<double, 2> Workshop::divergence(const Arrays& field) {
  Arrays means = mesh.arrays(mesh.face_axes);
  for (const int axis : mesh.face_axes) {
    mesh.for_rows(Place::cell(), [&](const Row& row) {
      poise::vectorized(row.count, [lower = &field[axis][row.at], stride = mesh.strides[axis],
                                    out = &means[axis][row.at]](int i) {
        out[i] = 0.5 * (lower[i] + lower[i + stride]);
      });
    });
    neighbours.fill_and_extend(means[axis], Place::cell(), 1);
  }
  const auto [own, plain] = divergence_squares(mesh, field, means);
  std::array sums{own, plain, 2 * four_pi * energy_of(mesh, field)};
  neighbours.ranks().sum(sums);
  const double square = sums[2] > 0 ? sums[2] : 1;
  return {std::sqrt(sums[0] / square), std::sqrt(sums[1] / square)};
}

}  // namespace magnetic
