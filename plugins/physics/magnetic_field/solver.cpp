#include "solver.hpp"

#include "calculus.hpp"
#include "names.hpp"

namespace magnetic {

using poise::vectorized;

namespace {

void divide_by_waves(std::span<const Column::Line> lines, int count) {
  for (const Column::Line& line : lines) {
    vectorized(count, [values = line.values, scale = 1 / line.wave](int i) { values[i] *= scale; });
  }
}

}  // namespace

Solver::Solver(const Mesh& mesh, Neighbours& neighbours, const Limits& limits)
    : mesh_(&mesh),
      neighbours_(&neighbours),
      poloidal_(mesh, neighbours, limits, Part::poloidal),
      level_(mesh.shape, Part::level),
      layer_area_(mesh.area[0] * mesh.area[0].horizontal().inverse()),
      scalar_(mesh.array()) {
  const Shape& shape = mesh.shape;
  if (shape.solid) {
    toroidal_.emplace(mesh, neighbours, limits, Part::toroidal);
    per_toroidal_ =
        mesh.per_loop[0].horizontal() * mesh.measure(Place::edge(0), [&](int axis, int half) {
          return axis == 0 ? shape.factor(0, 0, half) : 1;
        });
  }
  for (const int axis : mesh.edge_axes) {
    if (axis == 0) {
      continue;
    }
    const Axis& along = shape.axes[axis];
    const Axis& across = shape.axes[3 - axis];
    links_[axis] =
        (mesh.length[axis] * mesh.step(3 - axis, Place::edge(axis)).inverse()).horizontal();
    if ((along.periodic() || along.both(End::conductor)) &&
        (across.periodic() || across.both(End::normal))) {
      level_axes_.push_back(axis);
    }
  }
}

void Solver::load_flux(const Array& vertical) {
  poloidal_.forward([&](const Row& row, Out flux) {
    vectorized(row.count, [=, field = &vertical[row.at], area = layer_area_(row)](int i) {
      flux[i] = field[i] * area[i];
    });
  });
}

void Solver::add_differences(const Row& row, int axis, const Measure::Line& factor,
                             Arrays& edges) const {
  vectorized(row.count, [factor, sign = axis == 1 ? 1.0 : -1.0, values = &scalar_[row.at],
                         stride = mesh_->strides[3 - axis], out = &edges[axis][row.at]](int i) {
    out[i] += sign * factor[i] * (values[i] - values[i - stride]);
  });
}

void Solver::solve_poloidal(double spread, bool weighed, Arrays& potential) {
  poloidal_.column.solve(poloidal_.lines, spread, weighed);
  divide_by_waves(poloidal_.lines, mesh_->shape.axes[0].faces());
  poloidal_.backward(scalar_);
  neighbours_->fill(scalar_, poloidal_.place, 1);
  for (const int axis : mesh_->edge_axes) {
    if (axis > 0) {
      mesh_->for_rows(Place::edge(axis), [&](const Row& row) {
        std::fill_n(&potential[axis][row.at], row.count, 0.0);
        add_differences(row, axis, links_[axis](row), potential);
      });
    }
  }
}

void Solver::add_level(int axis, const Arrays& change, double spread, Arrays& potential) {
  const poise::Lattice& lattice = mesh_->lattice;
  const int across = 3 - axis;
  const int cells = lattice.cells[0];
  // The potential's shape along a layer, whose field has no vertical current.
  const Measure shape = mesh_->measure(Place::face(across), [&](int along, int half) {
    const double lever = mesh_->shape.lever(1, half);
    return along == 1 && axis == 1 && lever > 0 ? 1 / lever : 1;
  });
  const Measure weight = shape * (mesh_->reach[across] * mesh_->per_area[across]).horizontal();
  std::vector<double> fluxes(cells + 1);
  mesh_->for_rows(mesh_->owned(Place::face(across)), [&](const Row& row) {
    vectorized(row.count, [out = &fluxes[lattice.offset[0]], share = weight(row).across,
                           field = &change[across][row.at], area = mesh_->area[across](row)](
                              int i) { out[i] += share * field[i] * area[i]; });
    fluxes[cells] += lattice.place[0] == 0 ? weight(row).across * shape(row).across : 0;
  });
  neighbours_->ranks().sum(fluxes);
  std::vector<double> values(cells + 1);
  const int faces = mesh_->shape.axes[0].faces();
  for (int cell = 0; cell < cells; ++cell) {
    const double pull =
        (axis == 1 ? 1 : -1) * level_.stiffness(cell) * fluxes[cell] / fluxes[cells];
    values[cell] -= pull;
    values[(cell + 1) % faces] += pull;
  }
  level_.solve(std::array{Column::Line{values.data(), 0, 0}}, spread, true);
  values[cells] = values[cells % faces];
  mesh_->for_rows(Place::edge(axis), [&](const Row& row) {
    vectorized(row.count, [out = &potential[axis][row.at], share = shape(row).across,
                           own = &values[lattice.offset[0]]](int i) { out[i] += share * own[i]; });
  });
}

void Solver::project(Arrays& change, double spread, Arrays& potential) {
  load_flux(change[0]);
  solve_poloidal(spread, false, potential);
  for (const int axis : level_axes_) {
    add_level(axis, change, spread, potential);
  }
  if (!toroidal_) {
    return;
  }
  for (const int axis : {1, 2}) {
    neighbours_->fill(change[axis], Place::face(axis), 1);
  }
  toroidal_->forward([&](const Row& row, Out values) {
    find_current(*mesh_, change, 0, row, values);
    vectorized(row.count, [values, scale = per_toroidal_(row)](int i) { values[i] *= scale[i]; });
  });
  divide_by_waves(toroidal_->lines, mesh_->lattice.cells[0]);
  toroidal_->column.solve(toroidal_->lines, spread, false);
  toroidal_->backward(potential[0]);
  neighbours_->fill(potential[0], toroidal_->place, 0);
}

void Solver::clean(const Arrays& change, Arrays& potential) {
  Array pulls = mesh_->array();
  const Measure per_width = mesh_->per_area[0].horizontal();
  mesh_->for_rows(Place::cell(), [&](const Row& row) {
    find_outflow(*mesh_, change, row, &pulls[row.at]);
    for (int i = 0; i < row.count; ++i) {
      pulls[row.at + i] *= per_width(row).across * level_.stiffness(mesh_->lattice.offset[0] + i);
    }
  });
  neighbours_->fill(pulls, Place::cell(), 1);
  poloidal_.forward([&](const Row& row, Out values) {
    for (int i = 0; i < row.count; ++i) {
      values[i] = pulls[row.at + i] - pulls[row.at + i - 1];
    }
  });
  std::ranges::fill(potential[0], 0.0);
  solve_poloidal(0, true, potential);
}

double Solver::add_outside(const Arrays& field, Arrays& current) {
  load_flux(field[0]);
  const int last = mesh_->lattice.cells[0];
  for (const Column::Line& line : poloidal_.lines) {
    line.values[0] *= level_.outside(0, line.wave);
    std::fill(line.values + 1, line.values + last, 0.0);
    line.values[last] *= level_.outside(1, line.wave);
  }
  poloidal_.backward(scalar_);
  neighbours_->fill(scalar_, poloidal_.place, 1);
  const Measure ones = mesh_->measure(Place::cell(), [](int /*axis*/, int /*half*/) { return 1; });
  for (const int axis : mesh_->edge_axes) {
    if (axis > 0) {
      mesh_->for_rows(Place::edge(axis),
                      [&](const Row& row) { add_differences(row, axis, ones(row), current); });
    }
  }
  return sum_of_products(*mesh_, poloidal_.place, mesh_->area[0], field[0], scalar_) /
         (2 * four_pi);
}

}  // namespace magnetic
