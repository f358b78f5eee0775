// The grid's own vector harmonics of one azimuthal mode, in which viscosity nearly separates.
#pragma once

#include "shell/harmonics.hpp"

namespace poise {

/// Together they are an orthonormal basis of the horizontal vectors. Each has two components.
struct VectorHarmonics {
  /// Both matrices are given by rows, of which the first half is along the colatitude, and the rest
  /// along the azimuth. `gradient` acts on a scalar, and `friction` on such a vector.
  VectorHarmonics(const Harmonics& scalars, const std::vector<double>& gradient,
                  const std::vector<double>& friction, const std::vector<double>& weights);

  /// The gradients of the scalar harmonics. Where one has none, a toroidal vector takes its place.
  std::array<Harmonics, 2> spheroidal;
  /// The eigenvectors of the friction among the vectors without divergence.
  std::array<Harmonics, 2> toroidal;
};

}  // namespace poise
