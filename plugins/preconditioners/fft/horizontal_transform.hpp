// Fourier transforms of the unknowns along the horizontal axes. Each rank ends up with whole
// columns, for its share of the modes.
#pragma once

#include "columns/column_jacobian.hpp"
#include "fft/transpose.hpp"
#include "support/fft.hpp"

namespace poise {

class HorizontalTransform {
 public:
  using Complex = std::complex<double>;

  /// Called on all ranks, as are `forward` and `backward`.
  HorizontalTransform(const StageGrid& stage, const ColumnJacobian& shape);

  /// This rank's modes, and the phase by which each advances from cell to cell along the two axes.
  [[nodiscard]] int modes() const { return to_columns_.count(); }
  [[nodiscard]] std::array<double, 2> phases(int mode) const;

  /// The amplitudes of the right side, as [level][field][mode].
  Complex* forward(const StageVector& vector);
  /// Turns those amplitudes, which the caller may have changed, into the solution.
  void backward(const StageVector& vector);

 private:
  /// Calls `visit(line, first, second)` for each pair of real lines among the staged rows, with
  /// the two places for their amplitudes; the second is a spare where a line has no partner.
  template <class Visit>
  void for_pairs(int first_row, const Visit& visit);
  void separate(Complex* first, Complex* second);
  void merge(const Complex* first, const Complex* second);

  const Lattice* lattice_;
  int vertical_;
  std::array<int, 2> horizontal_;
  int length_;       ///< of the first horizontal axis
  int wavenumbers_;  ///< along it; the negative ones are implied
  int fields_;
  bool along_rows_;  ///< whether that axis is the rows' own
  int staged_rows_;  ///< rows that it takes to hold whole lines
  std::ptrdiff_t field_stride_;
  std::ptrdiff_t row_stride_;
  Transpose to_planes_;
  Transpose to_columns_;
  AlignedDoubles staged_;
  AlignedDoubles packed_;
  AlignedDoubles line_;
  AlignedDoubles parts_;
  AlignedDoubles spare_;
  AlignedDoubles spectrum_;
  Complex* planes_ = nullptr;
  std::array<Fft, 2> line_plans_;  ///< forward, backward
  std::array<Fft, 2> plane_plans_;
};

}  // namespace poise
