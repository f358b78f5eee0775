// One rank's cells, faces and edges, in rows along the vertical. The field lies across the faces,
// and the current and the electric field along the edges (Yee 1966).
#pragma once

#include "shape.hpp"
#include "support/aligned.hpp"

namespace magnetic {

using poise::In;
using poise::Out;

/// A kind of point, by the axes along which it lies between two cells. Index i is then the lower
/// side of cell i.
struct Place {
  unsigned between = 0;

  static Place cell() { return {}; }
  static Place face(int axis) { return {1U << static_cast<unsigned>(axis)}; }
  static Place edge(int axis) { return {7U ^ face(axis).between}; }
  [[nodiscard]] int on(int axis) const { return (between & face(axis).between) != 0 ? 1 : 0; }
  [[nodiscard]] int half(int axis, int index) const { return 2 * index + 1 - on(axis); }
};

/// The axis so many steps on, in a cycle.
[[nodiscard]] constexpr int after(int axis, int steps = 1) { return (axis + steps) % 3; }

/// A row, and where it begins in any array.
struct Row {
  int j;
  int k;
  std::ptrdiff_t at;
  int count;

  [[nodiscard]] int along(int axis) const { return axis == 1 ? j : k; }
};

/// A length, an area or the like. It is a product of one factor for each axis, by local index.
class Measure {
 public:
  /// Its values along a row.
  struct Line {
    In factors;
    double across;
    [[nodiscard]] double operator[](int i) const { return factors[i] * across; }
  };

  Measure() = default;
  /// From index -1 to `size`, `factor(axis, index)`.
  Measure(const poise::Index& size, const std::function<double(int, int)>& factor);

  /// `back` is an axis along which to go one step down, if any.
  [[nodiscard]] Line operator()(const Row& row, int back = -1) const {
    return {&factors_[0][back == 0 ? 0 : 1],
            factors_[1][row.j + (back == 1 ? 0 : 1)] * factors_[2][row.k + (back == 2 ? 0 : 1)]};
  }
  /// The same, one step up.
  [[nodiscard]] Line above(const Row& row, int axis) const {
    return {&factors_[0][axis == 0 ? 2 : 1],
            factors_[1][row.j + (axis == 1 ? 2 : 1)] * factors_[2][row.k + (axis == 2 ? 2 : 1)]};
  }
  [[nodiscard]] Measure operator*(const Measure& other) const;
  /// Zeros stay.
  [[nodiscard]] Measure inverse() const;
  /// Without the vertical factor.
  [[nodiscard]] Measure horizontal() const;

 private:
  std::array<std::vector<double>, 3> factors_;
};

/// Values at points of one kind, with room for ghosts. They begin as zeros.
using Array = poise::AlignedDoubles;
/// By component; those that the grid lacks are empty.
using Arrays = std::array<Array, 3>;

class Mesh {
 public:
  /// The shape must outlive it.
  Mesh(const Shape& whole, const poise::Lattice& owned);

  const Shape& shape;
  poise::Lattice lattice;  ///< along the shape's axes
  /// Within an array. Along a flat axis it is zero, so that differences vanish.
  std::array<std::ptrdiff_t, 3> strides{};
  std::vector<int> face_axes;
  std::vector<int> edge_axes;

  // Of faces, by axis.
  std::array<Measure, 3> area;
  std::array<Measure, 3> per_area;
  std::array<Measure, 3> reach;  ///< from the cell on one side to that on the other
  // Of edges. Those in a conductor count as having no length.
  std::array<Measure, 3> length;
  std::array<Measure, 3> per_loop;  ///< one over the area that the cells round them enclose
  Measure volume;

  /// Of a step in some direction, at a kind of point.
  [[nodiscard]] Measure step(int direction, Place place) const;
  /// One at a kind of point, but zero within a conducting wall.
  [[nodiscard]] Measure free(Place place) const;
  /// From `factor(axis, half cells from the grid's start)`.
  [[nodiscard]] Measure measure(Place place, const std::function<double(int, int)>& factor) const;

  [[nodiscard]] Array array() const { return Array(size_); }
  [[nodiscard]] Arrays arrays(const std::vector<int>& axes) const;
  [[nodiscard]] std::ptrdiff_t at(const poise::Index& index) const {
    return origin_ + index[0] + index[1] * strides[1] + index[2] * strides[2];
  }
  [[nodiscard]] poise::Index halves(Place place, const Row& row, int i) const;
  /// Whether this rank's cells reach an end that is not periodic.
  [[nodiscard]] bool ends(int axis, int end) const;
  /// The local index of the grid's last cell towards such an end, and how many of `depth` ghosts
  /// lie beyond it, which may be less than none.
  [[nodiscard]] std::pair<int, int> beyond(int axis, int end, int depth) const;

  /// The points on the sides of this rank's cells. Those between two ranks belong to both.
  [[nodiscard]] poise::Index bounding(Place place) const;
  /// Without those that are the first of another rank, or of the period.
  [[nodiscard]] poise::Index owned(Place place) const;
  template <class Visit>
  void for_rows(const poise::Index& count, const Visit& visit) const {
    for (int k = 0; k < count[2]; ++k) {
      for (int j = 0; j < count[1]; ++j) {
        visit(Row{j, k, at({0, j, k}), count[0]});
      }
    }
  }
  template <class Visit>
  void for_rows(Place place, const Visit& visit) const {
    for_rows(bounding(place), visit);
  }

 private:
  std::ptrdiff_t origin_ = 0;
  std::size_t size_ = 0;
};

}  // namespace magnetic
