// Near the centre of a round grid, the cells are so narrow that they would set the step. So in the
// layers there, an implicit stage keeps only the spherical harmonics that fit.
#pragma once

#include "background/equilibrium.hpp"

namespace poise {

struct InnerLayers {
  /// Called on all ranks. There are none unless they are `wanted`, and the azimuth is periodic and
  /// whole on each rank, with the same background all round.
  InnerLayers(const Equilibrium& model, bool wanted);

  /// The highest degree that each keeps, from the innermost; of the whole grid.
  std::vector<int> degrees;
  int own = 0;  ///< how many of this rank's layers are among them
  /// The ranks that share this one's layers.
  Communicator ranks;
  /// Of each of this rank's layers: the most cells that a centimetre counts for, along the radius
  /// and across it. Beyond the inner layers that is infinite.
  Rows most_crossing;

  /// The grid's range of colatitudes, which in 2D is the equator, and of azimuths.
  double north = 0;
  double south = 0;
  double span = 0;

  [[nodiscard]] bool empty() const { return degrees.empty(); }
};

}  // namespace poise
