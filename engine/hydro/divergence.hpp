// From the fluxes through a row's faces to the rates of change in its cells.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

/// One row for each face of a row of cells, by axis.
struct CellFaces {
  std::array<In, 3> lower;
  std::array<In, 3> upper;
};

class Divergence {
 public:
  explicit Divergence(const Equilibrium& model)
      : model_(&model),
        vertical_(model.grid().vertical_axis().value_or(-1)),
        crossing_(model.block, std::size_t{2} * 3) {}

  /// `fluxes` points to the first of the Rows that FaceFluxes fills, and `rates` is a row's part of
  /// a state vector. Sets the density and the scalars, and adds to the other fields.
  void apply(const Index& start, const CellFaces& fluxes, Out rates);

 private:
  void advect_scalars(const Index& start, const CellFaces& fluxes, const CellFaces& areas,
                      Out rates);

  const Equilibrium* model_;
  int vertical_;   ///< the axis, if there is one
  Rows crossing_;  ///< the mass that crosses each face of a cell in a second, over its volume
};

}  // namespace poise
