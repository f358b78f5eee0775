// The poloidal or the toroidal scalar of a field, in the eigenfunctions of the mesh's own
// horizontal Laplacian. On a sphere they are its spherical harmonics.
#pragma once

#include "column.hpp"
#include "horizontal/route.hpp"
#include "horizontal/transforms.hpp"
#include "limits.hpp"
#include "neighbours.hpp"

namespace magnetic {

/// All functions are called on all ranks. The mesh must outlive it.
class Waves {
 public:
  Waves(const Mesh& mesh, const Neighbours& neighbours, const Limits& limits, Part part);

  /// Where the scalar lies: on the vertical faces, or along the vertical edges.
  const Place place;
  Column column;
  /// This rank's waves that hold a field and are kept.
  std::vector<Column::Line> lines;

  /// `fill(row, values)` gives each row of owned points. Then the lines hold its waves.
  void forward(const std::function<void(const Row&, Out)>& fill);
  /// From the lines, into the owned points.
  void backward(Array& values);

 private:
  // The last axis is transformed first. `further` is its wave's eigenvalue, or zero for that axis.
  [[nodiscard]] horizontal::Chain chain(int axis, double further) const;
  [[nodiscard]] const horizontal::Basis& basis(int axis, double further);
  /// With `further`; infinite if the line holds no wave.
  [[nodiscard]] double eigenvalue(int axis, int line, double further);
  void add_transform(int axis, const poise::Ranks& ranks);
  [[nodiscard]] Out line_of(const Row& row);

  const Mesh* mesh_;
  double most_;
  poise::Index extent_;
  horizontal::Route route_;
  std::map<std::pair<int, double>, horizontal::Basis> bases_;
  std::vector<Out> dropped_;
};

}  // namespace magnetic
