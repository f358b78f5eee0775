// The order in which a residual visits the rows, and where their primitive variables are kept.
// Those are worked out just before the first stencil needs them, and their place is used again
// after the last, so that they never leave the cache.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace poise {

struct SweepPlan {
  /// `corners` says that stencils reach diagonal neighbours too. On an axisymmetric grid, the
  /// ghosts round the axis are the cells themselves, unless their vectors are to be `turned`.
  SweepPlan(const Mesh& mesh, bool corners, bool turned);

  struct Visit {
    Index start;
    /// By axis: no visit before this one has left the fluxes through the lower faces.
    std::array<bool, 3> opens;
    /// This many of `arrivals` are needed by now.
    int arrived;
  };
  std::vector<Visit> visits;
  /// The rows that share places, in the order in which they are needed.
  std::vector<Index> arrivals;
  /// The rows that have places of their own, as ghosts elsewhere are copied from them.
  std::vector<Index> border;
  /// By padded row.
  std::vector<int> places;
  int own_places = 0;  ///< these come first
};

}  // namespace poise
