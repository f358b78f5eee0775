// On a separable grid, one column of cells has all of the Jacobian in it.
#pragma once

#include <string>

#include "stencil/fourier.hpp"

namespace poise {

/// Why a stage is not the same all along its horizontal axes; empty if it is. Called on all
/// ranks.
std::string obstacle_to_separation(const StageGrid& stage);

struct ColumnJacobian {
  /// How a field at one level responds to a field at another, in the column at `offset`.
  struct Term {
    int row_level;
    int row_field;
    int column_level;
    int column_field;
    std::array<int, 2> offset;  ///< in cells, along the `horizontal` axes
    double value;               ///< 1/s
  };

  /// Called on all ranks, and the same on all. Takes a few residuals for each field.
  explicit ColumnJacobian(Jacobian& jacobian);
  /// Of a column by itself, for the caller to fill.
  ColumnJacobian() = default;

  int dimension = 1;
  int vertical = 0;
  std::array<int, 2> horizontal{1, 2};  ///< axes beyond the dimension have one cell
  int levels = 0;
  int fields = 0;
  OddFields sideways;     ///< for each field: whether it is a horizontal component of a vector
  bool periodic = false;  ///< along the vertical
  /// For a mode exp(2 pi i k n/cells), a term counts with the factor exp(2 pi i k.offset/cells).
  std::vector<Term> terms;
};

}  // namespace poise
