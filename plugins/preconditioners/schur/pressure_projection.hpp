// Solves P x = f as if each cell's momentum and heat acted as though its neighbours had the same.
// Those then follow from the pressure, which obeys one elliptic equation: the Schur complement.
#pragma once

#include "schur/scalar_equation.hpp"
#include "stencil/neighbours.hpp"

namespace poise {

/// Each cell's background mass, as a fraction of the largest. Called on all ranks.
CellValues cell_masses(const StageGrid& stage);

/// All functions are called on all ranks.
class PressureProjection {
 public:
  /// In a closed domain the mean pressure is all but free, so one cell's pressure is tied down.
  /// Solutions then lack some multiple of `compression()`.
  PressureProjection(const StageGrid& stage, Neighbours& neighbours, StencilMatrix matrix,
                     double a);

  /// Replaces a right side by the solution.
  void solve(std::vector<CellValues>& x, double tolerance);
  /// The state at rest that more mass in a closed domain leads to, in any units.
  [[nodiscard]] std::vector<CellValues> compression();

 private:
  void invert_lumped(const StencilMatrix& others);
  [[nodiscard]] StencilMatrix complement(StencilMatrix pressure_block);

  const StageGrid* stage_;
  Neighbours* neighbours_;
  int fields_;
  StencilMatrix lumped_inverse_;
  StencilMatrix divergence_;  ///< the pressure's row, without the pressure's column
  StencilMatrix gradient_;    ///< the pressure's column likewise, times `lumped_inverse_`
  std::optional<std::size_t> tied_cell_;
  std::optional<ScalarEquation> pressure_;
  std::vector<CellValues> work_;
};

}  // namespace poise
