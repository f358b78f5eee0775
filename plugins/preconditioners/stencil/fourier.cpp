#include "stencil/fourier.hpp"

#include <algorithm>
#include <complex>

namespace poise {

OddFields odd_along(const StageGrid& stage, int axis) {
  OddFields odd;
  for (const Unknown& unknown : stage.unknowns) {
    odd.push_back(unknown.axis == axis ? 1 : 0);
  }
  return odd;
}

std::array<StencilMatrix, 2> fourier_mode(const StencilMatrix& section, int axis,
                                          const OddFields& odd, double phase) {
  const StencilMatrix empty{{}, section.cells};
  std::array parts{empty, empty};
  for (const StencilMatrix::Term& term : section.terms) {
    const int quarter_turns = odd[term.column] - odd[term.row];
    const std::complex<double> factor =
        std::polar(1.0, phase * term.offset[axis]) *
        std::complex<double>(quarter_turns == 0 ? 1 : 0, quarter_turns);
    const Index offset = shifted(term.offset, axis, -term.offset[axis]);
    for (int part = 0; const double share : {factor.real(), factor.imag()}) {
      if (share != 0) {
        add_scaled(parts[part].at(term.row, term.column, offset), share, term.values);
      }
      ++part;
    }
  }
  return parts;
}

StencilMatrix as_real(const StencilMatrix& real, const StencilMatrix& imaginary, int fields) {
  StencilMatrix whole = real;
  for (const StencilMatrix::Term& term : real.terms) {
    whole.at(term.row + fields, term.column + fields, term.offset) = term.values;
  }
  for (const StencilMatrix::Term& term : imaginary.terms) {
    whole.at(term.row + fields, term.column, term.offset) = term.values;
    add_scaled(whole.at(term.row, term.column + fields, term.offset), -1, term.values);
  }
  return whole;
}

bool negligible(const StencilMatrix& matrix, const CellValues& scale) {
  return std::ranges::all_of(matrix.terms, [&](const StencilMatrix::Term& term) {
    return std::ranges::equal(term.values, scale, [](double value, double size) {
      return std::abs(value) <= negligible_share * size;
    });
  });
}

}  // namespace poise
