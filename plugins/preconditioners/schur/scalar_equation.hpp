// An elliptic equation for one field, given as a stencil and solved by multigrid.
#pragma once

#include "multigrid/multigrid.hpp"
#include "stencil/stencil.hpp"

namespace poise {

/// All functions are called on all ranks.
class ScalarEquation {
 public:
  /// The matrix should be nearly symmetric once its rows and columns are multiplied by these. The
  /// scale of the columns is then the field that it changes least.
  struct Scales {
    CellValues rows;
    CellValues columns;
  };

  /// `staggered` says that the matrix hardly tells a field from its checkerboard patterns.
  ScalarEquation(const StageGrid& stage, const StencilMatrix& matrix, Scales scales,
                 bool staggered);

  /// Replaces a right side by the solution.
  void solve(CellValues& values, double tolerance);

 private:
  Scales scales_;
  std::unique_ptr<Multigrid> multigrid_;
};

}  // namespace poise
