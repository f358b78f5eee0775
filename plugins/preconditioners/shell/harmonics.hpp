// The grid's own spherical harmonics of one azimuthal mode, checkerboards included.
#pragma once

#include "stencil/stencil.hpp"
#include "support/matrix.hpp"
#include "support/parity.hpp"

namespace poise {

/// Replaces a symmetric matrix of `count` rows by its eigenvectors, one a row, by rising
/// eigenvalue. A matrix that is not finite gives NaN.
void diagonalise(std::vector<double>& matrix, int count);

/// The square roots of the weights' shares.
std::vector<double> roots_of(const std::vector<double>& weights);

struct Harmonics {
  /// The eigenvectors of a square matrix, given by rows, that is nearly symmetric under the
  /// weights. With `uniform`, a constant is one of them to the last bit.
  Harmonics(std::vector<double> matrix, const std::vector<double>& weights, bool uniform);
  /// Of zeros.
  explicit Harmonics(int size = 0)
      : count(size),
        stride(round_up(size)),
        halves(halves_of(size, false)),
        analysis(std::size_t{1} * size * stride + simd_lanes),
        synthesis(analysis.size()) {}

  /// From values times `roots`, in which the harmonics are orthonormal.
  void set(int harmonic, In values, const std::vector<double>& roots);

  int count = 0;
  int stride = 0;
  /// If there are two, the even harmonics have the numbers of the first's rings, and the odd ones
  /// those of the second's.
  std::vector<RingRange> halves;
  /// By ring and then harmonic: what gives the amplitudes of a field, and the field of those.
  AlignedDoubles analysis;
  AlignedDoubles synthesis;
};

}  // namespace poise
