#include "mesh/geometry.hpp"

#include <algorithm>

#include "case/centre.hpp"
#include "releases/releases.hpp"

namespace poise {

Geometry::Geometry(const Grid& grid, const Boundaries& boundaries)
    : grid_(&grid),
      boundaries_(boundaries),
      dimension_(grid.dimension()),
      has_centre_(reaches_centre(grid)) {
  std::copy(grid.cells().begin(), grid.cells().end(), cells_.begin());
  const std::optional<Grid::Topology> declared = grid.topology();
  topology_ = declared ? *declared : releases::guess_topology(grid, [&](int j) {
    return norm(face_vector({0, j, 0}, 1));
  });
  const std::array<bool, 2>& poles = topology_.poles;
  if (topology_.shell ? dimension_ != 3 || grid.vertical_axis() != 0 || !grid.repeats_along(2)
                      : poles[0] || poles[1]) {
    throw InputError(
        "grid: only a shell has poles, and a shell must be 3D, with a vertical first axis and a "
        "last one that repeats");
  }
  if (grid.axisymmetric() && !topology_.shell) {
    throw InputError("grid: only a shell can be axisymmetric");
  }
  for (const int end : {0, 1}) {
    if (poles[end] || (poles[1 - end] && boundaries_[1][end] == Boundary::periodic)) {
      boundaries_[1][end] = Boundary::wall;
    }
  }
}

bool Geometry::closed() const {
  return std::all_of(boundaries_.begin(), boundaries_.begin() + dimension_, [](const auto& ends) {
    return ends[0] == Boundary::periodic ||
           (ends[0] == Boundary::wall && ends[1] == Boundary::wall);
  });
}

Vec3 Geometry::fraction(const Index& index, int axis) const {
  Vec3 result;
  for (int d = 0; d < dimension_; ++d) {
    result[d] = (index[d] + (d == axis ? 0.0 : 0.5)) / cells_[d];
  }
  return result;
}

Vec3 Geometry::node(const Index& index) const {
  Vec3 at;
  for (int d = 0; d < dimension_; ++d) {
    at[d] = static_cast<double>(index[d]) / cells_[d];
  }
  return grid_->position(at);
}

Site Geometry::site(const Index& index, int axis) const {
  const Vec3 at = fraction(index, axis);
  Site site{grid_->position(at), grid_->height(at), grid_->up(at)};
  site.bottom = site.top = site.height;
  if (axis != centre) {
    return site;
  }
  const std::optional<int> vertical = grid_->vertical_axis();
  for (int d = vertical.value_or(0); d <= vertical.value_or(dimension_ - 1); ++d) {
    for (const int side : {0, 1}) {
      const double height = grid_->height(fraction(shifted(index, d, side), d));
      site.bottom = std::min(site.bottom, height);
      site.top = std::max(site.top, height);
    }
  }
  return site;
}

Vec3 Geometry::face_vector(const Index& face, int axis) const {
  if (dimension_ == 1) {
    return {1, 0};
  }
  if (dimension_ == 2) {
    const Vec3 edge = node(shifted(face, 1 - axis, 1)) - node(face);
    return axis == 0 ? Vec3{edge[1], -edge[0]} : Vec3{-edge[1], edge[0]};
  }
  const Index along = shifted(face, (axis + 1) % 3, 1);
  const Index across = shifted(face, (axis + 2) % 3, 1);
  return 0.5 * (grid_->axisymmetric() ? Grid::ring_parts : 1) *
         cross(node(shifted(along, (axis + 2) % 3, 1)) - node(face), node(across) - node(along));
}

double Geometry::volume(const Index& cell) const {
  // The divergence theorem, about one corner; it is exact for faces that are bilinear patches.
  const Vec3 origin = node(cell);
  double total = 0;
  for (int axis = 0; axis < dimension_; ++axis) {
    for (const int side : {0, 1}) {
      const Index face = shifted(cell, axis, side);
      Box corners{face, shifted(face, axis, 1)};
      for (int d = 0; d < 3; ++d) {
        corners.upper[d] += d == axis ? 0 : (d < dimension_ ? 2 : 1);
      }
      Vec3 middle;
      corners.for_each([&](const Index& corner) { middle = middle + (node(corner) - origin); });
      total += (2 * side - 1) * dot(middle, face_vector(face, axis));
    }
  }
  return total / (dimension_ << (dimension_ - 1));
}

Vec3 Geometry::gradient_weights(const Index& face, int axis) const {
  if (past_pole(face, axis)) {
    return {};
  }
  // Differences span one cell along the normal, and the mean of two such spans along the others.
  Frame span = cartesian_frame;
  const auto middle = [&](const Index& cell) { return grid_->position(fraction(cell)); };
  const Index behind = shifted(face, axis, -1);
  for (int d = 0; d < dimension_; ++d) {
    span[d] = d == axis ? middle(face) - middle(behind)
                        : 0.25 * (middle(shifted(face, d, 1)) - middle(shifted(face, d, -1)) +
                                  middle(shifted(behind, d, 1)) - middle(shifted(behind, d, -1)));
  }
  const Vec3 area = face_vector(face, axis);
  const double scale = 1 / (norm(area) * dot(span[0], cross(span[1], span[2])));
  Vec3 weights;
  for (int d = 0; d < dimension_; ++d) {
    weights[d] = scale * dot(area, cross(span[(d + 1) % 3], span[(d + 2) % 3]));
  }
  return weights;
}

Index Geometry::image(const Index& index, int axis) const {
  Index result = index;
  for (int d = 0; d < dimension_; ++d) {
    int& i = result[d];
    const int n = cells_[d];
    const int half = d == axis ? 0 : 1;
    if (periodic(d)) {
      i = (i % n + n) % n;
    } else if (i < 0 && boundary(d, 0) == Boundary::wall) {
      i = std::min(-half - i, n - half);
    } else if (i > n - half && boundary(d, 1) == Boundary::wall) {
      i = std::max(2 * n - half - i, 0);
    }
  }
  return result;
}

std::optional<Matrix> Geometry::periodic_turn(const Index& index, int axis) const {
  const Index source = image(index, axis);
  Index target = source;
  for (int d = 0; d < dimension_; ++d) {
    target[d] = periodic(d) ? index[d] : source[d];
  }
  if (target == source) {
    return std::nullopt;
  }
  const Frame from = grid_->frame(fraction(source, axis));
  const Frame to = grid_->frame(fraction(target, axis));
  Matrix turn;
  double change = 0;
  for (int row = 0; row < 3; ++row) {
    turn[row] = to[0][row] * from[0] + to[1][row] * from[1] + to[2][row] * from[2];
    change += norm(turn[row] - cartesian_frame[row]);
  }
  return change > 1e-12 ? std::optional(turn) : std::nullopt;
}

}  // namespace poise
