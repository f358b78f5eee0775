// The grid's own spherical harmonics of one azimuthal mode, checkerboards included.
#pragma once

#include "stencil/stencil.hpp"

namespace poise {

/// A matrix whose entry (i, k) lies at `values[i * by_row + k * by_column]`.
struct MatrixView {
  In values;
  std::ptrdiff_t by_row;
  std::ptrdiff_t by_column;
};

/// Sets `c` to `a` times `b`, of `rows` by `inner` and `inner` by `columns`. The rows of `b` are
/// padded to whole vectors. Unlike a BLAS, this gives the same bits on every machine, never starts
/// threads, and is fast where only the reference BLAS is installed.
void multiply_matrices(int rows, int inner, int columns, MatrixView a, In b,
                       std::ptrdiff_t b_stride, Out c, std::ptrdiff_t c_stride);

struct Harmonics {
  /// The eigenvectors of a square matrix, given by rows, that is nearly symmetric under the
  /// weights. With `uniform`, a constant is one of them to the last bit.
  Harmonics(std::vector<double> matrix, const std::vector<double>& weights, bool uniform);
  Harmonics() = default;

  int count = 0;
  int stride = 0;
  /// By ring and then harmonic: what gives the amplitudes of a field, and the field of those.
  AlignedDoubles analysis;
  AlignedDoubles synthesis;
};

}  // namespace poise
