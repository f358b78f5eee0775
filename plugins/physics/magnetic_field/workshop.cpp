#include "workshop.hpp"

#include "calculus.hpp"
#include "names.hpp"

namespace magnetic {

Workshop::Workshop(const Shape& shape, const poise::Reconstruction& reconstruction,
                   const poise::PhysicsState& state)
    : mesh(shape, state.lattice()),
      rows(mesh, state.lattice()),
      limits(shape, state.inner_degrees()),
      neighbours(mesh, state.ranks(), state.lattice()),
      induction(mesh, reconstruction) {}

Solver& Workshop::solver() {
  return solver_ ? *solver_ : solver_.emplace(mesh, neighbours, limits);
}

double Workshop::complete(State& state) {
  neighbours.close_poles(state.field);
  for (const int axis : mesh.face_axes) {
    neighbours.fill_and_extend(state.field[axis], Place::face(axis), induction.depth());
  }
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
    neighbours.fill(gas.velocity[axis], Place::cell(), 1);
  }
  neighbours.fill(gas.slowness, Place::cell(), 1);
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
