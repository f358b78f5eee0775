#include "waves.hpp"

#include <poise/constants.hpp>

namespace magnetic {
namespace {

constexpr double none = std::numeric_limits<double>::infinity();

}  // namespace

Waves::Waves(const Mesh& mesh, const Neighbours& neighbours, const Limits& limits, Part part)
    : place(part == Part::poloidal ? Place::face(0) : Place::edge(0)),
      column(mesh.shape, part),
      mesh_(&mesh),
      most_(limits.most()),
      extent_(neighbours.boxes(place).back().upper),
      route_(neighbours.boxes(place), extent_, neighbours.ranks()) {
  for (const int axis : {2, 1}) {
    if (!mesh.shape.flat(axis)) {
      add_transform(axis, neighbours.ranks());
    }
  }
  horizontal::Pencils& columns = route_.gather(0, neighbours.ranks());
  for (int k = columns.own.lower[2]; k < columns.own.upper[2]; ++k) {
    for (int j = columns.own.lower[1]; j < columns.own.upper[1]; ++j) {
      const double wave = eigenvalue(1, j, eigenvalue(2, k, 0));
      if (wave > 0 && wave < none && wave <= most_) {
        // A face bounds the horizontal field of the layer below it.
        const int layer = limits.first_layer(wave);
        lines.push_back({columns.line(j, k), wave, layer + (layer > 0 ? place.on(0) : 0)});
      } else {
        dropped_.push_back(columns.line(j, k));
      }
    }
  }
}

/// The flux vanishes in a wall that keeps the field normal, and the potential along a conductor.
horizontal::Chain Waves::chain(int axis, double further) const {
  const Shape& shape = mesh_->shape;
  const Axis& own = shape.axes[axis];
  const auto width = [&](int half) { return axis == 1 ? shape.mean_factor(2, 1, half) : 1; };
  const auto link = [&](int half) {
    const double step = shape.factor(axis, axis, half);
    return step > 0 && !own.is(End::conductor, half) && !own.is(End::pole, half)
               ? width(half) / step
               : 0;
  };
  const auto fixed = [&](int half) {
    return own.is(End::conductor, half) || (further > 0 && own.is(End::pole, half));
  };
  horizontal::Chain found{.weights = {}, .links = {}, .extra = {}};
  found.first = fixed(place.half(axis, 0)) ? 1 : 0;
  found.links.push_back(link(place.half(axis, found.first) - 1));
  for (int point = found.first; point < extent_[axis]; ++point) {
    if (const int half = place.half(axis, point); !fixed(half)) {
      found.weights.push_back(width(half) * shape.factor(axis, axis, half));
      found.links.push_back(link(half + 1));
      found.extra.push_back(further / std::pow(width(half), 2));
    }
  }
  return found;
}

const horizontal::Basis& Waves::basis(int axis, double further) {
  const std::pair key{axis, mesh_->shape.round ? further : 0};
  if (!bases_.contains(key)) {
    std::vector<double>& values =
        bases_.try_emplace(key, chain(axis, key.second)).first->second.eigenvalues;
    while (axis == 1 && !values.empty() && values.back() > most_) {
      values.pop_back();
    }
  }
  return bases_.at(key);
}

double Waves::eigenvalue(int axis, int line, double further) {
  const Shape& shape = mesh_->shape;
  if (further == none) {
    return none;
  }
  if (shape.axes[axis].periodic()) {
    const int cells = shape.axes[axis].cells;
    const double angle = poise::constants::pi * std::min(line, cells - line) / cells;
    return std::pow(2 * std::sin(angle) / shape.factor(axis, axis, 1), 2) + further;
  }
  const std::vector<double>& values = basis(axis, further).eigenvalues;
  return line < std::ssize(values) ? values[line] + (shape.round ? 0 : further) : none;
}

void Waves::add_transform(int axis, const poise::Ranks& ranks) {
  horizontal::Pencils& pencils = route_.gather(axis, ranks);
  if (mesh_->shape.axes[axis].periodic()) {
    route_.add(std::make_unique<horizontal::Hartley>(pencils, axis));
    return;
  }
  route_.add(std::make_unique<horizontal::Expansion>(pencils, axis, [&](int other) {
    const double further = axis == 1 ? eigenvalue(2, other, 0) : 0;
    return further < none ? &basis(axis, further) : nullptr;
  }));
}

Out Waves::line_of(const Row& row) {
  const poise::Index& offset = mesh_->lattice.offset;
  return route_.cells().line(offset[1] + row.j, offset[2] + row.k);
}

void Waves::forward(const std::function<void(const Row&, Out)>& fill) {
  mesh_->for_rows(mesh_->owned(place), [&](const Row& row) {
    // The transforms pair a row's last value with what lies behind it.
    std::fill(line_of(row) + row.count, line_of(row) + route_.cells().stride, 0.0);
    fill(row, line_of(row));
  });
  route_.forward();
}

void Waves::backward(Array& values) {
  for (const Out line : dropped_) {
    std::fill_n(line, extent_[0], 0.0);
  }
  route_.backward();
  mesh_->for_rows(mesh_->owned(place),
                  [&](const Row& row) { std::copy_n(line_of(row), row.count, &values[row.at]); });
}

}  // namespace magnetic
