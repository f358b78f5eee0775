// A linear operator between the fields of a grid, with coefficients that vary from cell to cell.
#pragma once

#include <poise/preconditioner.hpp>
#include <poise/simd.hpp>
#include <utility>

#include "support/aligned.hpp"

namespace poise {

inline constexpr Index no_offset{};

/// One member of the StageRow, for every cell.
CellValues in_cells(const StageGrid& stage, In StageRow::*member);

/// `sum += factor * x * y`, cell by cell.
void add_product(CellValues& sum, double factor, const CellValues& x, const CellValues& y);
/// `sum += factor * x`.
void add_scaled(CellValues& sum, double factor, const CellValues& x);
/// `x *= y`, cell by cell.
void multiply(CellValues& x, const CellValues& y);
CellValues reciprocal(CellValues x);

struct StencilMatrix {
  using Term = Coupling;
  /// The same kinds, in the same order, on all ranks.
  std::vector<Term> terms;
  std::size_t cells = 0;

  /// A term's values. It is made, with zeros, if it is missing.
  CellValues& at(int row, int column, const Index& offset);
  /// Removes the terms for which `wanted(row, column)` holds, and returns them.
  template <class Wanted>
  StencilMatrix take(const Wanted& wanted) {
    StencilMatrix taken{{}, cells};
    for (Term& term : std::exchange(terms, {})) {
      (wanted(term.row, term.column) ? taken.terms : terms).push_back(std::move(term));
    }
    return taken;
  }

  /// I - a times this.
  [[nodiscard]] StencilMatrix implicit_step(double a, int fields) const;
  /// The response to a uniform field.
  [[nodiscard]] CellValues row_sum(int row, int column) const;
  /// This rank's largest coefficient of a neighbour, divided by `scale` if that is given.
  [[nodiscard]] double largest_neighbour(int row, int column, const CellValues& scale = {}) const;
};

}  // namespace poise
