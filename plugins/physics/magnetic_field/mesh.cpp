#include "mesh.hpp"

#include <algorithm>

namespace magnetic {

Measure::Measure(const poise::Index& size, const std::function<double(int, int)>& factor) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int index = -1; index <= size[axis]; ++index) {
      factors_[axis].push_back(factor(axis, index));
    }
  }
}

Measure Measure::operator*(const Measure& other) const {
  Measure product = *this;
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::transform(factors_[axis], other.factors_[axis], product.factors_[axis].begin(),
                           std::multiplies());
  }
  return product;
}

Measure Measure::inverse() const {
  Measure found = *this;
  for (std::vector<double>& factors : found.factors_) {
    std::ranges::transform(factors, factors.begin(), [](double x) { return x != 0 ? 1 / x : 0; });
  }
  return found;
}

Measure Measure::horizontal() const {
  Measure found = *this;
  std::ranges::fill(found.factors_[0], 1.0);
  return found;
}

Mesh::Mesh(const Shape& whole, const poise::Lattice& owned) : shape(whole) {
  constexpr int ghosts = poise::max_reach;
  lattice.dimension = 3;
  std::ptrdiff_t stride = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const int own = shape.axes[axis].of_grid;
    lattice.cells[axis] = owned.cells[own];
    lattice.periodic[axis] = shape.axes[axis].periodic();
    lattice.ranks[axis] = owned.ranks[own];
    lattice.place[axis] = owned.place[own];
    lattice.offset[axis] = owned.offset[own];
    lattice.size[axis] = owned.size[own];
    if (!shape.flat(axis)) {
      strides[axis] = stride;
      origin_ += axis == 0 ? poise::simd_lanes : ghosts * stride;
      const int width = lattice.size[axis] + 2 * ghosts;
      stride *= axis == 0 ? poise::round_up(width) : width;
    }
    if (shape.has_faces(axis)) {
      face_axes.push_back(axis);
    }
    if (shape.has_edges(axis)) {
      edge_axes.push_back(axis);
    }
  }
  size_ = stride + 2 * poise::simd_lanes;
  for (int axis = 0; axis < 3; ++axis) {
    const Place face = Place::face(axis);
    const Place edge = Place::edge(axis);
    area[axis] = step(after(axis), face) * step(after(axis, 2), face);
    per_area[axis] = area[axis].inverse();
    reach[axis] = step(axis, face);
    length[axis] = step(axis, edge) * free(edge);
    per_loop[axis] = measure(edge, [&](int along, int half) {
                       return shape.mean_factor(after(axis), along, half) *
                              shape.mean_factor(after(axis, 2), along, half);
                     }).inverse();
  }
  volume = step(0, Place::cell()) * step(1, Place::cell()) * step(2, Place::cell());
}

Measure Mesh::measure(Place place, const std::function<double(int, int)>& factor) const {
  return {lattice.size, [&](int axis, int index) {
            return factor(axis, place.half(axis, lattice.offset[axis] + index));
          }};
}

Measure Mesh::step(int direction, Place place) const {
  return measure(place, [&](int axis, int half) { return shape.factor(direction, axis, half); });
}

Measure Mesh::free(Place place) const {
  return measure(
      place, [&](int axis, int half) { return shape.axes[axis].is(End::conductor, half) ? 0 : 1; });
}

Arrays Mesh::arrays(const std::vector<int>& axes) const {
  Arrays found;
  for (const int axis : axes) {
    found[axis] = array();
  }
  return found;
}

poise::Index Mesh::halves(Place place, const Row& row, int i) const {
  poise::Index found = lattice.global({i, row.j, row.k});
  for (int axis = 0; axis < 3; ++axis) {
    found[axis] = shape.flat(axis) ? 1 : place.half(axis, found[axis]);
  }
  return found;
}

bool Mesh::ends(int axis, int end) const {
  return !lattice.periodic[axis] && lattice.place[axis] == end * (lattice.ranks[axis] - 1);
}

std::pair<int, int> Mesh::beyond(int axis, int end, int depth) const {
  const int last = end * (lattice.cells[axis] - 1) - lattice.offset[axis];
  return {last, depth - (end == 0 ? -last : last - (lattice.size[axis] - 1))};
}

poise::Index Mesh::bounding(Place place) const {
  poise::Index count = lattice.size;
  for (int axis = 0; axis < 3; ++axis) {
    count[axis] += shape.flat(axis) ? 0 : place.on(axis);
  }
  return count;
}

poise::Index Mesh::owned(Place place) const {
  poise::Index count = lattice.size;
  for (int axis = 0; axis < 3; ++axis) {
    count[axis] += ends(axis, 1) ? place.on(axis) : 0;
  }
  return count;
}

}  // namespace magnetic
