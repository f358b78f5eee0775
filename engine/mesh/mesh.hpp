// One rank's cells and faces, tabulated by rows.
#pragma once

#include <string>

#include "mesh/geometry.hpp"
#include "mesh/rings.hpp"
#include "mesh/row_table.hpp"
#include "mesh/shapes.hpp"
#include "parallel/communicator.hpp"

namespace poise {

template <class T>
struct CellShape {
  std::array<T, 3> position;
  std::array<T, 3> up;
  T height;
  T thickness;
  T volume;
  T inverse_volume;
  /// Per axis: the mean face vector over the volume. Its product with a velocity is the number of
  /// cells crossed in a second. Both this and the next allow for a ring's relief.
  std::array<std::array<T, 3>, 3> crossing;
  std::array<T, 3> inverse_width;
  std::array<std::array<T, 3>, 3> frame;
};

template <class T>
struct FaceShape {
  T area;
  std::array<T, 3> normal;
  std::array<T, 3> tangent;
};

class Mesh {
 public:
  /// Throws InputError on all ranks for a grid that cannot be used.
  Mesh(const Grid& grid, const Boundaries& boundaries, int reach, Communicator communicator);

  Communicator ranks;
  Geometry geometry;
  Block block;
  Rings rings;
  /// For every table on this mesh.
  std::shared_ptr<RowPool> pool;
  /// Whether all faces are normal to the Cartesian axes, so that vectors need no turning.
  bool aligned = true;

  /// The rows that hold a cell or a face, from their cell 0.
  [[nodiscard]] const CellShape<In>& cells(const Index& cell) const {
    return cells_[block.padded_row(cell)];
  }
  [[nodiscard]] const FaceShape<In>& faces(const Index& face, int axis) const {
    return faces_[axis][block.padded_row(face)];
  }
  /// On a shell: the frame of a whole row, with its first vector normal to the layers' faces.
  [[nodiscard]] const Matrix& row_frame(const Index& cell) const {
    return row_frames_[block.row(cell)];
  }
  /// The normal and the tangents, if all faces of a row have the same, as on a shell. Else null.
  [[nodiscard]] const Frame* face_frame(const Index& face, int axis) const {
    return face_frames_[axis].empty() ? nullptr : &face_frames_[axis][block.padded_row(face)];
  }
  /// "cell (3, 4) at (0.5, 1.5) cm", by global index.
  [[nodiscard]] std::string describe(const Index& global) const;

 private:
  [[nodiscard]] FaceShape<double> face_shape(Shapes& shapes, const Index& face, int axis);
  [[nodiscard]] CellShape<double> cell_shape(Shapes& shapes, const Index& cell) const;

  NamedRows<CellShape> cells_;
  std::array<NamedRows<FaceShape>, 3> faces_;
  std::vector<Matrix> row_frames_;
  std::array<std::vector<Frame>, 3> face_frames_;
};

}  // namespace poise
