#include "mesh/shapes.hpp"

namespace poise {
namespace {

/// Directions come from differences of nodes, whose rounding grows with the number of cells.
constexpr double rounding = 1e-12;

}  // namespace

template <class Find>
double Shapes::size(const Index& index, int axis, const Find& find) {
  if (!geometry_->shell()) {
    return find(index);
  }
  const auto [entry, is_new] = sizes_.try_emplace({index[0], index[1], axis});
  return is_new ? entry->second = find({index[0], index[1], 0}) : entry->second;
}

double Shapes::area(const Index& face, int axis) {
  return size(face, axis, [&](const Index& at) { return norm(geometry_->face_vector(at, axis)); });
}

double Shapes::volume(const Index& cell) {
  return size(cell, centre, [&](const Index& at) { return geometry_->volume(at); });
}

double Shapes::all_round(const Index& cell, int kind, double value) {
  return size(cell, centre - 1 - kind, [&](const Index& /*at*/) { return value; });
}

Shapes::Directions Shapes::measure(const Index& face, int axis) const {
  const auto frame = [&] { return geometry_->grid().frame(geometry_->fraction(face, axis)); };
  if (geometry_->past_pole(face, axis)) {
    if (axis == 0) {
      return measure({1, face[1], face[2]}, axis);
    }
    return {frame()[axis], frame()[axis + 1]};
  }
  const Vec3 vector = geometry_->face_vector(face, axis);
  const double length = norm(vector);
  const Vec3 normal{vector[0] / length, vector[1] / length, vector[2] / length};
  if (geometry_->grid().dimension() < 3) {
    return {normal, Vec3{-normal[1], normal[0]}};
  }
  const Frame axes = frame();
  const Vec3 first = cross(normal, axes[(axis + 1) % 3]);
  const Vec3 tangent = norm(first) > 0.5 ? first : cross(normal, axes[(axis + 2) % 3]);
  return {normal, (1 / norm(tangent)) * tangent};
}

Shapes::Directions Shapes::directions(const Index& face, int axis) {
  const Index row{axis, face[1], face[2]};
  if (geometry_->shell() && std::exchange(row_, row) != row) {
    const Index& cells = geometry_->cells();
    Directions first = measure({0, face[1], face[2]}, axis);
    bool straight = true;
    for (const int level : {cells[0] / 2, cells[0] - 1}) {
      const Directions other = measure({level, face[1], face[2]}, axis);
      straight = straight && norm(other[0] - first[0]) + norm(other[1] - first[1]) < 10 * rounding;
    }
    // A component may depend on the azimuth alone, or on the colatitude alone.
    for (const Index& twin : {Index{0, cells[1] / 2, face[2]}, Index{0, face[1], 0}}) {
      const Directions other = measure(twin, axis);
      for (int n = 0; n < 6; ++n) {
        double& own = first[n / 3][n % 3];
        own = std::abs(other[n / 3][n % 3] - own) < 0.1 * rounding ? other[n / 3][n % 3] : own;
      }
    }
    along_row_ = straight ? std::optional(first) : std::nullopt;
    straight_ = straight_ && straight;
  }
  return along_row_ ? *along_row_ : measure(face, axis);
}

}  // namespace poise
