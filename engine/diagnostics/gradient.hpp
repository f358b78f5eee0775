// The gradient of any scalar, from its means on a cell's faces.
#pragma once

#include "mesh/halo.hpp"
#include "poise/analysis.hpp"

namespace poise {

/// All functions are called on all ranks.
class Gradient {
 public:
  explicit Gradient(const Mesh& mesh)
      : mesh_(&mesh), values_(mesh.block, 1), halo_(mesh, values_, {}, false) {}
  Gradient(const Gradient&) = delete;  // The halo points into it.
  Gradient& operator=(const Gradient&) = delete;

  [[nodiscard]] std::array<CellValues, 3> operator()(const CellValues& values);

 private:
  void extrapolate(int axis, int end);

  const Mesh* mesh_;
  PaddedFields values_;
  Halo halo_;
};

}  // namespace poise
