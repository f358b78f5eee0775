#include "direct/repetition.hpp"

#include <algorithm>
#include <numbers>

#include "stencil/fourier.hpp"

namespace poise {

std::optional<Repetition> Repetition::find(const StageGrid& stage, const StencilMatrix& matrix,
                                           const CellValues& scale) {
  for (int axis = 0; axis < 3 && stage.lattice.dimension == 3; ++axis) {
    Repetition repetition{stage.lattice, axis, odd_along(stage, axis)};
    if (stage.lattice.periodic[axis] && stage.lattice.ranks[axis] == 1 &&
        !stage.ranks.any(!repetition.repeats(matrix, scale))) {
      repetition.mirrored = !stage.ranks.any(!repetition.has_real_modes(matrix, scale));
      return repetition;
    }
  }
  return std::nullopt;
}

bool Repetition::repeats(const StencilMatrix& matrix, const CellValues& scale) const {
  bool same = true;
  for (const StencilMatrix::Term& term : matrix.terms) {
    block.owned().for_each([&](const Index& cell) {
      const std::size_t here = block.position(cell);
      const std::size_t first = block.position(shifted(cell, axis, -cell[axis]));
      same = same &&
             std::abs(term.values[here] - term.values[first]) <= negligible_share * scale[here];
    });
  }
  return same;
}

bool Repetition::has_real_modes(const StencilMatrix& matrix, const CellValues& scale) const {
  return negligible(fourier_mode(first_section(matrix), axis, odd, phase((modes() + 1) / 3))[1],
                    first_section(scale));
}

Lattice Repetition::section() const {
  Lattice flat = block;
  flat.cells[axis] = flat.size[axis] = 1;
  return flat;
}

std::vector<Index> Repetition::section_offsets(std::vector<Index> offsets) const {
  std::erase_if(offsets, [&](const Index& offset) { return offset[axis] != 0; });
  return offsets;
}

CellValues Repetition::first_section(const CellValues& values) const {
  CellValues first;
  section().owned().for_each(
      [&](const Index& cell) { first.push_back(values[block.position(cell)]); });
  return first;
}

StencilMatrix Repetition::first_section(const StencilMatrix& matrix) const {
  StencilMatrix first{{}, section().count()};
  for (const StencilMatrix::Term& term : matrix.terms) {
    first.terms.push_back({term.row, term.column, term.offset, first_section(term.values)});
  }
  return first;
}

double Repetition::phase(int mode) const { return 2 * std::numbers::pi * mode / block.cells[axis]; }

}  // namespace poise
