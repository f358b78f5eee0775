// A 3D grid without layers has no fast solver, which a user should know before the run.
#pragma once

#include <numeric>
#include <poise/problem.hpp>

namespace problems {

/// Warns on such a grid, unless it is tiny.
inline void warn_of_ball(const poise::Host& host, const poise::Grid& grid) {
  constexpr double tiny = 2000;
  if (grid.dimension() == 3 && !grid.vertical_axis() &&
      std::accumulate(grid.cells().begin(), grid.cells().end(), 1.0, std::multiplies()) >= tiny) {
    host.warn(
        "this grid has no fast solver in 3D. The grid \"spherical\" has one, and also holds the "
        "centre if `r_min` is 0");
  }
}

}  // namespace problems
