#include "stencil/stencil.hpp"

#include <algorithm>

namespace poise {

CellValues in_cells(const StageGrid& stage, In StageRow::*member) {
  CellValues values;
  for (int row = 0; row < stage.lattice.rows(); ++row) {
    const In first = stage.row(row).*member;
    values.insert(values.end(), first, first + stage.lattice.size[0]);
  }
  return values;
}

void add_product(CellValues& sum, double factor, const CellValues& x, const CellValues& y) {
  vectorized(static_cast<int>(sum.size()), [=, out = sum.data(), a = x.data(), b = y.data()](
                                               int i) { out[i] += factor * a[i] * b[i]; });
}

void add_scaled(CellValues& sum, double factor, const CellValues& x) {
  vectorized(static_cast<int>(sum.size()),
             [=, out = sum.data(), in = x.data()](int i) { out[i] += factor * in[i]; });
}

void multiply(CellValues& x, const CellValues& y) {
  std::transform(x.begin(), x.end(), y.begin(), x.begin(), std::multiplies());
}

CellValues reciprocal(CellValues x) {
  for (double& value : x) {
    value = 1 / value;
  }
  return x;
}

CellValues& StencilMatrix::at(int row, int column, const Index& offset) {
  for (Term& term : terms) {
    if (term.row == row && term.column == column && term.offset == offset) {
      return term.values;
    }
  }
  return terms.emplace_back(Term{row, column, offset, CellValues(cells)}).values;
}

StencilMatrix StencilMatrix::implicit_step(double a, int fields) const {
  StencilMatrix step{{}, cells};
  for (const Term& term : terms) {
    add_scaled(step.at(term.row, term.column, term.offset), -a, term.values);
  }
  for (int field = 0; field < fields; ++field) {
    for (double& value : step.at(field, field, no_offset)) {
      value += 1;
    }
  }
  return step;
}

CellValues StencilMatrix::row_sum(int row, int column) const {
  CellValues sum(cells);
  for (const Term& term : terms) {
    if (term.row == row && term.column == column) {
      add_scaled(sum, 1, term.values);
    }
  }
  return sum;
}

double StencilMatrix::largest_neighbour(int row, int column, const CellValues& scale) const {
  double largest = 0;
  for (const Term& term : terms) {
    if (term.row == row && term.column == column && term.offset != no_offset) {
      for (std::size_t i = 0; i < cells; ++i) {
        largest = std::max(largest, std::abs(term.values[i]) / (scale.empty() ? 1 : scale[i]));
      }
    }
  }
  return largest;
}

}  // namespace poise
