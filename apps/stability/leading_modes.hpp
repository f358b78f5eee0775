// The fastest growing modes of a scheme on any grid.
#pragma once

#include "stability/analysis.hpp"
#include "stability/grid_operator.hpp"

namespace poise {

struct LeadingModes {
  std::vector<Complex> eigenvalues;  ///< 1/s, the fastest growing first
  std::vector<Complex> vector;       ///< of the first
  double noise = 0;                  ///< slower growth than this may have been missed, or be false
};

/// Finds all modes of a small grid. On a larger one it follows waves for about so many `periods`,
/// each of the given length in s.
LeadingModes leading_modes(GridOperator& scheme, double period, double periods,
                           const StabilityProgress& progress);

}  // namespace poise
