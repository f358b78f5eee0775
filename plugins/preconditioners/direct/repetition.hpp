// Finds a periodic axis round which a 3D stencil is the same, as in a box with side walls.
#pragma once

#include "stencil/fourier.hpp"

namespace poise {

struct Repetition {
  /// None, on all ranks, if there is no such axis, or if ranks share it. `scale` is the size of
  /// the largest coefficients in each cell.
  static std::optional<Repetition> find(const StageGrid& stage, const StencilMatrix& matrix,
                                        const CellValues& scale);

  Lattice block;
  int axis;
  /// Their modes are divided by i, which makes the stencil of every mode real if the whole is
  /// `mirrored`.
  OddFields odd;
  bool mirrored = false;

  [[nodiscard]] int modes() const { return block.cells[axis] / 2 + 1; }
  /// The block of one section across the axis.
  [[nodiscard]] Lattice section() const;
  [[nodiscard]] std::vector<Index> section_offsets(std::vector<Index> offsets) const;
  [[nodiscard]] StencilMatrix first_section(const StencilMatrix& matrix) const;
  /// By which a mode advances from section to section.
  [[nodiscard]] double phase(int mode) const;

 private:
  [[nodiscard]] CellValues first_section(const CellValues& values) const;
  [[nodiscard]] bool repeats(const StencilMatrix& matrix, const CellValues& scale) const;
  [[nodiscard]] bool has_real_modes(const StencilMatrix& matrix, const CellValues& scale) const;
};

}  // namespace poise
